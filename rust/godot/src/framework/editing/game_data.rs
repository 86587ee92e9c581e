//! The game's own data as a save holds it: JSON around the engine's binary form of a dictionary,
//! which keeps every plain value to the bit.

use godot::classes::{Json, Marshalls};
use godot::global::{Error, bytes_to_var, var_to_bytes};
use godot::prelude::*;
use worldloom_save::MAX_GAME_DATA_BYTES;

use crate::framework::failure::Failure;

const MAX_DEPTH: u32 = 32;
const BYTE_ORDER_MARK: char = '\u{feff}';

pub fn encode(data: &VarDictionary) -> Result<String, Failure> {
    let refusal = |cause: String| Failure::invalid(format!("the game data {cause}"));
    let base64 = Marshalls::singleton().raw_to_base64(&to_bytes(data, "the game data")?);
    let text = format!("{{\"variant\": \"{base64}\"}}");
    match text.len() as u64 > MAX_GAME_DATA_BYTES {
        true => Err(refusal(format!(
            "takes {} bytes, and the limit is {MAX_GAME_DATA_BYTES}",
            text.len()
        ))),
        false => Ok(text),
    }
}

/// A refusal calls the data `what`.
pub fn to_bytes(data: &VarDictionary, what: &str) -> Result<PackedByteArray, Failure> {
    let (mut data, mut has_marks) = (data.to_variant(), false);
    check_plain(&data, 0, &mut has_marks)
        .map_err(|fault| Failure::invalid(format!("{what} {}", fault.describe())))?;
    if has_marks {
        data = with_marks_doubled(&data);
    }
    Ok(var_to_bytes(&data))
}

/// As [`decode`], for what [`to_bytes`] gave. No bytes are an empty dictionary.
pub fn from_bytes(bytes: &[u8]) -> Option<VarDictionary> {
    match bytes {
        [] => Some(VarDictionary::new()),
        _ => plain(bytes_to_var(&bytes.into())),
    }
}

/// Never makes or loads an object. Gives `None` unless `text` holds a dictionary of plain values.
pub fn decode(text: &str) -> Option<VarDictionary> {
    let mut json = Json::new_gd();
    let parsed = (json.parse(text) == Error::OK).then(|| json.get_data())?;
    let data = match parsed.try_to::<VarDictionary>().ok()?.get("variant") {
        Some(base64) => {
            let base64: GString = base64.try_to().ok()?;
            bytes_to_var(&Marshalls::singleton().base64_to_raw(&base64))
        }
        // Format version 1.
        None => Json::to_native(&parsed),
    };
    plain(data)
}

fn plain(data: Variant) -> Option<VarDictionary> {
    check_plain(&data, 0, &mut false).ok()?;
    data.try_to().ok()
}

/// What a save cannot hold, for which the engine would quietly write null.
enum Fault {
    TooDeep,
    /// The keys that lead to it, innermost first.
    NotPlain(Vec<String>),
}

impl Fault {
    fn under(mut self, key: &Variant) -> Self {
        if let Self::NotPlain(keys) = &mut self {
            keys.push(match key.get_type() {
                VariantType::STRING | VariantType::STRING_NAME => format!("[\"{key}\"]"),
                _ => format!("[{key}]"),
            });
        }
        self
    }

    fn describe(self) -> String {
        match self {
            Self::TooDeep => format!("is nested more than {MAX_DEPTH} deep, or holds itself"),
            Self::NotPlain(keys) => format!(
                "may hold only plain values, not objects, callables, signals or RIDs, but has one \
                 at {}",
                keys.into_iter().rev().collect::<String>()
            ),
        }
    }
}

fn check_plain(value: &Variant, depth: u32, has_marks: &mut bool) -> Result<(), Fault> {
    match value.get_type() {
        _ if depth > MAX_DEPTH => return Err(Fault::TooDeep),
        VariantType::OBJECT | VariantType::CALLABLE | VariantType::SIGNAL | VariantType::RID => {
            return Err(Fault::NotPlain(Vec::new()));
        }
        _ if is_typed_for_objects(value) => return Err(Fault::NotPlain(Vec::new())),
        VariantType::STRING | VariantType::STRING_NAME => {
            *has_marks |= is_marked(&value.stringify());
        }
        VariantType::PACKED_STRING_ARRAY => {
            let texts: PackedStringArray = value.to();
            *has_marks |= texts.as_slice().iter().any(is_marked);
        }
        VariantType::ARRAY => {
            for (index, item) in (0_i64..).zip(value.to::<AnyArray>().iter_shared()) {
                check_plain(&item, depth + 1, has_marks)
                    .map_err(|fault| fault.under(&index.to_variant()))?;
            }
        }
        VariantType::DICTIONARY => {
            for (key, item) in value.to::<AnyDictionary>().iter_shared() {
                check_plain(&key, depth + 1, has_marks)
                    .and_then(|()| check_plain(&item, depth + 1, has_marks))
                    .map_err(|fault| fault.under(&key))?;
            }
        }
        _ => {}
    }
    Ok(())
}

/// Even an empty one would come back with another type.
fn is_typed_for_objects(value: &Variant) -> bool {
    let questions: &[&str] = match value.get_type() {
        VariantType::ARRAY => &["get_typed_builtin"],
        VariantType::DICTIONARY => &["get_typed_key_builtin", "get_typed_value_builtin"],
        _ => &[],
    };
    let object = VariantType::OBJECT.to_variant();
    questions.iter().any(|it| value.call(*it, &[]) == object)
}

fn is_marked(text: &GString) -> bool {
    text.chars().first() == Some(&BYTE_ORDER_MARK)
}

/// The engine drops one byte order mark from the start of each text that it decodes.
fn with_marks_doubled(value: &Variant) -> Variant {
    let doubled = |text: &GString| match is_marked(text) {
        true => text.insert(0, &text.left(1)),
        false => text.clone(),
    };
    // Keeps the types of its items.
    let emptied = || {
        let copy = value.call("duplicate", &[]);
        copy.call("clear", &[]);
        copy
    };
    match value.get_type() {
        VariantType::STRING => doubled(&value.stringify()).to_variant(),
        VariantType::STRING_NAME => StringName::from(&doubled(&value.stringify())).to_variant(),
        VariantType::PACKED_STRING_ARRAY => {
            let texts: PackedStringArray = value.to();
            PackedStringArray::from_iter(texts.as_slice().iter().map(doubled)).to_variant()
        }
        VariantType::ARRAY => {
            let copy = emptied();
            for item in value.to::<AnyArray>().iter_shared() {
                copy.call("append", &[with_marks_doubled(&item)]);
            }
            copy
        }
        VariantType::DICTIONARY => {
            let copy = emptied();
            for (key, item) in value.to::<AnyDictionary>().iter_shared() {
                copy.call("set", &[key, item].map(|it| with_marks_doubled(&it)));
            }
            copy
        }
        _ => value.clone(),
    }
}
