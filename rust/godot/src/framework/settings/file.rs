//! Settings files.

use godot::global::Error;
use godot::prelude::*;
use worldloom_settings::{Class, Problem, Record, json};

use super::assets::{Author, Resolved, resolve};
use crate::framework::failure::Failure;
use crate::framework::files;

pub fn save_file(path: &GString, record: &Record) -> Result<(), Failure> {
    files::write(path, json::write(record)?.as_bytes())
}

/// Reads a file of `class`, and lets `check` look at it before any asset is loaded.
pub fn load_file(
    path: &GString,
    class: &'static Class,
    check: impl FnOnce(&Record) -> Result<(), Problem>,
) -> Result<(Record, Resolved), Failure> {
    let bytes = files::read(path, json::MAX_FILE_BYTES)?;
    let checked = json::read(bytes.as_slice(), class).and_then(|mut record| {
        check(&record)?;
        let assets = resolve(&mut record, Author::Game)?;
        Ok((record, assets))
    });
    checked.map_err(|problem| Failure::new(Error::ERR_PARSE_ERROR, format!("{path}: {problem}")))
}
