//! Bark, painted into an atlas's `SOLID` region.

use glam::Vec2;

use super::atlas::{Atlas, AtlasRect, SOLID, Texel};
use crate::color::hex;
use crate::dice::Dice;
use crate::field::Field;
use crate::math::smoothstep;

pub struct Bark {
    /// The cells of its pattern around and along the trunk: tall ones give furrows, and wide ones
    /// give rings.
    pub cells: [usize; 2],
    /// sRGB.
    pub furrow: u32,
    /// sRGB.
    pub ridge: u32,
}

impl Bark {
    pub fn paint(&self, dice: &mut Dice, atlas: &mut Atlas) {
        let size = atlas.size / 4;
        let plates = Field::noise(dice.seed(), size, self.cells, 3, 0.5);
        let flakes = Field::noise(dice.seed(), size, [30, 30], 2, 0.7);
        let patches = Field::noise(dice.seed(), size, [4, 4], 2, 0.6);
        let heights = Field::from_fn(size, |index, _| {
            smoothstep(-0.15, 0.6, plates[index].abs()) + flakes[index] * 0.2
        });
        let (furrow, ridge) = (hex(self.furrow), hex(self.ridge));
        // The gap keeps bark out of the leaves' mipmaps.
        let inset = AtlasRect {
            corner: SOLID.uv(Vec2::X * 0.125),
            size: SOLID.size * Vec2::new(0.875, 1.0),
        };
        atlas.fill(inset, |x, y| {
            let color =
                furrow.lerp(ridge, heights.at(x, y).max(0.0)) * (1.0 + patches.at(x, y) * 0.22);
            Texel::opaque(color, heights.slope(x, y) * 1.8, 0.0)
        });
    }
}
