//! The values of properties, and the way between them and plain settings.

pub mod assets;
mod create;
mod file;
mod geometry;
mod merge;
mod reader;
mod scripts;
mod store;
mod watch;

pub use create::{resource_of, variant_of};
pub use file::{load_file, save_file};
pub use reader::Reader;
pub use scripts::declare_generate;
pub use store::Store;
pub use watch::{Assets, Watch, note_change};
