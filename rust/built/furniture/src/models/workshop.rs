//! The few shapes that pieces are made of. Here x is 0 in the middle, y at the foot and z at the back.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use worldloom_mesh::MeshData;
use worldloom_noise::Seed;

use super::Shape;
use super::colors::{ACCENTS, FABRICS, LACQUERS, WOODS, pick};
use crate::Piece;

pub type Span = [f32; 2];

/// Round things have this many sides, and those thinner than a wrist half as many.
const SIDES: u32 = 12;

pub struct Workshop {
    /// Half of the piece's width, its height and its depth.
    pub size: [f32; 3],
    pub wood: Vec3,
    pub fabric: Vec3,
    pub lacquer: Vec3,
    elevation: f32,
    taste: Seed,
    luck: Seed,
    mesh: MeshData,
    glowing: MeshData,
}

pub fn around(middle: f32, half: f32) -> Span {
    [middle - half, middle + half]
}

pub fn inset([low, high]: Span, by: f32) -> Span {
    [low + by, high - by]
}

/// Cuts `span` into equal parts of about `length`.
pub fn split([low, high]: Span, length: f32) -> impl Iterator<Item = Span> + Clone {
    let count = ((high - low) / length).round().max(1.0);
    let at = move |index: u32| low + (high - low) * index as f32 / count;
    (0..count as u32).map(move |index| [at(index), at(index + 1)])
}

impl Workshop {
    pub fn new(piece: &Piece, size: Vec3) -> Self {
        Self {
            size: [size.x / 2.0, size.y, size.z],
            wood: pick(piece.taste.derive("wood"), &WOODS),
            fabric: pick(piece.taste.derive("fabric"), &FABRICS),
            lacquer: pick(piece.taste.derive("lacquer"), &LACQUERS),
            elevation: piece.elevation,
            taste: piece.taste,
            luck: piece.luck.derive("model"),
            mesh: MeshData::default(),
            glowing: MeshData::default(),
        }
    }

    pub fn finish(mut self, size: Vec3) -> Shape {
        let [half, height, depth] = self.size;
        let scale = size / Vec3::new(2.0 * half, height, depth);
        for position in self
            .mesh
            .positions
            .iter_mut()
            .chain(&mut self.glowing.positions)
        {
            *position = ((Vec3::from(*position) - Vec3::Z * depth / 2.0) * scale).into();
        }
        Shape {
            painted: self.mesh,
            glowing: self.glowing,
        }
    }

    /// A choice that all of the room shares.
    pub fn is_in_fashion(&self, what: &str) -> bool {
        self.taste.derive(what).unit() < 0.5
    }

    /// From 0 to 1, and another with each call.
    pub fn random(&mut self) -> f32 {
        self.luck = self.luck.with(1);
        self.luck.unit()
    }

    pub fn accent(&mut self) -> Vec3 {
        self.random();
        pick(self.luck.derive("accent"), &ACCENTS)
    }

    /// What `make` adds shines by itself.
    pub fn glow(&mut self, make: impl FnOnce(&mut Self)) {
        std::mem::swap(&mut self.mesh, &mut self.glowing);
        make(self);
        std::mem::swap(&mut self.mesh, &mut self.glowing);
    }

    fn vertex(&mut self, color: Vec3, point: Vec3, normal: Vec3) -> u32 {
        // Ambient light is much the same from all sides, so it would hide the form.
        let facing = 0.92 + 0.16 * normal.y + 0.09 * normal.z.max(0.0) + 0.02 * normal.x;
        let low = 0.84 + 0.16 * ((self.elevation + point.y) / 0.6).min(1.0);
        self.mesh.positions.push(point.into());
        self.mesh.normals.push(normal.into());
        self.mesh
            .colors
            .push((color * facing * low).extend(1.0).into());
        self.mesh.next_index() - 1
    }

    /// Each triangle of the fan is wound to agree with its normals.
    fn fan(&mut self, corners: &[u32]) {
        for pair in corners[1..].windows(2) {
            let indices = [corners[0], pair[0], pair[1]];
            let [a, b, c] = indices.map(|it| Vec3::from(self.mesh.positions[it as usize]));
            let normal: Vec3 = indices
                .iter()
                .map(|it| Vec3::from(self.mesh.normals[*it as usize]))
                .sum();
            match (c - a).cross(b - a).dot(normal) {
                1e-9.. => self.mesh.indices.extend(indices),
                ..-1e-9 => self
                    .mesh
                    .indices
                    .extend([indices[0], indices[2], indices[1]]),
                _ => {}
            }
        }
    }

    /// A flat, convex face.
    pub fn face(&mut self, color: Vec3, normal: Vec3, corners: impl IntoIterator<Item = Vec3>) {
        let corners = Vec::from_iter(corners.into_iter().map(|it| self.vertex(color, it, normal)));
        self.fan(&corners);
    }

