//! Saving and loading a block world.

use std::time::Instant;

use godot::classes::Engine;
use godot::global::Error;
use godot::prelude::*;
use worldloom_save::{Key, Overwrite, Snapshot};
use worldloom_settings::Settings;
use worldloom_voxel::edits::{Cell, Edits};

use super::{VoxelWorld, saved_settings};
use crate::failure::Failure;
use crate::generator::update::announce;
use crate::generator::{Generator, api};
use crate::saving::{self, os_path};

/// The kind of blob that holds a cell of edits.
const KIND: &str = "voxels";

#[godot_api(secondary)]
impl VoxelWorld {
    /// Saves the seed, the settings, the edits and the game data to [param folder], which is made if
    /// need be. Another world's save there is replaced. The save is on the disk when this returns;
    /// after a failure the old save is whole and the edits are still in memory.
    #[func(gd_self)]
    fn save_world(mut this: Gd<Self>, folder: GString) -> Error {
        if !ask_for_game_data(&this) {
            return Error::ERR_DOES_NOT_EXIST;
        }
        let mut node = this.bind_mut();
        let result = node.save_now(folder, Overwrite::AnySave);
        node.state.outcome(result)
    }

    /// Like [method save_world], but returns at once with the world as it is now, and sends
    /// [signal world_saved] when the save has ended. Freeing the node or quitting waits for it.
    #[func(gd_self)]
    fn save_world_in_background(mut this: Gd<Self>, folder: GString) -> Error {
        if !ask_for_game_data(&this) {
            return Error::ERR_DOES_NOT_EXIST;
        }
        let mut node = this.bind_mut();
        let result = node.start_save(folder, Overwrite::AnySave);
        node.state.outcome(result)
    }

    /// Replaces the seed, the settings, the edits and the game data with those of a save. It runs no
    /// script and loads nothing but the game's own images. If it fails, nothing changes. Damaged
    /// parts of a save do not make it fail: see [method get_save_warnings].
    #[func(gd_self)]
    fn load_world(mut this: Gd<Self>, folder: GString) -> Error {
        let code = {
            let mut node = this.bind_mut();
            let result = node.load(folder);
            node.state.outcome(result)
        };
        announce(this);
        code
    }

    /// What was wrong in the last load or save that succeeded, such as each damaged chunk. Those
    /// show as they were generated, and their bytes stay in the save.
    #[func]
    fn get_save_warnings(&self) -> PackedStringArray {
        self.state.own.warnings.iter().map(GString::from).collect()
    }

    /// The folder that was last saved or loaded, which autosaves go to; empty if there is none.
    #[func]
    fn get_save_folder(&self) -> GString {
        self.state.own.folder.clone().unwrap_or_default()
    }

    /// Sets what is saved with the world, such as the player's position. It may hold any plain
    /// values, but no objects.
    #[func]
    fn set_game_data(&mut self, data: AnyDictionary) {
        self.state.own.game_data = data.iter_shared().collect();
    }

    /// What [method set_game_data] or [method load_world] last set. Changes to it are saved.
    #[func]
    fn get_game_data(&self) -> VarDictionary {
        self.state.own.game_data.clone()
    }

    /// The saves directly inside [param folder], newest first. Each has a `name`, its `folder`,
    /// `saved_at` in Unix seconds, a `model`, a `seed`, and a `problem` that is empty if it can be loaded.
    #[func]
    fn list_saves(folder: GString) -> Array<VarDictionary> {
        let log = |failure: Failure| godot_error!("VoxelWorld: {}", failure.message);
        saving::list(&folder).map_err(log).unwrap_or_default()
    }

    #[func(gd_self)]
    fn _on_tree_exiting(mut this: Gd<Self>) {
        if this.bind_mut().autosave_interval().is_none() || !ask_for_game_data(&this) {
            return;
        }
        let mut node = this.bind_mut();
        if let Some(folder) = node.state.own.folder.clone() {
            let result = node.save_now(folder, Overwrite::OwnSave);
            node.state.logged(result);
        }
    }
}

impl VoxelWorld {
    /// Reports background saves that have ended, and starts an autosave when one is due.
    pub(super) fn tend_saves(mut this: Gd<Self>) {
        let is_due = {
            let mut node = this.bind_mut();
            node.collect_saves();
            let interval = node.autosave_interval();
            let saving = &node.state.own;
            let waited = saving.last_time.map(|time| time.elapsed().as_secs_f32());
            !saving.saver.is_busy()
                && interval
                    .zip(waited)
                    .is_some_and(|(interval, waited)| waited >= interval)
        };
        if is_due && ask_for_game_data(&this) {
            let mut node = this.bind_mut();
            if let Some(folder) = node.state.own.folder.clone()
                && let Err(failure) = node.start_save(folder.clone(), Overwrite::OwnSave)
            {
                node.report_save(folder, Err(failure));
            }
        }
    }

