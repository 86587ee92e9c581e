//! The designer's edits: the Resource that holds them in a scene, and strokes that can be undone.
//!
//! A node never changes such a Resource, but makes a new one. So duplicates may share it.

use std::collections::BTreeMap;
use std::sync::Arc;

use godot::global::Error;
use godot::obj::{Bounds, bounds};
use godot::prelude::*;
use worldloom_save::{Key, bundle};

use super::{Editable, Layer, cells_of, decode, replace_all};
use crate::failure::Failure;

pub trait DesignResource: Inherits<Resource> + Bounds<Declarer = bounds::DeclUser> {
    fn holding(data: PackedByteArray) -> Gd<Self>;
    fn bytes(&self) -> PackedByteArray;
}

type Cell<G> = <<G as Editable>::Layer as Layer>::Cell;

/// A cell with its bytes, so that a stroke encodes only what it touched.
struct Stored<G: Editable> {
    cell: Arc<Cell<G>>,
    bytes: Vec<u8>,
}

/// `None` for a cell with no edits.
type Patch<G> = Vec<(Key, Option<Stored<G>>)>;

pub struct Design<G: Editable> {
    pub resource: Option<Gd<G::Resource>>,
    /// Whether edits go to the designer's layer.
    pub is_open: bool,
    /// What `resource` holds.
    stored: BTreeMap<Key, Stored<G>>,
    /// Why `resource` could not be read. It is then left as it is.
    damage: Option<Failure>,
}

impl<G: Editable> Default for Design<G> {
    fn default() -> Self {
        Self {
            resource: None,
            is_open: false,
            stored: BTreeMap::new(),
            damage: None,
        }
    }
}

impl<G: Editable> Design<G> {
    fn check(&self) -> Result<(), Failure> {
        self.damage.clone().map_or(Ok(()), Err)
    }

    fn bytes_at(&self, key: &Key) -> &[u8] {
        self.stored.get(key).map_or(&[], |stored| &stored.bytes)
    }

    fn store(&mut self, patch: Patch<G>) {
        for (key, stored) in patch {
            match stored {
                Some(stored) => self.stored.insert(key, stored),
                None => self.stored.remove(&key),
            };
        }
    }

    fn pack<'a>(&self, keys: impl Iterator<Item = &'a Key>) -> PackedByteArray {
        let keys = Vec::from_iter(keys);
        bundle::pack(keys.iter().map(|&key| (key, self.bytes_at(key)))).into()
    }

    fn renew_resource(&mut self) {
        let data = (!self.stored.is_empty()).then(|| self.pack(self.stored.keys()));
        self.resource = data.map(G::Resource::holding);
    }
}

/// Runs on whichever thread loads the scene.
pub fn set<G: Editable>(node: &mut G, resource: Option<Gd<G::Resource>>) {
    let bytes = resource.as_ref().map(|resource| resource.bind().bytes());
    let read = match bytes.filter(|bytes| !bytes.is_empty()) {
        Some(bytes) => read::<G>(bytes.as_slice()),
        None => Ok(Vec::new()),
    };
    let damage = read.as_ref().err().map(|cause| {
        let message = format!(
            "design: {cause}. It is kept as it is, and not shown; restore the scene from a backup, \
             or clear the property to start again"
        );
        Failure::new(Error::ERR_FILE_CORRUPT, message)
    });
    let design = &mut node.editing().design;
    (design.resource, design.damage) = (resource, damage.clone());
    design.is_open &= damage.is_none();
    design.stored.clear();
    design.store(read.unwrap_or_default());
    let stored = design.stored.iter();
    let cells = stored
        .map(|(key, stored)| (key.clone(), stored.cell.clone()))
        .collect();

    let state = node.parts().1;
    state.own_warning = damage.as_ref().map(|damage| damage.message.clone());
    state.logged(damage.map_or(Ok(()), Err));
    let changes = replace_all(&mut state.edits.designed, cells);
    node.note_changes(&changes);
}

pub fn begin<G: Editable>(node: &mut G) -> Result<(), Failure> {
    let design = &mut node.editing().design;
    design.check()?;
    design.is_open = true;
    Ok(())
}

/// The patches `before` and `after`, or nothing if the stroke changed nothing.
pub fn end<G: Editable>(node: &mut G) -> VarDictionary {
    let cells = cells_of(&node.parts().1.edits.designed);
    let design = &mut node.editing().design;
    design.is_open = false;
    let gone = design.stored.keys().filter(|key| !cells.contains_key(key));
    let mut patch: Patch<G> = gone.map(|key| (key.clone(), None)).collect();
    for (key, cell) in cells {
        let old = design.stored.get(&key);
        if !old.is_some_and(|old| Arc::ptr_eq(&old.cell, &cell)) {
            let bytes = G::Layer::encode(&cell);
            if bytes != design.bytes_at(&key) {
                patch.push((key, Some(Stored { cell, bytes })));
            }
        }
    }
    if patch.is_empty() {
        return VarDictionary::new();
    }
    let keys = Vec::from_iter(patch.iter().map(|(key, _)| key.clone()));
    let before = design.pack(keys.iter());
    design.store(patch);
    design.renew_resource();
    vdict! { "before" => &before, "after" => &design.pack(keys.iter()) }
}

pub fn apply_patch<G: Editable>(node: &mut G, bytes: &[u8]) -> Result<(), Failure> {
    node.editing().design.check()?;
    let patch = read::<G>(bytes)
        .map_err(|cause| Failure::new(Error::ERR_INVALID_DATA, format!("patch: {cause}")))?;
    let layer = &mut node.parts().1.edits.designed;
    let changes = Vec::from_iter(patch.iter().filter_map(|(key, stored)| {
        layer.replace(key.cell, stored.as_ref().map(|stored| stored.cell.clone()))
    }));
    let design = &mut node.editing().design;
    design.store(patch);
    design.renew_resource();
    node.note_changes(&changes);
    Ok(())
}

pub fn clear<G: Editable>(node: &mut G) {
    if !node.editing().design.is_open {
        return set(node, None);
    }
    let changes = replace_all(&mut node.parts().1.edits.designed, BTreeMap::new());
    node.note_changes(&changes);
}

fn read<G: Editable>(bytes: &[u8]) -> Result<Patch<G>, String> {
    let entry = |(key, bytes): (Key, &[u8])| {
        if bytes.is_empty() && key.kind == G::Layer::KIND {
            return Ok((key, None));
        }
        let cell = decode::<G::Layer>(&key, bytes).map_err(|cause| format!("{key}: {cause}"))?;
        let (cell, bytes) = (Arc::new(cell), bytes.to_vec());
        Ok((key, Some(Stored { cell, bytes })))
    };
    let blobs = bundle::unpack(bytes).map_err(|error| error.cause)?;
    blobs.into_iter().map(entry).collect()
}
