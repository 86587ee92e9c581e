//! Blocks that replace generated ones, kept in cells whose size no setting changes.

mod blob;
mod cell;
mod diff;
mod shape;
mod shared;

use std::sync::Arc;

pub use blob::{BLOB_VERSION, BlobError, MAX_BLOB_BYTES};
pub use cell::Cell;
use glam::{IVec3, ivec3};
pub use shape::Shape;
use worldloom_edits::Channel;

use self::cell::{BRICK_SIDE, BRICK_VOLUME, Brick, UNEDITED, block_index, brick_index};
use crate::{AIR, Block, BlockBox, Grid, MAX_BLOCK};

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
    cells: Channel<Cell>,
    pub objects: worldloom_objects::Ledger<BlockBox>,
}

impl Edits {
    pub fn get(&self, position: IVec3) -> Option<Block> {
        let brick = self.brick(position.div_euclid(IVec3::splat(BRICK_SIDE)))?;
        Some(brick[block_index(position)]).filter(|block| *block != UNEDITED)
    }

    /// Sets the blocks of `shape` that are in `area`, which is its [`area_within`](Shape::area_within)
    /// the world. With a `canvas`, those that are air in it are left out. Returns `area`, or an
    /// empty box if every edit was already so.
    pub(crate) fn fill(
        &mut self,
        shape: Shape,
        area: BlockBox,
        value: Block,
        canvas: Option<&Grid>,
    ) -> BlockBox {
        let (mut changed, mut whole) = (BlockBox::default(), None);
        for key in area.cubes(BRICK_SIDE).positions() {
            let cube = BlockBox::cube(key, BRICK_SIDE);
            let part = cube.intersection(area);
            let old = self.brick(key).unwrap_or(&[UNEDITED; BRICK_VOLUME]);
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
                for (block, &edit) in grid.column_mut(x, z, part.heights()).iter_mut().zip(edited) {
                    *block = if edit == UNEDITED { *block } else { edit };
                }
            }
        }
    }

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

fn cell_of(brick: IVec3) -> IVec3 {
    brick.div_euclid(IVec3::splat(CELL_SIDE / BRICK_SIDE))
}
