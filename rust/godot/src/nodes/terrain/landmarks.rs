//! Finds places worth going to.

use glam::DVec2;
use godot::prelude::*;
use worldloom_core::{Cancel, WORLD_LIMIT};
use worldloom_landscape::landmarks::{Landmark, MAX_SEARCH};

use super::queries::Snapshot;
use crate::framework::convert::vector;
use crate::framework::failure::Failure;

pub fn search(
    world: &Snapshot,
    kind: &str,
    from: DVec2,
    max_distance: f64,
) -> Result<Option<Vector3>, Failure> {
    let kind = match kind {
        "town" => Landmark::Town,
        "coast" => Landmark::Coast,
        "peak" => Landmark::Peak,
        "river" => Landmark::River,
        other => {
            return Err(Failure::invalid(format!(
                "kind: must be town, coast, peak or river, but is \"{other}\""
            )));
        }
    };
    if !(0.0..=MAX_SEARCH).contains(&max_distance) {
        return Err(Failure::invalid(format!(
            "max_distance: must be from 0 to {MAX_SEARCH}, but is {max_distance}"
        )));
    }
    if !from.abs().cmple(DVec2::splat(WORLD_LIMIT)).all() {
        return Err(Failure::invalid(format!(
            "from: must lie within {WORLD_LIMIT} m of the origin, but is {from}"
        )));
    }
    Ok(
        Cancel::never(|cancel| world.nearest(kind, from, max_distance, world.extent, cancel))
            .map(vector),
    )
}
