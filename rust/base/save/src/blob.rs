//! A stored piece of edits.

pub use worldloom_edits::Key;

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
