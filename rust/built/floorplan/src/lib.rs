//! Plans a building in two dimensions: sections, floors, flats, rooms, doors and windows.
//!
//! ```
//! use worldloom_floorplan::{PlanSettings, plan};
//!
//! let block = plan(&PlanSettings::default(), 7).unwrap();
//! assert_eq!(block.sections.len(), 3);
//! assert!(block.to_svg(0).unwrap().contains("kitchen"));
//! ```
//!
//! `site` snaps the outline to the grid and cuts it into sections. `section` places the stairs and
//! shares each floor between flats, whose rooms `flat` grows. `floors` adds doors and windows and
//! stacks the storeys into a [`Plan`].

#![forbid(unsafe_code)]

mod cells;
mod flat;
mod floors;
mod grid;
mod model;
mod patch;
mod planner;
mod programme;
mod section;
pub mod settings;
mod shape;
mod site;
mod svg;
mod wall;

pub use grid::{Frame, Rect, Side};
pub use model::*;
pub use planner::{MAX_FLOOR_AREA, plan};
pub use settings::{Connection, PlanSettings, RoofType, RoomType, SectionSettings};
pub use wall::*;
