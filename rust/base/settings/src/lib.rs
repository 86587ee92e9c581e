//! Declares each setting once: its name, type, default, range and documentation.
//!
//! ```
//! use worldloom_settings::{Settings, Value, settings};
//!
//! settings! {
//!     /// A pond.
//!     pub struct Pond as "TerrainPond", "pond" {
//!         /// How far down the bottom lies.
//!         depth: f32 = 2.0 => range(0.0, 50.0).unit("m");
//!     }
//! }
//!
//! let mut record = Pond::default().to_record();
//! record.set("depth", Value::Float(80.0));
//! let problem = Pond::from_record(&record).unwrap_err();
//! assert_eq!(problem.to_string(), "depth: must be from 0 to 50, but is 80");
//! ```
//!
//! The declaration yields a plain struct and a [`Class`] that describes it. The extension
//! turns each class into a Godot Resource, and [`json`] reads and writes it as a file.
//! Both meet the struct through [`Record`], where every value is checked.

#![forbid(unsafe_code)]

mod curve;
pub mod geometry;
pub mod json;
mod macros;
pub mod matching;
mod polygon;
mod presets;
mod problem;
mod schema;
mod script;
mod setting;
mod value;

pub use curve::{Curve, CurvePoint};
pub use polygon::Polygon;
pub use presets::Presets;
pub use problem::{Problem, check_order};
pub use schema::{Choice, Choices, Class, Field, Kind, OwnClass};
pub use script::{Script, SharedScript};
pub use setting::{Color, Member, Nested, Setting, Settings};
pub use value::{Asset, HeightGrid, Record, Value};
