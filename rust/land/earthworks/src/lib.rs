//! Pads, roads, rivers and lakes: plain shapes that change the ground, cover it and hold water.
//!
//! ```text
//! layer stack ─▶ generated water ─▶ generated roads and pads ─▶ users' nodes ─▶ brush edits
//! ```
//!
//! Each stage is a [`WorksSource`], which sees the [`Ground`] that the stages before it leave. It hands
//! out its shapes as [`Works`], typically one for each region or town, which it caches.
//!
//! Within a stage the order of shapes does not matter, and neither does a shape given twice.
//! Positions are in metres in the terrain's space; a `DVec2` is (x, z).

#![forbid(unsafe_code)]

mod built;
mod changes;
mod cover;
mod geometry;
mod grade;
mod index;
mod places;
pub mod search;
mod shapes;
mod slopes;
mod source;
mod structures;
mod water;
mod works;

pub use changes::changed_areas;
pub use cover::{Cover, Lane, covers, paved_covers};
pub use geometry::evenly_spaced;
pub use grade::limit_grade;
pub use index::Index;
pub use places::Places;
pub use shapes::{Cellar, Lake, Pad, Paving, River, RiverPoint, Road, Shape};
pub use source::{Ground, WorksSource};
pub use structures::{Facing, structures};
pub use water::{Water, waters};
pub use works::{Works, shape_ground};

/// A line narrower than twice this would fall between the points of a grid.
fn least_half_width(spacing: f64) -> f64 {
    if spacing > 1.0 { 0.75 * spacing } else { 0.0 }
}
