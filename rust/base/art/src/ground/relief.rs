//! A coloured height map that wraps, on which stones and strokes pile up.

use glam::{Vec2, Vec3};

use super::{GroundTexture, SIZE};
use crate::color::{encode, signed_byte, unit_byte};
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, heading, mix};
use crate::stroke::Stroke;

const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);

pub struct Relief {
    /// In texels, so that slopes are true.
    pub heights: Field,
    /// Linear. Only ratios matter, as the mean is set last.
    pub colors: Vec<Vec3>,
    pub roughness: f32,
    /// The depth below its surroundings at which a hollow gets half the light.
    pub hollow_depth: f32,
    /// Scales the normal map, which heaps of thin things would otherwise fill with steep edges.
    pub bumpiness: f32,
}

/// Ground-sized noise with as many cells across as down.
pub fn noise(dice: &mut Dice, cells: usize, octaves: i64, gain: f32) -> Field {
    Field::noise(dice.seed(), SIZE, [cells; 2], octaves, gain)
}

/// An unrelated value of -1 to 1 for each texel.
pub fn grain(dice: &mut Dice) -> Field {
    Field::from_fn(SIZE, |_, _| dice.signed())
}

impl Relief {
    pub fn new(heights: Field, color: impl FnMut(usize) -> Vec3) -> Self {
        let colors = (0..SIZE * SIZE).map(color).collect();
        Self {
            heights,
            colors,
            roughness: 0.9,
            hollow_depth: 4.0,
            bumpiness: 1.0,
        }
    }

    /// Lays a rounded stroke whose height and colour run from the first of each to the second.
    pub fn lay(&mut self, stroke: Stroke, heights: [f32; 2], colors: [Vec3; 2]) {
        stroke.trace(|touch| {
            let index = self.heights.index_of(touch.x, touch.y);
            let camber = (1.0 - touch.across * touch.across) * stroke.half_width * 0.4;
            let height = mix(heights[0], heights[1], touch.along) + camber;
            if height > self.heights[index] {
                let color = colors[0].lerp(colors[1], touch.along);
                self.heights.values[index] = mix(self.heights[index], height, touch.cover);
                self.colors[index] = self.colors[index].lerp(color, touch.cover);
            }
        });
    }

    /// Sets a worn, angular stone whose widest part is at the height `center.z`.
    pub fn set_stone(&mut self, dice: &mut Dice, center: Vec3, radius: f32, color: Vec3) {
        let long_axis = dice.heading();
        let narrowing = dice.range(1.0, 1.6);
        let sides: [Vec2; 5] = std::array::from_fn(|side| {
            heading(side as f32 * 1.257 + dice.signed() * 0.4) * dice.range(1.0, 1.45)
        });
        let tilt = dice.heading() * 0.25;
        let speckles = dice.seed();
        for y in floor(center.y - radius) + 1..=floor(center.y + radius) {
            for x in floor(center.x - radius) + 1..=floor(center.x + radius) {
                let offset = Vec2::new(x as f32, y as f32) - center.truncate();
                let local = long_axis.rotate(offset) * Vec2::new(1.0, narrowing) / radius;
                let out = sides
                    .iter()
                    .fold(local.length(), |out, side| out.max(side.dot(local)));
                if out >= 1.0 {
                    continue;
                }
                let dome = (1.0 - out * out * out) * radius * 0.45;
                let height = center.z + dome + tilt.dot(offset);
                let index = self.heights.index_of(x, y);
                if height > self.heights[index] {
                    let cover = ((1.0 - out) * radius).min(1.0);
                    let color = color * (1.0 + 0.12 * speckles.with(index as i64).signed());
                    self.heights.values[index] = mix(self.heights[index], height, cover);
                    self.colors[index] = self.colors[index].lerp(color, cover);
                }
            }
        }
    }

    pub fn into_texture(mut self, mean_color: Vec3) -> GroundTexture {
        let openness = self.openness();
        // Sunlight ignores ambient occlusion, so some of it goes into the colour.
        for (color, open) in self.colors.iter_mut().zip(&openness.values) {
            *color *= 0.4 + 0.6 * open;
        }
        self.even_out(mean_color);

        let mean_height = self.heights.mean();
        let deviations = Field::from_fn(SIZE, |index, _| (self.heights[index] - mean_height).abs());
        let height_scale = 0.33 / deviations.mean();
        let mut albedo_height = Vec::with_capacity(SIZE * SIZE * 4);
        let mut normal_roughness = Vec::with_capacity(SIZE * SIZE * 4);
        for (index, color) in self.colors.iter().enumerate() {
            let height = signed_byte((self.heights[index] - mean_height) * height_scale);
            albedo_height.extend([encode(color.x), encode(color.y), encode(color.z), height]);
            let slope = self
                .heights
                .slope((index % SIZE) as i32, (index / SIZE) as i32);
            let normal = (Vec2::new(-slope.x, slope.y) * self.bumpiness)
                .extend(1.0)
                .normalize();
            let open = openness[index];
            let roughness = unit_byte(mix(1.0, self.roughness, open));
            normal_roughness.extend([
                signed_byte(normal.x),
                signed_byte(normal.y),
                unit_byte(open),
                roughness,
            ]);
        }
        GroundTexture {
            size: SIZE,
            albedo_height,
            normal_roughness,
        }
    }

    fn openness(&self) -> Field {
        let (close, wide) = (self.heights.blurred(3), self.heights.blurred(11));
        Field::from_fn(SIZE, |index, _| {
            let depth_below = |around: &Field| (around[index] - self.heights[index]).max(0.0);
            self.hollow_depth / (self.hollow_depth + depth_below(&close) + depth_below(&wide) * 0.6)
        })
    }

    /// Removes the large light and dark patches that would betray tiling, and sets the mean.
    fn even_out(&mut self, mean_color: Vec3) {
        let brightness = Field::from_fn(SIZE, |index, _| self.colors[index].dot(LUMINANCE));
        let patches = brightness.blurred(SIZE / 10).blurred(SIZE / 16);
        for (color, patch) in self.colors.iter_mut().zip(patches.values) {
            *color /= patch;
        }
        let sum: Vec3 = self
            .colors
            .chunks(SIZE)
            .map(|row| row.iter().sum::<Vec3>())
            .sum();
        let gain = mean_color * (SIZE * SIZE) as f32 / sum;
        self.colors.iter_mut().for_each(|color| *color *= gain);
    }
}
