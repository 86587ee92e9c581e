//! What is drawn for one cube of the world.

use std::cell::RefCell;

use glam::IVec3;

use crate::mesher::{Mesher, Meshes};
use crate::{BlockBox, EditedWorld, Grid, PackedGrid};

thread_local! {
    static MESHER: RefCell<Mesher> = RefCell::default();
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chunk {
    /// In blocks from the chunk's corner.
    pub meshes: Meshes,
    /// The chunk and one block around it before edits, for [`EditedWorld::remesh`]. `None` if it
    /// was known to have no faces, and so was never generated.
    pub generated: Option<PackedGrid>,
}

impl EditedWorld {
    pub fn build_chunk(&self, key: IVec3) -> Chunk {
        let area = BlockBox::cube(key, self.generated.chunk_size()).grown(1);
        if self.is_uniform(area, |block| self.generated.palette().opacity(block)) {
            return Chunk::default();
        }
        let grid = self.generated.generate(area);
        Chunk {
            generated: Some(grid.pack()),
            meshes: self.mesh(grid),
        }
    }

    /// A chunk's meshes with the current edits, from the blocks that it was generated with.
    pub fn remesh(&self, generated: &PackedGrid) -> Meshes {
        self.mesh(generated.unpack())
    }

    fn mesh(&self, mut grid: Grid) -> Meshes {
        self.apply_edits(&mut grid);
        MESHER.with_borrow_mut(|mesher| mesher.mesh(&grid, self.generated.palette()))
    }
}
