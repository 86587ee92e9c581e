//! Blocks that replace generated ones, kept in cells whose size no setting changes.

mod blob;
mod cell;
mod data;
mod diff;
mod shape;
mod shared;

use std::sync::Arc;

pub use blob::{BLOB_VERSION, BlobError, MAX_BLOB_BYTES};
pub use cell::Cell;
pub use data::{DataCell, MAX_DATA_BYTES};
use glam::{IVec3, ivec3};
pub use shape::Shape;
use worldloom_edits::Channel;

pub(crate) use self::cell::BRICK_SIDE;
use self::cell::{
    BLANK, BRICK_VOLUME, Brick, UNEDITED, block_index, brick_index, value_of, voxel_of,
};
use crate::{AIR, Block, BlockBox, Grid, MAX_BLOCK, Voxel};

/// Cell (x, y, z) holds the blocks from this many times that position.
pub const CELL_SIDE: i32 = 32;

/// The most blocks in the box around one edit, with its sides moved out to multiples of 8. Any
/// cube of 312 blocks a side fits.
pub const MAX_EDIT_VOLUME: u64 = 1 << 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EditError {
    #[error("a block's id must be from 0 to {MAX_BLOCK}, but is {0}")]
    BadBlock(i64),
    #[error("a block's state must be from 0 to 255, but is {0}")]
    BadState(i64),
    #[error("there is only air there, which has no state and no data")]
    Air,
    #[error("{0}")]
    Refused(&'static str),
    #[error("a block's data may take at most {MAX_DATA_BYTES} bytes, but takes {0}")]
    TooMuchData(usize),
    #[error("a sphere needs a finite centre and a radius of 0 or more")]
    BadSphere,
    #[error("the position is outside the world")]
    Outside,
    #[error(
        "one edit may span at most {MAX_EDIT_VOLUME} blocks, with each side rounded out to a \
         multiple of 8, but this spans {0}; split it up"
    )]
    TooLarge(u64),
}

/// Checks an id that a script gave.
pub fn block_id(id: i64) -> Result<Block, EditError> {
    let block = Block::try_from(id).ok().filter(|block| *block <= MAX_BLOCK);
    block.ok_or(EditError::BadBlock(id))
}

/// Checks an id and a state that a script gave. Air has no state.
#[inline]
pub fn checked_voxel(id: i64, state: i64) -> Result<Voxel, EditError> {
    let state = u8::try_from(state).map_err(|_| EditError::BadState(state))?;
    block_id(id).map(|block| Voxel::new(block, state * u8::from(block != AIR)))
}

/// A clone is a snapshot that costs one pointer: the two share all that neither has changed since.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    pub(crate) cells: Channel<Cell>,
    pub(crate) data: Channel<DataCell>,
    pub objects: worldloom_objects::Ledger<BlockBox>,
}

impl Edits {
    pub fn get(&self, position: IVec3) -> Option<Block> {
        self.voxel(position).map(|voxel| voxel.block)
    }

    #[inline]
    pub fn voxel(&self, position: IVec3) -> Option<Voxel> {
        voxel_of(self.brick(brick_of(position))?[block_index(position)])
    }

    /// Returns whether the edit is new. It leaves the block's data as it is.
    #[inline]
    pub fn set(&mut self, position: IVec3, voxel: Voxel) -> bool {
        if self.voxel(position) == Some(voxel) {
            return false;
        }
        self.set_in_cell(&[(position, voxel)]);
        true
    }

    /// For one or more blocks that all lie in one cell.
    #[inline]
    pub(crate) fn set_in_cell(&mut self, blocks: &[(IVec3, Voxel)]) {
        let cell = self.cells.get_or_add(cell_holding(blocks[0].0).into());
        for &(position, voxel) in blocks {
            let slot = &mut cell.bricks[brick_index(brick_of(position))];
            Arc::make_mut(slot.get_or_insert_with(|| Arc::new(*BLANK)))[block_index(position)] =
                value_of(voxel);
        }
    }

    /// Whether any block has data here.
    pub fn has_data(&self) -> bool {
        !self.data.is_empty()
    }

    /// Sets each block of `area` that `voxel` gives one for. Returns as [`fill`](Self::fill) does.
    pub(crate) fn write(
        &mut self,
        area: BlockBox,
        voxel: impl Fn(IVec3) -> Option<Voxel>,
    ) -> BlockBox {
        let mut changed = BlockBox::default();
        for key in area.cubes(BRICK_SIDE).positions() {
            let old = self.brick(key).unwrap_or(BLANK);
            let (mut new, part) = (*old, BlockBox::cube(key, BRICK_SIDE).intersection(area));
            for (x, z) in part.columns() {
                let column = &mut new[block_index(ivec3(x, part.min.y, z))..];
                for (y, value) in part.heights().zip(column) {
                    *value = voxel(ivec3(x, y, z)).map_or(*value, value_of);
                }
            }
            if new != *old {
                self.put_brick(key, Arc::new(new));
                changed = area;
            }
        }
        changed
    }

