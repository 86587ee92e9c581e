//! What terrains and block worlds do alike with edits: the designer's layer, which is kept in the
//! scene, and the players' layer on top, which goes into saves.

pub mod api;
pub mod autosave;
pub mod changes;
mod departure;
pub mod design;
pub mod design_cells;
mod folders;
pub mod game_data;
pub mod paging;
pub mod pausing;
pub mod saved_settings;
pub mod saves;
pub mod saving;
pub mod sharing;

use std::borrow::BorrowMut;

use godot::global::Error;
use godot::prelude::*;
use worldloom_edits::{Change, Edits, Swap};
use worldloom_sync::{Mark, Sender};

use crate::framework::failure::Failure;
use crate::framework::generator::update::announce;
use crate::framework::generator::{DisplayOf, EditedOf};
use crate::framework::generator::{Generator, View};
use design::{Design, DesignResource};
use saving::Saving;

/// More changed cells than this are reported as one area, which each chunk is quick to test.
const MAX_SEPARATE_CHANGES: usize = 64;

/// A generator with two layers of edits.
pub trait Editable:
    saves::SaveSignals
    + Generator<
        Base = Node3D,
        View: View<
            Edits = Layers<<Self as Editable>::Layer>,
            Edited = <<Self as Editable>::Layer as Edits>::Change,
        >,
        Own: BorrowMut<Editing<Self>>,
    >
{
    type Layer: Edits;
    type Resource: DesignResource;

    /// Sends the signal that follows an edit.
    fn emit_change(this: Gd<Self>, edited: EditedOf<Self>);
    fn autosave_interval(display: &DisplayOf<Self>) -> f32;
    /// Whether a save with these settings is listed under the preset's name.
    fn is_like_preset(settings: &Self::Settings, preset: &Self::Settings) -> bool;
    /// Adds to a save's settings what the game has gained since.
    fn complete_saved(_saved: &mut Self::Settings, _game: &Self::Settings) {}

    /// A change that reaches nothing.
    fn nowhere() -> EditedOf<Self>;

    /// The side of a block.
    fn unit(_settings: &Self::Settings) -> f64 {
        1.0
    }

    /// What shapes the world besides its settings and design. Peers compare these when they meet.
    fn marks(&mut self) -> Vec<Mark> {
        Vec::new()
    }

    /// Sees cells from a peer before they go into the players' edits, and may refuse them all or
    /// [amend](Swap::amend) some. It changes nothing else, since the game's check may yet refuse them. A
    /// client that refuses the server's cells stops following it.
    fn admit_cells(&mut self, _swaps: &mut [Swap], _sender: Sender) -> Result<(), String> {
        Ok(())
    }

    /// Sees cells that have been replaced because of a peer, which includes those that a client takes
    /// back. The node is borrowed, so signals must be queued.
    fn follow_cells(&mut self, _swaps: &[Swap]) {}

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
    fn note_changes(&mut self, changes: &[EditedOf<Self>]) {
        sharing::end_step(self);
        let Some(whole) = changes.iter().copied().reduce(Change::merged) else {
            return;
        };
        let (id, state) = (self.base().instance_id(), self.parts().1);
        match changes.len() {
            ..=MAX_SEPARATE_CHANGES => changes.iter().for_each(|each| state.note_edit(*each)),
            _ => state.note_edit(whole),
        }
        state
            .signals
            .push(id, move |this| Self::emit_change(this, whole));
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
    pub sharing: sharing::Sharing<G>,
    pub paging: paging::Paging,
}

impl<G: Editable> Default for Editing<G> {
    fn default() -> Self {
        Self {
            design: Design::default(),
            saving: Saving::default(),
            sharing: Default::default(),
            paging: Default::default(),
        }
    }
}

/// Runs a method that may edit, and then sends its signals.
pub fn run<G: Editable>(
    mut this: Gd<G>,
    method: impl FnOnce(&mut G) -> Result<(), Failure>,
) -> Error {
    let code = {
        let mut node = this.bind_mut();
        let result = method(&mut node);
        sharing::end_step(&mut *node);
        node.parts().1.outcome(result)
    };
    announce(this);
    code
}
