//! Splits a greedy quad where its light, its liquid's level or its blocks' states change.

use glam::{IVec3, Vec2, Vec3};
use worldloom_art::Side;

use super::Quad;
use super::detailed::{Builder, LIQUID, VARIANT, Vertex, packed_direction};
use super::liquids::FULL;
use super::vertices::triangles_of;
use crate::Opacity;
use crate::settings::BlockShape;
use crate::shapes::side_of;

/// Working memory. Both have the quad's first axis fastest.
#[derive(Default)]
pub struct Lattice {
    corners: Vec<Corner>,
    /// For each face that is yet to be drawn: the axis that its block lies along.
    faces: Vec<Option<u8>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Corner {
    light: [u8; 4],
    /// Of a liquid's surface in its block.
    level: u8,
}

impl Builder<'_> {
    pub fn add_cubes(&mut self, quad: &Quad, lattice: &mut Lattice) {
        self.measure(quad, lattice);
        let Lattice { corners, faces } = lattice;
        let [width, height] = quad.size.map(usize::from);
        let at = |u: usize, v: usize| corners[v * (width + 1) + u];
        let is_even_along = |u, v| at(u, v) == at(u + 1, v) && at(u, v + 1) == at(u + 1, v + 1);
        let is_even_across = |u, v| at(u, v) == at(u, v + 1) && at(u + 1, v) == at(u + 1, v + 1);
        for (u, v) in (0..height).flat_map(|v| (0..width).map(move |u| (u, v))) {
            let Some(lie) = faces[v * width + u] else {
                continue;
            };
            let is_free = |u: usize, v: usize| faces[v * width + u] == Some(lie);
            let right = u
                + (u..width)
                    .take_while(|it| is_free(*it, v) && is_even_along(*it, v))
                    .count()
                    .max(1);
            let row_joins =
                |v: &usize| (u..right).all(|it| is_free(it, *v) && is_even_across(it, *v));
            let top = v + (v..height).take_while(row_joins).count().max(1);
            (v..top).for_each(|row| faces[row * width..][u..right].fill(None));
            let places = [[u, v], [right, v], [right, top], [u, top]];
            self.add_part(quad, places.map(|[u, v]| ([u, v], at(u, v))), lie);
        }
    }

    fn measure(&self, quad: &Quad, Lattice { corners, faces }: &mut Lattice) {
        let (kind, face) = (self.palette.kind(quad.block), usize::from(quad.face));
        let ([width, height], [along, across]) = (
            quad.size.map(i32::from),
            quad.axes().map(|it| IVec3::AXES[it]),
        );
        let (first, flows) = (IVec3::from(quad.first.map(i32::from)), kind.flow.is_some());
        let steps = [along, across].map(|axis| axis.dot(self.strides));
        let is_covered = flows
            && self
                .palette
                .opacity(self.voxel(first + quad.normal()).block)
                == Opacity::Opaque;
        let front = if is_covered {
            IVec3::ZERO
        } else {
            quad.normal()
        };
        corners.clear();
        for (u, v) in (0..=height).flat_map(|v| (0..=width).map(move |u| (u, v))) {
            let block = first + along * u.min(width - 1) + across * v.min(height - 1);
            let is_far = [u == width, v == height];
            let towards = [0, 1].map(|axis| {
                if is_far[axis] {
                    steps[axis]
                } else {
                    -steps[axis]
                }
            });
            // A wall's first axis is up.
            let is_at_surface = flows && (face == 3 || (face != 2 && is_far[0]));
            let corner = first + along * u + across * v + quad.normal().max(IVec3::ZERO);
            corners.push(Corner {
                light: self.corner_light(self.index_of(block + front), towards),
                level: if is_at_surface {
                    self.liquid_level(corner.with_y(block.y), quad.block)
                } else {
                    FULL
                },
            });
        }
        faces.clear();
        faces.resize((width * height) as usize, Some(1));
        let may_lie = kind.shape == BlockShape::Pillar && self.grid.has_states();
        for (index, lie) in (0..).zip(faces).take_while(|_| may_lie || self.has_models) {
            let block = first + along * (index % width) + across * (index / width);
            let (own, ahead) = (self.voxel(block), self.voxel(block + quad.normal()));
            if self.palette.kind(ahead.block).shut_sides(ahead.state) >> (face ^ 1) & 1 != 0
                && !(flows && face == 3)
            {
                *lie = None;
            } else if may_lie && own.is_flipped() {
                *lie = Some([2, 0][own.turn() % 2]);
            }
        }
    }

    fn add_part(&mut self, quad: &Quad, corners: [([usize; 2], Corner); 4], lie: u8) {
        let (palette, face) = (self.palette, usize::from(quad.face));
        let (kind, [along, across]) = (
            palette.kind(quad.block),
            quad.axes().map(|it| Vec3::AXES[it]),
        );
        let origin =
            Vec3::from(quad.first.map(f32::from)) + quad.normal().max(IVec3::ZERO).as_vec3();
        let (side, is_turned) = match (lie, quad.face / 2) {
            (1, _) => (side_of(face), false),
            (_, axis) if axis == lie => (Side::Top, false),
            (_, axis) => (Side::Wall, axis != 1 || lie == 0),
        };
        let mut code = (16 * face as u32) | if is_turned { VARIANT } else { 0 };
        if palette.opacity(quad.block) == Opacity::Liquid {
            let [a, b, c, d] = corners.map(|it| f32::from(it.1.level));
            let way = if face / 2 == 1 {
                Vec3::new(a + d - b - c, 0.0, a + b - c - d)
            } else {
                Vec3::NEG_Y
            };
            code |= LIQUID
                | way
                    .try_normalize()
                    .filter(|_| kind.flow.is_some())
                    .map_or(0, packed_direction);
        }
        let vertices = std::array::from_fn::<_, 4, _>(|index| {
            let ([u, v], Corner { light, level }) = corners[index];
            let drop = Vec3::Y * (f32::from(FULL - level) / f32::from(FULL));
            Vertex {
                position: origin + along * u as f32 + across * v as f32 - drop,
                code: code + 4 * index as u32 + u32::from(quad.darkness[index]),
                light,
                uv: Vec2::ZERO,
            }
        });
        let gloom = |index: usize| {
            let brightest = corners[index].1.light.into_iter().fold(0, u8::max);
            512 * i32::from(quad.darkness[index]) - i32::from(brightest)
        };
        let triangles = triangles_of(face, gloom(0) + gloom(2) > gloom(1) + gloom(3));
        self.push(kind, palette.layer(quad.block, side), &vertices, &triangles);
    }
}
