//! The kinds of room in a flat, and the rules that join them.

use worldloom_settings::{Asset, Problem, choice, settings};

choice! {
    /// The part of a flat that a room belongs to. Rooms of a zone keep together.
    pub enum Zone as "ZONE" {
        /// Near the flat's door.
        Social = "social",
        /// Far from the flat's door.
        Private = "private",
        /// Wherever there is no daylight to waste.
        Service = "service",
    }
}

choice! {
    /// What the number of a room type counts in.
    pub enum Tally as "PER" {
        /// Each flat. A floor of corridors repeats such types until it is full.
        Flat = "flat",
        /// Each floor, with all of its sections.
        Floor = "floor",
        /// The whole building, from the top floor down.
        Building = "building",
    }
}

choice! {
    /// The windows of a room.
    pub enum Windows as "WINDOWS" {
        /// Those of the building's style, or one small one if the room needs none.
        Usual = "usual",
        /// Small ones, high in the wall.
        Small = "small",
        /// Narrow ones that reach almost to the ceiling.
        Tall = "tall",
        /// Wide ones from knee height, under a sign and an awning.
        Display = "display",
        /// None at all.
        None = "none",
    }
}

choice! {
    /// What joins two rooms.
    pub enum ConnectionKind as "KIND" {
        /// A door.
        Door = "door",
        /// A wide opening with no leaf.
        OpenWall = "open_wall",
    }
}

settings! {
    /// A kind of room in the flats of a [BuildingGenerator].
    ///
    /// Sizes are measured to the middles of the walls. A room's width is its shorter side, and
    /// its depth the longer.
    pub struct RoomType as "BuildingRoomType", "room_type" where check_room_type {
        /// What connections, plans and games call it. No two types may share a name.
        name: String = "room".into();
        /// The part of the flat that it belongs to.
        zone: Zone = Zone::Private;
        /// Whether every flat must have one. A small flat drops the others, lowest priority first.
        required: bool = false;
        /// The most that a flat has of it. Larger flats get more.
        max_count: u32 = 1 => range(1, 64).slider(1, 8);
        /// With a floor or the building, there are [member max_count] of it in each, and a [member required]
        /// room that does not fit so often is an error.
        counted_per: Tally = Tally::Flat;
        /// Rooms of a higher priority grow first, and are dropped last.
        priority: u32 = 5 => range(0, 100).slider(0, 10);
        /// Whether it must have a window.
        needs_window: bool = true;
        /// What its windows are like.
        windows: Windows = Windows::Usual;
        /// Whether it has its own door to the street, on the ground floor.
        has_street_door: bool = false;
        /// Whether it has a balcony, where one fits.
        has_balcony: bool = false;
        /// The most doors and open walls that it has. With 1, nobody passes through it.
        max_doors: u32 = 1 => range(1, 32).slider(1, 12);
        /// The least that its shorter side is.
        min_width: f32 = 2.5 => range(1.5, 30).slider(1.5, 8).unit("m").group("Size");
        /// Its shorter side stops growing here.
        max_width: f32 = 4.5 => range(1.5, 30).slider(1.5, 12).unit("m");
        /// The least that its longer side is.
        min_depth: f32 = 3.0 => range(1.5, 30).slider(1.5, 8).unit("m");
        /// Its longer side stops growing here.
        max_depth: f32 = 6.0 => range(1.5, 30).slider(1.5, 12).unit("m");
        /// The least that its area is.
        min_area: f32 = 8.0 => range(1, 900).slider(1, 50).unit("m²");
        /// Its area stops growing here.
        max_area: f32 = 18.0 => range(1, 900).slider(1, 100).unit("m²");
        /// Whether it takes the space that is left when all rooms have stopped growing. Others
        /// take only what no such room can reach.
        may_exceed_max: bool = true;
        /// Replaces the material of its walls.
        wall_material: Option<Asset> = None => hint("Material").group("Materials");
        /// Replaces the material of its floor.
        floor_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of its ceiling.
        ceiling_material: Option<Asset> = None => hint("Material");
    }
}

settings! {
    /// A rule that one type of room is entered from another.
    ///
    /// Each room is entered by one of the rules that lead to its type, and earlier rules are
    /// preferred. Other rules add a way through wherever their two rooms touch and both have a
    /// door to spare.
    pub struct Connection as "BuildingConnection", "connection" {
        /// The [member BuildingRoomType.name] of the room nearer to the flat's door.
        from_room: String = "hall".into();
        /// The [member BuildingRoomType.name] of the room that is entered.
        to_room: String = "living_room".into();
        /// What joins them.
        kind: ConnectionKind = ConnectionKind::Door;
    }
}

fn check_room_type(room: &RoomType) -> Result<(), Problem> {
    if room.name.is_empty() {
        return Err(Problem::new("must not be empty").within("name"));
    }
    for (what, min, max) in [
        ("width", room.min_width, room.max_width),
        ("depth", room.min_depth, room.max_depth),
        ("area", room.min_area, room.max_area),
    ] {
        if min > max {
            let cause = format!("is {min}, which is more than the max_{what} of {max}");
            return Err(Problem::new(cause).within(&format!("min_{what}")));
        }
    }
    Ok(())
}
