//! Floors that differ from the rest of their building.

use worldloom_settings::{choice, settings};

use super::{MAX_FLOORS, MAX_SECTIONS, PlanSettings, RoomType, office_room_types, shop_room_types};

choice! {
    /// How a floor is divided.
    pub enum Division as "LAYOUT" {
        /// Flats round a landing, or the rooms of a single dwelling.
        Flats = "flats",
        /// A shop in the place of each flat. It is the first room type, with the others in its corners.
        Shops = "shops",
        /// Rooms along corridors, as in an office or an inn. The corridors are the first room type.
        Corridors = "corridors",
        /// One hall of the first room type, with the others in its corners.
        Open = "open",
    }
}

settings! {
    /// The plan of one or more floors of a [BuildingGenerator]. The stairs and the lift stay in their places.
    pub struct FloorSettings as "BuildingFloor", "floor" {
        /// The lowest floor that it is for: 0 is the ground floor, and -1 the basement.
        floor: i64 = 0 => range(-1, MAX_FLOORS).slider(-1, 25);
        /// How many floors it is for, from that one up.
        count: u32 = 1 => range(1, MAX_FLOORS + 1).slider(1, 25);
        /// The one section that it is for, or -1 for all.
        section: i64 = -1 => range(-1, MAX_SECTIONS).slider(-1, 12);
        /// How it is divided.
        layout: Division = Division::Flats;
        /// Its rooms. While it is empty, flats have the building's room types, shops have a
        /// [code]shop[/code] and a [code]storeroom[/code], corridors have offices, and an open floor is one hall.
        room_types: Vec<RoomType> = Vec::new() => range(0, 16);
        /// How far its outer walls stand back from the outline, which leaves a terrace. The floors above
        /// stand back at least as far. It has no effect on the ground floor or the basement.
        setback: f32 = 0.0 => range(0, 100).slider(0, 12).unit("m");
    }
}

impl FloorSettings {
    /// Empty if it has the building's.
    pub(crate) fn own_room_types(&self) -> Vec<RoomType> {
        match self.layout {
            _ if !self.room_types.is_empty() => self.room_types.clone(),
            Division::Flats => Vec::new(),
            Division::Shops => shop_room_types(),
            Division::Corridors => office_room_types(),
            Division::Open => vec![RoomType::main("hall")],
        }
    }
}

impl PlanSettings {
    /// The building's own, and those of its floors.
    pub fn all_room_types(&self) -> impl Iterator<Item = RoomType> {
        self.room_types.iter().cloned().chain(
            self.floor_plans
                .iter()
                .flat_map(FloorSettings::own_room_types),
        )
    }

    /// The index in `floor_plans` of the entry for one floor of one section.
    pub(crate) fn floor_plan(&self, section: usize, floor: i32) -> Option<usize> {
        self.floor_plans.iter().rposition(|it| {
            (it.floor..it.floor + i64::from(it.count)).contains(&floor.into())
                && [-1, section as i64].contains(&it.section)
        })
    }
}
