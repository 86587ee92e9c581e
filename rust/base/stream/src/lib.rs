//! Which chunks are wanted, and how they get built without stalling a frame.
//!
//! ```text
//! viewers ─▶ Quadtree or within_radius ─▶ wishes ─▶ Chunks ─▶ Workers build, nearest first
//!                                                     │
//!                    main thread, within a Budget ◀─ steps: load this, unload that
//! ```
//!
//! Nothing here knows what a chunk holds, so every generator shares it.

#![forbid(unsafe_code)]

mod budget;
mod chunks;
mod cubes;
mod jobs;
mod quadtree;
mod radius;
mod rounds;
mod settings;
mod task;
mod tile;
mod workers;

pub use budget::Budget;
pub use chunks::{Chunks, Step, Wish};
pub use cubes::{Cubes, MAX_CUBES};
pub use quadtree::{Quadtree, Selection};
pub use radius::within_radius;
pub use rounds::Rounds;
pub use settings::{CollisionSettings, StreamerSettings};
pub use task::Task;
pub use tile::{Extent, Tile};
pub use workers::{Workers, panic_message};

/// A loaded chunk stays until it is this much farther away than the distance that loads it, so
/// that a viewer who paces along a border does not load and unload it over and over.
const HYSTERESIS: f64 = 1.12;
