//! Landscapes as a pure function of settings and position.
//!
//! ```
//! use worldloom_landscape::{Landscape, settings::TerrainSettings};
//!
//! let landscape = Landscape::new(TerrainSettings::default(), None)?;
//! let height = landscape.height(1_000_000.5, -20.0);
//! # Ok::<(), worldloom_settings::Problem>(())
//! ```
//!
//! The ground comes from `worldloom_terrain`. Rivers and then [`towns`] shape it, and [`scatter`]
//! places what stands on it. A designer's nodes come in as [`Directive`]s.

#![forbid(unsafe_code)]

mod directing;
pub mod landmarks;
mod landscape;
mod own_rules;
pub mod places;
pub mod presets;
mod rivers;
pub mod rows;
pub mod scatter;
pub mod settings;
pub mod spawns;
pub mod towns;

pub use directing::{Directive, ZoneSettings};
pub use landscape::{Changes, Landscape};
