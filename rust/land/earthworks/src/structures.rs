//! The meshes of bridges, and of the aprons that cover the sides of cellars' pits.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles, dvec2, dvec3};
use worldloom_mesh::MeshData;

use crate::geometry::edges;
use crate::{Cellar, Paving, Road, Shape, Works};
use worldloom_core::Area;

/// Decks and aprons lie this far above their design, clear of the ground that they overlap.
const LIFT: f64 = 0.02;
const DECK_THICKNESS: f64 = 0.6;
const PARAPET_HEIGHT: f64 = 0.95;
const PARAPET_WIDTH: f64 = 0.4;
/// The kerb between the paving and the parapet.
const KERB_WIDTH: f64 = 0.35;
/// About this far from pier to pier.
const SPAN: f64 = 11.0;
const PIER_THICKNESS: f64 = 1.3;
const SLICES_IN_SPAN: usize = 8;
const MAX_SPANS: f64 = 1000.0;

/// On a marked deck, the second UV's x is off by its half width times this, and the sign tells which
/// way it runs. The y is the distance from its middle.
const LANE_SCALE: f32 = 1.0 / 80.0;

/// What a face is made of. Its number is in the x of the second UV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Facing {
    Dirt,
    Asphalt,
    Cobbles,
    Masonry,
    /// Smooth stone, on kerbs and the tops of walls.
    Coping,
}

struct Builder {
    mesh: MeshData,
    area: Area,
}

/// A cut across a bridge.
#[derive(Clone, Copy)]
struct Slice {
    middle: DVec3,
    right: DVec3,
}

/// The parts of structures whose middles lie in `area`, without its far edges. Positions are
/// relative to `area.min`. `ground` gives the height that a pier must reach down to.
pub fn structures<E>(
    works: &[Arc<Works>],
    area: Area,
    mut ground: impl FnMut(DVec2) -> Result<f32, E>,
) -> Result<MeshData, E> {
    let mut builder = Builder {
        mesh: MeshData::default(),
        area,
    };
    let near = works.iter().filter(|works| works.built.overlaps(area));
    for shape in near.flat_map(|works| works.shapes()) {
        match shape {
            Shape::Road(road) => {
                for span in &road.bridges {
                    let line = road.line.get(span.start..=span.end).unwrap_or_default();
                    builder.bridge(road, line, &mut ground)?;
                }
            }
            Shape::Pad(pad) => (pad.cellar.iter()).for_each(|pit| builder.apron(pit, pad.level)),
            Shape::River(_) | Shape::Lake(_) => {}
        }
    }
    Ok(builder.mesh)
}

impl Builder {
    fn owns(&self, point: DVec2) -> bool {
        point.cmpge(self.area.min).all() && point.cmplt(self.area.max).all()
    }

