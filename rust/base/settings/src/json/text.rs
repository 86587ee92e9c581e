//! Turns a file's bytes into JSON, whatever encoding an editor gave them.

use std::borrow::Cow;

use super::MAX_VALUES;
use super::syntax::{check_syntax, locate};
use crate::Problem;

/// The JSON in a file, with the line and column of a syntax error.
pub fn parse(bytes: &[u8]) -> Result<serde_json::Value, Problem> {
    check_value_count(bytes)?;
    let text = decode(bytes)?;
    // Some old tools end a file with Ctrl+Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    if text.trim().is_empty() {
        return Err(Problem::new("the file is empty"));
    }
    check_syntax(text)?;
    serde_json::from_str(text).map_err(|error| locate(&error, text))
}

/// Every value but the first follows a comma or a bracket, in any encoding, so no parsing is needed.
pub(super) fn check_value_count(bytes: &[u8]) -> Result<(), Problem> {
    let mut count = 1;
    // Sums that fit a byte are computed with SIMD.
    for run in bytes.chunks(192) {
        let is_mark = |&byte: &u8| u8::from((byte == b',') | (byte == b'[') | (byte == b'{'));
        count += usize::from(run.iter().map(is_mark).fold(0, u8::wrapping_add));
        if count > MAX_VALUES {
            return Err(Problem::new(format!(
                "the settings hold more than {MAX_VALUES} values, which is the most for a file"
            )));
        }
    }
    Ok(())
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    match bytes {
        [0, 0, 0, 0, ..] => Err(Problem::new("the file starts with zeros, not with text")),
        [0, 0, _, _, ..] | [_, _, 0, 0, ..] => Err(Problem::new(
            "the file seems to be UTF-32; save it as UTF-8",
        )),
        // JSON starts with an ASCII character, so a zero byte tells UTF-16 without a mark.
        [0xff, 0xfe, ..] | [_, 0, ..] => decode_utf16(bytes, u16::from_le_bytes).map(Cow::from),
        [0xfe, 0xff, ..] | [0, _, ..] => decode_utf16(bytes, u16::from_be_bytes).map(Cow::from),
        // Nothing tells one old code page from another, and a wrong guess would garble names.
        _ => std::str::from_utf8(bytes)
            .map(Cow::from)
            .map_err(|error| wrong_encoding("UTF-8", &bytes[..error.valid_up_to()])),
    }
}

/// An odd last byte is dropped: tools that know no UTF-16 add a newline.
fn decode_utf16(bytes: &[u8], unit: impl Fn([u8; 2]) -> u16) -> Result<String, Problem> {
    let mut text = String::with_capacity(bytes.len() / 2);
    for character in char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(wrong_encoding("UTF-16", text.as_bytes())),
        }
    }
    Ok(text)
}

fn wrong_encoding(encoding: &str, good_part: &[u8]) -> Problem {
    let line = good_part.split(|byte| *byte == b'\n').count();
    Problem::new(format!(
        "line {line} is not {encoding}; save the file as UTF-8"
    ))
}
