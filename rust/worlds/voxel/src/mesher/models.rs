//! The faces of blocks that are not cubes.

use glam::{IVec3, Vec3, Vec4};
use worldloom_noise::Seed;

use super::detailed::{Builder, MODEL, VARIANT, Vertex, packed_direction};
use crate::settings::BlockShape;
use crate::shapes::{Face, face_towards};
use crate::voxel::DIRECTIONS;
use crate::{Opacity, Voxel};

/// Keeps a face from flickering against that of the glass or water beside it.
const GAP: f32 = 0.003;

impl Builder<'_> {
    pub fn add_model(&mut self, at: IVec3) {
        let (palette, voxel) = (self.palette, self.voxel(at));
        let Some(model) = palette.model(voxel, |offset| self.voxel(at + offset).block) else {
            return;
        };
        let (kind, mut origin) = (palette.kind(voxel.block), at.as_vec3());
        let is_plant = kind.shape == BlockShape::Cross;
        // Wild plants stand off the grid, and crops in rows.
        if is_plant && kind.growth_stages == 1 {
            let place = self.grid.area().min + at;
            let seed = Seed::new(0).at(place.x.into(), place.z.into());
            origin += 0.2 * Vec3::new(seed.signed(), 0.0, seed.with(0).signed());
        }
        for face in &model.faces {
            let beside = face.side.map(|(side, _)| self.voxel(at + DIRECTIONS[side]));
            if beside.is_some_and(|other| self.is_hidden(face, voxel, other)) {
                continue;
            }
            let is_against_cube =
                beside.is_some_and(|it| palette.opacity(it.block) != Opacity::Air);
            let origin = origin - face.normals[0] * if is_against_cube { GAP } else { 0.0 };
            let vertices = [0, 1, 2, 3].map(|index| {
                let (corner, normal) = (face.corners[index], face.normals[index]);
                let sways = if is_plant { VARIANT } else { 0 };
                Vertex {
                    position: origin + corner,
                    code: (16 * face_towards(normal) as u32)
                        | MODEL
                        | sways
                        | packed_direction(normal),
                    light: self.model_light(at, face, corner),
                    uv: face.uvs[index],
                }
            });
            let count = 4 - usize::from(face.is_triangle());
            self.push(
                kind,
                kind.layers[face.texture],
                &vertices[..count],
                &[0, 1, 2, 0, 2, 3][..3 * (count - 2)],
            );
        }
    }

    fn is_hidden(&self, face: &Face, own: Voxel, other: Voxel) -> bool {
        let (Some((side, touched)), kind) = (face.side, self.palette.kind(other.block)) else {
            return false;
        };
        let is_same = other.block == own.block;
        match kind.shape {
            _ if !kind.has_model() => self.palette.opacity(other.block) == Opacity::Opaque,
            _ if kind.pass != 0 && !(is_same && kind.shape == BlockShape::Pane) => false,
            // Its other neighbours are out of reach, but it surely has the arm that meets this one.
            BlockShape::Fence | BlockShape::Pane if side / 2 != 1 => {
                self.palette.kind(own.block).shape == kind.shape
            }
            _ => (self.palette.model(other, |_| crate::AIR))
                .is_some_and(|it| it.covers[side ^ 1].holds(touched)),
        }
    }

    fn model_light(&self, at: IVec3, face: &Face, corner: Vec3) -> [u8; 4] {
        let Some((side, _)) = face.side else {
            return self.flat_light(self.index_of(at));
        };
        let (front, [u, v]) = (
            self.index_of(at + DIRECTIONS[side]),
            [[1, 2], [0, 2], [0, 1]][side / 2],
        );
        let light = |[along, across]: [i32; 2]| {
            Vec4::from(
                self.corner_light(front, [along * self.strides[u], across * self.strides[v]])
                    .map(f32::from),
            )
        };
        let row = |across| light([-1, across]).lerp(light([1, across]), corner[u]);
        row(-1)
            .lerp(row(1), corner[v])
            .to_array()
            .map(|part| (part + 0.5) as u8)
    }
}
