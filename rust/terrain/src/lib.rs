//! Landscapes as a pure function of settings and position.
//!
//! ```
//! use worldloom_terrain::{Terrain, settings::TerrainSettings};
//!
//! let terrain = Terrain::new(TerrainSettings::default(), None)?;
//! let height = terrain.height(1_000_000.5, -20.0);
//! # Ok::<(), worldloom_settings::Problem>(())
//! ```
//!
//! The true ground is a height at every whole metre, joined by triangles. Everything else follows
//! from it: [`chunk`] makes what is drawn and collided with, and [`scatter`] what stands on it.
//! [`edits`] lie on top of all that is generated.

pub mod chunk;
mod climate;
pub mod edits;
mod field;
mod height;
pub mod import;
pub mod map;
mod mask;
mod math;
pub mod presets;
mod raycast;
pub mod scatter;
pub mod settings;
mod sites;
mod surface;
mod terrain;
pub mod texture;
pub mod towns;
pub mod works;

pub use field::HeightField;
pub use raycast::MAX_RAY;
pub use terrain::{Changes, MAX_AREA, Terrain};
