//! Turns a decoded heightmap file into a layer.

use std::sync::Arc;

use worldloom_heightmap::{Heightmap, Unit};
use worldloom_settings::HeightGrid;

use crate::settings::HeightmapLayer;

pub use crate::math::range_of;

/// The most that a terrain's `size` can be, in metres.
const MAX_WORLD_SIDE: f32 = 65536.0;

/// A map as a layer, with the size of the world that it fills.
pub struct Imported {
    pub layer: HeightmapLayer,
    pub size: [i32; 2],
    /// Ways in which the result may not be what was meant.
    pub warnings: Vec<String>,
}

impl Imported {
    /// `range` scales fractions, and an empty one stands for the file's own. A map in metres is
    /// left as it is.
    pub fn new(map: Heightmap, range: [f32; 2], pixel_size: [f32; 2]) -> Self {
        let mut warnings = Vec::new();
        if let Some(doubt) = &map.doubt {
            warnings.push(format!("{doubt}; set encoding to settle it"));
        }
        let [min_height, max_height] = match (map.unit, map.stored_range) {
            (Unit::Metres, _) => [0.0, 1.0],
            (Unit::Fraction, Some(stored)) if range[0] == range[1] => stored.into(),
            (Unit::Fraction, _) => range,
        };
        if min_height == max_height {
            warnings.push(format!(
                "it comes out flat, since min_height and max_height are both {min_height}"
            ));
        }
        let counts = [map.width, map.height];
        let extent = [0, 1].map(|axis| ((counts[axis] - 1) as f32 * pixel_size[axis]).round());
        if extent.iter().any(|side| *side > MAX_WORLD_SIDE) {
            let [width, depth] = extent;
            warnings.push(format!(
                "it is {width} x {depth} m, and a world with a size ends at {MAX_WORLD_SIDE} m"
            ));
        }
        let image = HeightGrid {
            width: map.width,
            height: map.height,
            samples: map.samples,
        };
        Self {
            layer: HeightmapLayer {
                image: Some(Arc::new(image)),
                min_height,
                max_height,
                pixel_size,
                ..HeightmapLayer::default()
            },
            size: extent.map(|side| side.clamp(1.0, MAX_WORLD_SIDE) as i32),
            warnings,
        }
    }
}
