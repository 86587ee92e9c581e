//! Grids written as text, by many tools and in many locales.

pub(crate) mod asc_file;
pub(crate) mod header;
pub(crate) mod xyz_file;

use std::borrow::Cow;

/// The text in single bytes, with no byte-order mark and none of DOS's or C's end marks.
pub(crate) fn plain(bytes: &[u8]) -> Cow<'_, [u8]> {
    let widened = |units: &[u8], read: fn([u8; 2]) -> u16| {
        let units = units.as_chunks().0.iter();
        Cow::Owned(units.map(|&unit| narrow(read(unit).into())).collect())
    };
    match bytes {
        [0xff, 0xfe, units @ ..] => widened(units, u16::from_le_bytes),
        [0xfe, 0xff, units @ ..] => widened(units, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, text @ ..] | text => {
            let last = text.iter().rposition(|byte| !matches!(byte, 0 | 0x1a));
            let text = &text[..last.map_or(0, |last| last + 1)];
            if text.is_ascii() {
                return Cow::Borrowed(text);
            }
            let letters = String::from_utf8_lossy(text);
            Cow::Owned(letters.chars().map(|it| narrow(it.into())).collect())
        }
    }
}

/// Word processors and some locales have their own minus sign and spaces.
fn narrow(letter: u32) -> u8 {
    match letter {
        0..0x80 => letter as u8,
        0x2212 => b'-',
        0xa0 | 0x202f => b' ',
        _ => b'?',
    }
}

/// The lines that are neither blank nor comments, trimmed, each with its number.
pub(crate) fn lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> + Clone {
    let end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = text.split(move |&byte| byte == end).map(<[u8]>::trim_ascii);
    (1..).zip(lines).filter(|(_, line)| {
        !line.starts_with(b"#") && !line.iter().all(|byte| matches!(byte, b',' | b';'))
    })
}

/// What a comma does in a file's rows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comma {
    Decimal,
    Separator,
}

impl Comma {
    /// A decimal comma has digits on both sides, and there is one to a number.
    pub(crate) fn in_row(row: &[u8]) -> Self {
        let separates = |field: &[u8]| field.contains(&b',') && number(field).is_none();
        match Self::Decimal.fields(row).any(separates) {
            true => Self::Separator,
            false => Self::Decimal,
        }
    }

    pub(crate) fn fields(self, row: &[u8]) -> impl Iterator<Item = &[u8]> {
        let separates = move |byte: &u8| {
            byte.is_ascii_whitespace()
                || matches!(byte, b';' | b'"')
                || (*byte == b',' && self == Self::Separator)
        };
        row.split(separates).filter(|field| !field.is_empty())
    }
}

/// Notices a file whose every comma could as well set thousands apart, as in 1,234.
#[derive(Default)]
pub(crate) struct DecimalCommas {
    example: Option<(usize, String)>,
    are_certain: bool,
}

impl DecimalCommas {
    pub(crate) fn note(&mut self, line: usize, field: &[u8]) {
        if self.are_certain || !field.contains(&b',') {
            return;
        }
        match field.strip_prefix(b"-").unwrap_or(field) {
            [b'1'..=b'9', b',', _, _, _] | [b'1'..=b'2', _, b',', _, _, _] => {
                self.example.get_or_insert_with(|| (line, shown(field)));
            }
            _ => self.are_certain = true,
        }
    }

    pub(crate) fn doubt(self) -> Option<String> {
        let (line, field) = self.example.filter(|_| !self.are_certain)?;
        Some(format!(
            "the comma of {field} on line {line} was taken for a decimal one, but may set \
             thousands apart"
        ))
    }
}

/// A number with a decimal point or comma. The usual ways to write "no value" give NaN.
pub(crate) fn number(field: &[u8]) -> Option<f64> {
    let text = str::from_utf8(field).ok()?;
    text.parse().ok().or_else(|| match text.split_once(',') {
        Some((_, "")) => None,
        Some((whole, decimals)) => format!("{whole}.{decimals}").parse().ok(),
        None => {
            let text = text.trim_start_matches('-').to_ascii_lowercase();
            let is_void = ["*", "na", "null", "nan(ind)"].contains(&text.as_str());
            (is_void || text.starts_with("1.#")).then_some(f64::NAN)
        }
    })
}

/// The start of a field or a line, for a message.
pub(crate) fn shown(text: &[u8]) -> String {
    let start = &text[..text.len().min(40)];
    format!("{:?}", String::from_utf8_lossy(start))
}
