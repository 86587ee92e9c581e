//! Sparse edits on top of what is generated: heights, painted surfaces, plants and felled trees.
//!
//! A [`Sheet`] holds one layer of them, in [`Cell`]s. A [`Brush`] changes a sheet, and
//! [`Terrain::with_edits`](crate::Terrain::with_edits) gives the world that it leads to.

mod blob;
mod brush;
mod cell;
mod region;
mod sample;
mod tools;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::scatter::InstanceId;
pub use blob::BlobError;
pub use brush::{Brush, MAX_RADIUS};
pub use cell::{CELL_SIDE, Cell};
pub use region::{Change, Region};
pub use tools::Tool;

/// No edit is farther from the origin along x or z. Instances' ids reach a little farther.
const MAX_POSITION: f64 = 1e8;

/// One layer of edits. A clone is a snapshot that costs one pointer.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    /// None of them is empty.
    cells: Arc<FxHashMap<[i32; 2], Arc<Cell>>>,
}

impl Sheet {
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// In no useful order. A cell's pointer changes whenever the cell does.
    pub fn cells(&self) -> impl Iterator<Item = ([i32; 2], Arc<Cell>)> {
        self.cells.iter().map(|(key, cell)| (*key, cell.clone()))
    }

    /// Replaces a cell, and returns the one that was there.
    pub fn put(&mut self, key: [i32; 2], cell: Option<Arc<Cell>>) -> Option<Arc<Cell>> {
        let cells = Arc::make_mut(&mut self.cells);
        match cell.filter(|cell| !cell.is_empty()) {
            Some(cell) => cells.insert(key, cell),
            None => cells.remove(&key),
        }
    }

    pub fn is_felled(&self, id: InstanceId) -> bool {
        let (key, place) = cell::place_of(id);
        self.get(key)
            .is_some_and(|cell| cell.felled.contains(&place))
    }

    /// Returns where the world has changed, if it has.
    pub fn set_felled(&mut self, id: InstanceId, is_felled: bool) -> Option<Region> {
        let (key, place) = cell::place_of(id);
        if self.is_felled(id) == is_felled || !cell::is_in_reach(key) {
            return None;
        }
        let mut cell = self.get(key).cloned().unwrap_or_default();
        match is_felled {
            true => cell.felled.insert(place),
            false => cell.felled.remove(&place),
        };
        self.put(key, Some(Arc::new(cell)));
        Some(Region {
            area: id.area(),
            change: Change::Instances,
        })
    }

    /// In no useful order.
    pub fn felled(&self) -> impl Iterator<Item = InstanceId> {
        let cells = self.cells.iter();
        cells.flat_map(|(key, cell)| cell.felled.iter().map(|place| cell::id_at(*key, *place)))
    }

    fn get(&self, key: [i32; 2]) -> Option<&Cell> {
        self.cells.get(&key).map(Arc::as_ref)
    }
}