    fn bridge<E>(
        &mut self,
        road: &Road,
        line: &[DVec3],
        ground: &mut impl FnMut(DVec2) -> Result<f32, E>,
    ) -> Result<(), E> {
        let bounds = Area::around(line.iter().map(|point| point.xz()));
        if line.len() < 2 || !bounds.overlaps(self.area) {
            return Ok(());
        }
        let slices = slices_of(line);
        let deck = match road.paving {
            Paving::Asphalt => Facing::Asphalt,
            Paving::Dirt => Facing::Dirt,
            _ => Facing::Cobbles,
        };
        let paved = f64::from(road.width) / 2.0;
        let (inner, outer) = (paved + KERB_WIDTH, paved + KERB_WIDTH + PARAPET_WIDTH);
        // Between piers the underside is an arch.
        let underside = |index: usize| {
            let out = (index % SLICES_IN_SPAN) as f64 / SLICES_IN_SPAN as f64 * 2.0 - 1.0;
            -DECK_THICKNESS - 1.7 * (1.0 - (1.0 - 0.96 * out * out).sqrt())
        };
        for (index, &slice) in slices.iter().enumerate() {
            if !self.owns(slice.middle.xz()) {
                continue;
            }
            let is_end = index == 0 || index == slices.len() - 1;
            if index % SLICES_IN_SPAN == 0 {
                let [left, right] = [-outer, outer].map(|across| slice.at([across, 0.0]).xz());
                let foot = f64::from(ground(left)?.min(ground(right)?)) - slice.middle.y;
                let foot = foot.min(underside(0)) - 3.0;
                self.block(slice, [-outer, outer], [foot, -0.1], PIER_THICKNESS);
                let top = PARAPET_HEIGHT + if is_end { 0.35 } else { 0.15 };
                for across in [[-outer - 0.3, -inner + 0.06], [inner - 0.06, outer + 0.3]] {
                    self.block(slice, across, [foot, top], PIER_THICKNESS * 0.7);
                }
            }
            let Some(&next) = slices.get(index + 1) else {
                continue;
            };
            // The right half of the cross-section, clockwise from the middle of the deck.
            let profile = |index: usize| {
                [
                    ([0.0, 0.0], deck),
                    ([paved, 0.0], Facing::Coping),
                    ([paved + 0.05, 0.1], Facing::Coping),
                    ([inner, 0.1], Facing::Masonry),
                    ([inner, PARAPET_HEIGHT], Facing::Coping),
                    ([outer, PARAPET_HEIGHT], Facing::Masonry),
                    ([outer, underside(index)], Facing::Masonry),
                    ([0.0, underside(index)], Facing::Masonry),
                ]
            };
            let (near, far) = (profile(index), profile(index + 1));
            for (near, far) in near.windows(2).zip(far.windows(2)) {
                let corners = |side: f64| {
                    [
                        (slice, near[0]),
                        (next, far[0]),
                        (next, far[1]),
                        (slice, near[1]),
                    ]
                    .map(|(slice, ([across, up], _))| slice.at([across * side, up]))
                };
                let ([a, b, c, d], first) = (corners(-1.0), self.mesh.uv2s.len());
                self.quad(corners(1.0), near[0].1);
                self.quad([d, c, b, a], near[0].1);
                if near[0].1 == Facing::Asphalt
                    && road.width >= Road::LEAST_MARKED_WIDTH
                    && self.mesh.uv2s.len() == first + 8
                {
                    let runs_along_x = slice.right.x.abs() < slice.right.z.abs();
                    let lane = paved as f32
                        * if runs_along_x {
                            LANE_SCALE
                        } else {
                            -LANE_SCALE
                        };
                    for (uv, share) in self.mesh.uv2s[first..]
                        .iter_mut()
                        .zip([0.0, 0.0, 1.0, 1.0, -1.0, -1.0, 0.0, 0.0])
                    {
                        *uv = [uv[0] + lane, share * paved as f32];
                    }
                }
            }
        }
        Ok(())
    }

    /// An upright box with no bottom.
    fn block(&mut self, slice: Slice, [left, right]: [f64; 2], [low, high]: [f64; 2], length: f64) {
        let ahead = DVec3::Y.cross(slice.right) * length / 2.0;
        let ring = |up: f64| {
            [
                (left, -ahead),
                (left, ahead),
                (right, ahead),
                (right, -ahead),
            ]
            .map(|(across, along)| slice.at([across, up]) + along)
        };
        let (bottom, top) = (ring(low), ring(high));
        self.quad(top, Facing::Coping);
        for (i, j) in [(0, 1), (1, 2), (2, 3), (3, 0)] {
            self.quad([top[j], top[i], bottom[i], bottom[j]], Facing::Masonry);
        }
    }

    fn apron(&mut self, cellar: &Cellar, level: f32) {
        self.apron_ring(cellar.outline.clone(), false, level);
        for courtyard in &cellar.courtyards {
            self.apron_ring(courtyard.clone(), true, level);
        }
    }

