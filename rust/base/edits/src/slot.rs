//! A channel's hold on one cell, which is in memory or in a [`Spill`](crate::Spill).

use std::sync::{Arc, OnceLock, Weak};

use crate::spill::Record;
use crate::{AnyCell, Cell};

#[derive(Clone, Debug)]
pub enum Slot<C> {
    Here(Arc<C>),
    Away(Arc<Away<C>>),
}

#[derive(Debug)]
pub struct Away<C> {
    pub record: Arc<Record>,
    /// The cell that left, so that older snapshots are known to hold the same.
    pub was: Weak<C>,
    /// Filled by the first reader, on any thread. `None` inside if the file failed.
    pub loaded: OnceLock<Option<Arc<C>>>,
}

impl<C: Cell> Slot<C> {
    pub fn away(record: Arc<Record>, was: Weak<C>) -> Self {
        let loaded = OnceLock::new();
        Self::Away(Arc::new(Away {
            record,
            was,
            loaded,
        }))
    }

    /// Brings the cell back into memory if need be, and keeps it there.
    #[inline]
    pub fn get(&self, place: [i32; 3]) -> Option<&Arc<C>> {
        match self {
            Self::Here(cell) => Some(cell),
            Self::Away(away) => {
                let load = || away.was.upgrade().or_else(|| load(&away.record, place));
                away.loaded.get_or_init(load).as_ref()
            }
        }
    }

    /// Reads nothing.
    pub fn handle(&self) -> Arc<dyn AnyCell> {
        match self {
            Self::Here(cell) => cell.clone(),
            Self::Away(away) => away.record.clone(),
        }
    }
}

#[cold]
pub fn load<C: Cell>(record: &Record, place: [i32; 3]) -> Option<Arc<C>> {
    let cell = C::decode(place, &record.to_blob().ok()?);
    cell.map_err(|cause| record.fail(&cause)).ok().map(Arc::new)
}

/// Equal slots surely hold the same cell. Others nearly always differ.
impl<C> PartialEq for Slot<C> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Here(a), Self::Here(b)) => Arc::ptr_eq(a, b),
            (Self::Away(a), Self::Away(b)) => Arc::ptr_eq(&a.record, &b.record),
            (Self::Here(cell), Self::Away(away)) | (Self::Away(away), Self::Here(cell)) => {
                away.was.as_ptr() == Arc::as_ptr(cell)
            }
        }
    }
}
