//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

mod building;
mod defaults;
mod room;

pub use building::*;
pub use defaults::{default_connections, default_room_types};
pub use room::*;
