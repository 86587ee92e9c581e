//! A small picture that wraps at its edges, and patterns to paint it with.

use glam::Vec2;
use worldloom_noise::Seed;

use super::BLOCK_TEXTURE_SIZE;
use crate::Picture;
use crate::dice::Dice;
use crate::field::Field;

pub const SIZE: i32 = BLOCK_TEXTURE_SIZE as i32;

pub type Pixel = [u8; 4];

pub struct Canvas(Vec<Pixel>);

impl Canvas {
    pub fn paint(mut pixel: impl FnMut(i32, i32) -> Pixel) -> Self {
        let pixels = (0..SIZE * SIZE).map(|index| pixel(index % SIZE, index / SIZE));
        Self(pixels.collect())
    }

    pub fn get(&self, x: i32, y: i32) -> Pixel {
        self.0[index_of(x, y)]
    }

    pub fn set(&mut self, x: i32, y: i32, pixel: Pixel) {
        self.0[index_of(x, y)] = pixel;
    }

    pub fn shade(&mut self, x: i32, y: i32, factor: f32) {
        for part in &mut self.0[index_of(x, y)][..3] {
            *part = (f32::from(*part) * factor) as u8;
        }
    }

    pub fn into_picture(self) -> Picture {
        Picture {
            size: [BLOCK_TEXTURE_SIZE; 2],
            rgba: self.0.into_flattened(),
        }
    }
}

fn index_of(x: i32, y: i32) -> usize {
    (y.rem_euclid(SIZE) * SIZE + x.rem_euclid(SIZE)) as usize
}

pub fn rgba(rgb: u32, alpha: u8) -> Pixel {
    let [_, red, green, blue] = rgb.to_be_bytes();
    [red, green, blue, alpha]
}

pub fn solid(rgb: u32) -> Pixel {
    rgba(rgb, 255)
}

/// One of a few colours, from the first at -1 to the last at 1. Never a blend, as in pixel art.
pub fn ramp(colors: &[u32], tone: f32) -> Pixel {
    let step = ((tone * 0.5 + 0.5) * colors.len() as f32) as usize;
    solid(colors[step.min(colors.len() - 1)])
}

/// Tileable noise with `cells` features across and down, roughened by `grain` in each pixel.
pub fn mottle(purpose: &str, cells: [usize; 2], grain: f32) -> impl Fn(i32, i32) -> f32 + use<> {
    let seed = Seed::new(0).derive(purpose);
    let field = Field::noise(seed, BLOCK_TEXTURE_SIZE, cells, 2, 0.6);
    move |x, y| field.at(x, y) + grain * seed.with(index_of(x, y) as i64).signed()
}

/// Pixels spread evenly, with no rows.
pub fn spots(dice: &mut Dice, counts: [usize; 2]) -> Vec<[i32; 2]> {
    let points = dice.spread(BLOCK_TEXTURE_SIZE, counts).into_iter();
    points.map(|point| point.as_ivec2().into()).collect()
}

/// Where a pixel lies in a tiling of irregular stones.
pub struct Paving {
    /// From -1 to 1, the same all over a stone.
    pub tone: f32,
    /// Pixels from the nearest joint, roughly.
    pub inset: f32,
    /// Positive towards the stone's upper left, where the light comes from.
    pub light: f32,
}

/// Stones are `stretch` times as wide as high.
pub fn paving(
    purpose: &str,
    counts: [usize; 2],
    stretch: f32,
) -> impl Fn(i32, i32) -> Paving + use<> {
    let mut dice = Dice::new(purpose);
    let centres = dice.spread(BLOCK_TEXTURE_SIZE, counts).into_iter();
    let stones: Vec<_> = centres.map(|centre| (centre, dice.signed())).collect();
    move |x, y| {
        let side = SIZE as f32;
        let mut nearest = [(f32::MAX, Vec2::ZERO, 0.0); 2];
        for &(centre, tone) in &stones {
            let offset = Vec2::new(x as f32, y as f32) - centre;
            let offset = (offset - (offset / side).round() * side) / Vec2::new(stretch, 1.0);
            let stone = (offset.length(), offset, tone);
            if stone.0 < nearest[0].0 {
                nearest = [stone, nearest[0]];
            } else if stone.0 < nearest[1].0 {
                nearest[1] = stone;
            }
        }
        let [(distance, offset, tone), (second, ..)] = nearest;
        Paving {
            tone,
            inset: second - distance,
            light: -(0.4 * offset.x + offset.y) / 4.0,
        }
    }
}
