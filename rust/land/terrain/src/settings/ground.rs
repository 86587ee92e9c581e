//! All that the ground is made from.

use worldloom_settings::{choice, settings};

use super::{Layer, Mask, Surface, WaterSettings};

/// The part of a landscape's settings that shapes and covers its ground.
#[derive(Clone, Debug, PartialEq)]
pub struct GroundSettings {
    pub seed: i64,
    pub size: [i32; 2],
    pub layers: Vec<Layer>,
    pub surfaces: Vec<Surface>,
    pub biomes: Vec<BiomeGround>,
    pub climate: ClimateSettings,
    pub water: WaterSettings,
    /// From the nodes under the generator, like the circles where nothing grows.
    pub stamps: Vec<std::sync::Arc<crate::stamps::Stamp>>,
    pub clearings: Vec<worldloom_core::Circle>,
}

/// The same part of a biome's settings.
#[derive(Clone, Debug, PartialEq)]
pub struct BiomeGround {
    pub name: String,
    pub temperature: f32,
    pub moisture: f32,
    pub mask: Option<Mask>,
    pub layers: Vec<Layer>,
    pub surfaces: Vec<Surface>,
}

choice! {
    /// The outline of a biome.
    pub enum BiomeShape as "BIOME_SHAPE" {
        /// It follows the climate.
        Smooth = "smooth",
        /// The land is cut into cells with straight sides, and each takes the climate of its middle.
        Cells = "cells",
    }
}

settings! {
    /// The temperature and moisture fields.
    pub struct ClimateSettings {
        /// The size of the largest features of the climate, and so of the biomes.
        biome_size: f32 = 3000.0 => range(16, 1e6).slider(200, 20_000).unit("m");
        /// The range of climate over which one biome's heights fade into the next one's.
        biome_blend: f32 = 0.25 => range(0.01, 1);
        /// The outline of the biomes.
        biome_shape: BiomeShape = BiomeShape::Smooth;
        /// The mean width of a cell. [member biome_blend] is then a share of this.
        biome_cell_size: f32 = 600.0 => range(8, 1e6).slider(50, 5000).unit("m").only_if("biome_shape", &["cells"]);
    }
}
