//! What a plan holds.

use std::ops::Range;

use glam::{IVec2, Vec2};

use crate::{Frame, Rect, RoofType, Side, Wall};

/// A planned building.
///
/// Every `IVec2` and [`Rect`] is on one integer grid, aligned with the building: see [`Frame`].
/// Rooms meet on grid lines, which are the middle lines of the walls. The plan leaves room for
/// any wall to reach [`WALL_REACH`](crate::WALL_REACH) from its line.
///
/// A polygon has no repeated or collinear points, and a positive area by the shoelace formula; a
/// hole has a negative one. So the building is always on the `perp()` side of an edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub frame: Frame,
    /// The outline that was built: the one asked for, snapped to the structural grid.
    pub outline: Vec<IVec2>,
    pub courtyards: Vec<Vec<IVec2>>,
    /// From floor to floor, in metres. All storeys have it, the basement too.
    pub storey_height: f32,
    pub sections: Vec<Section>,
    /// From the lowest up, with no gaps.
    pub storeys: Vec<Storey>,
    /// A room's id is its index. They are sorted by floor, then by section.
    pub rooms: Vec<Room>,
    /// Sorted by floor. A wall between two rooms, or two sections, is listed once.
    pub walls: Vec<Wall>,
    pub links: Vec<Link>,
    /// What was built otherwise than asked, in words for the user.
    pub warnings: Vec<String>,
}

impl Plan {
    pub fn storey(&self, floor: i32) -> Option<&Storey> {
        self.storeys.iter().find(|storey| storey.floor == floor)
    }

    /// The height of a floor's walking surface above the ground, in metres. A section's roof is
    /// at `elevation(section.floor_count)`.
    pub fn elevation(&self, floor: i32) -> f32 {
        let lowest = &self.storeys[0];
        lowest.elevation + (floor - lowest.floor) as f32 * self.storey_height
    }
}

/// The part of a building that one street door serves. Sections tile the outline.
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub polygon: Vec<IVec2>,
    /// Courtyards that lie wholly within this section. Usually there are none.
    pub holes: Vec<Vec<IVec2>>,
    /// The same area, as rectangles that do not overlap.
    pub rects: Vec<Rect>,
    /// Its living floors are `0..floor_count`.
    pub floor_count: i32,
    /// Whether it has floor -1. All sections agree on it.
    pub has_basement: bool,
    /// Whether its stairs go on to floor `floor_count`. The stairwell is the only room there, and
    /// has a [`RoofDoor`](crate::OpeningKind::RoofDoor) in its landing side.
    pub has_roof_access: bool,
    pub roof_type: RoofType,
    /// A dwelling of one floor with no basement has none.
    pub stairwell: Option<Stairwell>,
    /// The lift shaft. It is a room on the basement and on each living floor.
    pub lift: Option<Rect>,
    /// The index in [`Plan::walls`] of the wall that holds its street door, on floor 0.
    pub entrance_wall: usize,
}

/// A dog-leg stair, the same on every floor. It is a room on each floor that it reaches.
///
/// ```text
///          landing_side             (open to the corridor or hall)
///     +---  ---  ---  ---+
///     |   floor landing  |  landing_depth
///     |--------+---------|
///     |   up   | arrives |  flight_length
///     |   v    |    ^    |
///     |--------+---------|
///     |   half landing   |  the rest: at least 1.2 m
///     +------------------+
///   up_side
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stairwell {
    pub rect: Rect,
    /// The end with the floor landing. All ways in are in this side.
    pub landing_side: Side,
    /// The long side along which the flight that leaves a floor climbs.
    pub up_side: Side,
    /// From the landing side's grid line to the first riser, in metres.
    pub landing_depth: f32,
    /// From the first riser of a flight to its last, in metres.
    pub flight_length: f32,
    /// In each flight, which climbs half a storey. None is higher than 0.18 m.
    pub risers: u32,
}

/// One level of the whole building. Where sections differ in height, it may be a living floor in
/// one and the way on to the roof in another.
#[derive(Clone, Debug, PartialEq)]
pub struct Storey {
    /// -1 is the basement and 0 the ground floor.
    pub floor: i32,
    /// The height of its walking surface above the ground, in metres.
    pub elevation: f32,
    /// Its part of [`Plan::rooms`].
    pub rooms: Range<usize>,
    /// Its part of [`Plan::walls`].
    pub walls: Range<usize>,
}

/// What a room is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoomKind {
    /// A room of a dwelling, with its index in [`PlanSettings::room_types`](crate::PlanSettings).
    Dwelling(usize),
    Stairwell,
    /// The common landing. On the ground floor it is also the lobby.
    Corridor,
    Lift,
    /// A room of the basement.
    Cellar,
}

/// The rooms of a section tile each of its living floors, and its basement.
#[derive(Clone, Debug, PartialEq)]
pub struct Room {
    /// Its index in [`Plan::rooms`].
    pub id: usize,
    pub floor: i32,
    /// Its index in [`Plan::sections`].
    pub section: usize,
    /// Flats are numbered from 0 through the whole building. Common rooms have none.
    pub flat: Option<usize>,
    pub kind: RoomKind,
    /// The name of its room type, or `stairwell`, `corridor`, `lift` or `cellar`.
    pub name: std::sync::Arc<str>,
    /// A simple polygon: no room has a hole.
    pub polygon: Vec<IVec2>,
    /// The same area, as rectangles that do not overlap. The largest is first.
    pub rects: Vec<Rect>,
    /// In square metres, to the middles of its walls.
    pub area: f32,
    /// A place to stand, clear of the walls, in metres aligned with the building. In a stairwell
    /// it is on the floor landing.
    pub center: Vec2,
    /// How many windows and balcony doors it has.
    pub windows: u32,
}

/// A way between two rooms. Each is listed once, and can be walked in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The id of the room nearer to the street, or [`STREET`].
    pub from: i32,
    pub to: i32,
    pub kind: LinkKind,
}

/// The room id of the street in a [`Link`].
pub const STREET: i32 = -1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkKind {
    Door,
    Opening,
    Stairs,
}

impl LinkKind {
    pub fn name(self) -> &'static str {
        ["door", "opening", "stairs"][self as usize]
    }
}
