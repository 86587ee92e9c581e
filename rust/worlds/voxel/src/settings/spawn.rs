//! Users' scenes among the blocks.

use worldloom_objects::Spacing;
use worldloom_objects::settings::{Identity, Reach};
use worldloom_settings::{Problem, choice, settings};

use super::{MAX_BLOCK, MAX_HEIGHT, check_order};

choice! {
    /// What an object stands on.
    pub enum Footing as "STANDS" {
        /// The top of the ground or of a floating island.
        OnSurface = "on_surface",
        /// The top of the ground only.
        OnGround = "on_ground",
        /// The top of a floating island only.
        OnIsland = "on_island",
        /// The floor of a cave, under a roof.
        InCave = "in_cave",
    }
}

settings! {
    /// Places your scene, with its scripts, on the blocks: chests, creatures or shrines. Each has an id
    /// and a state that is saved. Digging and building do not move them.
    pub struct SpawnRule as "VoxelWorldSpawnRule", "spawn" where check_spawn {
        identity: Identity = Identity::default();
        /// The rule places nothing by itself. It gives its distances to the copies of [member scene] that
        /// [method VoxelWorld.place_object] adds, and lets saves and other peers name that scene.
        for_placing: bool = false;
        /// The least distance between two of its objects along the ground.
        spacing: f32 = 32.0 => range(2, 16_384).slider(4, 1024).unit("blocks").group("Where");
        /// The share of its places that are used.
        chance: f32 = 1.0 => range(0, 1);
        /// What it stands on.
        stands: Footing = Footing::OnSurface;
        /// The id of the only block that it stands on. 0 means any solid one.
        ground_block: u32 = 0 => range(0, MAX_BLOCK).slider(0, 255);
        /// The air that it needs above the ground.
        headroom: u32 = 2 => range(1, 64).unit("blocks");
        /// How far that air, and level ground under it, must reach on each side of its own block.
        radius: u32 = 0 => range(0, 8).unit("blocks");
        /// The lowest ground that it stands on.
        min_height: i64 = (-MAX_HEIGHT).into() => range(-MAX_HEIGHT, MAX_HEIGHT);
        /// The highest ground that it stands on.
        max_height: i64 = MAX_HEIGHT.into() => range(-MAX_HEIGHT, MAX_HEIGHT);
        reach: Reach = Reach::default() => group("Distances");
    }
}

impl SpawnRule {
    /// In a square block.
    pub fn density(&self) -> f64 {
        Spacing::density(self.spacing, self.chance * f32::from(!self.for_placing))
    }
}

fn check_spawn(rule: &SpawnRule) -> Result<(), Problem> {
    check_order("height", rule.min_height, rule.max_height)
}
