//! Floating islands.

use worldloom_settings::{Problem, choice, settings};

use super::{MAX_BLOCK, MAX_HEIGHT, check_order};
use crate::presets::ids;

choice! {
    /// How a tier's islands are spread.
    pub enum Placement as "PLACEMENT" {
        /// Islands of many sizes that keep a gap between them.
        Separate = "separate",
        /// A sheet of land carved by noise into islands that run into one another.
        Merged = "merged",
    }
}

settings! {
    /// Floating islands at about one height, each with a rolling top, soil, and a stone underside
    /// that tapers to hanging points.
    ///
    /// Layers that replace ground or a host block, such as ores, apply to islands too. All lengths
    /// are in blocks.
    pub struct IslandTier as "VoxelWorldIslands", "islands" where check_tier {
        /// A tier that is off has no effect and costs nothing.
        enabled: bool = true;
        /// How the islands are spread.
        placement: Placement = Placement::Separate;
        /// The middle height of the islands' rims.
        height: f32 = 160.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(0, 512);
        /// The farthest that a rim lies above or below [member height].
        height_variation: f32 = 14.0 => range(0, 1024).slider(0, 64);
        /// No island is planned smaller than this, though a ragged outline takes some away.
        min_radius: f32 = 11.0 => range(4, 512).slider(4, 128).only_if("placement", &["separate"]);
        /// No island reaches farther than this from its middle.
        max_radius: f32 = 58.0 => range(4, 512).slider(4, 128).only_if("placement", &["separate"]);
        /// The least distance between two islands, seen from above.
        gap: f32 = 8.0 => range(0, 4096).slider(0, 128).only_if("placement", &["separate"]);
        /// The share of the places with room for an island that get one.
        density: f32 = 0.8 => range(0, 1).only_if("placement", &["separate"]);
        /// The width of the land masses.
        scale: f32 = 150.0 => range(16, 8192).slider(16, 512).only_if("placement", &["merged"]);
        /// Roughly the share of the sky that is land, seen from above.
        coverage: f32 = 0.3 => range(0, 1).only_if("placement", &["merged"]);
        /// Picks other islands without changing the rest of the world. Give each tier its own.
        seed_offset: i64 = 0;
        /// From round outlines (0) to deep bays and headlands (1).
        raggedness: f32 = 0.6 => range(0, 1).group("Shape");
        /// How far the hills can rise above the rim.
        hill_height: f32 = 12.0 => range(0, 512).slider(0, 64);
        /// How far the points of the largest islands can hang below the rim.
        depth: f32 = 56.0 => range(4, 1024).slider(4, 128);
        /// The open space kept above the ground, the sea and lower tiers. Undersides are cut short
        /// to keep it.
        clearance: u32 = 16 => range(1, 1024).slider(1, 64);
        /// The id of the top block.
        top_block: u32 = ids::GRASS.into() => range(1, MAX_BLOCK).slider(1, 255).group("Blocks");
        /// The id of the blocks under the top.
        soil_block: u32 = ids::DIRT.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// About how many blocks of soil there are.
        soil_depth: u32 = 3 => range(0, 64).slider(0, 16);
        /// The id of the rest.
        stone_block: u32 = ids::STONE.into() => range(1, MAX_BLOCK).slider(1, 255);
    }
}

fn check_tier(tier: &IslandTier) -> Result<(), Problem> {
    check_order("radius", tier.min_radius, tier.max_radius)
}
