//! What a save is given, and what it reports.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::blob::{Blob, Key};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::world::World;
use crate::{MAX_BLOB_BYTES, MAX_BLOB_COUNT, MAX_KIND_BYTES};

/// The whole of a world at one moment.
pub struct Snapshot<T: ?Sized> {
    pub world: World,
    /// JSON text.
    pub game_data: String,
    /// Every blob, changed or not: one that is left out is removed from the save.
    ///
    /// A blob counts as changed when it is not the `Arc` that was last saved or loaded. So edit
    /// through [`Arc::make_mut`] or a new `Arc`, never through a lock or a cell inside `T`.
    pub blobs: BTreeMap<Key, Arc<T>>,
    pub encode: Encode<T>,
    pub overwrite: Overwrite,
}

/// Turns a blob into bytes. It runs on the saving thread, for the blobs that must be written.
pub type Encode<T> = Box<dyn Fn(&Key, &T) -> Result<Vec<u8>, String> + Send>;

/// Which save in the folder may be replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    /// Any readable one: the player asked for it.
    AnySave,
    /// Only the one last loaded or written, as an autosave should.
    OwnSave,
}

/// A save that has reached the disk.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Saved {
    pub written_blobs: usize,
    /// Such as the name of a damaged file's copy.
    pub warnings: Vec<String>,
}

impl<T: ?Sized> Snapshot<T> {
    pub(crate) fn check(&self) -> Result<()> {
        if self.blobs.len() > MAX_BLOB_COUNT {
            return Err(limits::too_many_blobs());
        }
        for key in self.blobs.keys() {
            limits::check_size("a blob's kind", key.kind.len() as u64, MAX_KIND_BYTES)?;
        }
        limits::check_game_data(&self.game_data)
    }

    pub(crate) fn encode(&self, key: &Key, value: &T) -> Result<Blob> {
        let data = (self.encode)(key, value)
            .map_err(|cause| Error::new(ErrorKind::Other, format!("{key}: {cause}")))?;
        limits::check_size("its data", data.len() as u64, MAX_BLOB_BYTES)
            .map_err(|error| Error::invalid(format!("{key}: {}", error.cause)))?;
        Ok(Blob::new(key.clone(), data))
    }
}
