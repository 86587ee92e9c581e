//! Deletes a save.

use std::fs;
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};
use crate::folder::{Folder, STORE_FILE, WORLD_FILE, is_part_of_save};
use crate::read::Opened;

/// Removes the files of the save in `path`, and the folder if it holds nothing else.
///
/// A save that is damaged or too new goes too, but files that another program wrote do not.
pub fn delete(path: &Path) -> Result<()> {
    let folder = Folder::new(path)?;
    match Opened::new(&folder) {
        Err(error) if matches!(error.kind, ErrorKind::NotFound | ErrorKind::Occupied) => {
            return Err(error.at(path));
        }
        _ => {}
    }
    let entries = fs::read_dir(path).map_err(|error| Error::from(error).at(path))?;
    let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let mut names = Vec::from_iter(names.filter(|name| is_part_of_save(name)));
    // The store is a whole save by itself, so one that is cut short here is whole or gone.
    names.sort_by_key(|name| (!name.starts_with(WORLD_FILE), name != STORE_FILE));
    for file in names.iter().map(|name| path.join(name)) {
        crate::windows::patiently(|| fs::remove_file(&file))
            .map_err(|error| Error::from(error).at(&file))?;
    }
    // It stays if the game keeps files of its own there.
    let _ = fs::remove_dir(path);
    Ok(())
}
