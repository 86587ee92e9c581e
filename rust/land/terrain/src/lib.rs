//! The ground of a landscape, as a pure function of settings and position.
//!
//! The true ground is a height at every whole metre, joined by triangles. Everything else follows
//! from it: [`chunk`] makes what is drawn and collided with. Rivers and towns shape it
//! through [`works`], without its knowing what they are. [`edits`] lie on top of all that is generated.

#![forbid(unsafe_code)]

pub mod chunk;
pub mod climate;
pub mod edits;
pub mod field;
pub mod height;
pub mod import;
pub mod map;
pub mod mask;
pub mod math;
mod raycast;
pub mod settings;
pub mod sites;
pub mod stamps;
pub mod surface;
mod terrain;
pub mod texture;
pub mod works;

pub use field::HeightField;
pub use raycast::MAX_RAY;
pub use terrain::{MAX_AREA, Terrain};

/// Compiles the guide's example.
#[cfg(doctest)]
#[doc = include_str!("../../../../docs/adding-a-layer.md")]
struct Guide;
