//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

use worldloom_building::settings::{DisplaySettings, FurnitureRule, RoomSpawnRule, Style};
use worldloom_settings::{Problem, check_order, choice, settings};
use worldloom_stream::CollisionSettings;

pub const MAX_ROOMS: u32 = 2000;

choice! {
    /// What a dungeon is made of.
    pub enum Kind as "KIND" {
        /// Built rooms, joined by corridors.
        Rooms = "rooms",
        /// Caves of bare rock that open into each other.
        Caves = "caves",
    }
}

settings! {
    /// What a dungeon is made from: all that presets and settings files hold.
    pub struct DungeonSettings as "DungeonSettings", "dungeon" where check_dungeon {
        /// The same seed and settings give the same dungeon on every machine.
        seed: i64 = 0;
        /// What it is made of.
        kind: Kind = Kind::Rooms;
        /// How many rooms or caves it has. Corridors and stairs come on top of that.
        room_count: u32 = 24 => range(2, MAX_ROOMS).slider(2, 200);
        /// How many levels share them. The start is on floor 0, and the next level is floor -1.
        level_count: u32 = 2 => range(1, 32).slider(1, 8);
        /// How many locked doors lie between the start and the goal. Each key can be reached before its door.
        lock_count: u32 = 2 => range(0, 64).slider(0, 8);
        /// At 0 there is one way to each room. At 1 there are loops wherever they do not pass a lock.
        loops: f32 = 0.35 => range(0, 1);
        /// Gives the first room a door to the outside, on its side towards +z. No other room of that level
        /// lies beyond it.
        has_entrance: bool = false;
        /// Its materials and its kit. Walls take the facade's finish and colour, and floors the plinth's.
        /// While it is empty, the dungeon is grey stone.
        style: Option<Style> = None;
        /// The shortest side of a room.
        min_room_size: f32 = 5.0 => range(5, 40).unit("m").group("Size");
        /// The longest side of a room. The goal has this size.
        max_room_size: f32 = 12.0 => range(7, 40).unit("m");
        /// The width of corridors.
        corridor_width: f32 = 2.5 => range(2, 4).unit("m").only_if("kind", &["rooms"]);
        /// From one level to the next.
        storey_height: f32 = 4.0 => range(3, 6).unit("m");
        /// The type of the first room. Furniture, spawn rules and kits go by these names.
        start_type: String = "entrance".into() => group("Room Types");
        /// The type of the last room.
        goal_type: String = "throne_room".into();
        /// The type of each room that holds a key.
        key_type: String = "treasury".into();
        /// The types of the other rooms. A name that is listed twice is twice as common.
        room_types: Vec<String> = ["crypt", "barracks", "storeroom", "library", "great_hall"].map(String::from).into() => range(0, 64);
        /// Whether its rooms have furniture.
        furnished: bool = true => group("Furniture");
        /// What stands in the rooms, in the order in which it is placed. While it is empty, they have the
        /// built-in furniture. Presets list those rules here, for you to change.
        furniture: Vec<FurnitureRule> = Vec::new() => range(0, 256).only_if("furnished", &[]);
    }
}

settings! {
    /// How a dungeon is drawn and collided with.
    pub struct DungeonDisplay {
        /// In a game, rooms are drawn within this distance of a camera.
        interior_distance: f32 = 60.0 => range(4, 10_000).slider(4, 200).unit("m").group("Interiors");
        /// Whether doors without a lock stand open, until [method set_door_open] moves them. Only a shut
        /// door is solid.
        doors_open: bool = true;
        /// Your own scenes in the rooms, which come alive near viewers.
        spawns: Vec<RoomSpawnRule> = Vec::new();
        /// Whether the dungeon casts shadows, which keeps the sun out of it.
        cast_shadows: bool = true => group("Rendering");
        /// The render layers of the dungeon.
        render_layers: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_RENDER");
        collision: CollisionSettings = CollisionSettings::default() => group("Collision");
    }
}

settings! {
    /// A dungeon or a cave system that can be walked from its start to its goal, with materials,
    /// furniture and collision.
    ///
    /// It is built in the background when it enters the tree, and again whenever a setting changes. The
    /// floor of the first room is at this node's origin, and the other levels lie below it.
    pub struct GeneratorSettings as "DungeonGenerator", "dungeon_generator" {
        dungeon: DungeonSettings = DungeonSettings::default();
        display: DungeonDisplay = DungeonDisplay::default();
    }
}

impl From<DungeonDisplay> for DisplaySettings {
    fn from(own: DungeonDisplay) -> Self {
        let DungeonDisplay {
            interior_distance,
            doors_open,
            spawns,
            cast_shadows,
            render_layers,
            collision,
        } = own;
        Self {
            interior_distance,
            doors_open,
            spawns,
            cast_shadows,
            render_layers,
            collision,
            ..Self::default()
        }
    }
}

fn check_dungeon(dungeon: &DungeonSettings) -> Result<(), Problem> {
    check_order("room_size", dungeon.min_room_size, dungeon.max_room_size)?;
    let names = [
        ("start_type", &dungeon.start_type),
        ("goal_type", &dungeon.goal_type),
        ("key_type", &dungeon.key_type),
    ];
    match names.iter().find(|it| it.1.is_empty()) {
        Some((name, _)) => Err(Problem::new("must not be empty").within(name)),
        None => Ok(()),
    }
}
