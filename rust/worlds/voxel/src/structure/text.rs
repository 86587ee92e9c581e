//! A structure as the text that scenes and settings hold. The manual has the format.

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::I64Vec3;
use worldloom_core::leb128;

use super::{Entry, Structure, check_size};
use crate::edits::MAX_DATA_BYTES;
use crate::grid::run_length;
use crate::{MAX_BLOCK, Voxel};

const VERSION: u8 = 1;

impl Structure {
    /// An empty one has no text.
    pub fn to_text(&self) -> String {
        if self.cells.is_empty() {
            return String::new();
        }
        let mut bytes = vec![VERSION];
        let mut write = |numbers: &[usize], tail: &[u8]| {
            numbers
                .iter()
                .for_each(|it| leb128::write(*it as u64, &mut bytes));
            bytes.extend(tail);
        };
        write(&self.size.to_array().map(|side| side as usize), &[]);
        write(&[self.entries.len()], &[]);
        for Entry { voxel, color } in &self.entries {
            let color = color.map_or(vec![0], |(number, color)| [&[number], &color[..]].concat());
            write(&[voxel.block.into(), voxel.state.into()], &color);
        }
        let mut rest = &self.cells[..];
        while let Some(&entry) = rest.first() {
            let length = run_length(rest);
            write(&[length, entry.into()], &[]);
            rest = &rest[length..];
        }
        self.data
            .iter()
            .for_each(|(index, data)| write(&[*index, data.len()], data));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        BASE64_STANDARD.encode(bytes)
    }

    /// The text may come from a stranger.
    pub fn from_text(text: &str) -> Result<Self, String> {
        let text = String::from_iter(text.split_whitespace());
        if text.is_empty() {
            return Ok(Self::default());
        }
        let bytes = BASE64_STANDARD
            .decode(text)
            .map_err(|_| "is damaged: it is not Base64")?;
        match bytes.split_last_chunk() {
            Some((body, sum)) if crc32fast::hash(body) == u32::from_le_bytes(*sum) => match body {
                [VERSION, rest @ ..] => read(rest),
                [newer @ 2..=255, ..] => Err(format!(
                    "has format version {newer}, but this release of Worldloom reads {VERSION}; update the addon"
                )),
                _ => Err("is damaged: it has no version".into()),
            },
            _ => Err("is damaged: the checksum is wrong".into()),
        }
    }
}

fn number(bytes: &mut &[u8], least: usize, most: usize) -> Result<usize, String> {
    let number = leb128::read(bytes, 4)
        .map(|it| it as usize)
        .filter(|it| (least..=most).contains(it));
    number.ok_or_else(|| "is damaged: a number is missing or out of range".into())
}

fn take<'a>(bytes: &mut &'a [u8], count: usize) -> Result<&'a [u8], String> {
    bytes
        .split_off(..count)
        .ok_or_else(|| "is damaged: it is cut short".into())
}

fn read(mut bytes: &[u8]) -> Result<Structure, String> {
    let (bytes, mut size) = (&mut bytes, I64Vec3::ZERO);
    for axis in 0..3 {
        size[axis] = number(bytes, 1, usize::MAX)? as i64;
    }
    check_size(size)?;
    let (mut structure, volume) = (
        Structure {
            size: size.as_ivec3(),
            ..Structure::default()
        },
        size.element_product() as usize,
    );
    for _ in 0..number(bytes, 1, 1 << 16)? {
        let voxel = Voxel::new(
            number(bytes, 0, MAX_BLOCK.into())? as u16,
            number(bytes, 0, 255)? as u8,
        );
        let color = match take(bytes, 1)?[0] {
            0 => None,
            index => Some(take(bytes, 3).map(|it| (index, [it[0], it[1], it[2]]))?),
        };
        structure.entries.push(Entry { voxel, color });
    }
    while structure.cells.len() < volume {
        let end = structure.cells.len() + number(bytes, 1, volume - structure.cells.len())?;
        structure
            .cells
            .resize(end, number(bytes, 0, structure.entries.len() - 1)? as u16);
    }
    while !bytes.is_empty() {
        let (index, length) = (
            number(bytes, 0, volume - 1)?,
            number(bytes, 1, MAX_DATA_BYTES)?,
        );
        structure.data.insert(index, take(bytes, length)?.into());
    }
    Ok(structure)
}