    /// One side of a box, with its normal along `axis` times `sign`.
    fn side(&mut self, color: Vec3, spans: [Span; 3], axis: usize, end: usize, sign: f32) {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        let corners = [[0, 0], [0, 1], [1, 1], [1, 0]].map(|[along, up]| {
            let mut point = Vec3::ZERO;
            (point[axis], point[u], point[v]) = (spans[axis][end], spans[u][along], spans[v][up]);
            self.vertex(color, point, Vec3::AXES[axis] * sign)
        });
        self.fan(&corners);
    }

    pub fn block(&mut self, color: Vec3, x: Span, y: Span, z: Span) {
        let shows_bottom = self.elevation + y[0] > 0.6;
        for side in (0..6).filter(|side| *side != 2 || shows_bottom) {
            self.side(color, [x, y, z], side / 2, side % 2, [-1.0, 1.0][side % 2]);
        }
    }

    /// A box with no front, seen from inside.
    pub fn niche(&mut self, color: Vec3, x: Span, y: Span, z: Span) {
        (0..5).for_each(|side| {
            self.side(color, [x, y, z], side / 2, side % 2, [1.0, -1.0][side % 2])
        });
    }

    /// A rectangle that faces the front.
    pub fn panel(&mut self, color: Vec3, x: Span, y: Span, z: f32) {
        self.side(color, [x, y, [z; 2]], 2, 1, 1.0);
    }

    /// A rectangle that faces up.
    pub fn patch(&mut self, color: Vec3, x: Span, y: f32, z: Span) {
        self.side(color, [x, [y; 2], z], 1, 1, 1.0);
    }

    /// A circle that faces the front.
    pub fn disc(&mut self, color: Vec3, middle: Vec3, radius: f32) {
        let rim = (0..2 * SIDES).map(|step| middle + (turn(step, 2 * SIDES) * radius).extend(0.0));
        self.face(color, Vec3::Z, rim);
    }

    /// A box with round edges.
    pub fn cushion(&mut self, color: Vec3, x: Span, y: Span, z: Span, radius: f32) {
        let (low, high) = (Vec3::new(x[0], y[0], z[0]), Vec3::new(x[1], y[1], z[1]));
        let radius = Vec3::splat(radius).min((high - low) * 0.45);
        let first = self.mesh.next_index();
        // Each of the eight corners has a vertex on each of its three sides.
        for corner in 0..8 {
            let sign = Vec3::from_array([0, 1, 2].map(|axis| [-1.0, 1.0][corner >> axis & 1]));
            let inner = low.midpoint(high) + sign * ((high - low) / 2.0 - radius);
            for out in Vec3::AXES.map(|axis| axis * sign) {
                self.vertex(color, inner + out * radius, out);
            }
        }
        let at = |corner: u32, axis: u32| first + 3 * corner + axis % 3;
        for corner in 0..8 {
            self.fan(&[0, 1, 2].map(|axis| at(corner, axis)));
            for axis in 0..3 {
                let [own, u, v] = [0, 1, 2].map(|step| 1 << ((axis + step) % 3));
                if corner & (u | v) == 0 {
                    self.fan(&[0, u, u | v, v].map(|step| at(corner | step, axis)));
                }
                if corner & own == 0 {
                    let next = corner | own;
                    self.fan(&[
                        at(corner, axis + 1),
                        at(next, axis + 1),
                        at(next, axis + 2),
                        at(corner, axis + 2),
                    ]);
                }
            }
        }
    }

    /// A `profile` of (radius, y) turned about an upright through (x, z). The profile has its outside on
    /// the right. `radii` scale it along x and z.
    pub fn lathe(&mut self, color: Vec3, [x, z]: Span, radii: Span, profile: &[Span]) {
        let widest = profile.iter().fold(0.0, |most, it| it[0].max(most)) * radii[0];
        let sides = if widest < 0.045 { SIDES / 2 } else { SIDES };
        let ways = Vec::from_iter((0..sides).map(|step| turn(step, sides)));
        for pair in profile.windows(2) {
            let slope = (Vec2::from(pair[1]) - Vec2::from(pair[0])) * Vec2::new(radii[0], 1.0);
            let (normal, first) = (-slope.normalize_or_zero().perp(), self.mesh.next_index());
            for way in &ways {
                for [radius, y] in pair {
                    let point = Vec3::new(
                        x + way.x * radius * radii[0],
                        *y,
                        z + way.y * radius * radii[1],
                    );
                    self.vertex(
                        color,
                        point,
                        Vec3::new(way.x * normal.x, normal.y, way.y * normal.x),
                    );
                }
            }
            for (from, to) in
                (0..sides).map(|step| (first + 2 * step, first + 2 * ((step + 1) % sides)))
            {
                self.fan(&[from, from + 1, to + 1, to]);
            }
        }
    }

