//! One side of a wall, as someone who stands before it sees it.

use glam::{IVec2, Vec2, Vec3};
use rustc_hash::FxHashMap;
use worldloom_floorplan::{Frame, Opening, Wall};

use crate::model::{Axes, End, Span};

/// A mitre of less than this is no corner to speak of, and one of more would make a spike.
const MITRES: Span = [0.25, 8.0];

/// How a face goes on at one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corner {
    /// It turns towards the viewer, as in the corner of a room.
    Hollow,
    Straight,
    /// It turns away.
    Jutting,
}

#[derive(Clone, Copy, Debug)]
pub struct Face {
    /// At the left end of the wall's middle line, level with the floor.
    pub axes: Axes,
    pub length: f32,
    /// The grid points at the left and the right end.
    pub nodes: [IVec2; 2],
    pub out: Vec2,
    /// How far each end moves outwards for each metre before the line: 1 where it juts at a right angle.
    pub mitres: [f32; 2],
    /// Whether x runs from the wall's `from` to its `to`.
    pub is_forward: bool,
}

/// The mitre between two faces, of which the second is on the right.
pub fn mitre([first, second]: [Vec2; 2]) -> f32 {
    (second.perp_dot(first) / (1.0 + first.dot(second)).max(1e-3)).clamp(-MITRES[1], MITRES[1])
}

/// Gives each face the mitres that meet its neighbours. Where several meet, it takes the nearest.
pub fn join<T>(all: &mut [T], face_of: impl Fn(&mut T) -> &mut Face) {
    let mut arms = FxHashMap::<(IVec2, usize), Vec<Vec2>>::default();
    for face in all.iter_mut().map(&face_of) {
        (0..2).for_each(|end| {
            arms.entry((face.nodes[end], end))
                .or_default()
                .push(face.out)
        });
    }
    for face in all.iter_mut().map(&face_of) {
        face.mitres = [0, 1].map(|end| {
            let others = arms.get(&(face.nodes[end], 1 - end)).into_iter().flatten();
            let mitres = others.map(|other| {
                mitre(if end == 0 {
                    [*other, face.out]
                } else {
                    [face.out, *other]
                })
            });
            mitres.reduce(f32::min).unwrap_or(1.0)
        });
    }
}

impl Face {
    /// The face towards `wall.sides[side]`, with straight ends.
    pub fn new(frame: &Frame, wall: &Wall, side: usize, elevation: f32) -> Self {
        let out = wall.normal(side);
        let is_forward = wall.direction().perp_dot(out) > 0.0;
        let nodes = if is_forward {
            [wall.from, wall.to]
        } else {
            [wall.to, wall.from]
        };
        Self {
            axes: Axes::new(frame.metres(nodes[0]), elevation, out),
            length: wall.metres(frame),
            nodes,
            out,
            mitres: [0.0; 2],
            is_forward,
        }
    }

    pub fn corner(&self, end: usize) -> Corner {
        match self.mitres[end] {
            mitre if mitre.abs() < MITRES[0] => Corner::Straight,
            mitre if mitre < 0.0 => Corner::Hollow,
            _ => Corner::Jutting,
        }
    }

    /// Whether it juts at about a right angle.
    pub fn has_quoin(&self, end: usize) -> bool {
        (self.mitres[end] - 1.0).abs() < 0.1
    }

    pub fn span_of(&self, opening: &Opening) -> Span {
        let left = match self.is_forward {
            true => opening.start,
            false => self.length - opening.start - opening.width,
        };
        [left, left + opening.width]
    }

    /// Ends that meet those of the next faces at any depth.
    pub fn ends(&self) -> [End; 2] {
        [(0.0, -1.0, 0), (self.length, 1.0, 1)].map(|(at, outward, end)| End {
            at,
            mitre: outward * self.mitres[end],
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
        (0..2).any(|end| self.corner(end) == Corner::Hollow && point.x == span[end])
    }
}
