//! The designer's edits: the Resource that holds them in a scene, and strokes that can be undone.
//!
//! A node never changes such a Resource, but makes a new one. So duplicates may share it.

use godot::classes::Engine;
use godot::global::Error;
use godot::obj::{Bounds, bounds};
use godot::prelude::*;
use worldloom_edits::{Cells, Edits, Stroke};

use super::{Editable, design_cells};
use crate::framework::failure::Failure;

pub trait DesignResource: Inherits<Resource> + Bounds<Declarer = bounds::DeclUser> {
    fn holding(data: PackedByteArray, cells: VarDictionary) -> Gd<Self>;
    fn bytes(&self) -> PackedByteArray;
}

pub struct Design<G: Editable> {
    pub resource: Option<Gd<G::Resource>>,
    /// Whether edits go to the designer's layer.
    pub is_open: bool,
    /// What `resource` holds.
    stored: worldloom_edits::Design,
    /// Why `resource` could not be read. It is then left as it is.
    damage: Option<Failure>,
}

impl<G: Editable> Default for Design<G> {
    fn default() -> Self {
        Self {
            resource: None,
            is_open: false,
            stored: Default::default(),
            damage: None,
        }
    }
}

impl<G: Editable> Design<G> {
    fn check(&self) -> Result<(), Failure> {
        self.damage.clone().map_or(Ok(()), Err)
    }

    /// As of the last stroke.
    pub fn digest(&self) -> u64 {
        let mut edits = G::Layer::default();
        edits.replace_all(self.stored.cells());
        worldloom_sync::digest(&edits)
    }

    fn renew_resource(&mut self) {
        let id = self
            .resource
            .as_ref()
            .map(|it| it.upcast_ref::<Resource>().get_scene_unique_id());
        self.resource = self.stored.to_bytes().map(|data| {
            if !Engine::singleton().is_editor_hint() {
                return G::Resource::holding(data.into(), VarDictionary::new());
            }
            let made = G::Resource::holding(design_cells::marker(), design_cells::split(&data));
            // The scene's lines that name it then stay as they are.
            if let Some(id) = id.filter(|it| !it.is_empty()) {
                made.clone().upcast::<Resource>().set_scene_unique_id(&id);
            }
            made
        });
    }
}

/// Runs on whichever thread loads the scene.
pub fn set<G: Editable>(node: &mut G, resource: Option<Gd<G::Resource>>) {
    let bytes = resource.as_ref().map(|resource| resource.bind().bytes());
    let read = match bytes.filter(|bytes| !bytes.is_empty()) {
        Some(bytes) => worldloom_edits::Design::from_bytes::<G::Layer>(bytes.as_slice()),
        None => Ok(Default::default()),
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
    design.stored = read.unwrap_or_default();
    let cells = design.stored.cells();

    let state = node.parts().1;
    state.own_warning = damage.as_ref().map(|damage| damage.message.clone());
    state.logged(damage.map_or(Ok(()), Err));
    let changes = state.edits.designed.replace_all(cells);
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
    let designed = node.parts().1.edits.designed.clone();
    let design = &mut node.editing().design;
    design.is_open = false;
    let Some(Stroke { before, after }) = design.stored.commit(&designed) else {
        return VarDictionary::new();
    };
    design.renew_resource();
    let [before, after] = [before, after].map(PackedByteArray::from);
    vdict! { "before" => &before, "after" => &after }
}

pub fn apply_patch<G: Editable>(node: &mut G, bytes: &[u8]) -> Result<(), Failure> {
    let mut designed = node.parts().1.edits.designed.clone();
    let design = &mut node.editing().design;
    design.check()?;
    let changes = (design.stored.apply(&mut designed, bytes))
        .map_err(|cause| Failure::new(Error::ERR_INVALID_DATA, format!("patch: {cause}")))?;
    design.renew_resource();
    node.parts().1.edits.designed = designed;
    node.note_changes(&changes);
    Ok(())
}

pub fn clear<G: Editable>(node: &mut G) {
    if !node.editing().design.is_open {
        return set(node, None);
    }
    let changes = node.parts().1.edits.designed.replace_all(Cells::new());
    node.note_changes(&changes);
}
