//! The saves that a world makes by itself: every so often, when the app is paused, and on leaving
//! the tree.

use godot::classes::Engine;
use godot::prelude::*;
use worldloom_edits::Edits;
use worldloom_save::Overwrite;

use super::Editable;
use super::departure::{Departure, has_anyone_left};
use super::pausing::WorldloomPauseListener;
use super::saves::{ask_for_game_data, collect, report, save_now, start_save};
use crate::framework::failure::Failure;

/// Has the node save when it leaves the tree.
pub fn arm<G: Editable>(node: &mut G) {
    let on_exit = node.base().callable("_on_tree_exiting");
    if !node.base().is_connected("tree_exiting", &on_exit) {
        node.base_mut().connect("tree_exiting", &on_exit);
    }
}

/// Reports background saves that have ended, and starts an autosave when one is due. Returns
/// whether the node is still there, since a handler may free it.
pub fn update<G: Editable>(this: &mut Gd<G>) -> bool {
    super::paging::update(this);
    let (is_on, is_due) = {
        let node = &mut *this.bind_mut();
        collect(node);
        let interval = interval(node);
        let saving = &node.editing().saving;
        let waited = saving.last_time.map(|time| time.elapsed().as_secs_f32());
        let is_due = !saving.saver.is_busy()
            && interval
                .zip(waited)
                .is_some_and(|(interval, waited)| waited >= interval);
        if is_due {
            warn_if_abandoned(node);
        }
        (is_on(node), is_due)
    };
    if is_on {
        listen_for_pause(this);
    }
    watch_for_departure(this, is_on);
    if is_on && is_due && ask_for_game_data(this) {
        let node = &mut *this.bind_mut();
        if let Some(folder) = node.editing().saving.folder.clone()
            && let Err(failure) = start_save(node, folder.clone(), Overwrite::OwnSave)
        {
            report(node, folder, Err(failure));
        }
    }
    this.is_instance_valid()
}

/// Asks for the game data while the game's nodes are still in the tree.
pub fn prepare_to_leave<G: Editable>(mut this: Gd<G>) {
    let has_asked = this.bind_mut().editing().saving.has_parting_data();
    if !has_asked && is_on(&mut *this.bind_mut()) && ask_for_game_data(&this) {
        this.bind_mut().editing().saving.keep_parting_data();
    }
}

pub fn save_on_exit<G: Editable>(mut this: Gd<G>) {
    let departure = this.bind_mut().editing().saving.departure.take();
    // With no lookout it may be too late to ask, and the data last set is better than a wrong answer.
    if departure.is_none() && !has_anyone_left(&this.clone().upcast()) {
        prepare_to_leave(this.clone());
    }
    if !this.is_instance_valid() {
        return;
    }
    let node = &mut *this.bind_mut();
    warn_if_abandoned(node);
    save_at_once(node);
}

pub fn save_on_pause<G: Editable>(mut this: Gd<G>) {
    if is_on(&mut *this.bind_mut()) && ask_for_game_data(&this) {
        save_at_once(&mut *this.bind_mut());
    }
}

pub(super) fn save_at_once<G: Editable>(node: &mut G) {
    if let Some(folder) = node.editing().saving.folder.clone()
        && is_on(node)
    {
        let result = save_now(node, folder, Overwrite::OwnSave);
        node.parts().1.logged(result);
    }
}

fn listen_for_pause<G: Editable>(this: &mut Gd<G>) {
    let present = this.bind_mut().editing().saving.pause_listener;
    if !present.is_some_and(InstanceId::lookup_validity) {
        let mut node = this.clone().upcast::<Node>();
        let alarm = node.callable("_on_application_paused");
        let listener = WorldloomPauseListener::add_to(&mut node, alarm);
        this.bind_mut().editing().saving.pause_listener = Some(listener);
    }
}

pub fn game_data<G: Editable>(node: &mut G) -> String {
    let (text, refusal) = node.editing().saving.game_data_for_autosave();
    if let Some(Failure { code, message }) = refusal {
        let message = format!("{message}; the autosave keeps the game data of the save before");
        node.parts()
            .1
            .logged(Err::<(), _>(Failure::new(code, message)));
    }
    text
}

fn watch_for_departure<G: Editable>(this: &mut Gd<G>, is_on: bool) {
    let node = this.clone().upcast::<Node>();
    let is_needed = is_on && node.has_connections("about_to_save");
    let present = this.bind_mut().editing().saving.departure.take();
    let present = present.filter(|present| is_needed && present.is_whole());
    let watch = || is_needed.then(|| Departure::watch(&node, &node.callable("_on_departing")));
    let departure = present.or_else(watch);
    this.bind_mut().editing().saving.departure = departure;
}

/// `clear_edits` starts a new world, which must not be saved over the old one.
fn warn_if_abandoned<G: Editable>(node: &mut G) {
    if node.editing().saving.abandoned.is_some()
        && interval(node).is_some()
        && !node.parts().1.edits.played.all_cells().is_empty()
        && let Some(folder) = node.editing().saving.abandoned.take()
    {
        godot_warn!(
            "{}: there are edits that no autosave keeps, because clear_edits() let go of \
             {folder}; call save_world() to choose the new world's folder",
            G::class_id()
        );
    }
}

fn is_on<G: Editable>(node: &mut G) -> bool {
    node.editing().saving.folder.is_some() && interval(node).is_some()
}

/// `None` if the settings ask for no autosave.
fn interval<G: Editable>(node: &mut G) -> Option<f32> {
    let interval = G::autosave_interval(&node.refresh().source.good.as_ref()?.display);
    (interval > 0.0 && !Engine::singleton().is_editor_hint()).then_some(interval)
}
