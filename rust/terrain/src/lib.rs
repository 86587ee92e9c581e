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

pub mod chunk;
mod climate;
mod field;
mod height;
pub mod import;
mod mask;
mod math;
pub mod presets;
pub mod scatter;
pub mod settings;
mod sites;
mod surface;
mod terrain;
pub mod texture;

pub use field::HeightField;
pub use terrain::{Changes, MAX_AREA, Terrain};
