//! The work before and after the engine bakes one tile of a navigation mesh.
//!
//! ```text
//! Solid ─gather─▶ triangles ─the engine─▶ Baked ─finish─▶ Patch ─stitch─▶ a region
//! ```
//!
//! All triangles run clockwise when seen from outside or above, as in Godot.

#![forbid(unsafe_code)]

mod baked;
mod clearance;
mod clip;
mod hull;
mod obstacles;
mod settings;
mod solid;
mod stitch;

pub use baked::Baked;
pub use settings::NavigationSettings;
pub use solid::{Placed, Solid, Square, Triangle, gather};
pub use stitch::Patch;

/// The point that things near `point` are measured from, so that 32 bits hold them however far out
/// they are.
pub fn zero_near(point: glam::DVec2) -> glam::DVec2 {
    const STEP: f64 = 4096.0;
    (point / STEP).round() * STEP
}
