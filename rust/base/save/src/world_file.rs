//! Keeps `world.json` in step with the store, although no system can replace two files at once.
//!
//! ```text
//! write world.json.<revision>.new ─▶ commit <revision> to the store ─▶ rename it to world.json
//! ```
//!
//! The commit is the moment of saving. `world.json` is stale only while the staged file of the
//! store's revision exists. At any other time, whatever it says is meant.

use std::fs;
use std::io::{self, Read};

use worldloom_settings::json::MAX_FILE_BYTES;

use crate::error::Result;
use crate::folder::{Folder, WORLD_FILE};
use crate::store::Head;
use crate::world::digest;

/// The description of the world that is in force.
pub struct WorldFile {
    pub bytes: Vec<u8>,
    pub state: State,
}

#[derive(PartialEq)]
pub enum State {
    Settled,
    /// The rename is still to do, and the bytes are the staged file's.
    Staged,
    /// Someone edited a stale `world.json`, and the bytes are theirs.
    EditedWhileStale,
}

pub fn read(folder: &Folder, head: Option<&Head>) -> Result<Option<WorldFile>> {
    // In this order, a writer's rename between the two reads does no harm.
    let staged = match head {
        Some(head) => folder.read(&staged_name(head.revision), MAX_FILE_BYTES)?,
        None => None,
    };
    let plain = folder.read(WORLD_FILE, MAX_FILE_BYTES)?;
    let replaced = head.and_then(|head| head.replaced_world);
    let (bytes, state) = match (staged, plain) {
        (None, None) => return Ok(None),
        (None, Some(plain)) => (plain, State::Settled),
        (Some(staged), Some(plain)) if plain == staged => (plain, State::Settled),
        (Some(_), Some(plain)) if Some(digest(&plain)) != replaced => {
            (plain, State::EditedWhileStale)
        }
        (Some(staged), _) => (staged, State::Staged),
    };
    Ok(Some(WorldFile { bytes, state }))
}

pub fn stage(folder: &Folder, revision: u64, text: &str) -> Result<()> {
    folder.write_new(&staged_name(revision), text.as_bytes())
}

/// Fails if no file can be written in the folder.
pub fn try_writing(folder: &Folder) -> Result<()> {
    // Named like a staged file, so that a later save removes it if this one is killed.
    let name = staged_name(Head::new(None).revision);
    folder.write_new(&name, io::repeat(0).take(1 << 16))?;
    Ok(fs::remove_file(folder.path.join(name))?)
}

pub fn publish(folder: &Folder, revision: u64) -> io::Result<()> {
    match folder.rename(&staged_name(revision), WORLD_FILE) {
        // Nothing was staged, or the next writer got here first.
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

/// Removes the staged files of saves that never committed. The store must be locked for writing.
pub fn remove_abandoned(folder: &Folder, head: Option<&Head>) {
    let in_force = head.map(|head| head.revision);
    for entry in fs::read_dir(&folder.path).into_iter().flatten().flatten() {
        let revision = entry.file_name().to_str().and_then(staged_revision);
        if revision.is_some() && revision != in_force {
            // One that stays is never read.
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn staged_name(revision: u64) -> String {
    format!("{WORLD_FILE}.{revision:016x}.new")
}

fn staged_revision(name: &str) -> Option<u64> {
    let revision = u64::from_str_radix(name.rsplit('.').nth(1)?, 16).ok()?;
    (name == staged_name(revision)).then_some(revision)
}
