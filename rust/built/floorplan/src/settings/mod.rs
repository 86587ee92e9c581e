//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

mod building;
mod defaults;
mod floor;
mod room;

pub use building::*;
pub use defaults::{default_connections, default_room_types, office_room_types, shop_room_types};
pub use floor::*;
pub use room::*;
