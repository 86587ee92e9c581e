//! The parts of a landscape that are no heightfield: caves, arches, islands, digs and holes.
//!
//! The solid is where a signed field is above 0:
//!
//! ```text
//! field = clamp(ground's height - y, low, high)
//! ```
//!
//! Whatever adds rock raises `low`, and whatever takes it away lowers `high`. Where neither does, the
//! ground stays the heightfield that `worldloom_terrain` made. [`Field`] answers every question.

#![forbid(unsafe_code)]

mod caves;
pub mod chunk;
pub mod collision;
pub mod digging;
mod features;
mod field;
mod footing;
mod ground;
mod holes;
mod lattice;
pub mod marching;
mod probe;
mod queries;
mod samples;
pub mod sea;
pub mod settings;
mod shapes;
pub mod strata;
mod survey;

pub use caves::Entrance;
pub use field::{Field, Volumes};
pub use footing::Storey;
pub use lattice::{Lattice, Space};
pub use probe::Hit;
pub use samples::Samples;
