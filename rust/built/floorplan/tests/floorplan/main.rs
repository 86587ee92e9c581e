//! The planner, as its users call it.

mod buildings;
mod cases;
mod outlines;
mod properties;
mod refusals;
mod rules;
mod svg;

use worldloom_floorplan::{Plan, PlanSettings, plan};
use worldloom_settings::Polygon;

fn polygon(points: &[[i32; 2]]) -> Polygon {
    Polygon(
        points
            .iter()
            .map(|point| point.map(|part| part as f32))
            .collect(),
    )
}

fn rectangle(width: f32, depth: f32) -> PlanSettings {
    PlanSettings {
        width,
        depth,
        ..PlanSettings::default()
    }
}

/// A plan that has been checked against every rule.
#[track_caller]
fn planned(settings: &PlanSettings, seed: i64) -> Plan {
    let plan = plan(settings, seed).unwrap();
    rules::check(settings, &plan).unwrap();
    plan
}
