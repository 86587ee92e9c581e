//! A user's own pieces for walls, floors and roofs.

use worldloom_art::Finish;
use worldloom_settings::{Asset, Color, Problem, choice, settings};

use super::FurnitureRule;

choice! {
    /// What a piece of a kit is for.
    pub enum Element as "ELEMENT" {
        /// A plain panel of an outside wall, one storey high.
        OuterWall = "outer_wall",
        /// A panel of an outside wall, with an opening for a window.
        OuterWindow = "outer_window",
        /// A panel of an outside wall, with an opening for a door.
        OuterDoor = "outer_door",
        /// A post on an outside corner. The walls run from its origin along +x and -z.
        OuterCorner = "outer_corner",
        /// A plain panel of a room's wall.
        InnerWall = "inner_wall",
        /// A panel of a room's wall, with an opening for a window.
        InnerWindow = "inner_window",
        /// A panel of a room's wall, with an opening for a door.
        InnerDoor = "inner_door",
        /// A post in the corner of a room. The walls run from its origin along +x and +z.
        InnerCorner = "inner_corner",
        /// A square of floor, with its origin in the middle of its top.
        Floor = "floor",
        /// A square of ceiling, with its origin in the middle of its underside.
        Ceiling = "ceiling",
        /// A length of the wall round a flat roof or a terrace.
        Parapet = "parapet",
        /// A length of trim along the eaves, or under a parapet. Only its width is stretched.
        RoofEdge = "roof_edge",
        /// A window's frame, stretched to its opening.
        Window = "window",
        /// As [member BuildingStyle.room_door], for every inner door.
        Door = "door",
        /// As [member BuildingStyle.street_door].
        StreetDoor = "street_door",
        /// As [member BuildingStyle.stairs].
        Stairs = "stairs",
        /// As [member BuildingStyle.lamp].
        Lamp = "lamp",
        /// As [member BuildingStyle.lift_car].
        LiftCar = "lift_car",
        /// As [member BuildingStyle.lift_door].
        LiftDoor = "lift_door",
    }
}

choice! {
    /// A side of a building, as seen from its street door.
    pub enum Aspect as "SIDE" {
        /// Every side.
        Any = "any",
        /// The side that has the street door.
        Front = "front",
        /// The opposite side.
        Back = "back",
        /// The two ends.
        Ends = "ends",
    }
}

/// The elements that are chosen for each place. Of any other, a kit's first piece is used everywhere.
const PLACED: &[&str] = &[
    "outer_wall",
    "outer_window",
    "outer_door",
    "outer_corner",
    "inner_wall",
    "inner_window",
    "inner_door",
    "inner_corner",
    "floor",
    "ceiling",
    "parapet",
    "roof_edge",
    "window",
];
const OPENINGS: &[&str] = &["outer_window", "outer_door", "inner_window", "inner_door"];

settings! {
    /// One mesh or scene of a [BuildingKit].
    ///
    /// A panel has its origin in the middle of its bottom edge, on the face of the wall, and +z points away
    /// from the wall. It is stretched to fit, so that its opening meets the window or the door.
    pub struct KitPiece as "BuildingKitPiece", "kit_piece" where check_piece {
        /// What it is for.
        element: Element = Element::OuterWall;
        /// Meshes are merged into the building's own. A scene with a script, a light or a body is instanced.
        mesh: Option<Asset> = None => hint("Mesh,PackedScene");
        /// Its size along x, as it was modelled. A floor or a ceiling is as deep.
        width: f32 = 2.0 => range(0.1, 32).slider(0.5, 8).unit("m").only_if("element", PLACED).group("Size");
        /// Its size along y, as it was modelled.
        height: f32 = 3.0 => range(0.1, 32).slider(0.5, 8).unit("m").only_if("element", PLACED);
        /// The width of the opening, which is in its middle.
        opening_width: f32 = 1.0 => range(0.05, 32).slider(0.5, 4).unit("m").only_if("element", OPENINGS);
        /// The height of the bottom of a window's opening.
        opening_bottom: f32 = 1.0 => range(0, 32).slider(0, 2).unit("m").only_if("element", &["outer_window", "inner_window"]);
        /// The height of the top of the opening.
        opening_top: f32 = 2.2 => range(0.05, 32).slider(1, 4).unit("m").only_if("element", OPENINGS);
        /// How often it is chosen, against the other pieces that suit a place.
        weight: f32 = 1.0 => range(0, 1000).slider(0, 10).only_if("element", PLACED).group("Where");
        /// The lowest floor that has it. 0 is the ground floor.
        min_floor: i64 = -100 => range(-100, 100).only_if("element", PLACED);
        /// The highest floor that has it.
        max_floor: i64 = 100 => range(-100, 100).only_if("element", PLACED);
        /// The side of the building that has it. It has no effect indoors.
        side: Aspect = Aspect::Any => only_if("element", PLACED);
        /// The types of room that have it, such as [code]shop[/code]. Those rooms then get none of the
        /// pieces that name no type.
        room_types: Vec<String> = Vec::new() => only_if("element", PLACED);
    }
}

settings! {
    /// Your own walls, floors, fittings and furniture for buildings, towns and dungeons. Whatever it has no
    /// piece for stays as the [BuildingStyle] makes it, and the built-in collision stays too.
    pub struct Kit as "BuildingKit", "kit" {
        /// Its meshes and scenes.
        pieces: Vec<KitPiece> = Vec::new() => range(0, 256);
        /// With any rules here, they take the place of a furnished building's own.
        furniture: Vec<FurnitureRule> = Vec::new() => range(0, 256);
        /// If it has outside walls, the colour of gables and of the whole building from afar.
        wall_color: Color = Color::hex(0xb8b0a0);
        /// If it has outside walls, what gables are made of.
        wall_finish: Finish = Finish::Plaster;
    }
}

fn check_piece(piece: &KitPiece) -> Result<(), Problem> {
    let is_window = matches!(piece.element, Element::OuterWindow | Element::InnerWindow);
    let limits = [
        ("opening_width", piece.opening_width, "width", piece.width),
        ("opening_top", piece.opening_top, "height", piece.height),
        (
            "opening_bottom",
            piece.opening_bottom * f32::from(is_window),
            "opening_top",
            piece.opening_top,
        ),
    ];
    match limits
        .iter()
        .find(|it| OPENINGS.contains(&piece.element.name()) && it.1 >= it.3)
    {
        Some((name, value, other, limit)) => Err(Problem::new(format!(
            "is {value}, but must be less than the {other} of {limit}"
        ))
        .within(name)),
        None => worldloom_settings::check_order("floor", piece.min_floor, piece.max_floor),
    }
}
