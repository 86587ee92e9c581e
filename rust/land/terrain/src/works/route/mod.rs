//! Finds the way for a user's road, and for the road that joins a town to the others.

mod survey;

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled, Circle};
use worldloom_earthworks::{Ground, Road, Shape, Works};

use crate::settings::RoadSettings;
use survey::{Survey, Terminal};

/// How far a town looks for a road to join.
const LINK_REACH: f64 = 600.0;
/// A place this near to one of a town's buildings is in the town.
const TOWN_REACH: f64 = 45.0;
/// What a metre through a town costs, from where a road joins its streets to the road's own end.
const STREET_TOLL: f64 = 0.3;
/// Narrower roads are footpaths.
const LEAST_STREET_WIDTH: f32 = 2.0;
/// A road that comes this near to a street meets it.
const MEETING_DISTANCE: f64 = 6.0;
const STEP: f64 = 2.0;

/// The road between two points stays within this.
pub fn window(ends: [DVec2; 2]) -> Area {
    Area::around(ends).grown((0.6 * ends[0].distance(ends[1])).clamp(200.0, 1200.0))
}

pub fn link_window(town: Circle) -> Area {
    town.area().grown(LINK_REACH)
}

/// A line through `knots`. One that starts or ends in a town does so on one of its streets.
pub fn through(
    knots: &[DVec2],
    road: &RoadSettings,
    ground: &dyn Ground,
    cancel: &Cancel,
) -> Result<Vec<DVec3>, Cancelled> {
    let mut corners = Vec::new();
    for (leg, &ends) in knots.array_windows::<2>().enumerate() {
        let area = window(ends);
        let (works, heights) = (ground.works(area, cancel)?, ground.heights(&ends, cancel)?);
        let towns = ends.map(|end| town_at(&works, end));
        let is_within_one = towns[0].map(Arc::as_ptr) == towns[1].map(Arc::as_ptr);
        let is_outermost = [leg == 0, leg + 2 == knots.len()];
        let [starts, goals] = [0, 1].map(|end| {
            let town = towns[end].filter(|_| is_outermost[end] && !is_within_one);
            let streets = road_points(town.into_iter(), area).into_iter();
            let terminal = |point: DVec3| Terminal {
                point,
                cost: (STREET_TOLL * point.xz().distance(ends[end])) as f32,
            };
            let mut terminals = Vec::from_iter(streets.map(terminal));
            let point = DVec3::new(ends[end].x, heights[end].into(), ends[end].y);
            terminals.extend(
                terminals
                    .is_empty()
                    .then_some(Terminal { point, cost: 0.0 }),
            );
            terminals
        });
        let found =
            Survey::new(area, road, &works, [&starts, &goals], ground, cancel)?.best_way(cancel)?;
        corners.pop();
        corners.extend(found.unwrap_or(ends.into()));
    }
    Ok(rounded(corners))
}

/// From a street of `town` to the road that is cheapest to reach. Empty if there is none, or if
/// one meets the town already.
pub fn link(
    town: Circle,
    road: &RoadSettings,
    ground: &dyn Ground,
    cancel: &Cancel,
) -> Result<Vec<DVec3>, Cancelled> {
    let area = link_window(town);
    let works = ground.works(area, cancel)?;
    let streets = road_points(town_at(&works, town.centre).into_iter(), area);
    let roads = road_points(works.iter().filter(|it| !it.is_town()), area);
    let meets = |point: &DVec3| {
        town.distance(point.xz()) < MEETING_DISTANCE
            && streets
                .iter()
                .any(|it| it.xz().distance(point.xz()) < MEETING_DISTANCE)
    };
    if streets.is_empty() || roads.is_empty() || roads.iter().any(meets) {
        return Ok(Vec::new());
    }
    let [starts, goals] = [streets, roads].map(|points| {
        Vec::from_iter(
            points
                .into_iter()
                .map(|point| Terminal { point, cost: 0.0 }),
        )
    });
    let found =
        Survey::new(area, road, &works, [&starts, &goals], ground, cancel)?.best_way(cancel)?;
    Ok(found.map(rounded).unwrap_or_default())
}

fn town_at(works: &[Arc<Works>], point: DVec2) -> Option<&Arc<Works>> {
    let distance = |town: &Works| {
        let corners = town.shapes().iter().flat_map(|shape| match shape {
            Shape::Pad(pad) => &pad.outline[..],
            _ => &[],
        });
        corners
            .map(|it| it.distance(point))
            .fold(f64::MAX, f64::min)
    };
    let towns = works
        .iter()
        .filter(|it| it.is_town())
        .map(|it| (distance(it), it));
    let nearest = towns.min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.filter(|it| it.0 < TOWN_REACH).map(|it| it.1)
}

/// The places in `area` where another road could join these. Works come in no fixed order, so they
/// are sorted.
fn road_points<'a>(works: impl Iterator<Item = &'a Arc<Works>>, area: Area) -> Vec<DVec3> {
    let mut points = Vec::new();
    for shape in works.flat_map(|it| it.shapes()) {
        if let Shape::Road(Road {
            line,
            width: LEAST_STREET_WIDTH..,
            bridges,
            ..
        }) = shape
        {
            let is_aloft = |index: usize| {
                bridges
                    .iter()
                    .any(|span| index + 3 >= span.start && index <= span.end + 3)
            };
            let on_land = line
                .iter()
                .enumerate()
                .filter(|(index, it)| area.contains(it.xz()) && !is_aloft(*index));
            points.extend(on_land.map(|it| *it.1));
        }
    }
    points.sort_by(|a, b| {
        a.x.total_cmp(&b.x)
            .then(a.z.total_cmp(&b.z))
            .then(a.y.total_cmp(&b.y))
    });
    points
}

/// Cuts the corners until they are curves, and gives points [`STEP`] apart.
fn rounded(mut line: Vec<DVec2>) -> Vec<DVec3> {
    for _ in 0..3 {
        let cuts = line
            .array_windows()
            .flat_map(|&[a, b]: &[DVec2; 2]| [a.lerp(b, 0.25), a.lerp(b, 0.75)]);
        line = line
            .first()
            .copied()
            .into_iter()
            .chain(cuts)
            .chain(line.last().copied())
            .collect();
    }
    let points = worldloom_earthworks::evenly_spaced(&line, STEP).into_iter();
    points.map(|it| DVec3::new(it.x, 0.0, it.y)).collect()
}
