//! Turns blocks into few, large quads.
//!
//! ```text
//! . . . . . .     The grid holds one more block on every side (.) than is meshed (#). Those
//! . # # # # .     hide faces and darken corners, so chunks meet with no seam and no hidden face.
//! . # # # # .     Positions count from the first meshed block.
//! . . . . . .
//! ```
//!
//! Each column becomes a few words with a bit for each block, so one operation finds all of a
//! column's faces in one direction.

mod cubes;
mod detailed;
mod greedy;
mod liquids;
mod masks;
mod models;
mod occlusion;
mod vertices;

pub(crate) use detailed::packed_tint;
use glam::IVec3;
pub use vertices::standard_mesh;
pub(crate) use vertices::triangles_of;
use worldloom_mesh::MeshData;

use self::greedy::Faces;
use self::masks::{MAX_HEIGHT, Masks};
use crate::{Block, Grid, Palette};

/// One mesh for each way of drawing, in the order opaque, cut-out, blended. Any may be empty.
///
/// A vertex has a position and a UV, which the shaders unpack. U is the layer of the texture
/// array. V is `darkness + 4 * corner + 16 * face + 128 * is_liquid`; see [`Quad`].
/// A detailed world's vertices have more, which `voxel_detailed.gdshader` describes.
pub type Meshes = [MeshData; 3];

/// A rectangle of equal faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quad {
    /// The block with the least coordinates.
    pub first: [u8; 3],
    /// Towards -x, +x, -y, +y, -z or +z, from 0 to 5.
    pub face: u8,
    /// Along each of [`axes`](Self::axes).
    pub size: [u8; 2],
    pub block: Block,
    /// From 0 to 3 at each corner: the first, along the first axis, opposite, along the second.
    pub darkness: [u8; 4],
}

impl Quad {
    pub fn normal(&self) -> IVec3 {
        IVec3::AXES[usize::from(self.face / 2)] * (i32::from(self.face % 2) * 2 - 1)
    }

    /// The two axes that it lies along.
    pub fn axes(&self) -> [usize; 2] {
        [[1, 2], [0, 2], [1, 0]][usize::from(self.face / 2)]
    }
}

/// Holds the working memory, so keep one for many grids. They may be up to 256 blocks a side.
#[derive(Default)]
pub struct Mesher {
    masks: Masks,
    faces: Faces,
    quads: Vec<Quad>,
}

impl Mesher {
    pub fn mesh(&mut self, grid: &Grid, palette: &Palette) -> Meshes {
        vertices::build(self.find::<true>(grid, palette), palette)
    }

    /// The quads of [`mesh`](Self::mesh), which end wherever the ambient occlusion changes.
    pub fn quads(&mut self, grid: &Grid, palette: &Palette) -> &[Quad] {
        self.find::<true>(grid, palette)
    }

    /// Quads with no ambient occlusion.
    pub fn bare_quads(&mut self, grid: &Grid, palette: &Palette) -> &[Quad] {
        self.find::<false>(grid, palette)
    }

    fn find<const SHADED: bool>(&mut self, grid: &Grid, palette: &Palette) -> &[Quad] {
        let size = grid.area().size();
        assert!(
            size.min_element() >= 3 && size.max_element() <= 256,
            "cannot mesh {size}"
        );
        self.quads.clear();
        let inner_height = size.y as usize - 2;
        let slab = inner_height.div_ceil(inner_height.div_ceil(MAX_HEIGHT - 2));
        for bottom in (0..inner_height).step_by(slab) {
            self.masks
                .read(grid, palette, bottom, slab.min(inner_height - bottom) + 2);
            for is_positive in [false, true] {
                let (masks, quads) = (&self.masks, &mut self.quads);
                self.faces
                    .merge::<0, SHADED>(masks, grid.blocks(), is_positive, quads);
                self.faces
                    .merge::<1, SHADED>(masks, grid.blocks(), is_positive, quads);
                self.faces
                    .merge::<2, SHADED>(masks, grid.blocks(), is_positive, quads);
            }
        }
        &self.quads
    }
}
