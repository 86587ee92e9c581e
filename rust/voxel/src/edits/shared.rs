//! Edits as saves and scenes hold them: cells behind shared pointers, which change when the cell does.

use std::sync::Arc;

use glam::IVec3;

use super::cell::{BRICK_SIDE, brick_index};
use super::{BlobError, CELL_SIDE, Cell, Edits, blob};
use crate::{BlockBox, MAX_COORDINATE};

impl Edits {
    /// The cells that hold edits, in no useful order.
    pub fn cells(&self) -> impl Iterator<Item = (IVec3, &Arc<Cell>)> {
        self.cells.iter().map(|(key, cell)| (*key, cell))
    }

    /// Replaces a cell, and returns the one that was there.
    pub fn put(&mut self, key: IVec3, cell: Option<Arc<Cell>>) -> Option<Arc<Cell>> {
        let cells = Arc::make_mut(&mut self.cells);
        let Some(cell) = cell.filter(|cell| !cell.is_empty()) else {
            return cells.remove(&key);
        };
        cells.insert(key, cell)
    }
}

impl Cell {
    pub fn to_bytes(&self) -> Vec<u8> {
        blob::encode(self)
    }

    pub fn from_bytes(key: IVec3, bytes: &[u8]) -> Result<Self, BlobError> {
        let limit = IVec3::splat(MAX_COORDINATE / CELL_SIDE);
        if !BlockBox::new(-limit, limit).contains(key) {
            return Err(BlobError::Damaged("they lie outside the world"));
        }
        blob::decode(bytes)
    }

    /// A box around the blocks that change when the cell at `key` goes from `old` to `new`.
    pub fn difference(key: IVec3, old: Option<&Cell>, new: Option<&Cell>) -> Option<BlockBox> {
        let differs = |brick: &IVec3| {
            let [old, new] = [old, new].map(|cell| cell?.bricks[brick_index(*brick)].as_ref());
            old != new
        };
        let bricks = BlockBox::cube(key, CELL_SIDE).cubes(BRICK_SIDE).positions();
        let changed = bricks.filter(differs);
        changed
            .map(|brick| BlockBox::cube(brick, BRICK_SIDE))
            .reduce(BlockBox::union)
    }
}
