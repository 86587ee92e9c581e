//! Settings files, and the assets that they refer to.

use godot::classes::ResourceLoader;
use godot::global::Error;
use godot::prelude::*;
use worldloom_settings::{Asset, Class, Field, Problem, Record, Value, json};

use crate::failure::Failure;
use crate::files;

pub fn save_file(path: &GString, record: &Record) -> Result<(), Failure> {
    files::write(path, json::write(record)?.as_bytes())
}

/// Reads a file of `class`, and lets `check` look at it before anything takes it.
pub fn load_file(
    path: &GString,
    class: &'static Class,
    check: impl FnOnce(&Record) -> Result<(), Problem>,
) -> Result<Record, Failure> {
    let bytes = files::read(path, json::MAX_FILE_BYTES)?;
    let checked = json::read(bytes.as_slice(), class).and_then(|record| {
        check(&record)?;
        check_assets(&record)?;
        Ok(record)
    });
    checked.map_err(|problem| Failure::new(Error::ERR_PARSE_ERROR, format!("{path}: {problem}")))
}

fn check_assets(record: &Record) -> Result<(), Problem> {
    let mut fields = record.class.fields.iter().zip(&record.values);
    fields.try_for_each(|(field, value)| {
        check_value(field, value).map_err(|problem| problem.within(field.name))
    })
}

fn check_value(field: &Field, value: &Value) -> Result<(), Problem> {
    match value {
        Value::Asset(asset) => check_asset(asset, field.hint),
        Value::Record(record) => check_assets(record),
        Value::List(items) => {
            let check =
                |(index, item)| check_value(field, item).map_err(|problem| problem.at(index));
            items.iter().enumerate().try_for_each(check)
        }
        _ => Ok(()),
    }
}

/// Loading a Resource can run its script, so a shared file may only name the game's own.
fn check_asset(asset: &Asset, class: &str) -> Result<(), Problem> {
    let path = &asset.path;
    let mut loader = ResourceLoader::singleton();
    let cause = if !is_in_project(path) {
        "is not under res://".into()
    } else if !loader.exists(path) {
        "does not exist".into()
    } else if !loader
        .load(path)
        .is_some_and(|resource| resource.is_class(class))
    {
        format!("is not a {class}")
    } else {
        return Ok(());
    };
    Err(Problem::new(format!("\"{path}\" {cause}")))
}

pub fn is_in_project(path: &str) -> bool {
    path.strip_prefix("res://").is_some_and(|rest| {
        let mut parts = rest.split(['/', '\\']);
        parts.all(|part| !part.is_empty() && part != ".." && !part.contains(':'))
    })
}
