//! Saving and loading a world with the players' edits.

use std::collections::BTreeMap;
use std::time::Instant;

use godot::classes::Engine;
use godot::global::Error;
use godot::prelude::*;
use worldloom_save::{Overwrite, Snapshot};

use super::saving::{self, os_path};
use super::{Editable, Layer, cells_of, decode, replace_all, saved_settings};
use crate::failure::Failure;
use crate::generator::api;

/// Saves in one of the two ways, when a script asks.
pub fn save<G: Editable>(
    mut this: Gd<G>,
    folder: GString,
    way: fn(&mut G, GString, Overwrite) -> Result<(), Failure>,
) -> Error {
    if !ask_for_game_data(&this) {
        return Error::ERR_DOES_NOT_EXIST;
    }
    let mut node = this.bind_mut();
    let result = way(&mut node, folder, Overwrite::AnySave);
    node.parts().1.outcome(result)
}

pub fn save_now<G: Editable>(
    node: &mut G,
    folder: GString,
    overwrite: Overwrite,
) -> Result<(), Failure> {
    let snapshot = snapshot(node, overwrite)?().map_err(Failure::invalid)?;
    let saved = node
        .editing()
        .saving
        .saver
        .save(&os_path(&folder)?, snapshot);
    // Those ran first, so they must not have the last word on the folder.
    collect(node);
    node.editing().saving.warn(saved?.warnings);
    adopt(node, folder);
    Ok(())
}

pub fn start_save<G: Editable>(
    node: &mut G,
    folder: GString,
    overwrite: Overwrite,
) -> Result<(), Failure> {
    let prepare = snapshot(node, overwrite)?;
    let saving = &mut node.editing().saving;
    saving.saver.prepare_and_save(&os_path(&folder)?, prepare);
    saving.in_background.push_back((folder, saving.era));
    Ok(())
}

pub fn save_on_exit<G: Editable>(mut this: Gd<G>) {
    if autosave_interval(&mut *this.bind_mut()).is_none() || !ask_for_game_data(&this) {
        return;
    }
    let mut node = this.bind_mut();
    if let Some(folder) = node.editing().saving.folder.clone() {
        let result = save_now(&mut *node, folder, Overwrite::OwnSave);
        node.parts().1.logged(result);
    }
}

/// Reports background saves that have ended, and starts an autosave when one is due. Returns
/// whether the node is still there, since a handler may free it.
pub fn tend<G: Editable>(this: &mut Gd<G>) -> bool {
    let is_due = {
        let node = &mut *this.bind_mut();
        collect(node);
        let interval = autosave_interval(node);
        let saving = &node.editing().saving;
        let waited = saving.last_time.map(|time| time.elapsed().as_secs_f32());
        !saving.saver.is_busy()
            && interval
                .zip(waited)
                .is_some_and(|(interval, waited)| waited >= interval)
    };
    if is_due && ask_for_game_data(this) {
        let node = &mut *this.bind_mut();
        if let Some(folder) = node.editing().saving.folder.clone()
            && let Err(failure) = start_save(node, folder.clone(), Overwrite::OwnSave)
        {
            report(node, folder, Err(failure));
        }
    }
    this.is_instance_valid()
}

pub fn load<G: Editable>(node: &mut G, folder: GString) -> Result<(), Failure> {
    let game = node.world();
    let loaded = node.editing().saving.saver.load(
        &os_path(&folder)?,
        |saved| {
            saved_settings::read::<G>(saved, game.as_deref().map(G::settings_of))
                .map_err(|problem| problem.within("settings").to_string())
        },
        |_, key, bytes| decode::<G::Layer>(key, bytes),
    )?;
    let (settings, mut warnings) = loaded.settings;
    api::assign(node, &settings, &[]);
    let changes = replace_all(&mut node.parts().1.edits.played, loaded.blobs);
    node.note_changes(&changes);
    warnings.extend(loaded.warnings);
    warnings.extend(
        loaded
            .damaged
            .iter()
            .map(|(key, cause)| format!("{folder}: {key} did not load: {cause}")),
    );
    let game_data = loaded.game_data.as_deref().unwrap_or_default();
    if !node.editing().saving.read_game_data(game_data) {
        warnings.push(format!("{folder}: the game data could not be read"));
    }
    if let Some(first) = warnings.first() {
        node.parts().1.last_error.clone_from(first);
    }
    node.editing().saving.warn(warnings);
    node.editing().saving.start_era();
    adopt(node, folder);
    Ok(())
}

