//! The floor and the ceiling of a room.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use worldloom_floorplan::Room;
use worldloom_floorplan::polygon::{self, Shape};
use worldloom_mesh::clipped;

use super::Inside;
use crate::model::{Model, Paint, Sides};
use crate::settings::Element;

/// The most between two vertices of a slanted room's floor, which carry its light. In metres.
const TILE: f32 = 1.5;

/// Whether `room` has the cell that touches the grid point `node` in the diagonal `direction`.
fn has_cell(room: &Room, node: IVec2, direction: IVec2) -> bool {
    let cell = node + direction.min(IVec2::ZERO);
    room.rects.iter().any(|rect| rect.contains(cell))
}

impl Inside<'_> {
    /// `wells` say whether the stairs or a lift pass through the floor, and through the ceiling.
    pub(super) fn add_levels(&self, model: &mut Model, wells: [bool; 2]) {
        let (building, room) = (self.building, self.room);
        let ceiling = building.room_height();
        let levels = [
            (Element::Floor, self.decor.floor, 0.0),
            (Element::Ceiling, self.decor.ceiling, ceiling),
        ];
        for ((element, paint, height), has_well) in levels.into_iter().zip(wells) {
            let is_tiled = !has_well && building.lay_tiles(model, room, element, height);
            if !building.plan.is_square() {
                let mut shapes = building.level_of(room, has_well);
                if is_tiled {
                    let rects = room
                        .rects
                        .iter()
                        .map(|it| building.plan.ring_of(room.section, *it));
                    shapes = polygon::difference(&shapes.concat(), &Vec::from_iter(rects));
                }
                self.add_shapes(model, paint, &shapes, height);
            } else if !has_well && !is_tiled {
                self.add_level(model, paint, height);
            }
        }
        if wells[1] && !building.plan.is_square() {
            // The edges of the ledge, wherever the wall stands back from the well.
            let (axes, spans) = building.spans(
                room.section,
                room.rects[0],
                [ceiling, building.plan.storey_height],
            );
            model.recess(self.decor.ceiling, axes, spans, Sides::UPRIGHT);
        }
    }

    /// The floor at height 0, or else the ceiling. It darkens towards the walls.
    fn add_level(&self, model: &mut Model, paint: Paint, height: f32) {
        let (room, unit) = (self.room, self.building.plan.frame.unit);
        let (axes, directions, normal) = match height == 0.0 {
            true => ([1, 0], [Vec3::Z, Vec3::X], Vec3::Y),
            false => ([0, 1], [Vec3::X, Vec3::Z], Vec3::NEG_Y),
        };
        let lines = axes.map(|axis| {
            let mut lines = Vec::with_capacity(8);
            for rect in &room.rects {
                let (low, high) = (rect.min[axis], rect.max[axis]);
                lines.extend([low, low + 1, high - 1, high].map(|line| line as f32 * unit));
            }
            lines.extend(self.light.lamps().iter().map(|lamp| lamp.xz()[axis]));
            lines.extend(self.light.cuts([
                lines.iter().copied().fold(f32::MAX, f32::min),
                lines.iter().copied().fold(f32::MIN, f32::max),
            ]));
            lines
        });
        let is_filled = |point: Vec2| {
            let cell = (Vec2::new(point[axes[0]], point[axes[1]]) / unit).floor();
            has_cell(room, cell.as_ivec2(), IVec2::ONE)
        };
        let shade = |_, point: Vec3| {
            let around =
                [[-0.25, -0.25], [-0.25, 0.25], [0.25, -0.25], [0.25, 0.25]].map(|offset| {
                    let cell = (point.xz() / unit + Vec2::from(offset)).floor();
                    usize::from(has_cell(room, cell.as_ivec2(), IVec2::ONE))
                });
            let openness = [0.76, 0.76, 0.85, 0.93, 1.0][around.iter().sum::<usize>()];
            // Ambient light comes mostly from above.
            let lift = if height == 0.0 { 1.0 } else { 1.14 };
            lift * openness * self.light.at(point, normal)
        };
        let first = model.vertex_count(paint);
        model.sheet(
            paint,
            (Vec3::Y * height, directions),
            lines,
            is_filled,
            shade,
        );
        model.tint_from(paint, first, |point| self.light.hue(point));
    }

    /// As [`add_level`](Self::add_level), for any shape.
    fn add_shapes(&self, model: &mut Model, paint: Paint, shapes: &[Shape], height: f32) {
        let (normal, lift) = if height == 0.0 {
            (Vec3::Y, 1.0)
        } else {
            (Vec3::NEG_Y, 1.14)
        };
        let first = model.vertex_count(paint);
        for mut corners in self.tiles(shapes, height, TILE) {
            if height == 0.0 {
                corners.reverse();
            }
            let shade = |index: usize| {
                let openness =
                    0.85 + 0.15 * (self.wall_distance(corners[index].xz()) / 0.5).min(1.0);
                lift * openness * self.light.at(corners[index], normal)
            };
            model.shaded_polygon(paint, &corners, shade);
        }
        model.tint_from(paint, first, |point| self.light.hue(point));
    }

    /// Convex pieces no larger than squares of this `side`, clockwise from above.
    pub(super) fn tiles(&self, shapes: &[Shape], height: f32, side: f32) -> Vec<Vec<Vec3>> {
        let strips = |corners: Vec<Vec3>, axis: usize| {
            let places = corners.iter().map(|it| it[axis] / side);
            let (low, high) = (
                places.clone().fold(f32::MAX, f32::min),
                places.fold(f32::MIN, f32::max),
            );
            let strip = move |line: i32| {
                let beyond = clipped(&corners, |it| it[axis] - line as f32 * side);
                clipped(&beyond, |it| (line + 1) as f32 * side - it[axis])
            };
            (low.floor() as i32..high.ceil() as i32)
                .map(strip)
                .filter(|it| it.len() >= 3)
        };
        let triangles = self.building.triangles(shapes, height).into_iter();
        triangles
            .flat_map(|it| strips(it.into(), 0))
            .flat_map(|it| strips(it, 2))
            .collect()
    }

    pub(super) fn wall_distance(&self, point: Vec2) -> f32 {
        let frame = &self.building.plan.frame;
        let edges = self.room.rings().flat_map(|ring| polygon::edges(ring));
        let distances = edges.map(|ends| {
            polygon::distance(point.as_dvec2(), ends.map(|it| frame.metres(it).as_dvec2()))
        });
        distances.fold(f64::MAX, f64::min) as f32
    }
}
