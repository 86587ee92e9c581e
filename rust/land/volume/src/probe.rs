//! Looks at the field round one place, and finds the same triangles there as a collider has.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_terrain::math::range_of;

use crate::chunk::levels_of;
use crate::features::Features;
use crate::ground::Ground;
use crate::holes::Holes;
use crate::marching::{Marcher, Surface};
use crate::survey::{beside_ground, heights_around};
use crate::{Lattice, Space};

/// On a cliff, a feature changes the ground's triangles this far above and below itself.
const CLIFF: f64 = 8.0;
/// Feet may have sunk in this far.
pub const TOLERANCE: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub distance: f64,
    pub normal: Vec3,
}

/// The features round some place.
pub(crate) struct Probe<'a> {
    pub features: Features,
    pub ground: Ground<'a>,
    pub holes: Holes,
}

/// Where the features lie that have a say in the triangles of `space`.
pub fn with_cliffs(space: Space) -> Space {
    Space::over(
        space.area().grown(1.0),
        [space.min.y - CLIFF, space.max.y + CLIFF],
    )
}

impl Probe<'_> {
    /// The triangles of the cells that are not plain ground, and the point that they are measured from.
    pub fn march(&self, lattice: Lattice, padding: usize) -> Option<(Surface, DVec3)> {
        let near = self
            .features
            .reaching(with_cliffs(lattice.space()), &self.ground);
        let samples = (!near.is_empty()).then(|| near.sample(lattice, &self.ground))?;
        let mut surface = Surface::default();
        let origin = [lattice.first.x, lattice.first.z];
        let is_cut = |x, z| self.is_cut([origin[0] + i64::from(x), origin[1] + i64::from(z)]);
        Marcher::new(&samples, origin, padding).march(is_cut, &mut surface);
        self.holes.pierce(&mut surface, origin);
        Some((surface, lattice.space().min.with_y(0.0)))
    }

    /// Whether marching cubes makes the ground of the square at this corner, as a `Survey` has it.
    fn is_cut(&self, [x, z]: [i64; 2]) -> bool {
        let square = self.ground.columns(Area::sized([x, z], [0, 0]));
        let wide = square.grown(1);
        let heights = self.ground.heights(wide);
        let [low, high] = range_of(&heights).map(f64::from);
        let lattice = square.spanning([low - 1.0, high + 1.0]);
        let Some(samples) = self.features.sample_if_reached(lattice, &self.ground) else {
            return false;
        };
        let levels = lattice.levels(0.0);
        square.columns().enumerate().any(|(number, [x, z])| {
            let around = heights_around(wide, &heights, [x, z]);
            beside_ground(&levels, range_of(&around), 1.0)
                .any(|level| samples.is_shaped(number * levels.len() + level))
        })
    }

    /// Whether the heightfield's own triangles lie there.
    pub fn has_plain_ground(&self, point: DVec2) -> bool {
        let square = point.floor().as_i64vec2().into();
        !self.holes.has(square) && !self.is_cut(square)
    }

    /// Whether the cell that holds `point` is not plain ground.
    pub fn is_shaped(&self, point: DVec3) -> bool {
        let samples = self
            .features
            .sample_if_reached(Lattice::covering(Space::around([point]), 1), &self.ground);
        samples.is_some_and(|samples| samples.has_shaped())
    }

    pub fn is_solid(&self, point: DVec3) -> bool {
        let cell = Lattice::covering(Space::around([point]), 1);
        let (square, samples) = (
            [cell.first.x, cell.first.z],
            self.features.sample(cell, &self.ground),
        );
        let is_hole = self.holes.has(square);
        let is_plain = !samples.has_shaped();
        let [low, high] = range_of(&samples.heights).map(f64::from);
        if is_plain && !((low..=high).contains(&point.y) && self.is_cut(square)) {
            return !is_hole && point.y < self.ground.terrain.height(point.x, point.z).into();
        }
        // The first triangle on the way to the clearest corner tells which side the point is on.
        let values = if is_hole {
            samples.low.clone()
        } else {
            samples.values()
        };
        let corner = (0..8)
            .max_by(|a, b| values[*a].abs().total_cmp(&values[*b].abs()))
            .unwrap_or(0);
        let way = (cell.first
            + glam::I64Vec3::new(
                corner as i64 >> 1 & 1,
                corner as i64 & 1,
                corner as i64 >> 2,
            ))
        .as_dvec3()
            - point;
        let mut surface = Surface::default();
        Marcher::new(&samples, square, 0).march(|_, _| true, &mut surface);
        let hits = surface
            .triangles()
            .filter_map(|it| intersect(it, point - cell.space().min.with_y(0.0), way));
        let first = hits
            .filter(|it| (0.0..=1.0).contains(&it.distance))
            .min_by(|a, b| a.distance.total_cmp(&b.distance));
        first
            .filter(|_| !is_hole)
            .map_or(values[corner] > 0.0, |hit| {
                hit.normal.as_dvec3().dot(way) > 0.0
            })
    }

    pub fn floor_height(&self, point: DVec3) -> f32 {
        const SLAB: i64 = 16;
        let (column, is_inside) = (
            self.ground.columns(Area::around([point.xz()])),
            self.is_solid(point),
        );
        let is_beyond = |y: &f64| {
            if is_inside {
                *y >= point.y - TOLERANCE
            } else {
                *y <= point.y + TOLERANCE
            }
        };
        let nearer = |a: f64, b: f64| if is_inside { a.min(b) } else { a.max(b) };
        let height = f64::from(self.ground.terrain.height(point.x, point.z));
        let is_there = self.has_plain_ground(point.xz());
        let ground = Some(height).filter(|it| is_there && is_beyond(it));
        let mut spans = self.features.spans(column.space().area(), &self.ground);
        spans.extend((!is_there).then(|| self.ground.range(column)));
        let mut levels = Vec::from_iter(levels_of(spans, SLAB, 1));
        if !is_inside {
            levels.reverse();
        }
        let slabs = levels
            .into_iter()
            .map(|level| column.between([level * SLAB, (level + 1) * SLAB]));
        let is_useful = |slab: &Lattice| {
            let ends = slab.space().heights();
            ends.iter().any(is_beyond)
                && ground.is_none_or(|it| ends.iter().any(|end| nearer(*end, it) == *end))
        };
        let volume = slabs.filter(is_useful).find_map(|slab| {
            let (surface, corner) = self.march(slab, 0)?;
            let hits = surface
                .triangles()
                .filter_map(|it| intersect(it, point.with_y(0.0) - corner, DVec3::Y));
            hits.filter(|it| it.normal.y > 0.0)
                .map(|it| it.distance)
                .filter(is_beyond)
                .reduce(nearer)
        });
        volume
            .into_iter()
            .chain(ground)
            .reduce(nearer)
            .map_or(f32::NEG_INFINITY, |it| it as f32)
    }
}

/// Where a line meets a triangle, in lengths of `direction` (Möller and Trumbore, 1997).
pub fn intersect(triangle: [Vec3; 3], origin: DVec3, direction: DVec3) -> Option<Hit> {
    const SLACK: f64 = 1e-5;
    let [a, b, c] = triangle.map(|it| it.as_dvec3());
    let (first, second, offset) = (b - a, c - a, origin - a);
    let (across, back) = (direction.cross(second), offset.cross(first));
    let scale = 1.0 / first.dot(across);
    let (u, v) = (offset.dot(across) * scale, direction.dot(back) * scale);
    let normal = second.cross(first).try_normalize()?.as_vec3();
    (u >= -SLACK && v >= -SLACK && u + v <= 1.0 + SLACK).then(|| Hit {
        distance: second.dot(back) * scale,
        normal,
    })
}
