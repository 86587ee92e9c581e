//! Blocks that replace generated ones, kept in cells whose size no setting changes.

mod blob;
mod cell;
mod shape;
mod shared;

use std::sync::Arc;

pub use blob::{BLOB_VERSION, BlobError, MAX_BLOB_BYTES};
pub use cell::Cell;
use glam::{IVec3, ivec3};
use rustc_hash::FxHashMap;
pub use shape::Shape;

use self::cell::{BRICK_SIDE, BRICK_VOLUME, Brick, UNEDITED, block_index, brick_index};
use crate::{Block, BlockBox, Grid, MAX_BLOCK};

/// Cell (x, y, z) holds the blocks from this many times that position.
pub const CELL_SIDE: i32 = 32;

/// The most blocks in the box around one edit, with its sides moved out to multiples of 8. Any
/// cube of 312 blocks a side fits.
pub const MAX_EDIT_VOLUME: u64 = 1 << 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EditError {
    #[error("a block's id must be from 0 to {MAX_BLOCK}, but is {0}")]
    BadBlock(i64),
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

/// A clone is a snapshot that costs one pointer: the two share all that neither has changed since.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    cells: Arc<FxHashMap<IVec3, Arc<Cell>>>,
    revision: u64,
}

impl Edits {
    pub fn get(&self, position: IVec3) -> Option<Block> {
        let brick = self.brick(position.div_euclid(IVec3::splat(BRICK_SIDE)))?;
        Some(brick[block_index(position)]).filter(|block| *block != UNEDITED)
    }

    /// Sets the blocks of `shape` that are in `bounds`, or with no `block`, forgets their edits.
    /// Returns a box around them, which is empty if every edit was already so.
    pub fn fill(
        &mut self,
        shape: Shape,
        block: Option<Block>,
        bounds: BlockBox,
    ) -> Result<BlockBox, EditError> {
        let value = block.map_or(Ok(UNEDITED), |block| block_id(block.into()))?;
        let area = shape.bounds()?.intersection(bounds);
        let bricks = area.cubes(BRICK_SIDE);
        let volume = bricks.volume().saturating_mul(BRICK_VOLUME as u64);
        if volume > MAX_EDIT_VOLUME {
            return Err(EditError::TooLarge(volume));
        }
        let (before, mut whole) = (self.revision, None);
        for key in bricks.positions() {
            let cube = BlockBox::cube(key, BRICK_SIDE);
            let part = cube.intersection(area);
            let old = self.brick(key).unwrap_or(&[UNEDITED; BRICK_VOLUME]);
            let new = if part == cube && shape.covers(cube) {
                whole
                    .get_or_insert_with(|| Arc::new([value; BRICK_VOLUME]))
                    .clone()
            } else if shape.touches(part) {
                let mut brick = *old;
                let inside = part
                    .positions()
                    .filter(|position| shape.contains(*position));
                inside.for_each(|position| brick[block_index(position)] = value);
                Arc::new(brick)
            } else {
                continue;
            };
            if *new != *old {
                self.put_brick(key, new);
            }
        }
        Ok(if self.revision == before {
            BlockBox::default()
        } else {
            area
        })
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
                for (block, &edit) in grid.column_mut(x, z, part.heights()).iter_mut().zip(edited) {
                    *block = if edit == UNEDITED { *block } else { edit };
                }
            }
        }
    }

    /// Grows with every change. Note it when a save starts, to ask what has changed since.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The cells changed after `revision`, emptied ones included, in a fixed order. 0 gives all.
    pub fn cells_changed_since(&self, revision: u64) -> Vec<IVec3> {
        let changed = self
            .cells
            .iter()
            .filter(|(_, cell)| cell.revision > revision);
        let mut keys: Vec<IVec3> = changed.map(|(key, _)| *key).collect();
        keys.sort_unstable_by_key(|key| key.to_array());
        keys
    }

    /// The cells that hold edits, in no useful order.
    pub fn cells(&self) -> impl Iterator<Item = IVec3> {
        self.cells
            .iter()
            .filter(|(_, cell)| !cell.is_empty())
            .map(|(key, _)| *key)
    }

    /// A cell's edits as bytes; `None` if it has none.
    pub fn encode_cell(&self, key: IVec3) -> Option<Vec<u8>> {
        self.cells
            .get(&key)
            .filter(|cell| !cell.is_empty())
            .map(|cell| blob::encode(cell))
    }

    /// Replaces a cell's edits with those in `bytes`. On an error, nothing changes.
    pub fn decode_cell(&mut self, key: IVec3, bytes: &[u8]) -> Result<(), BlobError> {
        let bricks = Cell::from_bytes(key, bytes)?.bricks;
        self.change_cell(key).bricks = bricks;
        Ok(())
    }

    /// Makes a cell as it is in an earlier snapshot, for undoing.
    pub fn restore_cell(&mut self, key: IVec3, earlier: &Edits) {
        let cell = earlier.cells.get(&key).cloned().unwrap_or_default();
        self.change_cell(key).bricks = cell.bricks.clone();
    }

    fn brick(&self, key: IVec3) -> Option<&Brick> {
        self.cells.get(&cell_of(key))?.bricks[brick_index(key)].as_deref()
    }

    /// Each edited brick that overlaps `area`, with the overlap.
    fn bricks_in(&self, area: BlockBox) -> impl Iterator<Item = (&Brick, BlockBox)> {
        let keys = area.cubes(CELL_SIDE).positions();
        let cells = keys.filter_map(|key| Some((key, self.cells.get(&key)?)));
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
        let kept = Some(brick).filter(|brick| **brick != [UNEDITED; BRICK_VOLUME]);
        self.change_cell(cell_of(key)).bricks[brick_index(key)] = kept;
    }

    fn change_cell(&mut self, key: IVec3) -> &mut Cell {
        self.revision += 1;
        let cell = Arc::make_mut(Arc::make_mut(&mut self.cells).entry(key).or_default());
        cell.revision = self.revision;
        cell
    }
}

fn cell_of(brick: IVec3) -> IVec3 {
    brick.div_euclid(IVec3::splat(CELL_SIDE / BRICK_SIDE))
}
