//! Blobs in one array of bytes, for edits that are kept in a scene or in an undo history.

use std::collections::BTreeMap;

use crate::Key;

const SIGNATURE: &[u8; 4] = b"WLED";
/// The version that this release writes, and the newest that it reads.
const VERSION: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("is damaged: {0}")]
    Damaged(&'static str),
    #[error(
        "format version {0} is newer than version {VERSION}, the newest that this release of \
         Worldloom knows"
    )]
    Newer(u8),
}

/// The same blobs always give the same bytes. A blob's kind is at most 255 bytes long.
pub fn pack<'a>(blobs: impl IntoIterator<Item = (&'a Key, &'a [u8])>) -> Vec<u8> {
    let mut bytes = [&SIGNATURE[..], &[VERSION]].concat();
    for (key, data) in BTreeMap::from_iter(blobs) {
        bytes.push(key.kind.len() as u8);
        bytes.extend(key.kind.as_bytes());
        bytes.extend(key.cell.iter().flat_map(|part| part.to_le_bytes()));
        bytes.extend((data.len() as u32).to_le_bytes());
        bytes.extend(data);
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// A bundle of the next version, which says that the blobs are kept beside it.
pub fn marker() -> Vec<u8> {
    let bytes = [&SIGNATURE[..], &[VERSION + 1]].concat();
    [&bytes[..], &crc32fast::hash(&bytes).to_le_bytes()].concat()
}

pub fn unpack(bytes: &[u8]) -> Result<BTreeMap<Key, &[u8]>, Error> {
    let (body, checksum) = bytes.split_last_chunk().unwrap_or((&[], &[0; 4]));
    let Some([version, rest @ ..]) = body.strip_prefix(SIGNATURE) else {
        return Err(Error::Damaged("it does not start as Worldloom's edits do"));
    };
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(Error::Damaged("the checksum is wrong"));
    }
    match *version {
        0 => return Err(Error::Damaged("there is no version 0")),
        VERSION => {}
        newer => return Err(Error::Newer(newer)),
    }
    let (mut rest, mut blobs) = (rest, BTreeMap::new());
    while !rest.is_empty() {
        let (kind, cell, data) = read_blob(&mut rest).ok_or(Error::Damaged("it is cut short"))?;
        let kind =
            String::from_utf8(kind.into()).map_err(|_| Error::Damaged("a kind is not UTF-8"))?;
        if blobs.insert(Key::new(kind, cell), data).is_some() {
            return Err(Error::Damaged("it holds a cell twice"));
        }
    }
    Ok(blobs)
}

/// Its kind, its cell and its data.
fn read_blob<'a>(bytes: &mut &'a [u8]) -> Option<(&'a [u8], [i32; 3], &'a [u8])> {
    let length = usize::from(*bytes.split_off_first()?);
    let kind = bytes.split_off(..length)?;
    let &[x, y, z, length] = bytes.split_off(..16)?.as_chunks().0 else {
        return None;
    };
    let data = bytes.split_off(..u32::from_le_bytes(length) as usize)?;
    Some((kind, [x, y, z].map(i32::from_le_bytes), data))
}