pub fn forget<G: Editable>(node: &mut G) {
    let changes = replace_all(&mut node.parts().1.edits.played, BTreeMap::new());
    node.note_changes(&changes);
    node.editing().saving.forget();
}

pub fn list<G: Editable>(folder: &GString) -> Array<VarDictionary> {
    let log = |failure: Failure| godot_error!("{}: {}", G::class_id(), failure.message);
    saving::list(folder).map_err(log).unwrap_or_default()
}

/// `None` while there is to be no autosave.
fn autosave_interval<G: Editable>(node: &mut G) -> Option<f32> {
    let interval = G::autosave_interval(&node.refresh().source.good.as_ref()?.display);
    let is_on = interval > 0.0
        && node.editing().saving.folder.is_some()
        && !Engine::singleton().is_editor_hint();
    is_on.then_some(interval)
}

fn collect<G: Editable>(node: &mut G) {
    while let Some(finished) = node.editing().saving.saver.poll() {
        let Some((folder, era)) = node.editing().saving.in_background.pop_front() else {
            return;
        };
        if finished.result.is_ok() && era == node.editing().saving.era {
            adopt(node, folder.clone());
        }
        let result = finished
            .result
            .map(|saved| node.editing().saving.warn(saved.warnings));
        report(node, folder, result.map_err(Failure::from));
    }
}

fn report<G: Editable>(node: &mut G, folder: GString, result: Result<(), Failure>) {
    let code = result
        .as_ref()
        .err()
        .map_or(Error::OK, |failure| failure.code);
    let (id, state) = (node.base().instance_id(), node.parts().1);
    state.logged(result);
    let arguments = [folder.to_variant(), code.to_variant()];
    state.signals.push(id, "world_saved", &arguments);
}

/// Makes `folder` the one that autosaves go to, the last of them on leaving the tree.
fn adopt<G: Editable>(node: &mut G, folder: GString) {
    node.editing().saving.folder = Some(folder);
    let on_exit = node.base().callable("_on_tree_exiting");
    if !node.base().is_connected("tree_exiting", &on_exit) {
        node.base_mut().connect("tree_exiting", &on_exit);
    }
}

type Prepared<G> = Result<Snapshot<<<G as Editable>::Layer as Layer>::Cell>, String>;

/// The world as it is now, but for the slow part: the settings may hold a large heightmap.
///
/// Bad settings do not stop a save: it holds the last good ones, which are what the player sees.
fn snapshot<G: Editable>(
    node: &mut G,
    overwrite: Overwrite,
) -> Result<impl FnOnce() -> Prepared<G> + Send + use<G>, Failure> {
    node.editing().saving.last_time = Some(Instant::now());
    let world = node.refresh().source.last_good()?;
    let write = saved_settings::writer::<G>(G::settings_of(&world));
    let game_data = node.editing().saving.game_data_text()?;
    let blobs = cells_of(&node.parts().1.edits.played);
    Ok(move || {
        Ok(Snapshot {
            world: write().map_err(|problem| problem.to_string())?,
            game_data,
            blobs,
            encode: Box::new(|_, cell| G::Layer::encode(cell)),
            overwrite,
        })
    })
}

/// Sends `about_to_save`, unless this save comes from one of its handlers. Returns whether the
/// node is still there.
fn ask_for_game_data<G: Editable>(this: &Gd<G>) -> bool {
    let mut this = this.clone();
    if !std::mem::replace(&mut this.bind_mut().editing().saving.is_asking, true) {
        this.upcast_mut::<Node>().emit_signal("about_to_save", &[]);
        if !this.is_instance_valid() {
            return false;
        }
        this.bind_mut().editing().saving.is_asking = false;
    }
    true
}
