//! A box of the world by itself, closed where it was cut.

use std::collections::BTreeMap;

use glam::IVec3;
use worldloom_mesh::MeshData;

use crate::collision::{PIECE_SIDE, SolidBox, boxes};
use crate::mesher::{Mesher, standard_mesh};
use crate::{AIR, BlockBox, EditedWorld, Grid};

/// The side of a cut-out's parts in blocks.
const PART_SIDE: i32 = 2 * PIECE_SIDE;

/// One cube of a cut-out. All positions count in blocks from its corner.
pub struct Part {
    pub corner: IVec3,
    /// Ordinary meshes, by their pass (opaque, cut-out, blended) and their texture's layer.
    pub meshes: BTreeMap<(usize, usize), MeshData>,
    pub boxes: Vec<SolidBox>,
}

impl EditedWorld {
    /// The blocks of `area`, as if all else were air. `occlusion` is from 0 to 1.
    pub fn cut_out(&self, area: BlockBox, occlusion: f32) -> impl Iterator<Item = Part> {
        let mut mesher = Mesher::default();
        let parts = area.cubes(PART_SIDE).positions().map(move |key| {
            let (cube, palette) = (BlockBox::cube(key, PART_SIDE), self.generated.palette());
            let whole = self.blocks(cube.grown(1));
            let kept = |cube: BlockBox| {
                Grid::from_fn(cube.grown(1), |at| match area.contains(at) {
                    true => whole.get(at),
                    false => AIR,
                })
            };
            let mut part = Part {
                corner: cube.min,
                meshes: BTreeMap::new(),
                boxes: Vec::new(),
            };
            for (pass, packed) in mesher.mesh(&kept(cube), palette).iter().enumerate() {
                part.add_by_layer(pass, &standard_mesh(packed, occlusion));
            }
            for piece in cube.cubes(PIECE_SIDE).positions() {
                let piece = BlockBox::cube(piece, PIECE_SIDE);
                let shift = piece.min - cube.min;
                let moved = |SolidBox { area, lips }| SolidBox {
                    area: BlockBox::new(area.min + shift, area.max + shift),
                    lips,
                };
                part.boxes
                    .extend(boxes(&kept(piece), palette).into_iter().map(moved));
            }
            part
        });
        parts.filter(|part| !part.meshes.is_empty())
    }
}

impl Part {
    fn add_by_layer(&mut self, pass: usize, quads: &MeshData) {
        for (quad, indices) in quads.indices.chunks(6).enumerate() {
            let corners = 4 * quad..4 * quad + 4;
            let layer = quads.uv2s[corners.start][0] as usize;
            let mesh = self.meshes.entry((pass, layer)).or_default();
            let first = mesh.next_index();
            mesh.indices
                .extend(indices.iter().map(|index| first + index % 4));
            mesh.positions.extend(&quads.positions[corners.clone()]);
            mesh.normals.extend(&quads.normals[corners.clone()]);
            mesh.uvs.extend(&quads.uvs[corners.clone()]);
            mesh.colors.extend(&quads.colors[corners]);
        }
    }
}
