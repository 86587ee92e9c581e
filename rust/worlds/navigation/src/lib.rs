//! The work before and after the engine bakes one tile of a navigation mesh.
//!
//! ```text
//! collision shapes ─▶ Solid ─gather─▶ triangles ─the engine─▶ Patch ─stitch─▶ a region
//! ```
//!
//! All triangles run clockwise when seen from outside or above, as in Godot.

#![forbid(unsafe_code)]

mod clip;
mod hull;
mod settings;
mod solid;
mod stitch;

pub use settings::NavigationSettings;
pub use solid::{Placed, Solid, Square, Triangle, gather};
pub use stitch::Patch;
