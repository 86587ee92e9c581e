//! Fits the lines of users' roads and rivers to the ground.

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Ground, River, Road, covers, limit_grade};

use super::sites_at;
use crate::settings::{RiverSettings, RoadSettings};

/// A road that follows the ground passes this far above water, on a bridge or on a causeway.
const HEADROOM: [f64; 2] = [0.6, 2.4];
/// A bridge starts this many points before the water.
const APPROACH: usize = 2;
/// Bridges with fewer points than this between them become one.
const LEAST_GAP: usize = 6;
/// A river that follows the ground lies this far under its lower bank.
const SINK: f64 = 0.6;

/// Returns the greatest height of its bridges above the ground.
pub fn fit_road(
    road: &mut Road,
    settings: &RoadSettings,
    ground: &dyn Ground,
    cancel: &Cancel,
) -> Result<f32, Cancelled> {
    let line = &mut road.line;
    let plan: Vec<DVec2> = line.iter().map(|point| point.xz()).collect();
    let heights = ground.heights(&plan, cancel)?;
    let waters = wet_levels(&plan, &heights, ground, cancel)?;
    let grade = libm::tan(f64::from(settings.max_grade).to_radians());
    let headroom = HEADROOM[usize::from(settings.bridges_enabled)];
    if settings.follow_ground {
        let tops = heights.iter().zip(&waters);
        let tops = tops.map(|(height, water)| water.map_or((*height).into(), |it| it + headroom));
        set_heights(line, smoothed(tops.collect(), 4));
    }
    let junctions = match settings.follow_ground {
        true => junctions(&plan, ground, cancel)?,
        false => Vec::new(),
    };
    let mut pins = junctions.clone();
    (pins.iter()).for_each(|&pin| line[pin].y = heights[pin].into());
    pin_ends(line, grade, &mut pins);
    limit_grade(line, grade, &pins);
    if settings.follow_ground {
        let pinned = line.clone();
        for (point, water) in line.iter_mut().zip(&waters) {
            point.y = water.map_or(point.y, |level| point.y.max(level + headroom));
        }
        raise_ramps(line, grade);
        // An end gives way to the ramp of a bridge, and a junction does not.
        pins.retain(|pin| line[*pin] == pinned[*pin] || junctions.binary_search(pin).is_ok());
        // Rounds off crests and dips.
        let rounded = smoothed(line.iter().map(|point| point.y).collect(), 2);
        set_heights(line, rounded);
        (pins.iter()).for_each(|&pin| line[pin] = pinned[pin]);
        limit_grade(line, grade, &pins);
    }
    let is_aloft = |&i: &usize| {
        let fill = line[i].y - f64::from(heights[i]);
        waters[i].is_some_and(|level| line[i].y > level) || fill > settings.max_fill_height.into()
    };
    for i in (0..line.len()).filter(|i| settings.bridges_enabled && is_aloft(i)) {
        let span = i.saturating_sub(APPROACH + 1)..(i + APPROACH + 1).min(line.len() - 1);
        match road.bridges.last_mut() {
            Some(last) if span.start < last.end + LEAST_GAP => last.end = span.end,
            _ => road.bridges.push(span),
        }
    }
    let aloft = road.bridges.iter().flat_map(Clone::clone);
    Ok(aloft
        .map(|i| line[i].y as f32 - heights[i])
        .fold(0.0, f32::max))
}

