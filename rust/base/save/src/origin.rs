//! What is known of the save that a world was last loaded from or written to.

use std::collections::BTreeMap;
use std::sync::Arc;

use worldloom_edits::{AnyCell, SavedCells};

use crate::blob::{Blob, Key};
use crate::folder::Fingerprint;

/// Only a load or a save that succeeded changes it, so a failure forgets no edit.
#[derive(Default)]
pub struct Origin {
    pub fingerprint: Option<Fingerprint>,
    pub revision: Option<u64>,
    /// The digest of `world.json`.
    pub world: Option<u32>,
    pub is_store_damaged: bool,
    pub saved: BTreeMap<Key, Identity>,
    /// Blobs that did not load. They keep their keys for as long as no edit needs them, since
    /// another release of the game may read them.
    pub unread: Vec<Blob>,
    /// Unread blobs that gave way to an edit.
    pub kept: Vec<Blob>,
}

impl SavedCells for Origin {
    fn has(&self, key: &Key, cell: &Arc<dyn AnyCell>) -> bool {
        self.saved.get(key).is_some_and(|saved| saved.is(cell))
    }

    fn rename(&mut self, key: &Key, cell: &Arc<dyn AnyCell>) {
        self.saved.insert(key.clone(), Identity::of(cell));
    }
}

/// Tells whether a value is still the one that was saved, without keeping it alive.
///
/// While the weak pointer exists, the address is not reused, [`Arc::get_mut`] refuses, and
/// [`Arc::make_mut`] moves the value elsewhere. So the same address means the same value.
pub struct Identity {
    address: usize,
    _weak: Box<dyn Send + Sync>,
}

impl Identity {
    pub fn of<T: Send + Sync + ?Sized + 'static>(value: &Arc<T>) -> Self {
        Self {
            address: Arc::as_ptr(value).addr(),
            _weak: Box::new(Arc::downgrade(value)),
        }
    }

    pub fn is<T: ?Sized>(&self, value: &Arc<T>) -> bool {
        self.address == Arc::as_ptr(value).addr()
    }
}
