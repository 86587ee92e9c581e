//! Sparse edits on top of what is generated: heights, painted surfaces, plants, felled trees, digs and holes.
//!
//! [`GroundEdits`] holds one layer of them, in [`Cell`]s. A [`Brush`] changes them, and
//! [`Terrain::with_edits`](crate::Terrain::with_edits) gives the world that it leads to.

mod blob;
mod brush;
mod cell;
mod describing;
mod diff;
mod edited_area;
mod holes;
mod instance;
mod sample;
mod tools;
pub mod volume;

use std::sync::Arc;

use worldloom_edits::{AnyChannel, Channel};

pub use blob::BlobError;
pub use brush::{Brush, MAX_RADIUS, check};
pub use cell::{CELL_SIDE, Cell};
pub use edited_area::{Change, EditedArea};
pub use holes::HoleCell;
pub use instance::InstanceId;
pub use tools::{Tool, check_name, distinct};

/// One layer of edits. A clone is a snapshot that costs one pointer.
#[derive(Clone, Debug, Default)]
pub struct GroundEdits {
    cells: Channel<Cell>,
    pub volume: Channel<volume::VolumeCell>,
    holes: Channel<HoleCell>,
    pub objects: worldloom_objects::Ledger<EditedArea>,
}

impl GroundEdits {
    /// Whether the ground and its plants are as they were generated.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.is_heightfield()
    }

    /// Whether it has no digs, fills or holes.
    pub fn is_heightfield(&self) -> bool {
        self.volume.is_empty() && self.holes.is_empty()
    }

    /// In no useful order. A cell's pointer changes whenever the cell does.
    pub fn cells(&self) -> impl Iterator<Item = ([i32; 2], Arc<Cell>)> {
        self.cells
            .iter()
            .map(|([x, _, z], cell)| ([x, z], cell.clone()))
    }

    /// Replaces a cell, and returns the one that was there.
    pub fn put(&mut self, [x, z]: [i32; 2], cell: Option<Arc<Cell>>) -> Option<Arc<Cell>> {
        self.cells.put([x, 0, z], cell)
    }

    pub fn is_felled(&self, id: InstanceId) -> bool {
        let (key, place) = cell::place_of(id);
        self.get(key)
            .is_some_and(|cell| cell.felled.contains(&place))
    }

    /// Returns where the world has changed, if it has.
    pub fn set_felled(&mut self, id: InstanceId, is_felled: bool) -> Option<EditedArea> {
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
        Some(EditedArea {
            area: id.area(),
            change: Change::Instances,
        })
    }

    /// In no useful order.
    pub fn felled(&self) -> impl Iterator<Item = InstanceId> {
        let cells = self.cells.iter();
        cells.flat_map(|([x, _, z], cell)| {
            cell.felled
                .iter()
                .map(move |place| cell::id_at([x, z], *place))
        })
    }

    fn get(&self, [x, z]: [i32; 2]) -> Option<&Cell> {
        self.cells.get([x, 0, z])
    }
}

impl worldloom_edits::Edits for GroundEdits {
    type Change = EditedArea;

    fn channels(&self) -> Vec<&dyn AnyChannel<EditedArea>> {
        vec![&self.cells, &self.objects, &self.volume, &self.holes]
    }

    fn channels_mut(&mut self) -> Vec<&mut dyn AnyChannel<EditedArea>> {
        vec![
            &mut self.cells,
            &mut self.objects,
            &mut self.volume,
            &mut self.holes,
        ]
    }
}
