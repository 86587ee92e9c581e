//! Turns a file's bytes into JSON, whatever encoding an editor gave them.

use std::borrow::Cow;

use crate::Problem;

/// The JSON in a file, with the line and column of a syntax error.
pub fn parse(bytes: &[u8]) -> Result<serde_json::Value, Problem> {
    let text = decode(bytes)?;
    // Some old tools end a file with Ctrl+Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    if text.trim().is_empty() {
        return Err(Problem::new("the file is empty"));
    }
    serde_json::from_str(text).map_err(|error| Problem::new(format!("not valid JSON: {error}")))
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Ok(String::from_utf16_lossy(&units).into())
    };
    match bytes {
        // JSON starts with an ASCII character, so a zero byte tells UTF-16 without a mark.
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(u16::from_be_bytes),
        // Nothing tells one old code page from another, and a wrong guess would garble names.
        _ => std::str::from_utf8(bytes).map(Cow::from).map_err(|error| {
            let line = bytes[..error.valid_up_to()]
                .split(|byte| *byte == b'\n')
                .count();
            Problem::new(format!("line {line} is not UTF-8; save the file as UTF-8"))
        }),
    }
}
