//! Turns a chain of coarse cells into a winding line along the true valley's floor.

use std::f64::consts::TAU;

use glam::{DVec2, Vec3Swizzles};
use worldloom_core::Cancelled;

use crate::Context;
use crate::line::{Line, across, resample, smooth};
use crate::plan::Station;
use crate::settings::MIN_WIDTH;
use crate::window::CELL;

/// The distance between the points of a finished course.
pub const STEP: f64 = 5.0;
/// The distance between the cross-sections at which the valley is measured.
const SECTION_STEP: f64 = 12.0;
/// A cross-section has this many lanes on each side of its middle.
const LANES: usize = 11;
const LANE_WIDTH: f64 = 4.0;
const SECTION: usize = 2 * LANES + 1;
/// The most lanes crossed from one section to the next.
const MAX_SWERVE: usize = 4;
/// What it costs, in metres of height, to be a lane off the meander and to change lane; squared.
const STRAY_COST: f64 = 0.022;
const SWERVE_COST: f64 = 0.03;
/// A stream reaches its full width this far from its spring.
const SPRING_LENGTH: f64 = 160.0;

/// From `mouth` up to the spring.
pub fn lay(mouth: DVec2, stem: &[Station], context: Context) -> Result<Line, Cancelled> {
    let point = |at: usize| {
        let [low, high] = [at.saturating_sub(5), (at + 5).min(stem.len() - 1)];
        let run = ((high - low) as i64 * CELL) as f32;
        let gradient = (stem[high].height - stem[low].height).max(0.0) / run;
        let width = context.settings.width(stem[at].area, gradient);
        stem[at].position.extend(width.into())
    };
    let mut line: Line = (0..stem.len()).map(point).collect();
    line[0] = mouth.extend(line[0].z);
    smooth(&mut line, 3);
    let mut line = resample(&line, SECTION_STEP);
    smooth(&mut line, 4);

    let mut places = Vec::with_capacity(line.len() * SECTION);
    for (at, point) in line.iter().enumerate() {
        let side = across(&line, at) * LANE_WIDTH;
        places.extend((0..SECTION).map(|lane| point.xy() + side * (lane as f64 - LANES as f64)));
    }
    let heights = context.ground.heights(&places, context.cancel)?;
    let lanes = cheapest_lanes(&heights, &meander(&line, context));
    for (at, (point, lane)) in line.iter_mut().zip(lanes).enumerate() {
        *point = places[at * SECTION + lane].extend(point.z);
    }

    smooth(&mut line, 1);
    let mut line = resample(&line, STEP);
    smooth(&mut line, 6);
    let narrowest = f64::from(MIN_WIDTH);
    for (from_spring, point) in line.iter_mut().rev().enumerate() {
        let grown = (from_spring as f64 * STEP / SPRING_LENGTH).min(1.0);
        point.z = narrowest + (point.z - narrowest) * grown;
    }
    Ok(line)
}

/// How many lanes from the middle the river would run on a plain. Each bend has its own size, and
/// a wider river has longer ones.
fn meander(line: &Line, context: Context) -> Vec<f64> {
    let spring = line[line.len() - 1];
    let seed = context.seed.at(spring.x as i64, spring.y as i64);
    let mut turns = 0.0f64;
    let swing = |point: &glam::DVec3| {
        let bend = seed.with((2.0 * turns) as i64);
        let [length, reach] = [0, 1].map(|n| f64::from(bend.with(n).unit()));
        let wavelength = (70.0 + 9.0 * point.z) * (0.55 + 1.9 * length * length);
        let amplitude = wavelength * (0.02 + 0.26 * reach);
        let swing = amplitude * f64::from(context.settings.river_meander) / LANE_WIDTH;
        let lanes = swing.min(LANES as f64) * libm::sin(TAU * turns);
        turns += SECTION_STEP / wavelength;
        lanes
    };
    line.iter().map(swing).collect()
}

/// The lane at each section that keeps lowest, while following `meander` where that costs little.
/// It starts in the middle.
fn cheapest_lanes(heights: &[f32], meander: &[f64]) -> Vec<usize> {
    let mut costs = [f64::INFINITY; SECTION];
    costs[LANES] = 0.0;
    let mut choices = Vec::with_capacity(meander.len());
    for (at, section) in heights.chunks(SECTION).enumerate().skip(1) {
        let (before, mut from) = (costs, [0; SECTION]);
        let drift = meander[at] - meander[at - 1];
        for lane in 0..SECTION {
            let arrival = |other: usize| {
                let swerve = lane as f64 - other as f64 - drift / 2.0;
                before[other] + SWERVE_COST * swerve * swerve
            };
            let others = lane.saturating_sub(MAX_SWERVE)..SECTION.min(lane + MAX_SWERVE + 1);
            from[lane] = least(others, arrival);
            let stray = lane as f64 - LANES as f64 - meander[at];
            costs[lane] =
                arrival(from[lane]) + f64::from(section[lane]) + STRAY_COST * stray * stray;
        }
        choices.push(from);
    }
    let mut lanes = vec![least(0..SECTION, |lane| costs[lane])];
    for from in choices.iter().rev() {
        lanes.push(from[lanes[lanes.len() - 1]]);
    }
    lanes.reverse();
    lanes
}

/// The first of `indices` that costs least, or 0 if there are none.
pub fn least(indices: impl IntoIterator<Item = usize>, cost: impl Fn(usize) -> f64) -> usize {
    let costs = indices.into_iter().map(|index| (cost(index), index));
    let best = costs.min_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(0, |(_, index)| index)
}
