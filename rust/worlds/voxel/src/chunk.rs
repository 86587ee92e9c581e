//! What is drawn for one cube of the world.

use std::cell::RefCell;

use glam::IVec3;

use crate::mesher::{Mesher, Meshes};
use crate::{BlockBox, EditedWorld, Grid, PackedGrid, light};

thread_local! {
    static MESHER: RefCell<Mesher> = RefCell::default();
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chunk {
    /// In blocks from the chunk's corner.
    pub meshes: Meshes,
    /// The chunk and one block around it before edits, for [`EditedWorld::remesh`]. `None` if it
    /// was known to have no faces, and so was never generated, and in a detailed world, which keeps its own.
    pub generated: Option<PackedGrid>,
}

impl EditedWorld {
    pub fn build_chunk(&self, key: IVec3) -> Chunk {
        let (cube, palette) = (
            BlockBox::cube(key, self.generated.chunk_size()),
            self.generated.palette(),
        );
        let area = cube.grown(1);
        if self.is_uniform(area, |block| palette.opacity(block)) {
            return Chunk::default();
        }
        if self.generated.is_detailed() {
            return Chunk {
                meshes: self.mesh_in_detail(cube),
                generated: None,
            };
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

    fn mesh_in_detail(&self, cube: BlockBox) -> Meshes {
        let (world, mut meshes) = (&self.generated, Meshes::default());
        let side = cube.size().x;
        let part_side = if side + 2 <= light::MAX_SIDE {
            side
        } else {
            (side + 1) / 2
        };
        for key in BlockBox::new(IVec3::ZERO, cube.size())
            .cubes(part_side)
            .positions()
        {
            let part = BlockBox::cube(key, part_side)
                .moved(cube.min)
                .intersection(cube);
            let (grid, tints) = (self.blocks(part.grown(1)), world.generator.tints(part));
            let light = || {
                world
                    .is_lit()
                    .then(|| self.light(grid.area(), world.settings().sky_light_enabled))
            };
            MESHER.with_borrow_mut(|it| {
                it.add_detailed(
                    &grid,
                    world.palette(),
                    light,
                    &tints,
                    key * part_side,
                    &mut meshes,
                )
            });
        }
        meshes
    }

    fn mesh(&self, mut grid: Grid) -> Meshes {
        self.apply_edits(&mut grid);
        MESHER.with_borrow_mut(|mesher| mesher.mesh(&grid, self.generated.palette()))
    }
}
