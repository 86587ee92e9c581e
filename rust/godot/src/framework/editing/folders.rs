//! Save folders: where they are, listing them and deleting them.

use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use godot::classes::{DirAccess, FileAccess, ProjectSettings};
use godot::global::Error;
use godot::prelude::*;
use worldloom_save::{Listed, is_part_of_save};

use super::game_data;
use crate::framework::failure::Failure;

/// Where the system keeps `folder`.
pub fn os_path(folder: &GString) -> Result<PathBuf, Failure> {
    if folder.is_empty() {
        return Err(Failure::new(
            Error::ERR_FILE_BAD_PATH,
            "the folder's name is empty",
        ));
    }
    let path = ProjectSettings::singleton().globalize_path(folder);
    let path = PathBuf::from(path.to_string());
    if is_shipped(folder) && !path.is_absolute() {
        return Err(Failure::new(
            Error::ERR_FILE_NO_PERMISSION,
            format!("{folder}: an exported game cannot change res://; save under user://"),
        ));
    }
    Ok(path)
}

/// Whether the folder is part of the game, and so inside its pack once it is exported.
pub fn is_shipped(folder: &GString) -> bool {
    folder.begins_with("res://")
}

/// A save where the system can read it.
pub struct Readable {
    pub path: PathBuf,
    /// The engine deletes a temporary folder along with this object.
    copy: Option<Gd<DirAccess>>,
}

impl Readable {
    pub fn new(folder: &GString) -> Result<Self, Failure> {
        match os_path(folder) {
            Err(_) if is_shipped(folder) => Self::unpack(folder),
            path => path.map(|path| Self { path, copy: None }),
        }
    }

    /// Puts the folder's own name in place of the copy's.
    pub fn rename_in(&self, message: &str, folder: &GString) -> String {
        match self.copy {
            Some(_) => message.replace(&*self.path.to_string_lossy(), &folder.to_string()),
            None => message.into(),
        }
    }

    fn unpack(folder: &GString) -> Result<Self, Failure> {
        let failed = |cause: &str| {
            let message = format!("{folder} could not be copied out of the game's pack: {cause}");
            Failure::new(Error::ERR_FILE_CANT_WRITE, message)
        };
        let copy = DirAccess::create_temp_ex().prefix("worldloom").done();
        let copy = copy.ok_or_else(|| failed("there is no temporary folder"))?;
        let path = PathBuf::from(copy.get_current_dir().to_string());
        let names = DirAccess::open(folder).map(|folder| folder.get_files());
        for name in names.unwrap_or_default().as_slice() {
            if is_part_of_save(&name.to_string()) {
                let bytes = FileAccess::get_file_as_bytes(&folder.path_join(name));
                std::fs::write(path.join(name.to_string()), bytes.as_slice())
                    .map_err(|error| failed(&error.to_string()))?;
            }
        }
        let copy = Some(copy);
        Ok(Self { path, copy })
    }
}

pub fn list(parent: &GString) -> Result<Array<VarDictionary>, Failure> {
    let saves = match os_path(parent) {
        Err(_) if is_shipped(parent) => list_packed(parent)?,
        path => worldloom_save::list(&path?)?,
    };
    Ok(saves.iter().map(|save| describe(save, parent)).collect())
}

fn list_packed(parent: &GString) -> Result<Vec<Listed>, Failure> {
    let names = DirAccess::open(parent).map(|parent| parent.get_directories());
    let mut saves = Vec::new();
    for name in names.unwrap_or_default().as_slice() {
        let copy = Readable::unpack(&parent.path_join(name))?;
        saves.extend(worldloom_save::describe(copy.path).map(|save| Listed {
            name: name.to_string(),
            // A pack keeps no times.
            saved_at: UNIX_EPOCH,
            ..save
        }));
    }
    Ok(saves)
}

fn describe(save: &Listed, parent: &GString) -> VarDictionary {
    let summary = save.summary.as_ref();
    let text = |text: &str| GString::from(text).to_variant();
    let game_data = summary.ok().and_then(|it| it.game_data.as_deref());
    vdict! {
        "name" => &text(&save.name),
        "folder" => &parent.path_join(&save.name),
        "saved_at" => save.saved_at.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as i64),
        "model" => &text(summary.map_or("", |summary| &summary.model)),
        "seed" => summary.map_or(0, |summary| summary.seed),
        "game_data" => &game_data.and_then(game_data::decode).unwrap_or_default().to_variant(),
        "problem" => &text(&summary.err().map(ToString::to_string).unwrap_or_default()),
    }
}
