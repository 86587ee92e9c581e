//! Places for gameplay: routes, roads, water and spawn points.

mod barriers;
mod land;
mod network;
mod roads;
mod route;
mod search;
mod spawn;
mod water;

pub use roads::{MAX_ROAD_SEARCH, RoadClass, RoadSpot};
pub use route::{MAX_ROUTE, Traveller};
pub use water::OpenWater;

use glam::DVec2;
use worldloom_core::{Area, WORLD_LIMIT};
use worldloom_stream::Extent;

/// All that a body can stand on.
fn area_of(extent: Extent) -> Area {
    match extent {
        Extent::Bounded(size) => Area::sized([0; 2], size.map(i64::from)),
        Extent::Endless => Area::around([DVec2::ZERO]).grown(WORLD_LIMIT),
    }
}

/// How far along a segment, from 0 to 1, it is nearest to `point`.
fn nearest_share(point: DVec2, [start, end]: [DVec2; 2]) -> f64 {
    let run = end - start;
    ((point - start).dot(run) / run.length_squared().max(1e-12)).clamp(0.0, 1.0)
}
