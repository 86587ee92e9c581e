//! Walls and the holes in them.

use glam::{IVec2, Vec2};

use crate::Frame;

/// How far any wall may reach from its grid line, in metres, and leave every opening clear and
/// every room walkable. Outside walls may reach further outwards.
pub const WALL_REACH: f32 = 0.15;

/// The clear width of a door inside the building, in metres.
pub const DOOR_WIDTH: f32 = 0.9;

/// What lies on one side of a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// The room with this id.
    Room(usize),
    /// Outside the outline. On floor -1 that is mostly earth.
    Street,
    Courtyard,
    /// The next building of a row.
    Neighbour,
    /// The open air above the section with this index, whose roof or terrace is at this floor or lower.
    Roof(usize),
}

impl Space {
    pub fn room(self) -> Option<usize> {
        match self {
            Self::Room(id) => Some(id),
            _ => None,
        }
    }
}

/// A straight run of wall, one storey high. It ends wherever either side changes, so walls meet
/// only at their ends. At least one side is a room.
#[derive(Clone, Debug, PartialEq)]
pub struct Wall {
    pub floor: i32,
    /// The end with the lower x, or else with the lower y.
    pub from: IVec2,
    pub to: IVec2,
    /// What is on its low side (north or west), and what is on its high side (south or east).
    pub sides: [Space; 2],
    /// In order from `from`. They never overlap.
    pub openings: Vec<Opening>,
}

impl Wall {
    /// With `left` on the `perp()` side of the way from the first end to the second.
    pub fn between(floor: i32, [a, b]: [IVec2; 2], [left, right]: [Space; 2]) -> Self {
        let is_forward = a.to_array() < b.to_array();
        let [from, to] = if is_forward { [a, b] } else { [b, a] };
        let sides = if is_forward == (a.x != b.x) {
            [right, left]
        } else {
            [left, right]
        };
        Self {
            floor,
            from,
            to,
            sides,
            openings: Vec::new(),
        }
    }

    fn cells(&self) -> f32 {
        (self.to - self.from).as_dvec2().length() as f32
    }

    pub fn metres(&self, frame: &Frame) -> f32 {
        self.cells() * frame.unit
    }

    pub fn direction(&self) -> Vec2 {
        (self.to - self.from).as_vec2() / self.cells()
    }

    /// The direction from the wall into `sides[side]`.
    pub fn normal(&self, side: usize) -> Vec2 {
        let across = (self.to - self.from).perp();
        let is_across = (side == 1) == (self.from.x != self.to.x);
        (if is_across { across } else { -across }).as_vec2() / self.cells()
    }

    /// The index of the side that is not a room, if there is one.
    pub fn outside(&self) -> Option<usize> {
        self.sides.iter().position(|side| side.room().is_none())
    }

    /// The point `along` metres from `from`, in metres aligned with the building.
    pub fn point(&self, frame: &Frame, along: f32) -> Vec2 {
        frame.metres(self.from) + self.direction() * along
    }

    /// How far from `from` the wall is nearest to a point, in metres.
    pub fn along(&self, frame: &Frame, point: Vec2) -> f32 {
        (point - frame.metres(self.from))
            .dot(self.direction())
            .clamp(0.0, self.metres(frame))
    }

    pub fn distance(&self, frame: &Frame, point: Vec2) -> f32 {
        self.point(frame, self.along(frame, point)).distance(point)
    }

    /// Whether an [`Open`](OpeningKind::Open) takes its whole length, so that no wall is left.
    pub fn is_absent(&self) -> bool {
        matches!(self.openings[..], [only] if only.kind == OpeningKind::Open && only.start == 0.0)
    }
}

/// A hole in a wall. Its height is left to whoever builds it.
///
/// It keeps at least 0.25 m from each end of the wall, unless the wall
/// [`is_absent`](Wall::is_absent).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Opening {
    pub kind: OpeningKind,
    /// From the wall's `from` to the nearer edge, in metres.
    pub start: f32,
    /// The clear width, in metres.
    pub width: f32,
    /// How its leaf turns. Windows, open walls and the lift's door have none.
    pub swing: Option<Swing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpeningKind {
    /// Between two rooms of a dwelling, or into a cellar.
    Door,
    /// From the corridor into a flat.
    FlatDoor,
    /// From the street, on floor 0. It needs a porch with steps.
    StreetDoor,
    /// From the top of the stairs on to a flat roof. It has no [`Link`](crate::Link).
    RoofDoor,
    LiftDoor,
    /// A way through with no leaf.
    Open,
    Window,
    /// A low window high in the wall, for a bathroom or a cellar.
    SmallWindow,
    /// A glazed door, never on floor 0. It is the only opening in its wall, bar one window beside
    /// it. A balcony as long as the wall and 1.5 m deep overlaps no other balcony and no wall.
    BalconyDoor,
}

impl OpeningKind {
    /// Any other is a way through.
    pub fn is_window(self) -> bool {
        matches!(self, Self::Window | Self::SmallWindow)
    }

    /// Whether it lets daylight in.
    pub fn is_glazed(self) -> bool {
        matches!(self, Self::Window | Self::SmallWindow | Self::BalconyDoor)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Swing {
    /// Whether the hinges are at the edge nearer to the wall's `from`.
    pub hinge_at_start: bool,
    /// The index in [`Wall::sides`] of the side that the leaf swings into.
    pub into: usize,
}
