//! An empty room, and what in it must stay clear.

use glam::Vec2;

use crate::{Bounds, Piece};

/// The frame of a door, and the handle of a leaf that stands open.
const FRAME: f32 = 0.1;
/// A piece this near to a window, and higher than its sill, hides it.
const WINDOW_DEPTH: f32 = 0.6;
/// A vase or a tap hides nothing. This is the most of its width, and of its height over the sill.
const SMALL: f32 = 0.35;
/// A worktop may rise this far over a sill, since the frame is as high.
const OVER_SILL: f32 = 0.08;
/// A wall that strays no more than this from square takes furniture, and is one obstacle.
pub(crate) const ASKEW: f32 = 0.3;

pub struct Room<'a> {
    /// Its type, as rules name it.
    pub name: &'a str,
    /// The middle lines of its walls. The room is on the `perp()` side of each edge.
    pub outline: Vec<Vec2>,
    /// Round what it encloses, such as a light well.
    pub holes: Vec<Vec<Vec2>>,
    pub openings: Vec<Opening>,
    /// A place to stand while it is empty.
    pub center: Vec2,
    pub height: f32,
    /// From the middle line of a wall to its face.
    pub wall_depth: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub kind: OpeningKind,
    /// On the outline.
    pub ends: [Vec2; 2],
    pub inwards: Vec2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OpeningKind {
    Window {
        sill: f32,
    },
    /// Any way in. `hinge` is the index of an end, if a leaf swings into this room.
    Door {
        hinge: Option<usize>,
    },
}

impl Opening {
    pub fn middle(&self) -> Vec2 {
        self.ends[0].midpoint(self.ends[1])
    }

    pub fn is_door(&self) -> bool {
        matches!(self.kind, OpeningKind::Door { .. })
    }

    /// The space before it, which is `margin` wider on each side.
    fn before(&self, margin: f32, depth: f32, heights: [f32; 2]) -> Bounds {
        let along = (self.ends[1] - self.ends[0]).normalize() * margin;
        let [a, b] = [self.ends[0] - along, self.ends[1] + along];
        let ahead = self.inwards * depth;
        Bounds::over(
            a.min(b) + ahead.min(Vec2::ZERO),
            a.max(b) + ahead.max(Vec2::ZERO),
            heights,
        )
    }
}

impl Room<'_> {
    pub fn edges(&self) -> impl Iterator<Item = [Vec2; 2]> + '_ {
        let rings = [&self.outline].into_iter().chain(&self.holes);
        rings.flat_map(|ring| {
            ring.iter()
                .zip(ring.iter().cycle().skip(1))
                .map(|(from, to)| [*from, *to])
        })
    }

    pub fn area(&self) -> f32 {
        let origin = self.center;
        self.edges()
            .map(|[a, b]| (a - origin).perp_dot(b - origin))
            .sum::<f32>()
            / 2.0
    }

    pub fn contains(&self, point: Vec2) -> bool {
        let crosses = |[a, b]: &[Vec2; 2]| {
            (a.y > point.y) != (b.y > point.y)
                && a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y) > point.x
        };
        self.edges().filter(crosses).count() % 2 == 1
    }

    /// They are whole, as if they had no openings. A slanted one is a row of boxes.
    pub(crate) fn walls(&self) -> Vec<Bounds> {
        let steps = |[a, b]: [Vec2; 2]| {
            let count = ((b - a).abs().min_element() / ASKEW).ceil().max(1.0);
            let at = move |step: u32| {
                if step as f32 == count {
                    b
                } else {
                    a.lerp(b, step as f32 / count)
                }
            };
            (0..count as u32)
                .map(move |step| Bounds::over(at(step), at(step + 1), [0.0, self.height]))
        };
        self.edges()
            .flat_map(steps)
            .map(|it| it.grown(self.wall_depth))
            .collect()
    }

    /// What pieces keep out of, so that doors swing and windows show.
    pub(crate) fn keep_outs(&self) -> Vec<KeepOut> {
        let (depth, whole) = (self.wall_depth, [0.0, self.height]);
        let mut all = Vec::new();
        for opening in &self.openings {
            match opening.kind {
                OpeningKind::Window { sill } => {
                    all.push(KeepOut::Large(opening.before(
                        0.05,
                        depth + WINDOW_DEPTH,
                        [sill + OVER_SILL, self.height],
                    )));
                }
                OpeningKind::Door { hinge } => {
                    all.push(KeepOut::All(opening.before(FRAME, depth + FRAME, whole)));
                    all.extend(hinge.map(|end| {
                        let radius = opening.ends[0].distance(opening.ends[1]) + FRAME / 2.0;
                        let quarter = opening.before(1.5 * FRAME, depth + radius, whole);
                        KeepOut::Swing(quarter, opening.ends[end] + opening.inwards * depth, radius)
                    }));
                }
            }
        }
        all
    }
}

pub(crate) enum KeepOut {
    All(Bounds),
    Large(Bounds),
    /// The part of the box within a distance of the hinges.
    Swing(Bounds, Vec2, f32),
}

impl KeepOut {
    #[inline]
    pub fn refuses(&self, piece: &Piece, bounds: Bounds) -> bool {
        match *self {
            Self::All(zone) => zone.overlaps(bounds),
            Self::Large(zone) => {
                let is_small = piece.size.x.max(bounds.max.y - zone.min.y + OVER_SILL) <= SMALL;
                zone.overlaps(bounds) && !(is_small && piece.host.is_some())
            }
            Self::Swing(zone, hinge, radius) => {
                zone.overlaps(bounds) && bounds.distance(hinge) < radius
            }
        }
    }
}
