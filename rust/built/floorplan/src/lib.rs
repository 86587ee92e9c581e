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
//! shares each floor between flats, whose rooms `flat` grows; `suite` divides a floor that has none.
//! `levels` picks the plan of each floor, and `floors` stacks them into a [`Plan`]. `follow` plans each
//! wing of a slanted outline in that way, and joins them. `fittings` adds the last doors and windows.

#![forbid(unsafe_code)]

mod cells;
mod extrude;
mod fittings;
mod flat;
mod floors;
mod follow;
mod grid;
mod levels;
mod model;
mod patch;
mod planner;
pub mod polygon;
mod programme;
mod section;
pub mod settings;
mod shape;
mod site;
mod suite;
mod svg;
mod wall;

pub use cells::Grid;
pub use grid::{Frame, Rect, Side};
pub use model::*;
pub use planner::{MAX_FLOOR_AREA, plan};
pub use section::Stairs;
pub use settings::{Connection, FloorSettings, PlanSettings, RoofType, RoomType, SectionSettings};
pub use shape::{loops_of, rects_of};
pub use wall::*;
