//! The integer grid that a plan lies on, and its place in the node's space.

use glam::{IVec2, Vec2};

/// Maps the grid into the node's space, by a scale, a rotation and a shift. It never mirrors.
///
/// A plan's x and y are the node's x and z, so a grid point `p` is at `p * unit` metres in a frame
/// that is aligned with the building, and [`to_node`](Self::to_node) turns and shifts that frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The side of a grid cell in metres: from 0.5 to 0.75, or else a millimetre.
    pub unit: f32,
    /// How many grid cells make the side of a structural cell.
    pub bay: i32,
    /// Where grid point (0, 0) is, as the node's (x, z).
    pub origin: Vec2,
    /// The direction of the grid's x, as the node's (x, z). The grid's y is its `perp()`.
    pub x_axis: Vec2,
}

impl Frame {
    /// It neither turns nor shifts.
    pub fn plain(unit: f32) -> Self {
        Self {
            unit,
            bay: 1,
            origin: Vec2::ZERO,
            x_axis: Vec2::X,
        }
    }

    /// Undoes [`to_node`](Self::to_node).
    pub fn from_node(&self, point: Vec2) -> Vec2 {
        let offset = point - self.origin;
        Vec2::new(offset.dot(self.x_axis), offset.dot(self.x_axis.perp()))
    }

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
    #[inline]
    pub fn step(self) -> IVec2 {
        [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y][self as usize]
    }

    #[inline]
    pub fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// The axis of [`step`](Self::step): 0 for x and 1 for y.
    #[inline]
    pub fn axis(self) -> usize {
        self as usize / 2
    }

    /// Whether it faces towards higher coordinates.
    #[inline]
    pub fn is_high(self) -> bool {
        self as usize & 1 == 1
    }

    /// The axis that the side itself runs along.
    #[inline]
    pub fn along(self) -> usize {
        1 - self.axis()
    }

    /// The side that faces along `axis`.
    #[inline]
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

    #[inline]
    pub fn size(self) -> IVec2 {
        self.max - self.min
    }

    /// How many cells it holds.
    #[inline]
    pub fn area(self) -> i32 {
        self.size().element_product()
    }

    #[inline]
    pub fn contains(self, cell: IVec2) -> bool {
        cell.cmpge(self.min).all() && cell.cmplt(self.max).all()
    }

    pub fn corners(self) -> [IVec2; 4] {
        [
            self.min,
            self.min.with_x(self.max.x),
            self.max,
            self.min.with_y(self.max.y),
        ]
    }

    /// Larger on every side.
    #[must_use]
    pub fn grown(self, cells: i32) -> Self {
        Self {
            min: self.min - cells,
            max: self.max + cells,
        }
    }

    /// The grid line that one side lies on.
    #[inline]
    pub fn edge(self, side: Side) -> i32 {
        (if side.is_high() { self.max } else { self.min })[side.axis()]
    }

    /// Moves one side outwards.
    #[inline]
    pub fn extended(mut self, side: Side, cells: i32) -> Self {
        if side.is_high() {
            self.max[side.axis()] += cells;
        } else {
            self.min[side.axis()] -= cells;
        }
        self
    }

    /// The strip of this depth that lies against the outside of one side.
    #[inline]
    pub fn beyond(self, side: Side, depth: i32) -> Self {
        let own_depth = self.size()[side.axis()];
        self.extended(side, depth)
            .extended(side.opposite(), -own_depth)
    }

    /// The same rectangle, but from `start` to `end` along `axis`.
    #[inline]
    pub fn spanning(mut self, axis: usize, start: i32, end: i32) -> Self {
        (self.min[axis], self.max[axis]) = (start, end);
        self
    }

    #[inline]
    pub fn shifted(self, by: IVec2) -> Self {
        Self {
            min: self.min + by,
            max: self.max + by,
        }
    }

    pub fn scaled(self, by: i32) -> Self {
        Self {
            min: self.min * by,
            max: self.max * by,
        }
    }

    pub fn of_cell(cell: IVec2) -> Self {
        Self {
            min: cell,
            max: cell + 1,
        }
    }

    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// The part that lies in `bounds`, which may be empty.
    #[inline]
    pub fn within(self, bounds: Self) -> Self {
        let min = self.min.max(bounds.min);
        Self {
            min,
            max: self.max.min(bounds.max).max(min),
        }
    }

    pub fn cells(self) -> impl Iterator<Item = IVec2> {
        (self.min.y..self.max.y)
            .flat_map(move |y| (self.min.x..self.max.x).map(move |x| IVec2::new(x, y)))
    }

    /// The side that `other` lies against, and this rectangle cut down to the part that it touches.
    #[inline]
    pub fn contact(self, other: Self) -> Option<(Side, Self)> {
        let touches = |side: &Side| self.edge(*side) == other.edge(side.opposite());
        let side = Side::ALL.into_iter().find(touches)?;
        let along = side.along();
        let start = self.min[along].max(other.min[along]);
        let end = self.max[along].min(other.max[along]);
        (start < end).then(|| (side, self.spanning(along, start, end)))
    }
}

/// The fewest cells that hold a door and its margins, or a passage: at least 1.5 m.
pub(crate) const PASSAGE: i32 = 3;

/// How many cells of side `unit` it takes to cover a length.
pub(crate) fn cells_for(metres: f32, unit: f32) -> i32 {
    (metres / unit - 1e-3).ceil() as i32
}
