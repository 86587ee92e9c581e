//! The vertices of a far tile.

use glam::{IVec3, Vec3};
use worldloom_mesh::MeshData;

use crate::generate::FarBox;
use crate::light::MAX_LEVEL;
use crate::mesher::{packed_tint, triangles_of};
use crate::shapes::side_of;
use crate::texture::MAX_LAYERS;
use crate::{Block, BlockBox, Opacity, World};

pub struct Quads<'a> {
    world: &'a World,
    corner: IVec3,
    pub meshes: [MeshData; 2],
}

/// What a face shows.
#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    pub block: Block,
    pub sky: u8,
}

impl<'a> Quads<'a> {
    pub fn new(world: &'a World, area: BlockBox) -> Self {
        Self {
            world,
            corner: area.min.with_y(0),
            meshes: Default::default(),
        }
    }

    /// One face of a box. `tint` is that at a corner.
    pub fn add(&mut self, area: BlockBox, face: usize, look: Look, tint: impl Fn(IVec3) -> Vec3) {
        let (area, palette) = (area.intersection(self.world.bounds()), self.world.palette());
        if area.is_empty() {
            return;
        }
        let (kind, axis, [u, v]) = (
            palette.kind(look.block),
            face / 2,
            [[1, 2], [0, 2], [1, 0]][face / 2],
        );
        let is_liquid = palette.opacity(look.block) == Opacity::Liquid;
        let mesh = &mut self.meshes[usize::from(is_liquid && kind.pass == 2)];
        let first = mesh.next_index();
        mesh.indices
            .extend(triangles_of(face, false).map(|corner| first + corner));
        let sky = if self.world.settings().sky_light_enabled {
            look.sky
        } else {
            MAX_LEVEL
        };
        let is_leafy = palette.opacity(look.block) == Opacity::Cutout;
        let code = face
            + 8 * usize::from(sky)
            + 128 * usize::from(kind.glows())
            + 256 * usize::from(is_leafy);
        let packed =
            (usize::from(palette.layer(look.block, side_of(face))) + MAX_LAYERS * code) as f32;
        let (ends, surface) = (
            [area.min, area.max],
            kind.flow.map_or(1.0, |_| kind.depth(look.block.into())),
        );
        for [along, across] in [[0, 0], [1, 0], [1, 1], [0, 1]] {
            let mut at = IVec3::ZERO;
            (at[axis], at[u], at[v]) = (ends[face % 2][axis], ends[along][u], ends[across][v]);
            let drop = Vec3::Y
                * if at.y == area.max.y {
                    1.0 - surface
                } else {
                    0.0
                };
            mesh.positions
                .push(((at - self.corner).as_vec3() - drop).into());
            mesh.uvs.push([
                packed,
                packed_tint(if kind.is_tinted { tint(at) } else { Vec3::ONE }),
            ]);
        }
    }

    pub fn add_box(&mut self, it: &FarBox, tint: Vec3) {
        let palette = self.world.palette();
        // The underside of a crown is seldom seen from afar.
        let is_crown = palette.opacity(it.blocks[1]) == Opacity::Cutout
            || it.area.size().x == 1 && it.area.size().z == 1;
        for face in (0..6).filter(|face| *face != 2 || !is_crown) {
            let look = Look {
                block: it.blocks[usize::from(face != 3)],
                sky: MAX_LEVEL - 3 * u8::from(face == 2),
            };
            self.add(it.area, face, look, |_| tint);
        }
    }
}
