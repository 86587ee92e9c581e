//! Lays a line on the land as a road: smooth, within the grade limit, and bridged over water.

use std::ops::RangeInclusive;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::evenly_spaced;

use crate::Land;

/// About the distance between two points of a road.
pub(crate) const STRIDE: f64 = 3.0;
/// How far a bridge's deck is above the water, if the road has room to climb.
const BRIDGE_CLEARANCE: f64 = 1.8;
pub const MIN_BRIDGE_CLEARANCE: f64 = 0.5;
/// A bridge goes on over dry ground that is this far below the deck.
const VIADUCT_HEIGHT: f64 = 3.0;
/// Bridges that are fewer points apart become one.
const BRIDGE_GAP: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoadKind {
    /// Leads from a settlement towards another.
    Highway,
    Street,
    /// From a door to its street.
    Path,
    /// Before a row of buildings.
    Pavement,
    /// The bare earth of a field.
    Soil,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Road {
    pub kind: RoadKind,
    pub width: f64,
    /// The middle of its surface. There are at least two.
    pub points: Vec<DVec3>,
    /// The stretches of `points` that are bridges, in order.
    pub bridges: Vec<RangeInclusive<usize>>,
}

/// The height at which a road starts or ends, and how far it stays level there.
#[derive(Clone, Copy)]
pub(crate) struct End {
    pub height: f64,
    pub level_for: f64,
}

/// A road that has a course but no heights yet.
pub(crate) struct Course {
    pub kind: RoadKind,
    pub width: f64,
    /// Evenly spaced: see [`smoothed`].
    pub line: Vec<DVec2>,
    pub start: End,
    /// `None` for a dead end.
    pub end: Option<End>,
}

impl Road {
    /// The direction at a point.
    pub fn heading(&self, index: usize) -> DVec2 {
        heading(self.points.len(), index, |n| self.points[n].xz())
    }

    /// Whether a bridge comes within `margin` points of this one.
    pub fn is_near_bridge(&self, index: usize, margin: usize) -> bool {
        let is_near = |span: &RangeInclusive<usize>| {
            index + margin >= *span.start() && index <= span.end() + margin
        };
        self.bridges.iter().any(is_near)
    }
}

impl Course {
    /// `None` if no road within `max_grade` joins the ends and clears the water. Otherwise the
    /// road, and the greatest depth that it cuts or fills.
    pub fn lay(
        &self,
        land: &dyn Land,
        max_grade: f64,
        cancel: &Cancel,
    ) -> Result<Option<(Road, f64)>, Cancelled> {
        let (line, count) = (&self.line, self.line.len());
        let across = (0..count).flat_map(|n| {
            let side = heading(count, n, |n| line[n]).perp() * (self.width / 2.0 + 1.0);
            [line[n], line[n] - side, line[n] + side].map(|point| point.round().as_i64vec2().into())
        });
        let spots = land.at_points(&across.collect::<Vec<_>>(), cancel)?;
        let ground: Vec<f64> = spots
            .iter()
            .step_by(3)
            .map(|spot| spot.top().into())
            .collect();
        let water: Vec<Option<f64>> = spots
            .chunks(3)
            .map(|row| {
                row.iter()
                    .find(|spot| spot.is_wet())
                    .map(|spot| spot.top().into())
            })
            .collect();
        let Some(heights) = self.profile(&ground, &water, max_grade) else {
            return Ok(None);
        };
        let mut road = Road {
            kind: self.kind,
            width: self.width,
            points: Vec::from_iter(
                line.iter()
                    .zip(&heights)
                    .map(|(p, &y)| DVec3::new(p.x, y, p.y)),
            ),
            bridges: Vec::new(),
        };
        road.bridges = bridges(&water, |n| heights[n] - ground[n] > VIADUCT_HEIGHT);
        let on_ground = (0..count).filter(|&n| !road.is_near_bridge(n, 2));
        let depth = on_ground
            .map(|n| (heights[n] - ground[n]).abs())
            .fold(0.0, f64::max);
        Ok(Some((road, depth)))
    }

    fn profile(&self, ground: &[f64], water: &[Option<f64>], max_grade: f64) -> Option<Vec<f64>> {
        let count = ground.len();
        let runs: Vec<f64> = self
            .line
            .windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .collect();
        let rises: Vec<f64> = runs.iter().map(|run| run * max_grade * 0.999).collect();
        let (mut lowest, mut highest) = (vec![f64::MIN; count], vec![f64::MAX; count]);
        for (end, is_last) in [(Some(self.start), false), (self.end, true)] {
            let Some(end) = end else { continue };
            for n in 0..count.min((end.level_for / runs[0]).ceil() as usize + 1) {
                let at = if is_last { count - 1 - n } else { n };
                lowest[at] = lowest[at].max(end.height);
                highest[at] = highest[at].min(end.height);
            }
        }
        spread(&mut highest, &rises, -1.0);
        for (n, level) in water
            .iter()
            .enumerate()
            .filter_map(|(n, level)| Some((n, (*level)?)))
        {
            let deck =
                (highest[n] - 0.01).clamp(level + MIN_BRIDGE_CLEARANCE, level + BRIDGE_CLEARANCE);
            lowest[n] = lowest[n].max(deck);
        }
        spread(&mut lowest, &rises, 1.0);
        if lowest.iter().zip(&highest).any(|(low, high)| low > high) {
            return None;
        }
        let mut heights = ground.to_vec();
        // Half fill and half cut where the ground is too steep. The rounds ease the crests and
        // dips that the limits leave.
        for _ in 0..6 {
            relax(&mut heights, 4, 1);
            let [mut filled, mut cut] = [heights.clone(), heights.clone()];
            spread(&mut filled, &rises, 1.0);
            spread(&mut cut, &rises, -1.0);
            for n in 0..count {
                heights[n] = f64::midpoint(filled[n], cut[n]).clamp(lowest[n], highest[n]);
            }
        }
        Some(heights)
    }
}

/// The line through `corners` with its bends eased by `passes`, as points about [`STRIDE`] apart.
/// It keeps its ends and their directions.
pub(crate) fn smoothed(corners: &[DVec2], passes: usize) -> Vec<DVec2> {
    let mut line = evenly_spaced(corners, STRIDE);
    relax(&mut line, passes, 2);
    evenly_spaced(&line, STRIDE)
}

/// Moves each value towards its neighbours, bar the `kept` ones at each end.
fn relax<T>(values: &mut [T], passes: usize, kept: usize)
where
    T: Copy + std::ops::Add<Output = T> + std::ops::Mul<f64, Output = T>,
{
    for _ in 0..passes {
        let mut before = values[kept - 1];
        for n in kept..values.len().saturating_sub(kept) {
            let eased = (before + values[n + 1]) * 0.25 + values[n] * 0.5;
            before = std::mem::replace(&mut values[n], eased);
        }
    }
}

/// Raises (`sign` 1) or lowers (-1) values until no two neighbours differ by more than their rise.
fn spread(values: &mut [f64], rises: &[f64], sign: f64) {
    let forth = (0..rises.len()).map(|n| (n, n + 1, rises[n]));
    let back = forth.clone().rev().map(|(a, b, rise)| (b, a, rise));
    for (from, to, rise) in forth.chain(back) {
        values[to] = sign * (sign * values[to]).max(sign * values[from] - rise);
    }
}

fn bridges(water: &[Option<f64>], is_high: impl Fn(usize) -> bool) -> Vec<RangeInclusive<usize>> {
    let last = water.len() - 1;
    let mut spans: Vec<RangeInclusive<usize>> = Vec::new();
    for wet in (0..=last).filter(|&n| water[n].is_some()) {
        let mut start = (0..wet.saturating_sub(1))
            .rev()
            .find(|&n| !is_high(n))
            .unwrap_or(0);
        let end = (wet + 2..last).find(|&n| !is_high(n)).unwrap_or(last);
        if let Some(before) = spans.pop_if(|before| before.end() + BRIDGE_GAP >= start) {
            start = *before.start();
        }
        spans.push(start..=end);
    }
    spans
}

fn heading(count: usize, index: usize, point: impl Fn(usize) -> DVec2) -> DVec2 {
    (point((index + 1).min(count - 1)) - point(index.saturating_sub(1))).normalize_or(DVec2::X)
}
