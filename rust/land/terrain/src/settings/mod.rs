//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

mod ground;
mod layers;
mod masks;
mod noise;
mod rules;
mod stamp;
mod surface;
mod water;
mod works;

pub use crate::height::kinds::Layer;
pub use ground::*;
pub use layers::*;
pub use masks::*;
pub use noise::*;
pub use rules::*;
pub use stamp::*;
pub use surface::*;
pub use water::*;
pub use works::*;
use worldloom_settings::check_order;

/// No ground lies farther than this above or below zero.
pub const MAX_HEIGHT: f32 = 100_000.0;

/// The farthest that a setting can place something from the origin.
const MAX_POSITION: f32 = 1e7;
