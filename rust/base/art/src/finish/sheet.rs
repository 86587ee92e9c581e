//! A coloured height map, painted a texel at a time.

use glam::{Vec2, Vec3};

use super::FinishTexture;
use crate::color::{signed_byte, unit_byte};
use crate::dice::Dice;
use crate::field::Field;

pub const SIZE: usize = 512;

pub struct FinishCanvas {
    /// In sRGB. Only ratios matter, as the mean is set last.
    colors: Vec<Vec3>,
    /// In texels.
    heights: Field,
}

pub fn noise(dice: &mut Dice, cells: [usize; 2], octaves: i64) -> Field {
    Field::noise(dice.seed(), SIZE, cells, octaves, 0.6)
}

impl FinishCanvas {
    /// `paint` is given each texel's index and centre, and returns its colour and height.
    pub fn paint(mut paint: impl FnMut(usize, Vec2) -> (Vec3, f32)) -> Self {
        let mut colors = Vec::with_capacity(SIZE * SIZE);
        let heights = Field::from_fn(SIZE, |index, corner| {
            let (color, height) = paint(index, corner + 0.5);
            colors.push(color);
            height
        });
        Self { colors, heights }
    }

    pub fn into_texture(self, mean_color: Vec3) -> FinishTexture {
        let rows = self.colors.chunks(SIZE);
        let sum: Vec3 = rows.map(|row| row.iter().sum::<Vec3>()).sum();
        let gain = mean_color * (SIZE * SIZE) as f32 / sum;
        let mut albedo = Vec::with_capacity(SIZE * SIZE * 4);
        let mut normal = Vec::with_capacity(SIZE * SIZE * 4);
        for (index, color) in self.colors.iter().enumerate() {
            let [red, green, blue] = (*color * gain).to_array().map(unit_byte);
            albedo.extend([red, green, blue, 255]);
            let (x, y) = ((index % SIZE) as i32, (index / SIZE) as i32);
            let slope = self.heights.slope(x, y);
            let facing = Vec3::new(-slope.x, slope.y, 1.0).normalize();
            let [x, y, z] = facing.to_array().map(signed_byte);
            normal.extend([x, y, z, 255]);
        }
        FinishTexture {
            size: SIZE,
            albedo,
            normal,
        }
    }
}
