//! Reads and writes through the engine, so that `res://`, `user://` and packed files all work.

use std::path::PathBuf;

use godot::classes::file_access::ModeFlags;
use godot::classes::{DirAccess, FileAccess, Os, ProjectSettings};
use godot::global::{Error, error_string};
use godot::prelude::*;
use worldloom_save::windows;

use crate::framework::failure::Failure;

const NOT_EXPORTED: &str = "the file was not exported with the game; add it to the preset's \
    filter for non-resource files, and set a picture to \"Keep File\" in the Import dock";

pub fn read(path: &GString, max_bytes: u64) -> Result<PackedByteArray, Failure> {
    let mut file = open(path)?;
    let length = file.get_length();
    if length > max_bytes {
        let message = format!(
            "{path}: is {} MB, and the most is {} MB",
            length >> 20,
            max_bytes >> 20
        );
        return Err(Failure::new(Error::ERR_INVALID_DATA, message));
    }
    let bytes = file.get_buffer(length as i64);
    if bytes.len() as u64 != length {
        return Err(refusal("read", path, Error::ERR_FILE_CANT_READ));
    }
    Ok(bytes)
}

/// The first `count` bytes, and the file's length.
pub fn read_start(path: &GString, count: u64) -> Result<(PackedByteArray, u64), Failure> {
    let mut file = open(path)?;
    let length = file.get_length();
    Ok((file.get_buffer(count.min(length) as i64), length))
}

/// Writes beside `path` and then renames, so a failure leaves the old file whole.
pub fn write(path: &GString, bytes: &[u8]) -> Result<(), Failure> {
    if path.is_empty() || DirAccess::dir_exists_absolute(path) {
        return Err(Failure::new(
            Error::ERR_FILE_BAD_PATH,
            format!("\"{path}\" is not a file name"),
        ));
    }
    let refuse =
        |code, cause: &str| Failure::new(code, format!("cannot write \"{path}\": {cause}"));
    windows::check_names(&os_path(path))
        .map_err(|cause| refuse(Error::ERR_FILE_BAD_PATH, &cause))?;
    let draft = GString::from(&format!("{path}.{}.tmp", std::process::id()));
    let Some(mut file) = FileAccess::open(&draft, ModeFlags::WRITE) else {
        return Err(refusal("write", path, FileAccess::get_open_error()));
    };
    let is_stored = file.store_buffer(&PackedByteArray::from(bytes));
    file.close();
    // A full disk may only show when the last buffer is flushed, which the engine does not report.
    let length = FileAccess::open(&draft, ModeFlags::READ).map(|file| file.get_length());
    let outcome = match is_stored && length == Some(bytes.len() as u64) {
        // On Windows the engine's own rename deletes the old file first, and can then fail.
        true => windows::patiently(|| std::fs::rename(os_path(&draft), os_path(path))).map_err(
            |error| match windows::is_held(&error) {
                true => refuse(
                    Error::ERR_FILE_ALREADY_IN_USE,
                    "another program has it open, or it is read-only",
                ),
                false => refuse(Error::FAILED, &error.to_string()),
            },
        ),
        false => Err(refusal("write", path, Error::ERR_FILE_CANT_WRITE)),
    };
    if outcome.is_err() {
        DirAccess::remove_absolute(&draft);
    }
    outcome
}

/// The file that the engine means by `path`.
fn os_path(path: &GString) -> PathBuf {
    let path = path.replace("\\", "/");
    let global = ProjectSettings::singleton().globalize_path(&path);
    global.to_string().into()
}

fn open(path: &GString) -> Result<Gd<FileAccess>, Failure> {
    FileAccess::open(path, ModeFlags::READ)
        .ok_or_else(|| refusal("read", path, FileAccess::get_open_error()))
}

fn is_packed(path: &GString) -> bool {
    path.begins_with("res://") && Os::singleton().has_feature("template")
}

fn refusal(verb: &str, path: &GString, code: Error) -> Failure {
    let cause = match (verb, code) {
        ("write", Error::ERR_FILE_NOT_FOUND) => "its folder does not exist".into(),
        ("read", Error::ERR_FILE_NOT_FOUND) if is_packed(path) => NOT_EXPORTED.into(),
        _ => error_string(code.ord().into()).to_string().to_lowercase(),
    };
    Failure::new(code, format!("cannot {verb} \"{path}\": {cause}"))
}
