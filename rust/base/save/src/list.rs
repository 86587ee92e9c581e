//! Finds the saves in a folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use crate::error::{Error, Result};
use crate::folder::{Folder, STORE_FILE, WORLD_FILE};
use crate::read::Opened;

/// One save in a list.
#[derive(Clone, Debug)]
pub struct Listed {
    /// The name of its folder.
    pub name: String,
    pub folder: PathBuf,
    /// For a broken save, when its files last changed.
    pub saved_at: SystemTime,
    /// Or why it cannot be loaded.
    pub summary: Result<Summary>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub model: String,
    pub seed: i64,
    /// JSON text; `None` if it is lost.
    pub game_data: Option<String>,
    /// What is wrong with a save that still loads. Damaged blobs show only when it is loaded.
    pub warnings: Vec<String>,
}

/// The saves directly inside `parent`, newest first. A missing folder has none.
pub fn list(parent: &Path) -> Result<Vec<Listed>> {
    let located = |error: io::Error| Error::from(error).at(parent);
    let entries = match fs::read_dir(parent) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        other => other.map_err(located)?,
    };
    let mut saves = Vec::new();
    for entry in entries {
        saves.extend(describe(entry.map_err(located)?.path()));
    }
    saves.sort_by(|a, b| (b.saved_at, &a.name).cmp(&(a.saved_at, &b.name)));
    Ok(saves)
}

/// `None` if `folder` holds no save.
pub fn describe(folder: PathBuf) -> Option<Listed> {
    let changed_at = |name| match fs::symlink_metadata(folder.join(name)) {
        Ok(metadata) => Some(metadata.modified().unwrap_or(UNIX_EPOCH)),
        // A folder that cannot be looked into may well be a save.
        Err(error) => (error.kind() == io::ErrorKind::PermissionDenied).then_some(UNIX_EPOCH),
    };
    let mut saved_at = changed_at(WORLD_FILE).max(changed_at(STORE_FILE))?;
    let opened = Folder::new(&folder).and_then(|folder| Opened::new(&folder));
    let summary = opened.map(|opened| {
        saved_at = opened.head.as_ref().map_or(saved_at, |head| head.saved_at);
        Summary {
            game_data: opened.game_data(),
            model: opened.world.model,
            seed: opened.world.seed,
            warnings: opened.warnings,
        }
    });
    Some(Listed {
        name: folder.file_name()?.to_string_lossy().into(),
        summary: summary.map_err(|error| error.at(&folder)),
        saved_at,
        folder,
    })
}
