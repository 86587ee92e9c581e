//! A node's save folder, its background saves, and the game's own data.

use std::path::{Path, PathBuf};
use std::time::{Instant, UNIX_EPOCH};

use godot::classes::{Json, ProjectSettings};
use godot::global::Error;
use godot::prelude::*;
use worldloom_save::{ErrorKind, Listed, Saver};

use crate::failure::Failure;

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
}

impl Saving {
    pub fn forget(&mut self) {
        self.saver.forget();
        self.start_era();
    }

    pub fn start_era(&mut self) {
        self.era += 1;
        (self.folder, self.last_time) = (None, Some(Instant::now()));
    }

    pub fn warn(&mut self, warnings: Vec<String>) {
        warnings
            .iter()
            .for_each(|warning| godot_warn!("Worldloom: {warning}"));
        self.warnings = warnings;
    }

    /// JSON that keeps the engine's types, such as Vector3 and int.
    pub fn game_data_text(&self) -> Result<String, Failure> {
        check_plain(&self.game_data.to_variant(), 0)
            .map_err(|cause| Failure::invalid(format!("the game data {cause}")))?;
        Ok(Json::stringify(&Json::from_native(&self.game_data.to_variant())).to_string())
    }

    /// Never makes an object. Returns whether `text` held a dictionary.
    pub fn read_game_data(&mut self, text: &str) -> bool {
        let mut json = Json::new_gd();
        let parsed = (json.parse(text) == Error::OK).then(|| Json::to_native(&json.get_data()));
        let data = parsed.and_then(|data| data.try_to::<VarDictionary>().ok());
        self.game_data = data.clone().unwrap_or_default();
        data.is_some()
    }
}

/// The engine would quietly write null for what a save cannot hold.
fn check_plain(value: &Variant, depth: u32) -> Result<(), &'static str> {
    let check = |inner: Variant| check_plain(&inner, depth + 1);
    match value.get_type() {
        _ if depth > 32 => Err("is nested more than 32 deep, or holds itself"),
        VariantType::OBJECT | VariantType::CALLABLE | VariantType::SIGNAL | VariantType::RID => {
            Err("may hold only plain values, not objects, callables, signals or RIDs")
        }
        VariantType::ARRAY => value.to::<AnyArray>().iter_shared().try_for_each(check),
        VariantType::DICTIONARY => ["keys", "values"]
            .iter()
            .try_for_each(|part| check_plain(&value.call(*part, &[]), depth)),
        _ => Ok(()),
    }
}

/// Where the system keeps `folder`.
pub fn os_path(folder: &GString) -> Result<PathBuf, Failure> {
    if folder.is_empty() {
        return Err(Failure::new(
            Error::ERR_FILE_BAD_PATH,
            "the folder's name is empty",
        ));
    }
    Ok(ProjectSettings::singleton()
        .globalize_path(folder)
        .to_string()
        .into())
}

pub fn list(parent: &GString) -> Result<Array<VarDictionary>, Failure> {
    let describe = |save: &Listed| {
        let summary = save.summary.as_ref();
        let text = |text: &str| GString::from(text).to_variant();
        vdict! {
            "name" => &text(&save.name),
            "folder" => &parent.path_join(&save.name),
            "saved_at" => save.saved_at.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as i64),
            "model" => &text(summary.map_or("", |summary| &summary.model)),
            "seed" => summary.map_or(0, |summary| summary.seed),
            "problem" => &text(&summary.err().map(ToString::to_string).unwrap_or_default()),
        }
    };
    Ok(worldloom_save::list(Path::new(&os_path(parent)?))?
        .iter()
        .map(describe)
        .collect())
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
