//! What is built in a world before its players come.

use worldloom_settings::{Problem, one_of, settings};

use super::{MAX_BLOCK, MAX_HEIGHT, check_order};
use crate::presets::ids;

one_of! {
    /// Any kind of structure that a world places.
    pub enum AnyStructure {
        Own(OwnStructure),
        Ruins(Ruins),
        Villages(Villages),
        Dungeons(Dungeons),
    }
}

impl AnyStructure {
    pub fn siting(&self) -> &Siting {
        match self {
            Self::Own(it) => &it.siting,
            Self::Ruins(it) => &it.siting,
            Self::Villages(it) => &it.siting,
            Self::Dungeons(it) => &it.siting,
        }
    }
}

settings! {
    /// Where a structure stands.
    pub struct Siting where check_siting {
        /// What [method VoxelWorld.get_structures] lists it as. Its places depend on this too.
        name: String = "structure".into();
        /// While it is off, none is placed.
        enabled: bool = true;
        /// About the distance between two of them. It is raised if they would overlap.
        spacing: f32 = 128.0 => range(8, 65_536).slider(16, 2048).unit("blocks").group("Where");
        /// The share of the suitable places that get one.
        chance: f32 = 1.0 => range(0, 1);
        /// The names of the only biomes that it stands in. Empty means any.
        biomes: Vec<String> = Vec::new();
        /// How much the ground under it may vary in height.
        max_unevenness: u32 = 6 => range(0, 256).slider(0, 32).unit("blocks");
        /// The lowest ground that it stands on. It never stands in the sea.
        min_height: i64 = (-MAX_HEIGHT).into() => range(-MAX_HEIGHT, MAX_HEIGHT);
        /// The highest ground that it stands on.
        max_height: i64 = MAX_HEIGHT.into() => range(-MAX_HEIGHT, MAX_HEIGHT);
    }
}

impl Siting {
    fn new(name: &str, spacing: f32, max_unevenness: u32) -> Self {
        let name = name.into();
        Self {
            name,
            spacing,
            max_unevenness,
            ..Self::default()
        }
    }
}

settings! {
    /// A box of blocks with their states and data, from [method VoxelWorld.copy_structure] or a
    /// MagicaVoxel file.
    ///
    /// Paste it with [method VoxelWorld.paste_structure], or add it to [member VoxelWorld.structures] to
    /// have it stand all over the world. Only then do its other properties matter.
    pub struct OwnStructure as "VoxelWorldStructure", "structure" {
        /// The blocks, in the format that the manual describes.
        data: String = String::new() => hidden();
        siting: Siting = Siting::default();
        /// Whether each one is turned and mirrored at random.
        turns: bool = true => group("Seating");
        /// How many of its layers lie under the ground.
        sink: i64 = 0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(0, 16).unit("blocks");
        /// The id of what fills the gap between its lowest layer and lower ground. 0 leaves the gap.
        foundation_block: u32 = ids::DIRT.into() => range(0, MAX_BLOCK).slider(0, 255);
    }
}

settings! {
    /// Broken walls and towers, some with a chest.
    pub struct Ruins as "VoxelWorldRuins", "ruins" {
        siting: Siting = Siting::new("ruin", 400.0, 5);
        masonry: Masonry = Masonry::default() => group("Blocks");
    }
}

settings! {
    /// Houses and fields along paths that meet at a well.
    ///
    /// A block that the world has no type for is left out, or replaced by one that every preset has.
    pub struct Villages as "VoxelWorldVillages", "villages" {
        siting: Siting = Siting::new("village", 520.0, 12);
        /// How far its paths reach from the well.
        radius: u32 = 52 => range(24, 96).unit("blocks");
        /// The id of the walls.
        wall_block: u32 = ids::PLASTER.into() => range(1, MAX_BLOCK).slider(1, 255).group("Blocks");
        /// The id of the posts at their corners.
        frame_block: u32 = ids::LOG.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of the foundations and the well.
        base_block: u32 = ids::COBBLE.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of the roofs. Stairs or a slope make them pitched, and any other block flat.
        roof_block: u32 = ids::ROOF.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of the paths.
        path_block: u32 = ids::PATH.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of what grows in the fields. 0 is no fields.
        crop_block: u32 = ids::WHEAT.into() => range(0, MAX_BLOCK).slider(0, 255);
    }
}

settings! {
    /// Rooms under the ground that all connect, with a ladder up to a gate on the surface.
    pub struct Dungeons as "VoxelWorldDungeons", "dungeons" {
        siting: Siting = Siting::new("dungeon", 480.0, 3);
        /// How many rooms each one has.
        room_count: u32 = 9 => range(1, 25);
        /// How far its floor lies under the lowest ground above it.
        depth: u32 = 18 => range(10, 256).slider(10, 64).unit("blocks");
        masonry: Masonry = Masonry::default() => group("Blocks");
    }
}

settings! {
    /// What old buildings are made of.
    pub struct Masonry {
        /// The id of the walls.
        wall_block: u32 = ids::COBBLE.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of the weathered blocks among them. It is left out if the world has no such type.
        worn_block: u32 = ids::MOSSY_COBBLE.into() => range(1, MAX_BLOCK).slider(1, 255);
        /// The id of the chests. It is left out if the world has no such type.
        chest_block: u32 = ids::CHEST.into() => range(0, MAX_BLOCK).slider(0, 255);
    }
}

fn check_siting(siting: &Siting) -> Result<(), Problem> {
    check_order("height", siting.min_height, siting.max_height)
}
