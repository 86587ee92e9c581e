//! What a game has done to one object, and to those of one cell.

use std::marker::PhantomData;
use std::sync::Arc;

use imbl::OrdMap;
use imbl::ordmap::DiffItem;
use worldloom_edits::{Bounds, Description};

use crate::{KindKey, ObjectId, Pose, blob, diff};

pub const MAX_STATE_BYTES: usize = 1 << 16;
/// The most that the records of one cell may take in a save.
pub(crate) const MAX_CELL_BYTES: usize = 1 << 22;

/// A record is in the [home](ObjectId::home) of its object. If the object stands in another cell,
/// that has a copy of its placement, so that it can be found from there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// Only the game looks inside.
    pub state: Vec<u8>,
    pub is_removed: bool,
    /// For a door that has been moved.
    pub is_open: Option<bool>,
    /// For an object that has been placed or moved.
    pub placement: Option<Placement>,
}

#[derive(Clone, Debug)]
pub struct Placement {
    pub kind: KindKey,
    pub pose: Pose,
    /// Whether a game placed it, so that nothing is left once it is removed.
    pub is_placed: bool,
    /// The file of the scene that `kind` stands for. It is saved, but never sent.
    pub path: Option<Arc<str>>,
}

/// Peers agree on all but the path, to the bit.
impl PartialEq for Placement {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.pose.bits(), self.is_placed)
            == (other.kind, other.pose.bits(), other.is_placed)
    }
}

/// The records of one cell. A clone costs one pointer.
#[derive(Clone, Debug, Default)]
pub struct Records {
    all: OrdMap<ObjectId, Arc<Record>>,
    bytes: usize,
}

impl Records {
    pub fn get(&self, id: ObjectId) -> Option<&Arc<Record>> {
        self.all.get(&id)
    }

    /// In the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (ObjectId, &Arc<Record>)> {
        self.all.iter().map(|(id, record)| (*id, record))
    }

    pub(crate) fn ids_changed_since(&self, old: &Self) -> Vec<ObjectId> {
        Vec::from_iter(old.all.diff(&self.all).map(|item| match item {
            DiffItem::Add(id, _) | DiffItem::Remove(id, _) => *id,
            DiffItem::Update { new: (id, _), .. } => *id,
        }))
    }

    /// Returns false, and changes nothing, if the cell would take too much room.
    #[must_use]
    pub(crate) fn put(&mut self, id: ObjectId, record: Option<Arc<Record>>) -> bool {
        let size = |record: Option<&Arc<Record>>| record.map_or(0, |it| blob::greatest_size(it));
        let bytes = self.bytes - size(self.get(id)) + size(record.as_ref());
        if bytes > MAX_CELL_BYTES {
            return false;
        }
        self.bytes = bytes;
        match record {
            Some(record) => self.all.insert(id, record),
            None => self.all.remove(&id),
        };
        true
    }
}

/// [`Records`] among the edits of a world whose changes are a `Change`.
#[derive(Debug)]
pub struct RecordsCell<Change>(pub Records, PhantomData<fn() -> Change>);

impl<Change> From<Records> for RecordsCell<Change> {
    fn from(records: Records) -> Self {
        Self(records, PhantomData)
    }
}

impl<Change> Clone for RecordsCell<Change> {
    fn clone(&self) -> Self {
        self.0.clone().into()
    }
}

impl<Change: 'static> worldloom_edits::Cell for RecordsCell<Change> {
    type Change = Change;
    const CHANNEL: &str = "objects";

    fn is_empty(&self) -> bool {
        self.0.all.is_empty()
    }

    fn encode(&self) -> Vec<u8> {
        blob::encode(&self.0)
    }

    fn decode(place: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        blob::decode(place, bytes).map(Self::from)
    }

    /// No ground or block changes with them. Whatever shows objects looks at their cells.
    fn change(_: [i32; 3], _: Option<&Self>, _: Option<&Self>) -> Option<Change> {
        None
    }

    fn diff(old: Option<&Self>, new: Option<&Self>) -> Vec<u8> {
        diff::between(old.map(|it| &it.0), new.map(|it| &it.0))
    }

    fn patch(place: [i32; 3], cell: Option<&Self>, bytes: &[u8]) -> Result<Option<Self>, String> {
        let records = diff::apply(blob::cell_of(place)?, cell.map(|it| &it.0), bytes)?;
        Ok(Some(records.into()))
    }

    fn describe(
        [x, _, z]: [i32; 3],
        old: Option<&Self>,
        new: Option<&Self>,
        unit: f64,
    ) -> Vec<Description> {
        diff::describe([x, z], [old, new].map(|cell| cell.map(|it| &it.0)), unit)
    }

    fn bounds([x, _, z]: [i32; 3], unit: f64) -> Bounds {
        diff::bounds([x, z], unit)
    }

    fn weight(&self) -> usize {
        /// The least that a map takes.
        const MAP_BYTES: usize = 512;
        MAP_BYTES + self.0.bytes + self.0.all.len() * size_of::<Record>()
    }
}
