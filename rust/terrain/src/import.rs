//! Turns a decoded heightmap file into a layer.

use std::sync::Arc;

use worldloom_heightmap::{Heightmap, Unit};
use worldloom_settings::HeightGrid;

use crate::settings::HeightmapLayer;

pub use crate::math::range_of;

impl HeightmapLayer {
    /// Takes `map` as the image. `range` scales fractions; a map in metres is left as it is.
    pub fn load(&mut self, map: Heightmap, range: [f32; 2]) {
        [self.min_height, self.max_height] = match map.unit {
            Unit::Fraction => range,
            Unit::Metres => [0.0, 1.0],
        };
        self.image = Some(Arc::new(HeightGrid {
            width: map.width,
            height: map.height,
            samples: map.samples,
        }));
    }
}