pub fn fit_river(
    river: &mut River,
    settings: &RiverSettings,
    ground: &dyn Ground,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let points = &mut river.points;
    let last = points.len() - 1;
    let mut levels: Vec<f64> = points.iter().map(|point| point.level.into()).collect();
    let mut floor = f64::MIN;
    if settings.follow_ground {
        let across = |i: usize| {
            let ahead = points[(i + 1).min(last)].position - points[i.saturating_sub(1)].position;
            let side = ahead.normalize_or_zero().perp() * f64::from(settings.width / 2.0 + 1.5);
            [DVec2::ZERO, -side, side].map(|offset| points[i].position + offset)
        };
        let plan: Vec<DVec2> = (0..=last).flat_map(across).collect();
        let heights = ground.heights(&plan, cancel)?;
        let waters = wet_levels(&plan, &heights, ground, cancel)?;
        let top = |i: usize| waters[i].unwrap_or(f64::from(heights[i]) - SINK);
        for (i, level) in levels.iter_mut().enumerate() {
            *level = waters[3 * i].unwrap_or(top(3 * i).min(top(3 * i + 1)).min(top(3 * i + 2)));
        }
        // It does not sink below the water that it ends in.
        let mouth = if levels[0] < levels[last] { 0 } else { last };
        floor = (waters[3 * mouth].or(ground.sea_level().map(f64::from)))
            .map_or(floor, |level| level.min(levels[mouth]));
    }
    if levels[0] < levels[last] {
        points.reverse();
        levels.reverse();
    }
    let mut lowest = f64::MAX;
    for level in &mut levels {
        lowest = lowest.min(*level);
        *level = lowest.max(floor);
    }
    let mut lowest = f32::MAX;
    for ((point, even), level) in (points.iter_mut().zip(smoothed(levels.clone(), 2))).zip(levels) {
        lowest = lowest.min(even.min(level) as f32);
        point.level = lowest;
    }
    Ok(())
}

/// The points that lie on other roads or on pads.
fn junctions(
    plan: &[DVec2],
    ground: &dyn Ground,
    cancel: &Cancel,
) -> Result<Vec<usize>, Cancelled> {
    let sites = sites_at(plan.iter().copied());
    let works = ground.works(sites.places().area(), cancel)?;
    let covers = covers(&works, sites.places(), 1.0).into_iter();
    let met = covers.filter(|(_, cover)| cover.built < Road::VERGE);
    let mut indices: Vec<usize> = met.map(|(index, _)| index).collect();
    indices.sort_unstable();
    Ok(indices)
}

/// The ends stay where they are if the grade allows, so that they meet what is there.
fn pin_ends(line: &[DVec3], grade: f64, pins: &mut Vec<usize>) {
    let last = line.len() - 1;
    let is_gentle = |from: usize, to: usize| {
        let legs = line[from..=to].array_windows();
        let run: f64 = legs.map(|[a, b]| a.xz().distance(b.xz())).sum();
        (line[from].y - line[to].y).abs() <= grade * run
    };
    if pins.first() != Some(&0) && is_gentle(0, pins.first().copied().unwrap_or(last)) {
        pins.insert(0, 0);
    }
    if pins
        .last()
        .is_some_and(|&pin| pin != last && is_gentle(pin, last))
    {
        pins.push(last);
    }
}

/// The level of the water at each point that is under some.
fn wet_levels(
    points: &[DVec2],
    heights: &[f32],
    ground: &dyn Ground,
    cancel: &Cancel,
) -> Result<Vec<Option<f64>>, Cancelled> {
    let levels = ground.water_levels(points, cancel)?.into_iter();
    let wet = |(level, height): (Option<f32>, &f32)| level.filter(|it| it > height).map(f64::from);
    Ok(levels.zip(heights).map(wet).collect())
}

/// Twice the mean of `radius` values on each side, or of fewer near the ends, which stay.
fn smoothed(mut values: Vec<f64>, radius: usize) -> Vec<f64> {
    for _ in 0..2 {
        let mean = |i: usize| {
            let radius = radius.min(i).min(values.len() - 1 - i);
            values[i - radius..=i + radius].iter().sum::<f64>() / (2 * radius + 1) as f64
        };
        values = (0..values.len()).map(mean).collect();
    }
    values
}

fn set_heights(line: &mut [DVec3], heights: Vec<f64>) {
    (line.iter_mut().zip(heights)).for_each(|(point, height)| point.y = height);
}

/// Raises the points on each side of any that is too high for `grade`.
fn raise_ramps(line: &mut [DVec3], grade: f64) {
    let forwards = (1..line.len()).map(|i| (i, i - 1));
    for (to, from) in forwards.clone().chain(forwards.rev().map(|(a, b)| (b, a))) {
        let drop = grade * line[to].xz().distance(line[from].xz());
        line[to].y = line[to].y.max(line[from].y - drop);
    }
}
