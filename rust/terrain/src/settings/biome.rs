//! Regions, and the climate that chooses between them.

use worldloom_settings::settings;

use super::{DetailRule, Layer, ScatterRule, Surface};

settings! {
    /// A region with a character of its own. Each place belongs to the biome whose
    /// [member temperature] and [member moisture] are nearest to its climate.
    pub struct Biome as "TerrainBiome", "biome" {
        /// What [method TerrainGenerator.get_biome] returns, and what vegetation rules refer to.
        name: String = "biome".into();
        /// From the coldest climate (0) to the hottest (1).
        temperature: f32 = 0.5 => range(0, 1);
        /// From the driest climate (0) to the wettest (1).
        moisture: f32 = 0.5 => range(0, 1);
        /// Applied after the generator's layers, but before its first erosion layer.
        layers: Vec<Layer> = Vec::new() => range(0, 16);
        /// These cover the generator's first surface, and lie under its others.
        surfaces: Vec<Surface> = Vec::new() => range(0, 16);
        /// Trees, bushes and rocks that stand only here.
        vegetation: Vec<ScatterRule> = Vec::new() => range(0, 32);
        /// Grass and other small things that stand only here.
        details: Vec<DetailRule> = Vec::new() => range(0, 16);
    }
}

settings! {
    /// The temperature and moisture fields.
    pub struct ClimateSettings {
        /// The size of the largest features of the climate, and so of the biomes.
        biome_size: f32 = 3000.0 => range(16, 1e6).slider(200, 20_000).unit("m");
        /// The range of climate over which one biome's heights fade into the next one's.
        biome_blend: f32 = 0.25 => range(0.01, 1);
    }
}
