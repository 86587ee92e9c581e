//! The outside walls of one floor.

use glam::IVec2;
use rustc_hash::FxHashSet;
use worldloom_floorplan::{Plan, Room, Space, Wall};

use crate::face::{Corner, Face};

/// The outer face of one wall.
#[derive(Clone, Copy)]
pub struct Outer<'a> {
    pub wall: &'a Wall,
    pub face: Face,
    /// The room behind it.
    pub room: &'a Room,
    /// Whether it rises from the ground, rather than from a lower roof.
    pub is_grounded: bool,
}

pub struct Perimeter<'a> {
    /// Those in one line follow each other from left to right.
    pub walls: Vec<Outer<'a>>,
    /// Each end of a wall, with the direction in which the wall leaves it.
    arms: FxHashSet<(IVec2, IVec2)>,
}

impl<'a> Perimeter<'a> {
    /// Empty if there is no such floor.
    pub fn new(plan: &'a Plan, floor: i32) -> Self {
        let range = plan
            .storey(floor)
            .map_or(0..0, |storey| storey.walls.clone());
        let outer = |wall: &'a Wall| {
            let side = wall.outside()?;
            Some(Outer {
                wall,
                face: Face::new(&plan.frame, wall, side, plan.elevation(floor)),
                room: &plan.rooms[wall.sides[1 - side].room()?],
                is_grounded: !matches!(wall.sides[side], Space::Roof(_)),
            })
        };
        let mut walls: Vec<Outer> = plan.walls[range].iter().filter_map(outer).collect();
        walls.sort_unstable_by_key(|Outer { face, .. }| {
            let place = [face.out, face.beyond(1)].map(|axis| axis.dot(face.nodes[0]));
            (face.out.to_array(), place)
        });
        let arms_of =
            |Outer { face, .. }: &Outer| [0, 1].map(|end| (face.nodes[end], -face.beyond(end)));
        let arms: FxHashSet<_> = walls.iter().flat_map(arms_of).collect();
        for Outer { face, .. } in &mut walls {
            face.corners = [0, 1].map(|end| match face.nodes[end] {
                node if arms.contains(&(node, face.out)) => Corner::Hollow,
                node if arms.contains(&(node, face.beyond(end))) => Corner::Straight,
                _ => Corner::Jutting,
            });
        }
        Self { walls, arms }
    }

    pub fn touches(&self, node: IVec2) -> bool {
        let directions = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
        directions
            .iter()
            .any(|arm| self.arms.contains(&(node, *arm)))
    }

    /// Joins neighbours in one line that have the same `key`, and gives the walls of each run.
    pub fn runs<K: PartialEq>(
        &self,
        key: impl Fn(&Outer) -> K,
    ) -> impl Iterator<Item = (Face, &[Outer<'a>])> {
        let goes_on = move |a: &Outer, b: &Outer| {
            a.face.nodes[1] == b.face.nodes[0] && a.face.out == b.face.out && key(a) == key(b)
        };
        self.walls.chunk_by(goes_on).map(|walls| {
            let (first, last) = (walls[0].face, walls[walls.len() - 1].face);
            let face = Face {
                length: first.axes.origin.distance(last.axes.origin) + last.length,
                nodes: [first.nodes[0], last.nodes[1]],
                corners: [first.corners[0], last.corners[1]],
                ..first
            };
            (face, walls)
        })
    }
}
