//! What a plan holds.

use std::ops::Range;

use glam::{IVec2, Vec2};

use crate::polygon::{self, Shape};
use crate::{Frame, Rect, RoofType, RoomType, Side, Wall};

/// A planned building.
///
/// Every `IVec2` is on one integer grid, aligned with the building: see [`Frame`]. Rooms meet on the
/// middle lines of the walls, and the plan leaves room for any wall to reach
/// [`WALL_REACH`](crate::WALL_REACH) from its line. Every [`Rect`] is on its own [`Section::grid`].
///
/// In most plans the two grids are the same, and every wall runs along them. A plan whose walls run
/// at any angle counts in millimetres, and its rooms reach beyond their rectangles.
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
    /// The building's own, and then those of single floors.
    pub room_types: Vec<RoomType>,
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

    /// Whether all of its walls are on grid lines, so that rectangles fill its rooms.
    pub fn is_square(&self) -> bool {
        self.frame.unit != polygon::MILLIMETRE
    }

    pub fn room_type(&self, room: &Room) -> Option<&RoomType> {
        match room.kind {
            RoomKind::Dwelling(index) => self.room_types.get(index),
            _ => None,
        }
    }

    pub fn rooms_on(&self, floor: i32) -> &[Room] {
        self.storey(floor)
            .map_or(&[], |it| &self.rooms[it.rooms.clone()])
    }

    pub fn walls_on(&self, floor: i32) -> &[Wall] {
        self.storey(floor)
            .map_or(&[], |it| &self.walls[it.walls.clone()])
    }

    /// What the rooms of some sections cover on one floor.
    pub fn area(&self, sections: &[usize], floor: i32) -> Vec<Shape> {
        let rooms = self
            .rooms_on(floor)
            .iter()
            .filter(|it| sections.contains(&it.section));
        polygon::union(&Vec::from_iter(rooms.flat_map(Room::rings).cloned()))
    }

    /// Whether `room` has a point, which is in metres aligned with the building.
    pub fn holds(&self, room: &Room, point: Vec2) -> bool {
        polygon::contains(room.rings(), point / self.frame.unit)
    }

    /// The outline of a rectangle of `section`, on the plan's own grid.
    pub fn ring_of(&self, section: usize, rect: Rect) -> Vec<IVec2> {
        let grid = &self.sections[section].grid;
        let place = |corner| {
            (grid.to_node(grid.metres(corner)) / self.frame.unit)
                .round()
                .as_ivec2()
        };
        rect.corners().map(place).into()
    }
}

/// The part of a building that one street door serves. Sections tile the outline.
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub polygon: Vec<IVec2>,
    /// Courtyards that lie wholly within this section. Usually there are none.
    pub holes: Vec<Vec<IVec2>>,
    /// From the cells of its rectangles, and those of its rooms, to metres aligned with the building.
    pub grid: Frame,
    /// The same area, as rectangles that do not overlap.
    pub rects: Vec<Rect>,
    /// Its floors are `lowest_floor..floor_count`.
    pub floor_count: i32,
    /// -1 if it has a basement. All sections of a building agree on it.
    pub lowest_floor: i32,
    /// The floors that are smaller than the one below, and so have a terrace.
    pub steps: Vec<i32>,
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
    /// A room of some type, with its index in [`Plan::room_types`].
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
    pub polygon: Vec<IVec2>,
    /// What it goes all the way round, as a hall may a courtyard.
    pub holes: Vec<Vec<IVec2>>,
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

impl Room {
    /// Its polygon, and then its holes.
    pub fn rings(&self) -> impl Iterator<Item = &Vec<IVec2>> + Clone {
        std::iter::once(&self.polygon).chain(&self.holes)
    }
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
