//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

mod generator;
mod kit;
mod spawn;
mod style;

pub use generator::*;
pub use kit::*;
pub use spawn::*;
pub use style::*;
pub use worldloom_furniture::settings::FurnitureRule;
