//! Pads, roads, rivers and lakes: plain shapes that change the ground, cover it and hold water.
//!
//! ```text
//! layer stack ─▶ generated water ─▶ generated roads and pads ─▶ users' nodes ─▶ brush edits
//! ```
//!
//! Each stage is a [`Source`], which sees the [`Ground`] that the stages before it leave. It hands
//! out its shapes as [`Works`], typically one for each region or town, which it caches.
//!
//! Within a stage the order of shapes does not matter, and neither does a shape given twice.
//! Positions are in metres in the terrain's space; a `DVec2` is (x, z).

mod area;
mod grade;
mod shapes;
mod source;
mod works;

pub use area::Area;
pub use grade::limit_grade;
pub use shapes::{Cellar, Lake, Pad, Paving, River, RiverPoint, Road, Shape};
pub use source::{Ground, Source};
pub use works::Works;