    /// `None` while there is to be no autosave.
    fn autosave_interval(&mut self) -> Option<f32> {
        let interval = self
            .refresh()
            .source
            .good
            .as_ref()?
            .display
            .autosave_interval;
        let is_on = interval > 0.0
            && self.state.own.folder.is_some()
            && !Engine::singleton().is_editor_hint();
        is_on.then_some(interval)
    }

    fn save_now(&mut self, folder: GString, overwrite: Overwrite) -> Result<(), Failure> {
        let snapshot = self.snapshot(overwrite)?;
        let saved = self.state.own.saver.save(&os_path(&folder)?, snapshot);
        // Those ran first, so they must not have the last word on the folder.
        self.collect_saves();
        self.state.own.warn(saved?.warnings);
        self.adopt(folder);
        Ok(())
    }

    fn start_save(&mut self, folder: GString, overwrite: Overwrite) -> Result<(), Failure> {
        let snapshot = self.snapshot(overwrite)?;
        let saving = &mut self.state.own;
        saving
            .saver
            .save_in_background(&os_path(&folder)?, snapshot);
        saving.in_background.push_back((folder, saving.era));
        Ok(())
    }

    fn collect_saves(&mut self) {
        while let Some(finished) = self.state.own.saver.poll() {
            let Some((folder, era)) = self.state.own.in_background.pop_front() else {
                return;
            };
            if finished.result.is_ok() && era == self.state.own.era {
                self.adopt(folder.clone());
            }
            let result = finished
                .result
                .map(|saved| self.state.own.warn(saved.warnings));
            self.report_save(folder, result.map_err(Failure::from));
        }
    }

    fn report_save(&mut self, folder: GString, result: Result<(), Failure>) {
        let code = result
            .as_ref()
            .err()
            .map_or(Error::OK, |failure| failure.code);
        self.state.logged(result);
        let id = self.base().instance_id();
        self.state
            .signals
            .push(id, "world_saved", &[folder.to_variant(), code.to_variant()]);
    }

    /// Makes `folder` the one that autosaves go to, the last of them on leaving the tree.
    fn adopt(&mut self, folder: GString) {
        self.state.own.folder = Some(folder);
        let on_exit = self.base().callable("_on_tree_exiting");
        if !self.base().is_connected("tree_exiting", &on_exit) {
            self.base_mut().connect("tree_exiting", &on_exit);
        }
    }

    /// Bad settings do not stop a save: it holds the last good ones, which are what the player sees.
    fn snapshot(&mut self, overwrite: Overwrite) -> Result<Snapshot<Cell>, Failure> {
        self.state.own.last_time = Some(Instant::now());
        let world = self.refresh().source.last_good()?;
        let cells = self.state.edits.shared_cells();
        Ok(Snapshot {
            world: saved_settings::write(world.settings())?,
            game_data: self.state.own.game_data_text()?,
            blobs: cells
                .map(|(key, cell)| (Key::new(KIND, key.to_array()), cell))
                .collect(),
            encode: Box::new(|_, cell| cell.to_bytes()),
            overwrite,
        })
    }

    fn load(&mut self, folder: GString) -> Result<(), Failure> {
        let game_blocks = self
            .world()
            .map(|world| world.settings().blocks.clone())
            .unwrap_or_default();
        let loaded = self.state.own.saver.load(
            &os_path(&folder)?,
            |saved| {
                saved_settings::read(saved, &game_blocks)
                    .map_err(|problem| problem.within("settings").to_string())
            },
            |_, key, bytes| match &*key.kind {
                KIND => Cell::from_bytes(key.cell.into(), bytes).map_err(|error| error.to_string()),
                _ => Err("this release of Worldloom does not know that kind of data".into()),
            },
        )?;
        let (settings, mut warnings) = loaded.settings;
        api::assign(self, &settings.to_record(), &[]);
        self.replace_edits(Edits::from_shared(
            loaded
                .blobs
                .into_iter()
                .map(|(key, cell)| (key.cell.into(), cell)),
        ));
        warnings.extend(loaded.warnings);
        warnings.extend(
            loaded
                .damaged
                .iter()
                .map(|(key, cause)| format!("{folder}: {key} did not load: {cause}")),
        );
        if !self
            .state
            .own
            .read_game_data(loaded.game_data.as_deref().unwrap_or_default())
        {
            warnings.push(format!("{folder}: the game data could not be read"));
        }
        if let Some(first) = warnings.first() {
            self.state.last_error.clone_from(first);
        }
        self.state.own.warn(warnings);
        self.state.own.start_era();
        self.adopt(folder);
        Ok(())
    }
}

/// Sends `about_to_save`, unless this save comes from one of its handlers. Returns whether the
/// node is still there.
fn ask_for_game_data(this: &Gd<VoxelWorld>) -> bool {
    let mut this = this.clone();
    if !std::mem::replace(&mut this.bind_mut().state.own.is_asking, true) {
        this.emit_signal("about_to_save", &[]);
        if !this.is_instance_valid() {
            return false;
        }
        this.bind_mut().state.own.is_asking = false;
    }
    true
}
