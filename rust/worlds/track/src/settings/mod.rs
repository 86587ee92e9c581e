//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

mod components;
mod generator;
mod rule;

pub use components::*;
pub use generator::*;
pub use rule::*;