    /// Calls `visit` with each edit in `area`.
    pub(crate) fn visit(&self, area: BlockBox, mut visit: impl FnMut(IVec3, Voxel)) {
        for (brick, part) in self.bricks_in(area) {
            for (x, z) in part.columns() {
                let column = &brick[block_index(ivec3(x, part.min.y, z))..];
                let edits = part
                    .heights()
                    .zip(column)
                    .filter_map(|(y, it)| Some((y, voxel_of(*it)?)));
                edits.for_each(|(y, voxel)| visit(ivec3(x, y, z), voxel));
            }
        }
    }

    /// Calls `visit` with each position of a brick at which the two have different edits.
    pub(crate) fn visit_changes(&self, old: &Self, brick: IVec3, mut visit: impl FnMut(IVec3)) {
        let [old, new] = [old, self].map(|edits| edits.brick(brick).unwrap_or(BLANK));
        if !std::ptr::eq(old, new) {
            let changed = (0..BRICK_VOLUME).filter(|index| old[*index] != new[*index]);
            changed.for_each(|index| visit(brick * BRICK_SIDE + cell::position_in_cell(index)));
        }
    }

    /// Sets the blocks of `shape` that are in `area`, which is its [`area_within`](Shape::area_within)
    /// the world. With a `canvas`, those that are air in it are left out. Returns `area`, or an
    /// empty box if every edit was already so.
    pub(crate) fn fill(
        &mut self,
        shape: Shape,
        area: BlockBox,
        voxel: Voxel,
        canvas: Option<&Grid>,
    ) -> BlockBox {
        let (mut changed, mut whole, value) = (BlockBox::default(), None, value_of(voxel));
        for key in area.cubes(BRICK_SIDE).positions() {
            let cube = BlockBox::cube(key, BRICK_SIDE);
            let part = cube.intersection(area);
            let old = self.brick(key).unwrap_or(BLANK);
            let new = if canvas.is_none() && part == cube && shape.covers(cube) {
                whole
                    .get_or_insert_with(|| Arc::new([value; BRICK_VOLUME]))
                    .clone()
            } else if shape.touches(part) {
                let mut brick = *old;
                let inside = part
                    .positions()
                    .filter(|position| shape.contains(*position))
                    .filter(|position| canvas.is_none_or(|canvas| canvas.get(*position) != AIR));
                inside.for_each(|position| brick[block_index(position)] = value);
                Arc::new(brick)
            } else {
                continue;
            };
            if *new != *old {
                self.put_brick(key, new);
                changed = area;
            }
        }
        changed
    }

    /// Whether any block in or close to a chunk-sized `area` is edited.
    pub fn is_near(&self, area: BlockBox) -> bool {
        self.bricks_in(area).next().is_some()
    }

    /// Writes the edits that are in `bounds` over `grid`.
    pub fn apply(&self, grid: &mut Grid, bounds: BlockBox) {
        for (brick, part) in self.bricks_in(grid.area().intersection(bounds)) {
            for (x, z) in part.columns() {
                let edited = &brick[block_index(ivec3(x, part.min.y, z))..];
                let edited = &edited[..part.size().y as usize];
                if edited.iter().all(|value| *value == UNEDITED) {
                    continue;
                }
                for (index, value) in (grid.index_of(ivec3(x, part.min.y, z))..).zip(edited) {
                    voxel_of(*value)
                        .into_iter()
                        .for_each(|it| grid.set_at(index, it));
                }
            }
        }
    }

    #[inline]
    fn brick(&self, key: IVec3) -> Option<&Brick> {
        self.cells.get(cell_of(key).into())?.bricks[brick_index(key)].as_deref()
    }

    /// Each edited brick that overlaps `area`, with the overlap.
    fn bricks_in(&self, area: BlockBox) -> impl Iterator<Item = (&Brick, BlockBox)> {
        let keys = area.cubes(CELL_SIDE).positions();
        let cells = keys.filter_map(|key| Some((key, self.cells.get(key.into())?)));
        cells.flat_map(move |(key, cell)| {
            let bricks = BlockBox::cube(key, CELL_SIDE)
                .intersection(area)
                .cubes(BRICK_SIDE);
            bricks.positions().filter_map(move |key| {
                let brick = cell.bricks[brick_index(key)].as_deref()?;
                Some((brick, BlockBox::cube(key, BRICK_SIDE).intersection(area)))
            })
        })
    }

    fn put_brick(&mut self, key: IVec3, brick: Arc<Brick>) {
        self.cells.get_or_add(cell_of(key).into()).bricks[brick_index(key)] = Some(brick);
    }
}

#[inline]
fn brick_of(position: IVec3) -> IVec3 {
    position >> BRICK_SIDE.ilog2()
}

#[inline]
fn cell_of(brick: IVec3) -> IVec3 {
    brick >> (CELL_SIDE / BRICK_SIDE).ilog2()
}

/// The key of the cell that holds a block.
#[inline]
pub fn cell_holding(position: IVec3) -> IVec3 {
    position >> CELL_SIDE.ilog2()
}
