//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

mod biomes;
mod block;
mod caves;
mod generator;
mod islands;
mod land;
mod layer;
mod rules;
mod sea;
mod spawn;
mod structures;
mod trees;

pub use biomes::*;
pub use block::*;
pub use caves::*;
pub use generator::*;
pub use islands::*;
pub use land::*;
pub use layer::*;
pub use rules::*;
pub use sea::*;
pub use spawn::*;
pub use structures::*;
pub use trees::*;
use worldloom_settings::check_order;

use crate::MAX_BLOCK;

/// The farthest above or below zero that a setting can place something, in blocks.
pub const MAX_HEIGHT: i32 = 8192;
