//! Regions with their own ground and plants.

use worldloom_settings::{Color, Problem, settings};

use super::{MAX_BLOCK, MAX_HEIGHT, TreeRule, check_order};
use crate::presets::ids;

settings! {
    /// The biomes, and the climate that chooses among them.
    pub struct BiomeSettings {
        /// Each place takes the biome that is nearest to its climate, among those that allow its height.
        /// With none, the ground stays as the layers laid it.
        biomes: Vec<Biome> = Vec::new() => range(0, 32);
        /// The distance over which the climate changes, in blocks. Biomes are about half as wide.
        biome_scale: f32 = 1700.0 => range(16, 1e6).slider(64, 8192);
        /// How widely two biomes mingle where they meet, in blocks.
        biome_blend: f32 = 12.0 => range(0, 256).slider(0, 64);
    }
}

settings! {
    /// A region of a block world with its own ground, plants, trees and tint.
    pub struct Biome as "VoxelWorldBiome", "biome" where check_biome {
        /// A biome that is off has no effect.
        enabled: bool = true;
        /// What [method VoxelWorld.get_biome] and structures know it by.
        name: String = "biome".into();
        /// The warmth that suits it best, from cold (0) to hot (1).
        temperature: f32 = 0.5 => range(0, 1).group("Where");
        /// The rain that suits it best, from dry (0) to wet (1).
        moisture: f32 = 0.5 => range(0, 1);
        /// The lowest ground that it covers.
        min_height: i64 = (-MAX_HEIGHT).into() => range(-MAX_HEIGHT, MAX_HEIGHT);
        /// The highest ground that it covers.
        max_height: i64 = MAX_HEIGHT.into() => range(-MAX_HEIGHT, MAX_HEIGHT);
        /// The id of the top block of the ground.
        top_block: u32 = ids::GRASS.into() => range(1, MAX_BLOCK).slider(1, 255).group("Ground");
        /// The id of the blocks under the top.
        soil_block: u32 = ids::DIRT.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// How many blocks of soil there are.
        soil_depth: u32 = 3 => range(0, 64).slider(0, 16);
        /// The id of what steep ground is made of. 0 gives it the same top and soil as the rest.
        cliff_block: u32 = ids::STONE.into() => range(0, MAX_BLOCK).slider(0, 255);
        /// Multiplies the colours of the blocks that have [member VoxelWorldBlock.takes_biome_tint]. It
        /// fades into that of the next biome.
        tint: Color = Color([1.0; 3]) => range(0, 2);
        /// The trees that grow here, besides the world's own.
        trees: Vec<TreeRule> = Vec::new() => range(0, 8).group("Plants");
        /// The small plants that grow on its top block.
        plants: Vec<PlantRule> = Vec::new() => range(0, 16);
    }
}

settings! {
    /// One kind of small plant in a [VoxelWorldBiome].
    pub struct PlantRule as "VoxelWorldPlants", "plants" {
        /// The id of the plant.
        block: u32 = ids::LEAVES.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The share of the ground that it covers.
        density: f32 = 0.05 => range(0, 1);
        /// Above 0, it gathers in patches about this many blocks wide.
        patch_size: u32 = 0 => range(0, 256).slider(0, 32);
        /// The most blocks that stand on one another, as in a cactus.
        max_size: u32 = 1 => range(1, 8);
    }
}

fn check_biome(biome: &Biome) -> Result<(), Problem> {
    check_order("height", biome.min_height, biome.max_height)
}
