//! All the channels of one world.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{AnyCell, AnyChannel, Key};

pub type Cells = BTreeMap<Key, Arc<dyn AnyCell>>;

/// Says where a world has changed.
pub trait Change: Copy + 'static {
    /// One that holds both.
    fn merged(self, other: Self) -> Self;
}

/// For a world that need not know.
impl Change for () {
    fn merged(self, (): Self) {}
}

/// One layer of a world's edits. A clone is a snapshot.
pub trait Edits: Clone + Default + 'static {
    type Change: Change;

    fn channels(&self) -> Vec<&dyn AnyChannel<Self::Change>>;
    fn channels_mut(&mut self) -> Vec<&mut dyn AnyChannel<Self::Change>>;

    fn all_cells(&self) -> Cells {
        let keyed = self.channels().into_iter().flat_map(|channel| {
            let cells = channel.cells().into_iter();
            cells.map(move |(place, cell)| (Key::new(channel.name(), place), cell))
        });
        keyed.collect()
    }

    /// It may also say so of cells that have been put back as they were.
    fn has_changed_since(&self, earlier: &Self) -> bool {
        let mut pairs = self.channels().into_iter().zip(earlier.channels());
        pairs.any(|(now, earlier)| !now.changed_since(earlier).is_empty())
    }

    fn channel(&self, name: &str) -> Result<&dyn AnyChannel<Self::Change>, String> {
        let found = self.channels().into_iter().find(|it| it.name() == name);
        found.ok_or_else(|| "this node does not know that kind of data".into())
    }

    /// Puts in each cell, or removes it, and returns what that changes.
    fn replace(
        &mut self,
        cells: impl IntoIterator<Item = (Key, Option<Arc<dyn AnyCell>>)>,
    ) -> Vec<Self::Change> {
        let mut channels = self.channels_mut();
        let replace = |(key, cell): (Key, _)| {
            let channel = channels.iter_mut().find(|it| it.name() == key.kind)?;
            channel.replace(key.cell, cell)
        };
        cells.into_iter().filter_map(replace).collect()
    }

    /// Makes `cells` the only ones, and returns what that changes.
    fn replace_all(&mut self, cells: Cells) -> Vec<Self::Change> {
        let mut all = BTreeMap::from_iter(self.all_cells().into_keys().map(|key| (key, None)));
        all.extend(cells.into_iter().map(|(key, cell)| (key, Some(cell))));
        self.replace(all)
    }
}
