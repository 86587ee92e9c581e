//! Settings files: one object with a `type`, a `version` and a key for each property.
//!
//! Writing lists every property. Reading takes the default for one that is left out, and forgives
//! what editors do to a file: its encoding, `3.0` for `3`, and the letter case of names.

mod names;
mod read;
mod syntax;
mod text;
mod write;

pub use names::{check_keys, excerpt, find, is_same_name, suggestion};
pub use read::{check_type, integer, read};
pub use syntax::check_syntax;
pub use text::parse;
pub use write::write;

/// The format version that this release writes, and the newest that it reads.
pub const VERSION: i64 = 2;

/// The largest file that is read. Only an embedded heightmap comes near it.
pub const MAX_FILE_BYTES: u64 = 1 << 29;

/// The most numbers, texts, lists and objects in a file. Each takes far more memory than text.
pub const MAX_VALUES: usize = 250_000;
