//! The floor plan as scripts see it.

use godot::prelude::*;

use super::BuildingGenerator;
use crate::framework::generator::query;
use crate::render::building::plan::describe;

#[godot_api(secondary)]
impl BuildingGenerator {
    /// The plan of the current settings, or of the last good ones, in this node's local space.
    /// Polygons are of (x, z) points along the middles of the walls.
    ///
    /// `rooms`: each has `id` (its index), `floor`, `section`, `flat` (-1 if it is common),
    /// `type`, `polygon`, `holes`, `elevation`, `height`, `area`, `center` (a place to stand) and `windows`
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
}
