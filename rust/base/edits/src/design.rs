//! Edits as a scene stores them, and the patches that undo and redo a stroke.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{AnyCell, Cells, Edits, Key, bundle};

/// The stored form of one layer of edits, as of the last stroke.
#[derive(Default)]
pub struct Design(BTreeMap<Key, Encoded>);

/// Patches for [`Design::apply`].
pub struct Stroke {
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

/// A cell with its bytes, so that a stroke encodes only what it touched.
struct Encoded {
    cell: Arc<dyn AnyCell>,
    bytes: Vec<u8>,
}

/// `None` for a cell with no edits.
type Patch = Vec<(Key, Option<Encoded>)>;

impl Design {
    /// Reads what [`to_bytes`](Self::to_bytes) gave, for edits of the kind `E`.
    pub fn from_bytes<E: Edits>(bytes: &[u8]) -> Result<Self, String> {
        let mut design = Self::default();
        design.store(read(&E::default(), bytes)?);
        Ok(design)
    }

    /// `None` while there are no edits.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        (!self.0.is_empty()).then(|| self.pack(self.0.keys()))
    }

    pub fn cells(&self) -> Cells {
        let cells = self
            .0
            .iter()
            .map(|(key, it)| (key.clone(), it.cell.clone()));
        cells.collect()
    }

    /// Catches up with `edits`. Gives `None` if they have not changed.
    pub fn commit(&mut self, edits: &impl Edits) -> Option<Stroke> {
        let cells = edits.all_cells();
        let gone = self.0.keys().filter(|key| !cells.contains_key(key));
        let mut patch: Patch = gone.map(|key| (key.clone(), None)).collect();
        for (key, cell) in cells {
            if !(self.0.get(&key)).is_some_and(|old| Arc::ptr_eq(&old.cell, &cell)) {
                // A designer's cells never leave memory, so this does not fail.
                let bytes = cell.to_blob().ok()?;
                if bytes != self.bytes_at(&key) {
                    patch.push((key, Some(Encoded { cell, bytes })));
                }
            }
        }
        if patch.is_empty() {
            return None;
        }
        let keys = Vec::from_iter(patch.iter().map(|(key, _)| key.clone()));
        let before = self.pack(keys.iter());
        self.store(patch);
        let after = self.pack(keys.iter());
        Some(Stroke { before, after })
    }

    /// Applies a patch to itself and to `edits`. A damaged one changes nothing.
    pub fn apply<E: Edits>(
        &mut self,
        edits: &mut E,
        patch: &[u8],
    ) -> Result<Vec<E::Change>, String> {
        let patch = read(edits, patch)?;
        let cells = patch
            .iter()
            .map(|(key, encoded)| (key.clone(), encoded.as_ref().map(|it| it.cell.clone())));
        let changes = edits.replace(cells);
        self.store(patch);
        Ok(changes)
    }

    fn bytes_at(&self, key: &Key) -> &[u8] {
        self.0.get(key).map_or(&[], |encoded| &encoded.bytes)
    }

    fn store(&mut self, patch: Patch) {
        for (key, encoded) in patch {
            match encoded {
                Some(encoded) => self.0.insert(key, encoded),
                None => self.0.remove(&key),
            };
        }
    }

    fn pack<'a>(&'a self, keys: impl Iterator<Item = &'a Key>) -> Vec<u8> {
        bundle::pack(keys.map(|key| (key, self.bytes_at(key))))
    }
}

fn read(edits: &impl Edits, bytes: &[u8]) -> Result<Patch, String> {
    let entry = |(key, bytes): (Key, &[u8])| {
        let decode = || {
            let channel = edits.channel(&key.kind)?;
            (!bytes.is_empty())
                .then(|| channel.decode(key.cell, bytes))
                .transpose()
        };
        let cell = decode().map_err(|cause| format!("{key}: {cause}"))?;
        let bytes = bytes.to_vec();
        Ok((key, cell.map(|cell| Encoded { cell, bytes })))
    };
    let blobs = bundle::unpack(bytes).map_err(|error| error.to_string())?;
    blobs.into_iter().map(entry).collect()
}
