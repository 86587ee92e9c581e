//! Side-view tracks. Lengths are pixels. A height counts upwards, and a point is where Godot draws
//! it, so its y is minus the height.
//!
//! ```text
//! components ─sum─▶ samples ─slope limit─▶ Spline ─▶ queries, placed scenes
//!                                             └─▶ outline ─▶ meshes, convex pieces
//! ```
//!
//! ```
//! use worldloom_track::{Track, presets::PRESETS};
//!
//! let track = Track::new(PRESETS.find("sine").unwrap(), true).unwrap();
//! assert_eq!(track.height(0.0), -300.0);
//! ```

#![forbid(unsafe_code)]

pub mod collision;
mod layout;
mod limit;
pub mod mesh;
pub mod placement;
pub mod presets;
pub mod settings;
mod spline;
mod taken;
mod track;
mod wave;

pub use layout::Layout;
pub use spline::{Arc, OUTLINE_TOLERANCE, Spline};
pub use taken::TakenIds;
pub use track::{MAX_X, Track};

/// The scale that the presets are made for.
pub const PIXELS_PER_METER: f64 = 50.0;
