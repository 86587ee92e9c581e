//! A box of the world by itself, closed where it was cut.

use std::collections::BTreeMap;

use glam::IVec3;
use worldloom_mesh::MeshData;

use crate::collision::{PIECE_SIDE, Solids};
use crate::mesher::{Mesher, Meshes, standard_mesh};
use crate::{AIR, BlockBox, EditedWorld, Grid};

/// The side of a cut-out's parts in blocks.
const PART_SIDE: i32 = 2 * PIECE_SIDE;

/// One cube of a cut-out. All positions count in blocks from its corner.
pub struct Part {
    pub corner: IVec3,
    /// Ordinary meshes, by their pass (opaque, cut-out, blended) and their texture's layer.
    pub meshes: BTreeMap<(usize, usize), MeshData>,
    pub solids: Solids,
}

impl EditedWorld {
    /// The blocks of `area`, as if all else were air. `occlusion` is from 0 to 1.
    pub fn cut_out(&self, area: BlockBox, occlusion: f32) -> impl Iterator<Item = Part> {
        let mut mesher = Mesher::default();
        let parts = area.cubes(PART_SIDE).positions().map(move |key| {
            let (cube, palette) = (BlockBox::cube(key, PART_SIDE), self.generated.palette());
            let whole = self.blocks(cube.grown(1));
            let kept = |cube: BlockBox| {
                let mut grid = Grid::filled(cube.grown(1), AIR);
                (cube.grown(1).intersection(area).positions())
                    .for_each(|at| grid.set(at, whole.voxel(at)));
                grid
            };
            let mut part = Part {
                corner: cube.min,
                meshes: BTreeMap::new(),
                solids: Solids::default(),
            };
            let mut meshes = Meshes::default();
            if self.generated.is_detailed() {
                let tints = self.generated.generator.tints(cube);
                mesher.add_detailed(
                    &kept(cube),
                    palette,
                    || None,
                    &tints,
                    IVec3::ZERO,
                    &mut meshes,
                );
            } else {
                meshes = mesher.mesh(&kept(cube), palette);
            }
            for (pass, packed) in meshes.iter().enumerate() {
                part.add_by_layer(pass, &standard_mesh(packed, occlusion));
            }
            for piece in cube.cubes(PIECE_SIDE).positions() {
                let piece = BlockBox::cube(piece, PIECE_SIDE);
                part.solids
                    .add(Solids::of(&kept(piece), palette), piece.min - cube.min);
            }
            part
        });
        parts.filter(|part| !part.meshes.is_empty())
    }
}

impl Part {
    fn add_by_layer(&mut self, pass: usize, whole: &MeshData) {
        let mut places = Vec::new();
        for (vertex, &[layer, _]) in whole.uv2s.iter().enumerate() {
            let mesh = self.meshes.entry((pass, layer as usize)).or_default();
            places.push(mesh.next_index());
            mesh.positions.push(whole.positions[vertex]);
            mesh.normals.push(whole.normals[vertex]);
            mesh.uvs.push(whole.uvs[vertex]);
            mesh.colors.push(whole.colors[vertex]);
        }
        for vertex in whole.indices.iter().map(|index| *index as usize) {
            let mesh = self
                .meshes
                .entry((pass, whole.uv2s[vertex][0] as usize))
                .or_default();
            mesh.indices.push(places[vertex]);
        }
    }
}
