//! The integer grid that a plan lies on, and its place in the node's space.

use glam::{IVec2, Vec2};

/// Maps the grid into the node's space, by a scale, a rotation and a shift. It never mirrors.
///
/// A plan's x and y are the node's x and z, so a grid point `p` is at `p * unit` metres in a frame
/// that is aligned with the building, and [`to_node`](Self::to_node) turns and shifts that frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The side of a grid cell in metres: 0.5 by default, and always from 0.5 to 0.75.
    pub unit: f32,
    /// How many grid cells make the side of a structural cell.
    pub bay: i32,
    /// Where grid point (0, 0) is, as the node's (x, z).
    pub origin: Vec2,
    /// The direction of the grid's x, as the node's (x, z). The grid's y is its `perp()`.
    pub x_axis: Vec2,
}

impl Frame {
    /// A grid point in metres, still aligned with the building.
    pub fn metres(&self, point: IVec2) -> Vec2 {
        point.as_vec2() * self.unit
    }

    /// From metres aligned with the building to the node's (x, z).
    pub fn to_node(&self, metres: Vec2) -> Vec2 {
        self.origin + self.x_axis * metres.x + self.x_axis.perp() * metres.y
    }
}

/// A side of a rectangle, or the direction in which that side faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Towards lower x.
    West,
    /// Towards higher x.
    East,
    /// Towards lower y.
    North,
    /// Towards higher y.
    South,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::West, Self::East, Self::North, Self::South];

    /// One cell in this direction.
    pub fn step(self) -> IVec2 {
        [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y][self as usize]
    }

    pub fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// The axis of [`step`](Self::step): 0 for x and 1 for y.
    pub fn axis(self) -> usize {
        self as usize / 2
    }

    /// Whether it faces towards higher coordinates.
    pub fn is_high(self) -> bool {
        self as usize & 1 == 1
    }

    /// The side that faces along `axis`.
    pub fn facing(axis: usize, is_high: bool) -> Self {
        Self::ALL[axis * 2 + usize::from(is_high)]
    }
}

/// The cells from `min` up to but not including `max`, which are so also its corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub min: IVec2,
    pub max: IVec2,
}

impl Rect {
    pub fn new(min_x: i32, min_y: i32, max_x: i32, max_y: i32) -> Self {
        Self {
            min: IVec2::new(min_x, min_y),
            max: IVec2::new(max_x, max_y),
        }
    }

    pub fn size(self) -> IVec2 {
        self.max - self.min
    }

    /// How many cells it holds.
    pub fn area(self) -> i32 {
        self.size().element_product()
    }

    pub fn contains(self, cell: IVec2) -> bool {
        cell.cmpge(self.min).all() && cell.cmplt(self.max).all()
    }

    /// The grid line that one side lies on.
    pub fn edge(self, side: Side) -> i32 {
        (if side.is_high() { self.max } else { self.min })[side.axis()]
    }
}
