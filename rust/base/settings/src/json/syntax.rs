//! Checks JSON text without building its values, and says where it goes wrong.

use std::collections::HashSet;
use std::fmt;

use serde_core::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::names::excerpt;
use crate::Problem;

/// How many characters before a mistake its message quotes.
const LEAD: usize = 24;

/// Refuses a syntax error, and a key that one object holds twice, of which a parser would keep
/// only the last.
pub fn check_syntax(text: &str) -> Result<(), Problem> {
    match serde_json::from_str(text) {
        Ok(Checked) => Ok(()),
        Err(error) => Err(locate(&error, text)),
    }
}

pub(super) fn locate(error: &serde_json::Error, text: &str) -> Problem {
    let message = error.to_string();
    let cause = match message.rsplit_once(" at line ") {
        Some(("recursion limit exceeded", _)) => "nested more than 127 deep",
        Some((cause, _)) => cause,
        None => &message,
    };
    let number = error.line();
    let line = text.lines().nth(number.saturating_sub(1)).unwrap_or("");
    // The parser counts bytes, and editors count characters.
    let before = &line[..line.ceil_char_boundary(error.column())];
    let column = before.chars().count().max(1);
    let start = before.char_indices().nth_back(LEAD).map_or(0, |(at, _)| at);
    let near = match excerpt(&line[start..]).trim() {
        "" => String::new(),
        near => format!(", near `{near}`"),
    };
    Problem::new(format!(
        "not valid JSON: {cause} at line {number} column {column}{near}"
    ))
}

/// Any value, of which nothing is kept.
struct Checked;

impl<'de> Deserialize<'de> for Checked {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept {
    ($($method:ident($($type:ty)?)),*) => {$(
        fn $method<E>(self $(, _: $type)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for Checked {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    accept! {
        visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64),
        visit_str(&str)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while let Some(Self) = items.next_element()? {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        let mut keys = HashSet::<String>::new();
        while let Some(key) = entries.next_key()? {
            if let Some(key) = keys.replace(key) {
                let key = excerpt(&key);
                return Err(Error::custom(format!("\"{key}\" is given twice")));
            }
            entries.next_value::<Self>()?;
        }
        Ok(self)
    }
}
