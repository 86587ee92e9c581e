//! Plans a building in two dimensions: sections, floors, flats, rooms, doors and windows.
//!
//! [`plan`] turns [`PlanSettings`] into a [`Plan`], whose documentation describes the grid.

mod grid;
mod model;
pub mod settings;
mod wall;

pub use grid::{Frame, Rect, Side};
pub use model::*;
pub use settings::{Connection, PlanSettings, RoofType, RoomType, SectionSettings};
pub use wall::*;
use worldloom_settings::Problem;

/// Plans the building. The same settings and seed give the same plan, to the bit.
pub fn plan(_settings: &PlanSettings, _seed: i64) -> Result<Plan, Problem> {
    Err(Problem::new("there is no planner yet"))
}
