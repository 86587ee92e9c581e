//! The floor plan as scripts see it.

use godot::global::Error;
use godot::prelude::*;

use super::{BuildingGenerator, from_node};
use crate::framework::failure::Failure;
use crate::framework::files;
use crate::framework::generator::{Generator, query};
use crate::render::building::plan::{describe, describe_room, floors};

#[godot_api(secondary)]
impl BuildingGenerator {
    /// The plan of the current settings, or of the last good ones, in this node's local space.
    /// Polygons are of (x, z) points along the middles of the walls.
    ///
    /// `rooms`: each has `id` (its index), `floor`, `section`, `flat` (-1 if it is common),
    /// `type`, `polygon`, `elevation`, `height`, `area`, `center` (a place to stand) and `windows`
    /// (how many).
    ///
    /// `links`: each has the room ids `from` and `to`, where -1 is the street, and a `kind` of
    /// `door`, `opening` or `stairs`.
    ///
    /// `doors`: each has `id`, `kind` (`room`, `flat`, `street`, `roof` or `balcony`), `floor`, the
    /// `position` of its threshold, and the ids of its two `rooms`, where -1 is the open air.
    ///
    /// `windows`: each has its `room`, the `position` of its middle, its `size`, and the `direction`
    /// that it looks out in.
    ///
    /// `furniture`: each piece has its `room`, its rule's name as `kind`, the `polygon` and the
    /// `elevation` of its foot, its `size`, a `transform` with its front towards +z, and `solid`.
    ///
    /// `sections`: each has `polygon`, `floor_count`, `roof_type`, `roof_elevation`, an `entrance`
    /// on the ground before its steps, and the `entrance_direction` from there to its door.
    ///
    /// It also holds `outline`, `courtyards`, `lowest_floor`, `highest_floor` and `warnings`.
    #[func(gd_self)]
    fn get_plan(this: Gd<Self>) -> VarDictionary {
        query::world(&this)
            .map(|building| describe(&building))
            .unwrap_or_default()
    }

    /// The rooms of one [param room_type], or all of them, each as in [method get_plan].
    #[func(gd_self)]
    fn get_rooms(this: Gd<Self>, #[opt(default = "")] room_type: GString) -> Array<VarDictionary> {
        let (Some(building), name) = (query::world(&this), room_type.to_string()) else {
            return Array::new();
        };
        let rooms = building.plan().rooms.iter();
        let chosen = rooms.filter(|room| name.is_empty() || *room.name == name);
        chosen.map(|room| describe_room(&building, room)).collect()
    }

    /// The room that holds [param position], as in [method get_plan]; empty if there is none.
    #[func(gd_self)]
    fn get_room_at(this: Gd<Self>, position: Vector3) -> VarDictionary {
        let found = query::world(&this).and_then(|building| {
            let room = building.room_at(from_node(&building, position))?;
            Some(describe_room(&building, room))
        });
        found.unwrap_or_default()
    }

    /// A drawing of one floor as SVG text, with the names and areas of its rooms. Empty if there
    /// is no such floor.
    #[func]
    fn get_floor_svg(&mut self, floor: i64) -> GString {
        let drawing = self.draw(floor);
        let text = GString::from(drawing.as_deref().unwrap_or_default());
        self.state.outcome(drawing.map(drop));
        text
    }

    /// Writes [method get_floor_svg] to a file.
    #[func]
    fn export_floor_svg(&mut self, path: GString, floor: i64) -> Error {
        let written = self
            .draw(floor)
            .and_then(|svg| files::write(&path, svg.as_bytes()));
        self.state.outcome(written)
    }
}

impl BuildingGenerator {
    fn draw(&mut self, floor: i64) -> Result<String, Failure> {
        let building = self.refresh().source.current()?;
        let drawing = i32::try_from(floor)
            .ok()
            .and_then(|floor| building.plan().to_svg(floor));
        drawing.ok_or_else(|| {
            let [lowest, highest] = floors(&building);
            Failure::invalid(format!(
                "there is no floor {floor}; the floors are {lowest} to {highest}"
            ))
        })
    }
}
