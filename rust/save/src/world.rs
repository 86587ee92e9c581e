//! The contents of `world.json`.

use serde_json::{Map, Value as Json, json};
use worldloom_settings::json::{MAX_FILE_BYTES, parse};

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
        let json = parse(bytes).map_err(|problem| Error::invalid(problem.to_string()))?;
        let is_ours = |object: &&Map<String, Json>| {
            let format = find(object, "format").and_then(Json::as_str);
            format.is_some_and(|format| format.eq_ignore_ascii_case(FORMAT))
        };
        let Some(object) = json.as_object().filter(is_ours) else {
            let cause = format!("not a Worldloom save: it lacks \"format\": \"{FORMAT}\"");
            return Err(Error::new(ErrorKind::Occupied, cause));
        };
        let wrong = |key, wanted| Error::invalid(format!("{key}: must be {wanted}"));
        // First, since a newer format may have other keys.
        match find(object, "version").and_then(whole_number) {
            Some(1..=FORMAT_VERSION) => {}
            Some(version @ 1..) => return Err(Error::newer_format(version)),
            _ => return Err(wrong("version", "a whole number from 1")),
        }
        let mut seen = Vec::new();
        for key in object.keys() {
            let Some(known) = KEYS.iter().find(|known| known.eq_ignore_ascii_case(key)) else {
                let keys = KEYS.join(", ");
                return Err(Error::invalid(format!("{key}: unknown key; use {keys}")));
            };
            if seen.contains(&known) {
                return Err(Error::invalid(format!("{key}: given twice")));
            }
            seen.push(known);
        }
        let seed = find(object, "seed").and_then(whole_number);
        let model = find(object, "model").and_then(Json::as_str);
        let settings = find(object, "settings").filter(|json| json.is_object());
        Ok(Self {
            seed: seed.ok_or_else(|| wrong("seed", "a whole number of 64 bits"))?,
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

fn find<'a>(object: &'a Map<String, Json>, name: &str) -> Option<&'a Json> {
    let mut entries = object.iter();
    entries.find_map(|(key, value)| key.eq_ignore_ascii_case(name).then_some(value))
}

/// Takes `3.0` for `3`, as long as no digit can have been rounded away.
fn whole_number(json: &Json) -> Option<i64> {
    let is_exact = |number: &f64| number.fract() == 0.0 && number.abs() < (1u64 << 53) as f64;
    let from_float = || json.as_f64().filter(is_exact).map(|number| number as i64);
    json.as_i64().or_else(from_float)
}
