//! The shape of a building and of its sections.

use worldloom_settings::{Polygon, choice, settings};

use super::{Connection, RoomType, default_connections, default_room_types};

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
    }
}

settings! {
    /// The height and the roof of the part of a building that one street door serves.
    pub struct SectionSettings as "BuildingSection", "section" {
        /// How many living floors it has. 0 is the building's own floor count.
        floor_count: u32 = 0 => range(0, MAX_FLOORS).slider(0, 25);
        /// The shape of its roof.
        roof_type: RoofType = RoofType::Flat;
    }
}

settings! {
    /// All that a building's plan is made from, bar the seed.
    pub struct PlanSettings {
        /// The outline, as (x, z) points in either winding and at any rotation. It is snapped to
        /// [member cell_size], and one with other than right angles gets the closest right-angled
        /// fit. While it is empty, the outline is a rectangle around the node's origin.
        footprint: Polygon = Polygon::default();
        /// Holes in the outline, each given as [member footprint] is.
        courtyards: Vec<Polygon> = Vec::new();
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
        /// The rooms that a flat may have. The first is the one that its front door opens into.
        room_types: Vec<RoomType> = default_room_types() => range(0, 16).group("Rooms");
        /// Which rooms are entered from which. A type that no rule leads to is entered by a door
        /// from the first of [member room_types].
        connections: Vec<Connection> = default_connections() => range(0, 64);
        /// The side of the structural grid, which the outline and the sections keep to. Rooms keep
        /// to a finer one, of about half a metre.
        cell_size: f32 = 2.0 => range(1, 6).unit("m").group("Structure");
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
