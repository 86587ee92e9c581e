//! The texture that animates water.

use std::f32::consts::TAU;

use glam::Vec2;

use crate::color::{signed_byte, unit_byte};
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, smoothstep};

const SIZE: usize = 256;

/// A square RGBA8 image without mipmaps.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    pub size: usize,
    pub rgba: Vec<u8>,
}

/// A tileable texture of linear data: the ripples' normal in RG, lacy foam in B and smooth, large
/// noise in A.
pub fn water_normals() -> Texture {
    let dice = &mut Dice::new("water");
    let ripples = ripples(dice);
    let foam = foam(dice);
    let swell = Field::noise(dice.seed(), SIZE, [3, 3], 2, 0.4);
    let mut rgba = Vec::with_capacity(SIZE * SIZE * 4);
    for index in 0..SIZE * SIZE {
        let slope = ripples.slope((index % SIZE) as i32, (index / SIZE) as i32);
        let normal = Vec2::new(-slope.x, slope.y).extend(1.0).normalize();
        rgba.extend([
            signed_byte(normal.x),
            signed_byte(normal.y),
            unit_byte(foam[index]),
            signed_byte(swell[index]),
        ]);
    }
    Texture { size: SIZE, rgba }
}

/// A sum of sharp-crested waves that each fit the tile a whole number of times.
fn ripples(dice: &mut Dice) -> Field {
    let profile: [f32; SIZE] =
        std::array::from_fn(|step| libm::expf(libm::sinf(step as f32 / SIZE as f32 * TAU) - 1.0));
    let mut heights = Field::filled(SIZE, 0.0);
    for _ in 0..90 {
        let crests = (dice.heading() * Vec2::new(0.7, 1.0) * dice.mostly_low(4.5, 26.0)).round();
        let phase = (dice.unit() * SIZE as f32) as i32;
        let amplitude = 5.5 / (crests.length() + 0.04 * crests.length_squared());
        for (index, height) in heights.values.iter_mut().enumerate() {
            let (x, y) = ((index % SIZE) as i32, (index / SIZE) as i32);
            let step = x * crests.x as i32 + y * crests.y as i32 + phase;
            *height += amplitude * profile[step as usize % SIZE];
        }
    }
    heights
}

/// A sheet of foam with round holes. It fades into each hole, so a threshold thins it to lace.
fn foam(dice: &mut Dice) -> Field {
    let mut sheet = Field::filled(SIZE, 1.0);
    for (count, depth) in [(8, 1.0), (17, 0.6), (40, 0.3)] {
        let mut nearest = Field::filled(SIZE, 1.0);
        for center in dice.spread(SIZE, [count; 2]) {
            let radius = SIZE as f32 / count as f32 * dice.range(0.55, 0.95);
            for y in floor(center.y - radius)..=floor(center.y + radius) {
                for x in floor(center.x - radius)..=floor(center.x + radius) {
                    let index = nearest.index_of(x, y);
                    let distance = center.distance(Vec2::new(x as f32, y as f32)) / radius;
                    nearest.values[index] = nearest[index].min(distance);
                }
            }
        }
        for (foam, distance) in sheet.values.iter_mut().zip(nearest.values) {
            *foam *= 1.0 - depth * smoothstep(1.0, 0.25, distance);
        }
    }
    let [drift_x, drift_y] = [(); 2].map(|()| Field::noise(dice.seed(), SIZE, [7, 7], 3, 0.45));
    Field::from_fn(SIZE, |index, point| {
        sheet
            .bilinear(point + Vec2::new(drift_x[index], drift_y[index]) * 7.0)
            .sqrt()
    })
}
