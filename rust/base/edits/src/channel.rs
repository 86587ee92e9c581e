//! One kind of edit, in a map that is cheap to copy.

use std::any::Any;
use std::sync::Arc;

use imbl::GenericHashMap;
use imbl::shared_ptr::DefaultSharedPtr;
use rustc_hash::FxBuildHasher;

/// The edits of one channel within one cube of the world.
pub trait Cell: Clone + Send + Sync + 'static {
    /// Says where a world has changed.
    type Change;
    /// Saves and scenes know the channel by this, so it never changes.
    const CHANNEL: &str;

    fn is_empty(&self) -> bool;
    fn encode(&self) -> Vec<u8>;
    /// The bytes may come from a stranger.
    fn decode(place: [i32; 3], bytes: &[u8]) -> Result<Self, String>;
    /// What changes when the cell at `place` goes from `old` to `new`.
    fn change(place: [i32; 3], old: Option<&Self>, new: Option<&Self>) -> Option<Self::Change>;
}

/// A clone is a snapshot. An edit after it copies only the path to one cell, however many there are.
///
/// No cell is empty, and a cell's pointer changes whenever the cell does.
#[derive(Clone, Debug)]
pub struct Channel<C>(GenericHashMap<[i32; 3], Arc<C>, FxBuildHasher, DefaultSharedPtr>);

impl<C> Default for Channel<C> {
    fn default() -> Self {
        Self(GenericHashMap::default())
    }
}

impl<C: Cell> Channel<C> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(&self, place: [i32; 3]) -> Option<&C> {
        // Most channels are empty, and the map would hash first.
        if self.is_empty() {
            return None;
        }
        self.0.get(&place).map(Arc::as_ref)
    }

    /// In no useful order.
    pub fn iter(&self) -> impl Iterator<Item = ([i32; 3], &Arc<C>)> {
        self.0.iter().map(|(place, cell)| (*place, cell))
    }

    /// Replaces a cell, and returns the one that was there.
    pub fn put(&mut self, place: [i32; 3], cell: Option<Arc<C>>) -> Option<Arc<C>> {
        match cell.filter(|cell| !cell.is_empty()) {
            Some(cell) => self.0.insert(place, cell),
            None => self.0.remove(&place),
        }
    }

    /// The caller must not leave it empty.
    pub fn get_or_add(&mut self, place: [i32; 3]) -> &mut C
    where
        C: Default,
    {
        Arc::make_mut(self.0.entry(place).or_default())
    }
}

/// A [`Cell`] of any channel.
pub trait AnyCell: Any + Send + Sync {
    fn to_blob(&self) -> Vec<u8>;
}

impl<C: Cell> AnyCell for C {
    fn to_blob(&self) -> Vec<u8> {
        self.encode()
    }
}

/// A [`Channel`] of any kind of cell, in a world whose changes are a `Change`.
pub trait AnyChannel<Change> {
    fn name(&self) -> &'static str;
    fn cells(&self) -> Vec<([i32; 3], Arc<dyn AnyCell>)>;
    fn decode(&self, place: [i32; 3], bytes: &[u8]) -> Result<Arc<dyn AnyCell>, String>;
    /// `cell` must come from a channel of the same name.
    fn replace(&mut self, place: [i32; 3], cell: Option<Arc<dyn AnyCell>>) -> Option<Change>;
}

impl<C: Cell> AnyChannel<C::Change> for Channel<C> {
    fn name(&self) -> &'static str {
        C::CHANNEL
    }

    fn cells(&self) -> Vec<([i32; 3], Arc<dyn AnyCell>)> {
        Vec::from_iter(self.iter().map(|(place, cell)| (place, cell.clone() as _)))
    }

    fn decode(&self, place: [i32; 3], bytes: &[u8]) -> Result<Arc<dyn AnyCell>, String> {
        Ok(Arc::new(C::decode(place, bytes)?))
    }

    fn replace(&mut self, place: [i32; 3], cell: Option<Arc<dyn AnyCell>>) -> Option<C::Change> {
        let cell = cell.map(|cell| (cell as Arc<dyn Any + Send + Sync>).downcast::<C>());
        let cell = cell.transpose().expect("a name has one kind of cell");
        let old = self.put(place, cell.clone());
        C::change(place, old.as_deref(), cell.as_deref())
    }
}
