//! The outside walls of one floor.

use glam::IVec2;
use rustc_hash::FxHashSet;
use worldloom_floorplan::{Plan, Room, Space, Wall};

use crate::face::{Face, join};

/// Directions that are alike to one part in this many are sorted together.
const FINENESS: f32 = 200.0;

/// The outer face of one wall.
#[derive(Clone, Copy)]
pub struct Outer<'a> {
    pub wall: &'a Wall,
    pub face: Face,
    /// The room behind it.
    pub room: &'a Room,
    /// Whether it rises from the ground, rather than from a lower roof.
    pub is_grounded: bool,
    /// Whether the next building of a row stands against it.
    pub is_joined: bool,
}

pub struct Perimeter<'a> {
    /// Those in one line follow each other from left to right.
    pub walls: Vec<Outer<'a>>,
    nodes: FxHashSet<IVec2>,
}

impl<'a> Perimeter<'a> {
    /// Empty if there is no such floor.
    pub fn new(plan: &'a Plan, floor: i32) -> Self {
        let outer = |wall: &'a Wall| {
            let side = wall.outside()?;
            Some(Outer {
                wall,
                face: Face::new(&plan.frame, wall, side, plan.elevation(floor)),
                room: &plan.rooms[wall.sides[1 - side].room()?],
                is_grounded: !matches!(wall.sides[side], Space::Roof(_)),
                is_joined: wall.sides[side] == Space::Neighbour,
            })
        };
        let mut walls: Vec<Outer> = plan.walls_on(floor).iter().filter_map(outer).collect();
        walls.sort_by_cached_key(|Outer { face, .. }| {
            let (out, node) = (
                (face.out * FINENESS).round().as_i64vec2(),
                face.nodes[0].as_i64vec2(),
            );
            // Rounding may have moved the walls of one slanted line a little apart.
            let line = out.dot(node)
                / if plan.is_square() {
                    1
                } else {
                    100 * FINENESS as i64
                };
            (out.to_array(), line, -out.perp().dot(node))
        });
        join(&mut walls, |outer| &mut outer.face);
        let nodes = walls.iter().flat_map(|outer| outer.face.nodes).collect();
        Self { walls, nodes }
    }

    pub fn touches(&self, node: IVec2) -> bool {
        self.nodes.contains(&node)
    }

    /// Joins neighbours in one line that have the same `key`, and gives the walls of each run.
    pub fn runs<K: PartialEq>(
        &self,
        key: impl Fn(&Outer) -> K,
    ) -> impl Iterator<Item = (Face, &[Outer<'a>])> {
        let goes_on = move |a: &Outer, b: &Outer| {
            a.face.nodes[1] == b.face.nodes[0]
                && a.face.out.distance(b.face.out) < 1e-3
                && key(a) == key(b)
        };
        self.walls.chunk_by(goes_on).map(|walls| {
            let (first, last) = (walls[0].face, walls[walls.len() - 1].face);
            let face = Face {
                length: first.axes.origin.distance(last.axes.origin) + last.length,
                nodes: [first.nodes[0], last.nodes[1]],
                mitres: [first.mitres[0], last.mitres[1]],
                ..first
            };
            (face, walls)
        })
    }
}
