//! One side of a wall, as someone who stands before it sees it.

use glam::{IVec2, Vec2, Vec3};
use worldloom_floorplan::{Frame, Opening, Wall};

use crate::model::{Axes, End, Span};

/// How a face goes on at one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corner {
    /// It turns towards the viewer, as in the corner of a room.
    Hollow = -1,
    Straight = 0,
    /// It turns away.
    Jutting = 1,
}

#[derive(Clone, Copy, Debug)]
pub struct Face {
    /// At the left end of the grid line, level with the floor.
    pub axes: Axes,
    pub length: f32,
    /// The grid points at the left and the right end.
    pub nodes: [IVec2; 2],
    pub out: IVec2,
    pub corners: [Corner; 2],
}

impl Face {
    /// The face towards `wall.sides[side]`, with straight ends.
    pub fn new(frame: &Frame, wall: &Wall, side: usize, elevation: f32) -> Self {
        let out = wall.facing(side).step();
        let nodes = match out.y > out.x {
            true => [wall.from, wall.to],
            false => [wall.to, wall.from],
        };
        Self {
            axes: Axes::new(frame.metres(nodes[0]), elevation, out),
            length: wall.length() as f32 * frame.unit,
            nodes,
            out,
            corners: [Corner::Straight; 2],
        }
    }

    /// The direction in which the grid line goes on past an end.
    pub fn beyond(&self, end: usize) -> IVec2 {
        self.out.perp() * [1, -1][end]
    }

    /// Whether x runs from the wall's `from` to its `to`.
    pub fn is_forward(&self) -> bool {
        self.out.y > self.out.x
    }

    pub fn span_of(&self, opening: &Opening) -> Span {
        let left = match self.is_forward() {
            true => opening.start,
            false => self.length - opening.start - opening.width,
        };
        [left, left + opening.width]
    }

    /// Ends that meet those of the next faces at any depth.
    pub fn ends(&self) -> [End; 2] {
        [(0.0, -1.0, 0), (self.length, 1.0, 1)].map(|(at, outward, end)| End {
            at,
            mitre: outward * f32::from(self.corners[end] as i8),
            is_capped: false,
        })
    }

    /// How far the face reaches at the depth `z`.
    pub fn span(&self, z: f32) -> Span {
        self.ends().map(|end| end.x(z))
    }

    /// The plane at the depth `z`, for a sheet.
    pub fn plane(&self, z: f32) -> (Vec3, [Vec3; 2]) {
        (self.axes.at(0.0, 0.0, z), [self.axes.right, Vec3::Y])
    }

    /// Whether `point` of a sheet over `span` lies in a hollow corner.
    pub fn is_in_corner(&self, span: Span, point: Vec2) -> bool {
        (0..2).any(|end| self.corners[end] == Corner::Hollow && point.x == span[end])
    }
}