    pub fn cylinder(&mut self, color: Vec3, at: Span, radius: f32, y: Span) {
        self.lathe(
            color,
            at,
            [radius; 2],
            &[[1.0, y[0]], [1.0, y[1]], [0.0, y[1]]],
        );
    }

    pub fn ball(&mut self, color: Vec3, middle: Vec3, radius: f32) {
        let profile = [[0.0, -1.0], [0.9, -0.5], [0.9, 0.5], [0.0, 1.0]]
            .map(|[r, y]| [r, middle.y + y * radius]);
        self.lathe(color, [middle.x, middle.z], [radius; 2], &profile);
    }

    /// One in each corner.
    pub fn legs(&mut self, color: Vec3, x: Span, height: f32, z: Span, side: f32) {
        for x in [[x[0], x[0] + side], [x[1] - side, x[1]]] {
            for z in [[z[0], z[0] + side], [z[1] - side, z[1]]] {
                self.tube(color, x, [0.0, height], z);
            }
        }
    }

    /// Covers the front of a carcass at `z` with doors or drawers of about `size`. Their handles are at
    /// the share `grip` of their height, and stand out 3 cm.
    pub fn fronts(
        &mut self,
        color: Vec3,
        handle: Vec3,
        [x, y]: [Span; 2],
        z: f32,
        size: Span,
        grip: f32,
    ) {
        self.panel(color * 0.45, inset(x, 0.004), inset(y, 0.004), z + 0.002);
        for (column, x) in split(x, size[0]).enumerate() {
            for y in split(y, size[1]) {
                self.panel(color, inset(x, 0.004), inset(y, 0.004), z + 0.004);
                let (level, is_drawer) = (y[0] + (y[1] - y[0]) * grip, y[1] - y[0] < 0.36);
                if self.is_in_fashion("panels") && !is_drawer {
                    self.panel(color * 0.84, inset(x, 0.055), inset(y, 0.055), z + 0.006);
                    self.panel(color * 0.96, inset(x, 0.067), inset(y, 0.067), z + 0.008);
                }
                let (x, y) = match is_drawer {
                    true => (around(x[0].midpoint(x[1]), 0.055), around(level, 0.007)),
                    false => (
                        around([x[1] - 0.032, x[0] + 0.032][column % 2], 0.007),
                        around(level, 0.06),
                    ),
                };
                self.block(handle, x, y, [z, z + 0.03]);
            }
        }
    }

    /// A level top at `y[1]` with a hollow down to `y[0]`, whose corners are round.
    pub fn hollow(
        &mut self,
        [rim, inside]: [Vec3; 2],
        outer: [Span; 2],
        inner: [Span; 2],
        y: Span,
    ) {
        let middle = Vec2::new(
            inner[0][0].midpoint(inner[0][1]),
            inner[1][0].midpoint(inner[1][1]),
        );
        let half = Vec2::new(inner[0][1], inner[1][1]) - middle;
        let (radius, mut rings) = (0.7 * half.min_element(), Vec::new());
        for quarter in 0..4 {
            let sign = turn(2 * quarter + 1, 8).signum();
            let corner = [0, 1].map(|axis| outer[axis][usize::from(sign[axis] > 0.0)]);
            for way in (0..4).map(|step| turn(3 * quarter + step, 12)) {
                let [edge, foot] =
                    [1.0, 0.45].map(|share| middle + sign * (half - radius) + way * radius * share);
                let (edge, wall) = (
                    Vec3::new(edge.x, y[1], edge.y),
                    Vec3::new(-way.x, 0.3, -way.y).normalize(),
                );
                rings.push([
                    self.vertex(rim, Vec3::new(corner[0], y[1], corner[1]), Vec3::Y),
                    self.vertex(rim, edge, Vec3::Y),
                    self.vertex(inside, edge, wall),
                    self.vertex(inside * 0.86, Vec3::new(foot.x, y[0], foot.y), Vec3::Y),
                ]);
            }
        }
        for (a, b) in rings.iter().zip(rings.iter().cycle().skip(1)) {
            self.fan(&[a[0], a[1], b[1], b[0]]);
            self.fan(&[a[2], a[3], b[3], b[2]]);
        }
        self.fan(&Vec::from_iter(rings.iter().map(|ring| ring[3])));
    }

    /// The four upright sides of a box.
    pub fn tube(&mut self, color: Vec3, x: Span, y: Span, z: Span) {
        [0, 1, 4, 5].into_iter().for_each(|side| {
            self.side(color, [x, y, z], side / 2, side % 2, [-1.0, 1.0][side % 2])
        });
    }
}

/// The direction after `step` of `steps` that make a whole turn.
pub fn turn(step: u32, steps: u32) -> Vec2 {
    let (sin, cos) = libm::sincosf(TAU * step as f32 / steps as f32);
    Vec2::new(cos, sin)
}
