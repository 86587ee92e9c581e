//! Settings as Godot properties. The build script writes the classes; this is what they run on.

pub mod assets;
mod create;
mod file;
mod list;
mod merge;
mod reader;
mod resources;
mod store;
mod watch;

pub use create::variant_of;
pub use file::{load_file, save_file};
pub use list::ResourceList;
pub use reader::Reader;
pub use store::Store;
pub use watch::{Assets, Watch, note_change};
