//! Trees made of blocks.

use worldloom_settings::{Problem, choice, settings};

use super::{MAX_BLOCK, MAX_HEIGHT, check_order};
use crate::presets::ids;

choice! {
    /// The form of a crown.
    pub enum Crown as "CROWN" {
        /// A ragged ball on a bare trunk.
        Round = "round",
        /// Tiers of branches that narrow to a tip.
        Conical = "conical",
        /// A wide, thin roof on a tall trunk.
        Flat = "flat",
    }
}

settings! {
    /// One kind of tree, and where it grows on the ground and the islands. All lengths are in
    /// blocks.
    pub struct TreeRule as "VoxelWorldTrees", "trees" where check_trees {
        /// A rule that is off has no effect and costs nothing.
        enabled: bool = true;
        /// The form of the crown.
        crown: Crown = Crown::Round;
        /// The id of the trunk.
        trunk_block: u32 = ids::LOG.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of the leaves.
        leaf_block: u32 = ids::LEAVES.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The height of the shortest tree. Crowns widen with height.
        min_size: u32 = 6 => range(3, 24);
        /// The height of the tallest tree.
        max_size: u32 = 9 => range(3, 24);
        /// The id of the only block that it grows on.
        ground_block: u32 = ids::GRASS.into() => range(1, MAX_BLOCK).slider(1, 255).group("Where");
        /// About the least distance between two trunks of this kind.
        spacing: f32 = 7.0 => range(3, 1024).slider(3, 64);
        /// From no trees (0), through woods with clearings, to unbroken forest (1).
        density: f32 = 0.35 => range(0, 1);
        /// The width of the woods and clearings.
        forest_scale: f32 = 140.0 => range(8, 1e5).slider(8, 1024);
        /// The lowest ground that it grows on.
        min_height: i64 = (-MAX_HEIGHT).into() => range(-MAX_HEIGHT, MAX_HEIGHT);
        /// The highest ground that it grows on.
        max_height: i64 = MAX_HEIGHT.into() => range(-MAX_HEIGHT, MAX_HEIGHT);
        /// Picks other places without changing the rest of the world.
        seed_offset: i64 = 0;
    }
}

fn check_trees(rule: &TreeRule) -> Result<(), Problem> {
    check_order("size", rule.min_size, rule.max_size)?;
    check_order("height", rule.min_height, rule.max_height)
}
