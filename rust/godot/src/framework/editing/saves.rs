//! Saving and loading a world with the players' edits.

use std::cell::RefCell;
use std::path::Path;
use std::time::Instant;

use godot::global::Error;
use godot::prelude::*;
use worldloom_edits::{AnyCell, Cells, Edits};
use worldloom_save::{Overwrite, Snapshot};
use worldloom_settings::Value;

use super::folders::{self, Readable, is_shipped, os_path};
use super::saved_settings::{self, Take};
use super::{Editable, autosave};
use crate::framework::failure::Failure;
use crate::framework::generator::api;

/// `declare_editable!` implements this.
pub trait SaveSignals: GodotClass {
    fn emit_about_to_save(this: Gd<Self>);
    fn emit_world_saved(this: Gd<Self>, folder: &GString, error: Error);
}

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
    enrol(node);
    let saving = &mut node.editing().saving;
    saving.saver.prepare_and_save(&os_path(&folder)?, prepare);
    saving.in_background.push_back((folder, saving.era));
    Ok(())
}

pub fn load<G: Editable>(node: &mut G, folder: GString, take: Take) -> Result<(), Failure> {
    let game = node.world();
    let present = node.parts().1.source.present().cloned();
    let readable = Readable::new(&folder)?;
    let blank = G::Layer::default();
    let loaded = node.editing().saving.saver.load(
        &readable.path,
        |saved| {
            let game = game.as_deref().map(G::settings_of);
            saved_settings::read::<G>(saved, take, present.as_ref(), game)
                .map_err(|problem| problem.within("settings").to_string())
        },
        |_, key, bytes| blank.channel(&key.kind)?.decode(key.cell, bytes),
    );
    let loaded = loaded.map_err(Failure::from).map_err(|failure| {
        Failure::new(failure.code, readable.rename_in(&failure.message, &folder))
    })?;
    let (mut warnings, replaced) = match loaded.settings {
        Some(taken) => {
            api::merge(node, &taken.record);
            (taken.assets.warnings, taken.replaced)
        }
        None => {
            node.parts()
                .0
                .set_named("seed", &Value::Int(loaded.world.seed));
            (Vec::new(), None)
        }
    };
    start_with(node, loaded.blobs);
    warnings.extend(loaded.warnings);
    warnings.extend(
        loaded
            .damaged
            .iter()
            .map(|(key, cause)| format!("{folder}: {key} did not load: {cause}")),
    );
    if !node.editing().saving.read_game_data(loaded.game_data) {
        warnings.push(format!("{folder}: the game data could not be read"));
    }
    if let Some(first) = warnings.first() {
        node.parts().1.last_error.clone_from(first);
    }
    warnings.extend(replaced);
    node.editing().saving.warn(warnings);
    // A shipped world is where every player starts, so it is nobody's own save.
    if is_shipped(&folder) {
        node.editing().saving.forget();
    } else {
        node.editing().saving.start_era();
        adopt(node, folder);
    }
    Ok(())
}

pub fn forget<G: Editable>(node: &mut G) {
    start_with(node, Cells::new());
    let saving = &mut node.editing().saving;
    let folder = saving.folder.take().or(saving.abandoned.take());
    saving.forget();
    saving.abandoned = folder;
}

/// Makes `cells` the players' edits of another world than before.
fn start_with<G: Editable>(node: &mut G, cells: Cells) {
    let changes = node.parts().1.edits.played.replace_all(cells);
    node.note_changes(&changes);
    let editing = node.editing();
    editing.sharing.epoch += 1;
    editing.paging = Default::default();
}

pub fn list<G: Editable>(folder: &GString) -> Array<VarDictionary> {
    let log = |failure: Failure| godot_error!("{}: {}", G::class_id(), failure.message);
    folders::list(folder).map_err(log).unwrap_or_default()
}

/// A way to make one node let go of a folder. It returns whether the node is still there.
type Release = fn(InstanceId, Option<&Path>) -> bool;

thread_local! {
    /// The nodes that have saved or loaded, any of which might write a deleted save again.
    static SAVERS: RefCell<Vec<(InstanceId, Release)>> = RefCell::default();
}

