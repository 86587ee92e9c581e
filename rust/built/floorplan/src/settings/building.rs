//! The shape of a building and of its sections.

use worldloom_settings::{Polygon, choice, settings};

use super::{Connection, FloorSettings, RoomType, default_connections, default_room_types};

/// The most living floors of a section.
pub const MAX_FLOORS: u32 = 100;
/// The most sections of a building.
pub const MAX_SECTIONS: u32 = 256;
/// The longest side of an outline, in metres.
pub const MAX_LENGTH: f32 = 2000.0;

choice! {
    /// The shape of a roof.
    pub enum RoofType as "ROOF" {
        /// Flat, with a parapet. The common stairs lead up to it.
        Flat = "flat",
        /// Sloping to every side. Neighbouring hipped sections of equal height share one roof.
        Hipped = "hipped",
        /// Sloping to the long sides, with an upright gable at the end of each wing.
        Gabled = "gabled",
        /// Steep on every side, and shallow above that.
        Mansard = "mansard",
        /// One slope, which rises away from the street door.
        Shed = "shed",
    }
}

choice! {
    /// The sides of a building that stand against its neighbours, as seen from the street at +z.
    pub enum Joined as "JOINED" {
        /// It stands free.
        None = "none",
        /// The side towards -x.
        Left = "left",
        /// The side towards +x.
        Right = "right",
        /// It stands in the middle of a row.
        Both = "both",
    }
}

impl Joined {
    pub fn of([left, right]: [bool; 2]) -> Self {
        [Self::None, Self::Left, Self::Right, Self::Both]
            [usize::from(left) + 2 * usize::from(right)]
    }

    /// Whether the left and the right side are joined.
    pub fn sides(self) -> [bool; 2] {
        [1, 2].map(|bit| self as usize & bit != 0)
    }
}

settings! {
    /// The height and the roof of the part of a building that one street door serves.
    pub struct SectionSettings as "BuildingSection", "section" {
        /// How many living floors it has. 0 is the building's own floor count.
        floor_count: u32 = 0 => range(0, MAX_FLOORS).slider(0, 25);
        /// The shape of its roof.
        roof_type: RoofType = RoofType::Flat;
        /// The part of the building that it takes, as (x, z) points. While it is empty, the section gets
        /// a share of what the others leave.
        outline: Polygon = Polygon::default();
    }
}

settings! {
    /// All that a building's plan is made from, bar the seed.
    pub struct PlanSettings {
        /// The outline, as (x, z) points in either winding and at any rotation. While it is empty, the
        /// outline is a rectangle around the node's origin.
        footprint: Polygon = Polygon::default();
        /// Holes in the outline, each given as [member footprint] is.
        courtyards: Vec<Polygon> = Vec::new();
        /// Makes the outer walls follow [member footprint] at any angle, with the rooms of each wing
        /// square to that wing. Without it, the outline gets the closest right-angled fit on [member cell_size].
        follow_outline: bool = false;
        /// The outlines of the buildings that touch this one. Its walls keep out of them, and have no doors
        /// or windows there.
        neighbours: Vec<Polygon> = Vec::new() => range(0, 64).only_if("follow_outline", &[]);
        /// The rectangle's side along x, while [member footprint] is empty.
        width: f32 = 72.0 => range(4, MAX_LENGTH).slider(6, 200).unit("m");
        /// The rectangle's side along z, while [member footprint] is empty.
        depth: f32 = 12.0 => range(4, MAX_LENGTH).slider(6, 40).unit("m");
        /// Above 0, the ground area of the rectangle. It then takes the place of [member width],
        /// and a small area also lessens [member depth].
        target_area: f32 = 0.0 => range(0, 100_000).slider(0, 3000).unit("m²");
        /// How many living floors there are, the ground floor included.
        floor_count: u32 = 5 => range(1, MAX_FLOORS).slider(1, 25);
        /// How many sections there are, each with a street door and stairs. 0 picks the number
        /// that gives flats of a usual size.
        entrance_count: u32 = 0 => range(0, MAX_SECTIONS).slider(0, 12);
        /// How many flats share a landing. A section that is too small for them gets fewer.
        flats_per_floor: u32 = 4 => range(1, 12);
        /// Makes the building one home, with its own stairs and no common rooms. Day rooms are
        /// on the ground floor, and bedrooms above it.
        single_dwelling: bool = false;
        /// Gives each section a lift shaft.
        has_lift: bool = false;
        /// Puts a [BuildingLift] in each shaft, with a car, doors and buttons. Without it, a shaft is a
        /// small room on each floor.
        moving_lifts: bool = false => only_if("has_lift", &[]);
        /// Adds a floor of cellars under the ground floor.
        has_basement: bool = true;
        /// Lets rooms above the ground floor have balconies, if their type asks for one.
        has_balconies: bool = true;
        /// The shape of the roof, where [member sections] does not set it.
        roof_type: RoofType = RoofType::Flat;
        /// Gives sections their own heights and roofs, in order along the building. Sections
        /// past the end of the list have [member floor_count] and [member roof_type].
        sections: Vec<SectionSettings> = Vec::new() => range(0, MAX_SECTIONS);
        /// Puts a door between neighbouring sections on each floor, from the most public room of one
        /// to that of the other.
        linked_sections: bool = false;
        /// The sides that have no windows and no eaves, since another building stands there.
        joined_sides: Joined = Joined::None;
        /// Gives a window to every outside wall that has room for one.
        windows_all_round: bool = false;
        /// Makes some floors shops, offices or halls, gives them their own rooms, or sets them back. Of
        /// two entries for one floor, the later counts.
        floor_plans: Vec<FloorSettings> = Vec::new() => range(0, 128).group("Floors");
        /// Gives each floor a layout of its own. Planning then takes time for every floor.
        varied_floors: bool = false;
        /// The rooms that a flat may have. The first is the one that its front door opens into.
        room_types: Vec<RoomType> = default_room_types() => range(0, 16).group("Rooms");
        /// Which rooms are entered from which. A type that no rule leads to is entered by a door
        /// from the first of [member room_types].
        connections: Vec<Connection> = default_connections() => range(0, 64);
        /// The side of the structural grid, which the outline and the sections keep to. Rooms keep
        /// to a finer one, of about half a metre.
        cell_size: f32 = 2.0 => range(1, 6).unit("m").group("Structure");
        /// The width of inner doors. One between two narrow rooms may be less.
        door_width: f32 = crate::DOOR_WIDTH => range(0.9, 3).unit("m");
        /// The width of the corridors that lead from the stairs.
        corridor_width: f32 = 2.0 => range(1.5, 8).unit("m");
        /// From one floor to the next. Taller storeys have longer stairs.
        storey_height: f32 = 2.5 => range(2.4, 6).unit("m");
        /// How far the ground floor is above the ground.
        plinth_height: f32 = 0.9 => range(0, 2).unit("m");
    }
}

impl PlanSettings {
    /// The floor count and the roof of the section with this index.
    pub fn height_and_roof(&self, section: usize) -> (u32, RoofType) {
        match self.sections.get(section) {
            Some(own) if own.floor_count > 0 => (own.floor_count, own.roof_type),
            Some(own) => (self.floor_count, own.roof_type),
            None => (self.floor_count, self.roof_type),
        }
    }
}
