//! Turns simulated land into the planes that a region keeps.

use crate::float::{max, min, ramp};
use crate::land::Land;
use crate::region::{ErodedRegion, Plane};
use crate::stage::Stage;

/// The discharge, in cells, at which a stream has half of its greatest flow.
const HALF_FLOW: f32 = 400.0;
/// The spline lowers a stream one cell wide by about this factor.
const FLOW_GAIN: f32 = 1.7;
/// The thickness of loose material that hides the rock, in metres.
const FULL_COVER: f32 = 1.5;
/// Between these gradients, loose material is only passing through and the rock shows.
const BARING_SLOPES: [f32; 2] = [0.75, 0.95];
/// Keeps discharge within the range of a region's sums.
const GREATEST_DISCHARGE: f32 = 30_000.0;

pub fn keep(stage: &Stage, land: &Land) -> ErodedRegion {
    let mut region = ErodedRegion::new(&stage.layout);
    let mut store = |plane, values: &[f32]| region.store(plane, values, &stage.layout);
    // No later stage wears off the steps that full sharpening leaves along slanting ridges.
    let sharpness = if stage.is_finest { 0.1 } else { 0.2 };
    let [surface, ground] =
        [&land.height, &land.ground].map(|grid| sharpen(grid, land.side, sharpness));
    let change: Vec<f32> = surface
        .iter()
        .zip(ground)
        .map(|(new, old)| new - old)
        .collect();
    store(Plane::Change, &change);
    store(Plane::Surface, &surface);
    if stage.is_finest {
        store(Plane::Flow, &flow(land, stage.rivers.base_level));
        store(Plane::Sediment, &cover(land));
    } else {
        // Four finer cells make one of these, and two of them share its width.
        let finer = |discharge: &f32| min(2.0 * discharge, GREATEST_DISCHARGE);
        store(
            Plane::Discharge,
            &land.discharge.iter().map(finer).collect::<Vec<_>>(),
        );
        store(Plane::Alluvium, &land.alluvium);
        store(Plane::Scree, &land.scree);
    }
    region
}

fn flow(land: &Land, base_level: f32) -> Vec<f32> {
    let flow = |(discharge, height): (&f32, &f32)| {
        let ashore = ramp(height - base_level, [-0.25 * land.cell, 0.0]);
        FLOW_GAIN * ashore * discharge / (discharge + HALF_FLOW)
    };
    land.discharge.iter().zip(&land.height).map(flow).collect()
}

fn cover(land: &Land) -> Vec<f32> {
    let mut cover = vec![0.0; land.height.len()];
    for at in land.inner_cells() {
        let rise = |step: usize| land.height[at + step] - land.height[at - step];
        let [x, z] = [rise(1), rise(land.side)];
        let slope = (x * x + z * z).sqrt() / (2.0 * land.cell);
        let thickness = land.alluvium[at] + land.scree[at];
        cover[at] = ramp(thickness, [0.0, FULL_COVER]) * (1.0 - ramp(slope, BARING_SLOPES));
    }
    cover
}

/// Undoes most of the spline's blur by moving material uphill, so that ridges stay sharp. Little
/// moves next to level ground, or the lip of a cliff would curl up.
fn sharpen(heights: &[f32], side: usize, amount: f32) -> Vec<f32> {
    let along = |heights: &[f32], step: usize| {
        let rises: Vec<f32> = heights
            .iter()
            .zip(&heights[step..])
            .map(|(a, b)| b - a)
            .collect();
        let mut sharp = heights.to_vec();
        for at in step..rises.len() - step {
            let limit = 4.0 * min(rises[at - step].abs(), rises[at + step].abs());
            let moved = amount * max(min(rises[at], limit), -limit);
            sharp[at] -= moved;
            sharp[at + step] += moved;
        }
        sharp
    };
    along(&along(heights, 1), side)
}
