//! Generated cells, kept for light and liquids, which read the same blocks many times.

use std::sync::{Arc, OnceLock};

use glam::{IVec3, ivec3};

use crate::edits::CELL_SIDE;
use crate::grid::run_length;
use crate::light::Digest;
use crate::{AIR, BlockBox, Grid, Voxel, World};

/// Enough for what a viewer has in detail, with the cells around that.
pub const CACHED_CELLS: usize = 3072;

/// Runs of equal blocks up each column.
pub struct Stored {
    /// Where each column's runs start, and where the last end. Empty if all columns have the same.
    starts: Vec<u16>,
    /// Each with the height at which it ends.
    runs: Vec<(Voxel, u8)>,
    pub digest: OnceLock<Arc<Digest>>,
}

impl Stored {
    fn uniform(voxel: Voxel) -> Self {
        Self {
            starts: Vec::new(),
            runs: vec![(voxel, CELL_SIDE as u8)],
            digest: OnceLock::new(),
        }
    }

    pub fn of(grid: &Grid) -> Self {
        let (mut starts, mut runs) = (vec![0], Vec::new());
        for (number, column) in grid.blocks().chunks_exact(CELL_SIDE as usize).enumerate() {
            let (voxel, mut y) = (|y| grid.voxel_at(number * column.len() + y), 0);
            while y < column.len() {
                let (first, mut length) = (voxel(y), run_length(&column[y..]));
                if grid.has_states() {
                    length = (y..y + length).take_while(|y| voxel(*y) == first).count();
                }
                y += length;
                runs.push((first, y as u8));
            }
            starts.push(runs.len() as u16);
        }
        if runs.iter().all(|run| *run == (runs[0].0, CELL_SIDE as u8)) {
            return Self::uniform(runs[0].0);
        }
        runs.shrink_to_fit();
        Self {
            starts,
            runs,
            digest: OnceLock::new(),
        }
    }

    pub fn is_air(&self) -> bool {
        self.starts.is_empty() && self.runs[0].0.block == AIR
    }

    /// Columns are numbered with x fastest.
    #[inline]
    pub fn column(&self, number: usize) -> impl Iterator<Item = (Voxel, std::ops::Range<i32>)> {
        let runs = match self.starts.get(number..number + 2) {
            Some(&[start, end]) => &self.runs[start.into()..end.into()],
            _ => &self.runs[..],
        };
        runs.iter().scan(0, |start, &(voxel, end)| {
            Some((voxel, std::mem::replace(start, end.into())..end.into()))
        })
    }
}

impl World {
    pub(crate) fn stored(&self, key: IVec3) -> Arc<Stored> {
        self.cells.get(key, || {
            let cube = BlockBox::cube(key, CELL_SIDE);
            match self.candidates(cube)[..] {
                [only] => Stored::uniform(only.into()),
                _ => Stored::of(&self.generate(cube)),
            }
        })
    }

    /// As [`generate`](Self::generate), from the cells that `area` reaches into.
    pub(crate) fn assemble(&self, area: BlockBox) -> Grid {
        let mut grid = Grid::filled(area, AIR);
        for key in area.cubes(CELL_SIDE).positions() {
            let (cell, cube) = (self.stored(key), BlockBox::cube(key, CELL_SIDE));
            for (x, z) in cube
                .intersection(area)
                .columns()
                .take_while(|_| !cell.is_air())
            {
                for (voxel, run) in
                    cell.column(((z - cube.min.z) * CELL_SIDE + x - cube.min.x) as usize)
                {
                    let heights = cube.min.y + run.start..cube.min.y + run.end;
                    match voxel.state {
                        0 => grid.column_mut(x, z, heights).fill(voxel.block),
                        _ => grid.fill(BlockBox::of(ivec3(x, 0, z)).between(heights), voxel),
                    }
                }
            }
        }
        grid
    }
}
