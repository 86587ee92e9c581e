//! Save folders: a readable `world.json`, and an SQLite store of edits and the game's own data.
//!
//! ```
//! use std::{collections::BTreeMap, sync::Arc};
//! use worldloom_save::{Key, Overwrite, Saver, Snapshot, World};
//!
//! # let folder = tempfile::tempdir().unwrap();
//! # let folder = folder.path();
//! let edits = BTreeMap::from([(Key::new("voxels", [0, -1, 0]), Arc::new(vec![7u8]))]);
//! let snapshot = Snapshot {
//!     world: World { seed: 42, model: "flat".into(), settings: "{}".into() },
//!     game_data: r#"{"health": 3}"#.into(),
//!     blobs: edits.clone(),
//!     encode: Box::new(|_, chunk| Ok(chunk.clone())),
//!     overwrite: Overwrite::AnySave,
//! };
//! let mut saver = Saver::default();
//! saver.save(folder, snapshot)?;
//!
//! let loaded = saver.load(folder, |_world| Ok(()), |_, _, bytes| Ok(Arc::new(bytes.to_vec())))?;
//! assert_eq!(loaded.blobs, edits);
//! # Ok::<(), worldloom_save::Error>(())
//! ```
//!
//! The caller keeps no dirty set, and so cannot lose one. Every save is given the whole world as
//! shared pointers, and writes those that differ from the last save that succeeded.
//!
//! `docs/save-format.md` describes the files.

#![forbid(unsafe_code)]

mod blob;
mod delete;
mod error;
mod folder;
mod limits;
mod list;
mod origin;
mod read;
mod saver;
mod snapshot;
mod store;
pub mod windows;
mod world;
mod world_file;
mod write;

pub use blob::Key;
pub use delete::delete;
pub use error::{Error, ErrorKind};
pub use folder::is_part_of_save;
pub use limits::{
    MAX_BLOB_BYTES, MAX_BLOB_COUNT, MAX_GAME_DATA_BYTES, MAX_KIND_BYTES, MAX_STORE_BYTES,
};
pub use list::{Listed, Summary, describe, list};
pub use read::Loaded;
pub use saver::{Finished, Saver};
pub use snapshot::{Encode, Overwrite, Saved, Snapshot};
pub use world::World;

/// The format version that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: i64 = 2;
