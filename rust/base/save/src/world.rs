//! The contents of `world.json`.

use serde_json::{Map, Value as Json, json};
use worldloom_settings::Problem;
use worldloom_settings::json::{MAX_FILE_BYTES, check_keys, find, integer, is_same_name, parse};

use crate::FORMAT_VERSION;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

const FORMAT: &str = "worldloom save";
const KEYS: [&str; 5] = ["format", "version", "seed", "model", "settings"];

/// What generates a world, before any edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    pub seed: i64,
    /// A name to show in lists.
    pub model: String,
    /// The text of a JSON object. A load returns the same values, without their layout.
    pub settings: String,
}

impl World {
    pub(crate) fn to_text(&self) -> Result<String> {
        let settings: Json = serde_json::from_str(&self.settings)
            .map_err(|error| Error::invalid(format!("settings: not valid JSON: {error}")))?;
        let file = json!({
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "seed": self.seed,
            "model": self.model,
            "settings": settings,
        });
        let text = format!("{file:#}\n");
        limits::check_size("settings", text.len() as u64, MAX_FILE_BYTES)?;
        // Never write what a load would refuse.
        Self::from_bytes(text.as_bytes())?;
        Ok(text)
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let invalid = |problem: Problem| Error::invalid(problem.to_string());
        let json = parse(bytes).map_err(invalid)?;
        let is_ours = |object: &&Map<String, Json>| {
            let format = find(object, "format").and_then(Json::as_str);
            format.is_some_and(|format| is_same_name(format, FORMAT))
        };
        let Some(object) = json.as_object().filter(is_ours) else {
            let cause = format!("not a Worldloom save: it lacks \"format\": \"{FORMAT}\"");
            return Err(Error::new(ErrorKind::Occupied, cause));
        };
        let wrong = |key, wanted| Error::invalid(format!("{key}: must be {wanted}"));
        // First, since a newer format may have other keys.
        match find(object, "version").and_then(|json| integer(json).ok()) {
            Some(1..=FORMAT_VERSION) => {}
            Some(version @ 1..) => return Err(Error::newer_format(version)),
            _ => return Err(wrong("version", "a whole number from 1")),
        }
        check_keys(object, &KEYS).map_err(invalid)?;
        let seed = integer(find(object, "seed").unwrap_or(&Json::Null));
        let model = find(object, "model").and_then(Json::as_str);
        let settings = find(object, "settings").filter(|json| json.is_object());
        Ok(Self {
            seed: seed.map_err(|problem| invalid(problem.within("seed")))?,
            model: model.ok_or_else(|| wrong("model", "text"))?.into(),
            settings: (settings.ok_or_else(|| wrong("settings", "an object"))?).to_string(),
        })
    }
}

/// Identifies what a file says, whatever its encoding and spacing.
pub(crate) fn digest(bytes: &[u8]) -> u32 {
    match parse(bytes) {
        Ok(json) => crc32fast::hash(json.to_string().as_bytes()),
        Err(_) => crc32fast::hash(bytes),
    }
}
