//! A stored piece of edits, and its address.

use std::borrow::Cow;
use std::fmt;

/// The address of a blob. It reads as `voxels (1, -2, 3)`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    /// What the blob holds, in at most [`MAX_KIND_BYTES`](crate::MAX_KIND_BYTES).
    pub kind: Cow<'static, str>,
    pub cell: [i32; 3],
}

impl Key {
    pub fn new(kind: impl Into<Cow<'static, str>>, cell: [i32; 3]) -> Self {
        let kind = kind.into();
        Self { kind, cell }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.cell;
        write!(f, "{} ({x}, {y}, {z})", self.kind.escape_debug())
    }
}

/// A row as the store holds it, whether or not its checksum is right.
pub(crate) struct Blob {
    pub key: Key,
    pub checksum: i64,
    pub data: Vec<u8>,
}

impl Blob {
    pub fn new(key: Key, data: Vec<u8>) -> Self {
        Self {
            checksum: checksum(&key, &data),
            key,
            data,
        }
    }

    pub fn is_intact(&self) -> bool {
        self.checksum == checksum(&self.key, &self.data)
    }
}

fn checksum(key: &Key, data: &[u8]) -> i64 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&[key.kind.len() as u8]);
    hasher.update(key.kind.as_bytes());
    for coordinate in key.cell {
        hasher.update(&coordinate.to_le_bytes());
    }
    hasher.update(data);
    hasher.finalize().into()
}
