//! The layers that make whole landscapes and their ores.

use worldloom_settings::{Problem, settings};

use super::{MAX_BLOCK, MAX_HEIGHT, check_order};
use crate::presets::ids;

settings! {
    /// Continents with hills, mountain ranges, overhanging cliffs and river valleys, in one block.
    ///
    /// [member VoxelWorld.biomes] give it its soil, and the sea fills its rivers. All lengths are in blocks.
    pub struct LandLayer as "VoxelWorldLandLayer", "land" {
        /// A layer that is off has no effect and costs nothing.
        enabled: bool = true;
        /// The [member VoxelWorldBlock.id] of the block that it lays.
        block: u32 = ids::STONE.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The height of its coasts and rivers. Keep it at [member VoxelWorld.sea_level].
        water_level: i64 = 60 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(0, 256);
        /// The width of the continents. Ranges and rivers grow with it.
        scale: f32 = 3000.0 => range(64, 1e6).slider(256, 16_384);
        /// Roughly the share of the world that is above the water.
        land_share: f32 = 0.85 => range(0, 1);
        /// How high the hills of the lowlands rise.
        hill_height: f32 = 20.0 => range(0, 512).slider(0, 64);
        /// How high the highest peaks can rise.
        mountain_height: f32 = 300.0 => range(0, 2048).slider(0, 512);
        /// The height of the cliffs in the foothills, whose upper edges overhang. 0 is none.
        cliff_height: f32 = 16.0 => range(0, 64);
        /// About how wide the rivers are. 0 is none.
        river_width: f32 = 22.0 => range(0, 256).slider(0, 64);
        /// Picks another land without changing the rest of the world.
        seed_offset: i64 = 0;
    }
}

settings! {
    /// Winding veins of ore. All lengths are in blocks.
    pub struct VeinLayer as "VoxelWorldVeinLayer", "veins" where check_veins {
        /// A layer that is off has no effect and costs nothing.
        enabled: bool = true;
        /// The [member VoxelWorldBlock.id] of the ore.
        block: u32 = ids::IRON.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of the only block that it replaces.
        host_block: u32 = ids::STONE.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// About how many veins there are in a cube of 32 blocks a side.
        frequency: f32 = 4.0 => range(0, 32);
        /// The length of the longest veins.
        length: u32 = 14 => range(1, 32);
        /// How wide a vein is in its middle.
        thickness: u32 = 2 => range(1, 4);
        /// The lowest height that it reaches.
        min_height: i64 = 0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-128, 256);
        /// The highest height that it reaches.
        max_height: i64 = 64 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-128, 256);
    }
}

fn check_veins(layer: &VeinLayer) -> Result<(), Problem> {
    check_order("height", layer.min_height, layer.max_height)
}
