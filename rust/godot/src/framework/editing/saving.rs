//! A node's save folder, its background saves, and the game's own data.

use std::time::Instant;

use godot::classes::Engine;
use godot::global::Error;
use godot::prelude::*;
use worldloom_save::{ErrorKind, Saver};

use super::departure::Departure;
use super::game_data;
use crate::framework::failure::Failure;

#[derive(Default)]
pub struct Saving {
    pub saver: Saver,
    pub game_data: VarDictionary,
    /// The folder last saved or loaded, as the game named it.
    pub folder: Option<GString>,
    /// What was wrong with the last load or save, though it succeeded.
    pub warnings: Vec<String>,
    /// When the last save started or the last load ended.
    pub last_time: Option<Instant>,
    /// The folders of the background saves that have yet to be reported, oldest first.
    pub in_background: std::collections::VecDeque<(GString, u64)>,
    /// Counts loads and fresh starts, so that a save of an earlier world does not become this one's.
    pub era: u64,
    /// Whether handlers of `about_to_save` are running.
    pub is_asking: bool,
    /// Is there while the game has to be asked for its data before the world leaves the tree.
    pub departure: Option<Departure>,
    /// The node that hears when the app is paused.
    pub pause_listener: Option<InstanceId>,
    /// The folder that autosaves went to until `clear_edits`, until the game has been warned.
    pub abandoned: Option<GString>,
    /// The game data as it was before nodes began to leave, and the number of that frame.
    parting_data: Option<(u64, Result<String, Failure>)>,
    /// The game data that was last saved or loaded.
    last_good_data: Option<String>,
}

impl Saving {
    pub fn forget(&mut self) {
        self.saver.forget();
        self.start_era();
    }

    pub fn start_era(&mut self) {
        self.era += 1;
        (self.folder, self.last_time) = (None, Some(Instant::now()));
        self.abandoned = None;
    }

    pub fn warn(&mut self, warnings: Vec<String>) {
        warnings
            .iter()
            .for_each(|warning| godot_warn!("Worldloom: {warning}"));
        self.warnings = warnings;
    }

    pub fn set_game_data(&mut self, data: VarDictionary) {
        (self.game_data, self.parting_data) = (data, None);
    }

    /// Keeps the game data as it is now for the save on leaving, since nodes that leave may take
    /// themselves out of its lists.
    pub fn keep_parting_data(&mut self) {
        self.parting_data = Some((this_frame(), game_data::encode(&self.game_data)));
    }

    pub fn has_parting_data(&self) -> bool {
        matches!(self.parting_data, Some((frame, _)) if frame == this_frame())
    }

    pub fn game_data_text(&mut self) -> Result<String, Failure> {
        let text = game_data::encode(&self.game_data)?;
        Ok(self.last_good_data.insert(text).clone())
    }

    /// No script hears that an autosave failed in time to help, so refused game data must not cost
    /// the edits. Gives the last good data then, and the refusal.
    pub fn game_data_for_autosave(&mut self) -> (String, Option<Failure>) {
        let is_fresh = self.has_parting_data();
        let text = match self.parting_data.take() {
            Some((_, text)) if is_fresh => text,
            _ => game_data::encode(&self.game_data),
        };
        let refusal = text.map(|text| self.last_good_data = Some(text)).err();
        let empty = || game_data::encode(&VarDictionary::new()).unwrap_or_default();
        (self.last_good_data.clone().unwrap_or_else(empty), refusal)
    }

    /// Returns whether `text` held game data.
    pub fn read_game_data(&mut self, text: Option<String>) -> bool {
        let data = text.as_deref().and_then(game_data::decode);
        self.last_good_data = text.filter(|_| data.is_some());
        self.set_game_data(data.unwrap_or_default());
        self.last_good_data.is_some()
    }
}

fn this_frame() -> u64 {
    Engine::singleton().get_process_frames()
}

impl From<worldloom_save::Error> for Failure {
    fn from(error: worldloom_save::Error) -> Self {
        let code = match error.kind {
            ErrorKind::NotFound => Error::ERR_FILE_NOT_FOUND,
            ErrorKind::DiskFull => Error::ERR_FILE_CANT_WRITE,
            ErrorKind::ReadOnly => Error::ERR_FILE_NO_PERMISSION,
            ErrorKind::Busy => Error::ERR_BUSY,
            ErrorKind::NewerFormat => Error::ERR_FILE_UNRECOGNIZED,
            ErrorKind::Damaged => Error::ERR_FILE_CORRUPT,
            ErrorKind::Occupied => Error::ERR_ALREADY_EXISTS,
            ErrorKind::Invalid => Error::ERR_INVALID_DATA,
            ErrorKind::Other => Error::FAILED,
        };
        Self::new(code, error.to_string())
    }
}