    fn apron_ring(&mut self, mut corners: Vec<DVec2>, is_hole: bool, level: f32) {
        let Some(&first) = corners.first() else {
            return;
        };
        let turns = edges(&corners).map(|[a, b]| (a - first).perp_dot(b - first));
        if (turns.sum::<f64>() < 0.0) != is_hole {
            corners.reverse();
        }
        let sides: Vec<_> = edges(&corners).collect();
        let width = f64::from(Cellar::APRON);
        let outward = |[a, b]: [DVec2; 2]| -(b - a).normalize_or_zero().perp() * width;
        let lay = |point: DVec2| dvec3(point.x, f64::from(level) + LIFT, point.y);
        for (index, &[a, b]) in sides.iter().enumerate() {
            let [out, next] = [index, (index + 1) % sides.len()].map(|i| outward(sides[i]));
            // In short lengths, so that each is solid whenever the ground beside it is.
            let count = (a.distance(b) / 8.0).ceil().min(MAX_SPANS);
            for part in 0..count as usize {
                let [from, to] = [part, part + 1].map(|part| a.lerp(b, part as f64 / count));
                if self.owns(from) {
                    self.quad([from, from + out, to + out, to].map(lay), Facing::Cobbles);
                }
            }
            if out.perp_dot(next) > 1e-6 && self.owns(b) {
                // Two kites, whose outer edges touch the circle around the corner.
                let middle = (out + next).normalize_or_zero() * width;
                for [from, to] in [[out, middle], [middle, next]] {
                    let tip = (from + to) / (1.0 + from.dot(to) / (width * width));
                    self.quad([b, b + from, b + tip, b + to].map(lay), Facing::Cobbles);
                }
            }
        }
    }

    /// `corners` run clockwise as seen from the front.
    fn quad(&mut self, corners: [DVec3; 4], facing: Facing) {
        let normal = (corners[3] - corners[1]).cross(corners[2] - corners[0]);
        let Some(normal) = normal.try_normalize() else {
            return;
        };
        let first = self.mesh.next_index();
        let origin = dvec3(self.area.min.x, 0.0, self.area.min.y);
        // Textures repeat within this, so coordinates stay precise however far out.
        let period = (self.area.min / 4096.0).floor() * 4096.0;
        for corner in corners {
            let plan = corner.xz() - period;
            let uv = match normal.abs().max_position() {
                0 => dvec2(plan.y, -corner.y),
                1 => plan,
                _ => dvec2(plan.x, -corner.y),
            };
            self.mesh.positions.push((corner - origin).as_vec3().into());
            self.mesh.normals.push(normal.as_vec3().into());
            self.mesh.uvs.push(uv.as_vec2().into());
            self.mesh.uv2s.push([f32::from(facing as u8), 0.0]);
        }
        self.mesh
            .push_quad([first, first + 1, first + 2, first + 3]);
    }
}

impl Slice {
    fn at(self, [across, up]: [f64; 2]) -> DVec3 {
        self.middle + self.right * across + DVec3::Y * (up + LIFT)
    }
}

/// Even cuts along a line, for a whole number of spans.
fn slices_of(line: &[DVec3]) -> Vec<Slice> {
    let along = crate::grade::distances_along(line);
    let length = along[line.len() - 1];
    let count = (length / SPAN).round().clamp(1.0, MAX_SPANS) as usize * SLICES_IN_SPAN;
    let point = |index: usize| {
        let distance = length * index.min(count) as f64 / count as f64;
        let end = along.partition_point(|other| *other < distance);
        let end = end.clamp(1, line.len() - 1);
        let share = (distance - along[end - 1]) / (along[end] - along[end - 1]).max(1e-9);
        line[end - 1].lerp(line[end], share)
    };
    let slice = |index: usize| Slice {
        middle: point(index),
        right: (point(index + 1) - point(index.saturating_sub(1)))
            .cross(DVec3::Y)
            .normalize_or_zero(),
    };
    (0..=count).map(slice).collect()
}
