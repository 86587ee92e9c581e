//! The planner, as its users call it.

#[macro_use]
mod rules;

mod buildings;
mod cases;
mod designed;
mod outlines;
mod properties;
mod refusals;
mod slanted;
mod soundness;
mod svg;

use worldloom_floorplan::{Plan, PlanSettings, Side, Wall, plan};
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

/// A plan that has been checked against the rules that hold at any angle and for any kind of floor.
#[track_caller]
fn sound(settings: &PlanSettings, seed: i64) -> Plan {
    let plan = plan(settings, seed).unwrap();
    soundness::check(&plan).unwrap();
    plan
}

/// A wall of a plan whose walls are all on its grid.
trait OnGrid {
    /// The axis that it runs along.
    fn axis(&self) -> usize;
    /// In cells.
    fn length(&self) -> i32;
    /// The direction into one of its sides.
    fn facing(&self, side: usize) -> Side {
        Side::facing(1 - self.axis(), side == 1)
    }
}

impl OnGrid for Wall {
    fn axis(&self) -> usize {
        usize::from(self.from.x == self.to.x)
    }

    fn length(&self) -> i32 {
        (self.to - self.from).element_sum()
    }
}
