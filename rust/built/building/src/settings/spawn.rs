//! Users' scenes in rooms.

use worldloom_objects::settings::Identity;
use worldloom_settings::{choice, settings};

choice! {
    /// Where in a room an object stands.
    pub enum Standing as "STANDS" {
        /// Anywhere on the floor, turned any way.
        Anywhere = "anywhere",
        /// With its back to a wall.
        AtWall = "at_wall",
        /// In the middle of the floor.
        InMiddle = "in_middle",
    }
}

settings! {
    /// Puts your scene, with its scripts, in rooms of some types: residents, loot or lamps. Objects keep
    /// clear of doorways, of furniture and of each other, and one that finds no room is left out.
    pub struct RoomSpawnRule as "BuildingSpawnRule", "spawn" {
        identity: Identity = Identity::default();
        /// The types of room, such as [code]bedroom[/code] or [code]cellar[/code]. Empty means every
        /// room of a dwelling.
        room_types: Vec<String> = Vec::new() => group("Where");
        /// The name of a [BuildingFurnitureRule]. With one, an object stands in the place of each such
        /// piece, and [member count], [member stands] and [member radius] have no effect.
        furniture: String = String::new();
        /// How many are tried in each room.
        count: u32 = 1 => range(1, 16);
        /// The chance of each.
        chance: f32 = 1.0 => range(0, 1);
        /// Where in the room it stands.
        stands: Standing = Standing::Anywhere;
        /// The floor that it takes up.
        radius: f32 = 0.4 => range(0.05, 8).slider(0.1, 2).unit("m");
    }
}
