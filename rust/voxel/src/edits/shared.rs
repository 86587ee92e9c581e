//! Edits as a save holds them: cells behind shared pointers, which change when the cell does.

use std::sync::Arc;

use glam::IVec3;

use super::{BlobError, CELL_SIDE, Cell, Edits, blob};
use crate::{BlockBox, MAX_COORDINATE};

impl Edits {
    /// The cells that hold edits, in no useful order.
    pub fn shared_cells(&self) -> impl Iterator<Item = (IVec3, Arc<Cell>)> {
        let edited = self.cells.iter().filter(|(_, cell)| !cell.is_empty());
        edited.map(|(key, cell)| (*key, cell.clone()))
    }

    pub fn from_shared(cells: impl Iterator<Item = (IVec3, Arc<Cell>)>) -> Self {
        Self {
            cells: Arc::new(cells.collect()),
            ..Self::default()
        }
    }

    /// The blocks of each cell that holds edits.
    pub fn cell_areas(&self) -> impl Iterator<Item = BlockBox> {
        self.cells().map(|key| BlockBox::cube(key, CELL_SIDE))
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
}
