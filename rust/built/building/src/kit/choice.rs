//! Chooses the piece for a place, by floor, side, room and weight.

use glam::{Vec2, Vec3};
use worldloom_floorplan::Room;

use crate::Building;
use crate::face::Face;
use crate::settings::{Aspect, Element, KitPiece};

/// One side of a wall.
pub struct Place<'a> {
    pub face: &'a Face,
    pub room: &'a Room,
    /// From the wall's line to its face.
    pub depth: f32,
    pub is_inside: bool,
}

fn is_on(piece: &KitPiece, floor: i32) -> bool {
    (piece.min_floor..=piece.max_floor).contains(&floor.into())
}

impl Building {
    /// Which pieces a floor may have.
    pub(crate) fn kit_on(&self, floor: i32) -> Vec<bool> {
        self.kit_pieces()
            .iter()
            .map(|it| is_on(it, floor))
            .collect()
    }

    /// The indices of the pieces that suit a place, which faces `out` if it is outside.
    pub(super) fn suited(&self, element: Element, room: &Room, out: Option<Vec2>) -> Vec<usize> {
        let (plan, pieces) = (&*self.plan, self.kit_pieces());
        let aspect = || {
            let entrance = plan.walls.get(plan.sections[room.section].entrance_wall)?;
            Some(match entrance.normal(entrance.outside()?).dot(out?) {
                0.7.. => Aspect::Front,
                ..-0.7 => Aspect::Back,
                _ => Aspect::Ends,
            })
        };
        let is_named = |index: &usize| {
            pieces[*index]
                .room_types
                .iter()
                .any(|it| **it == *room.name)
        };
        let suits = |index: &usize| {
            let piece = &pieces[*index];
            piece.element == element
                && piece.mesh.is_some()
                && piece.weight > 0.0
                && is_on(piece, room.floor)
                && (is_named(index) || piece.room_types.iter().all(String::is_empty))
                && (piece.side == Aspect::Any || aspect().is_none_or(|it| it == piece.side))
        };
        let mut suited = Vec::from_iter((0..pieces.len()).filter(suits));
        if suited.iter().any(is_named) {
            suited.retain(is_named);
        }
        suited
    }

    /// The same for a place on every machine.
    pub(super) fn pick(&self, suited: &[usize], place: Vec3) -> Option<usize> {
        let [x, y, z] = (place * 4.0).round().as_i64vec3().into();
        let weight = |index: &usize| self.kit_pieces()[*index].weight;
        let mut left = suited.iter().map(weight).sum::<f32>()
            * self.seed.derive("kit").at(x, z).with(y).unit();
        let passes = |index: &&usize| {
            left -= weight(index);
            left < 0.0
        };
        suited.iter().find(passes).or(suited.last()).copied()
    }

    pub(crate) fn has_kit_window(&self, room: &Room, out: Vec2) -> bool {
        !self.suited(Element::Window, room, Some(out)).is_empty()
    }
}
