//! The edits in one cube of the world.

use std::sync::Arc;

use glam::IVec3;

use super::CELL_SIDE;
use crate::{Block, Voxel};

/// One edit, as blobs hold it too: the block's id plus 1, and its state from bit 16 up.
pub type Value = u32;

pub const UNEDITED: Value = 0;

#[inline]
pub fn value_of(voxel: Voxel) -> Value {
    (Value::from(voxel.block) + 1) | Value::from(voxel.state) << 16
}

#[inline]
pub fn voxel_of(value: Value) -> Option<Voxel> {
    (value != UNEDITED).then(|| Voxel::new((value as Block).wrapping_sub(1), (value >> 16) as u8))
}

/// A number from a stranger.
pub fn checked_value(number: u64) -> Option<Value> {
    (number == 0 || (number < 1 << 24 && number as Block != 0)).then_some(number as Value)
}

pub const BRICK_SIDE: i32 = 8;
pub const BRICK_VOLUME: usize = BRICK_SIDE.pow(3) as usize;
const BRICKS_ACROSS: i32 = CELL_SIDE / BRICK_SIDE;
pub const BRICK_COUNT: usize = BRICKS_ACROSS.pow(3) as usize;

pub type Brick = [Value; BRICK_VOLUME];

pub const BLANK: &Brick = &[UNEDITED; BRICK_VOLUME];

/// Split into bricks, so that one edit takes two kilobytes, and changing a shared cell copies no more.
#[derive(Clone, Debug)]
pub struct Cell {
    pub bricks: [Option<Arc<Brick>>; BRICK_COUNT],
}

impl Default for Cell {
    fn default() -> Self {
        Self {
            bricks: [const { None }; BRICK_COUNT],
        }
    }
}

/// The index in its cell of the brick with this key.
#[inline]
pub fn brick_index(key: IVec3) -> usize {
    wrapped_index(key, BRICKS_ACROSS)
}

/// The index in its brick of the block at this position.
#[inline]
pub fn block_index(position: IVec3) -> usize {
    wrapped_index(position, BRICK_SIDE)
}

/// Where a block lies in its cell, given its place among all of the cell's, brick after brick.
pub fn position_in_cell(index: usize) -> IVec3 {
    let unwrapped = |index: usize, side: i32| {
        let index = index as i32;
        IVec3::new(index / side % side, index % side, index / (side * side))
    };
    unwrapped(index / BRICK_VOLUME, BRICKS_ACROSS) * BRICK_SIDE
        + unwrapped(index % BRICK_VOLUME, BRICK_SIDE)
}

#[inline]
fn wrapped_index(position: IVec3, side: i32) -> usize {
    let local = position & (side - 1);
    ((local.z * side + local.x) * side + local.y) as usize
}
