//! What terrains and block worlds do alike with edits: the designer's layer, which is kept in the
//! scene, and the players' layer on top, which goes into saves.

pub mod api;
pub mod autosave;
mod departure;
pub mod design;
mod folders;
mod game_data;
pub mod saved_settings;
pub mod saves;
pub mod saving;

use std::borrow::BorrowMut;
use std::collections::BTreeMap;
use std::sync::Arc;

use godot::global::Error;
use godot::prelude::*;
use worldloom_save::Key;

use crate::failure::Failure;
use crate::generator::Generator;
use crate::generator::update::announce;
use design::{Design, DesignResource};
use saving::Saving;

/// More changed cells than this are reported as one area, which each chunk is quick to test.
const MAX_SEPARATE_CHANGES: usize = 64;

/// One layer of edits, as cells whose pointers change when they do.
pub trait Layer: Clone + Default + 'static {
    type Cell: Send + Sync + 'static;
    /// Where it has changed.
    type Edited: Copy;
    /// The kind of blob that holds a cell.
    const KIND: &str;

    fn cells(&self) -> impl Iterator<Item = ([i32; 3], Arc<Self::Cell>)>;
    /// Replaces a cell, and returns what that changes.
    fn replace(&mut self, key: [i32; 3], cell: Option<Arc<Self::Cell>>) -> Option<Self::Edited>;
    fn merged(a: Self::Edited, b: Self::Edited) -> Self::Edited;
    fn encode(cell: &Self::Cell) -> Vec<u8>;
    fn decode(key: [i32; 3], bytes: &[u8]) -> Result<Self::Cell, String>;
}

/// A generator with two layers of edits.
pub trait Editable:
    Generator<
        Base = Node3D,
        Edits = Layers<<Self as Editable>::Layer>,
        Edited = <<Self as Editable>::Layer as Layer>::Edited,
        Own: BorrowMut<Editing<Self>>,
    >
{
    type Layer: Layer;
    type Resource: DesignResource;
    /// The signal that follows an edit.
    const CHANGED: &str;

    /// That signal's argument.
    fn describe_change(edited: Self::Edited) -> Variant;
    fn autosave_interval(display: &Self::Display) -> f32;
    /// Whether a save with these settings is listed under the preset's name.
    fn is_like_preset(settings: &Self::Settings, preset: &Self::Settings) -> bool;
    /// Adds to a save's settings what the game has gained since.
    fn complete_saved(_saved: &mut Self::Settings, _game: &Self::Settings) {}

    fn editing(&mut self) -> &mut Editing<Self> {
        self.parts().1.own.borrow_mut()
    }

    /// The layer that edits go to now.
    fn active_layer(&mut self) -> &mut Self::Layer {
        let is_designing = self.editing().design.is_open;
        let layers = &mut self.parts().1.edits;
        match is_designing {
            true => &mut layers.designed,
            false => &mut layers.played,
        }
    }

    /// Has the view build these places again, and tells scripts of them.
    fn note_changes(&mut self, changes: &[Self::Edited]) {
        let Some(whole) = changes.iter().copied().reduce(Self::Layer::merged) else {
            return;
        };
        let (id, state) = (self.base().instance_id(), self.parts().1);
        match changes.len() {
            ..=MAX_SEPARATE_CHANGES => changes.iter().for_each(|each| state.note_edit(*each)),
            _ => state.note_edit(whole),
        }
        let argument = Self::describe_change(whole);
        state.signals.push(id, Self::CHANGED, &[argument]);
    }
}

#[derive(Clone, Default)]
pub struct Layers<L> {
    pub designed: L,
    pub played: L,
}

/// What a node holds about its edits, besides the edits.
pub struct Editing<G: Editable> {
    pub design: Design<G>,
    pub saving: Saving,
}

impl<G: Editable> Default for Editing<G> {
    fn default() -> Self {
        Self {
            design: Design::default(),
            saving: Saving::default(),
        }
    }
}

type Cells<L> = BTreeMap<Key, Arc<<L as Layer>::Cell>>;

/// Runs a method that may edit, and then sends its signals.
pub fn run<G: Editable>(
    mut this: Gd<G>,
    method: impl FnOnce(&mut G) -> Result<(), Failure>,
) -> Error {
    let code = {
        let mut node = this.bind_mut();
        let result = method(&mut node);
        node.parts().1.outcome(result)
    };
    announce(this);
    code
}

fn cells_of<L: Layer>(layer: &L) -> Cells<L> {
    let keyed = |(key, cell)| (Key::new(L::KIND, key), cell);
    layer.cells().map(keyed).collect()
}

fn decode<L: Layer>(key: &Key, bytes: &[u8]) -> Result<L::Cell, String> {
    match key.kind == L::KIND {
        true => L::decode(key.cell, bytes),
        false => Err("this node does not know that kind of data".into()),
    }
}

/// Makes `cells` the only ones, and returns what that changes.
fn replace_all<L: Layer>(layer: &mut L, cells: Cells<L>) -> Vec<L::Edited> {
    let old = cells_of(layer).into_keys();
    let mut all = BTreeMap::from_iter(old.map(|key| (key.cell, None)));
    all.extend(cells.into_iter().map(|(key, cell)| (key.cell, Some(cell))));
    let changes = all.into_iter();
    changes
        .filter_map(|(key, cell)| layer.replace(key, cell))
        .collect()
}
