//! Turns a floor plan into meshes and collision shapes.
//!
//! ```
//! use worldloom_building::{Building, Cut, presets::PRESETS};
//!
//! let building = Building::new(PRESETS.find("cottage").unwrap()).unwrap();
//! let exterior = building.exterior(Cut::default());
//! let ground_floor = building.interior(&building.storeys()[0]);
//! assert!(building.shell().triangle_count() < exterior.triangle_count());
//! assert!(ground_floor.triangle_count() > 0);
//! ```
//!
//! Each part is made on its own, on any thread. All are in metres aligned with the building, with
//! the ground at y = 0, and [`Building::placement`] takes them into the node's space.

#![forbid(unsafe_code)]

mod building;
mod collision;
mod doors;
mod exterior;
mod face;
mod furniture;
mod interior;
mod joins;
pub mod kit;
pub mod lift;
mod measures;
mod model;
mod openings;
mod palette;
mod perimeter;
pub mod presets;
pub mod settings;
mod site;
mod slabs;
mod spawns;
mod storeys;
mod windows;

pub use building::{Building, Entrance, Setting};
pub use collision::{Block, Member};
pub use doors::Door;
pub use exterior::{Cut, sketch};
pub use joins::LIP_REACH;
pub use measures::OUTER as FACADE_DEPTH;
pub use model::{Material, Model, Part};
pub use site::Grounds;
pub use slabs::Sheet;
pub use spawns::{BuildingObjects, Premises, RoomRules};
pub use storeys::Storey;
pub use windows::Window;
pub use worldloom_furniture::Piece;