pub fn delete<G: Editable>(folder: &GString) -> Error {
    let deleted = os_path(folder).and_then(|path| {
        let savers = SAVERS.with_borrow(Clone::clone);
        for (id, release) in savers {
            release(id, Some(&path));
        }
        Ok(worldloom_save::delete(&path)?)
    });
    deleted.map_or_else(
        |failure| {
            godot_error!("{}: {}", G::class_id(), failure.message);
            failure.code
        },
        |()| Error::OK,
    )
}

fn enrol<G: Editable>(node: &G) {
    let id = node.base().instance_id();
    SAVERS.with_borrow_mut(|savers| {
        savers.retain(|(other, release)| *other != id && release(*other, None));
        savers.push((id, release::<G>));
    });
}

fn release<G: Editable>(id: InstanceId, path: Option<&Path>) -> bool {
    let Ok(mut this) = Gd::<G>::try_from_instance_id(id) else {
        return false;
    };
    if let Some(path) = path {
        let node = &mut *this.bind_mut();
        node.editing().saving.saver.wait();
        collect(node);
        let saving = &mut node.editing().saving;
        let own = saving.folder.as_ref().and_then(|own| os_path(own).ok());
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
        if own.is_some_and(|own| real(&own) == real(path)) {
            saving.forget();
        }
    }
    true
}

pub(super) fn collect<G: Editable>(node: &mut G) {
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

pub(super) fn report<G: Editable>(node: &mut G, folder: GString, result: Result<(), Failure>) {
    let code = result
        .as_ref()
        .err()
        .map_or(Error::OK, |failure| failure.code);
    let (id, state) = (node.base().instance_id(), node.parts().1);
    state.logged(result);
    state
        .signals
        .push(id, move |this| G::emit_world_saved(this, &folder, code));
}

/// Makes `folder` the one that autosaves go to, the last of them on leaving the tree.
fn adopt<G: Editable>(node: &mut G, folder: GString) {
    let saving = &mut node.editing().saving;
    (saving.folder, saving.abandoned) = (Some(folder), None);
    enrol(node);
    autosave::arm(node);
}

type Prepared = Result<Snapshot<dyn AnyCell>, String>;

/// The world as it is now, but for the slow part: the settings may hold a large heightmap.
///
/// Bad settings do not stop a save: it holds the last good ones, which are what the player sees.
fn snapshot<G: Editable>(
    node: &mut G,
    overwrite: Overwrite,
) -> Result<impl FnOnce() -> Prepared + Send + use<G>, Failure> {
    node.editing().saving.last_time = Some(Instant::now());
    if let Some(cause) = node
        .editing()
        .paging
        .spill
        .as_ref()
        .and_then(|it| it.failure())
    {
        let message = format!("{cause}; load the last save, which still has them");
        return Err(Failure::new(Error::ERR_FILE_CANT_READ, message));
    }
    let world = node.refresh().source.last_good()?;
    let write = saved_settings::writer::<G>(G::settings_of(&world));
    let game_data = match overwrite {
        Overwrite::AnySave => node.editing().saving.game_data_text()?,
        Overwrite::OwnSave => autosave::game_data(node),
    };
    let blobs = node.parts().1.edits.played.all_cells();
    Ok(move || {
        Ok(Snapshot {
            world: write().map_err(|problem| problem.to_string())?,
            game_data,
            blobs,
            encode: Box::new(|_, cell: &dyn AnyCell| cell.to_blob()),
            overwrite,
        })
    })
}

/// Sends `about_to_save`, unless this save comes from one of its handlers. Returns whether the
/// node is still there.
pub(super) fn ask_for_game_data<G: Editable>(this: &Gd<G>) -> bool {
    let mut this = this.clone();
    if !std::mem::replace(&mut this.bind_mut().editing().saving.is_asking, true) {
        G::emit_about_to_save(this.clone());
        if !this.is_instance_valid() {
            return false;
        }
        this.bind_mut().editing().saving.is_asking = false;
    }
    true
}
