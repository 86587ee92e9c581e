//! Checks a user's outline, and finds the direction that its walls keep to.

use glam::DVec2;
use worldloom_settings::{Polygon, Problem};

/// Points nearer than this are one, in metres.
const SAME_POINT: f64 = 1e-3;

pub type Ring = Vec<DVec2>;

pub fn edges(ring: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> + Clone {
    ring.iter()
        .copied()
        .zip(ring.iter().copied().cycle().skip(1))
}

/// The polygon without its repeated points, if it encloses anything.
pub fn ring(polygon: &Polygon) -> Result<Ring, Problem> {
    let mut ring: Ring = polygon
        .0
        .iter()
        .map(|point| DVec2::from(point.map(f64::from)))
        .collect();
    ring.dedup_by(|a, b| a.distance(*b) < SAME_POINT);
    while ring.len() > 1 && ring[0].distance(ring[ring.len() - 1]) < SAME_POINT {
        ring.pop();
    }
    if ring.len() < 3 {
        return Err(Problem::new(format!(
            "needs at least 3 different points, but has {}",
            ring.len()
        )));
    }
    match crossing(&ring, &ring) {
        Some(point) => Err(Problem::new(format!(
            "crosses itself at ({:.1}, {:.1})",
            point.x, point.y
        ))),
        None => Ok(ring),
    }
}

/// A point where an edge of one ring passes through an edge of the other.
fn crossing(one: &[DVec2], other: &[DVec2]) -> Option<DVec2> {
    edges(one).find_map(|(a, b)| {
        edges(other).find_map(|(c, d)| {
            let [from_a, from_b] = [a, b].map(|point| (d - c).perp_dot(point - c));
            let [from_c, from_d] = [c, d].map(|point| (b - a).perp_dot(point - a));
            let is_crossed = from_a * from_b < -1e-9 && from_c * from_d < -1e-9;
            is_crossed.then(|| a + (b - a) * (from_a / (from_a - from_b)))
        })
    })
}

/// Where a ring meets the line at this `y`, from left to right. It encloses every other gap.
pub fn crossings(ring: &[DVec2], y: f64) -> Vec<f64> {
    let met = edges(ring).filter(|(a, b)| (a.y <= y) != (b.y <= y));
    let mut found: Vec<f64> = met
        .map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
        .collect();
    found.sort_by(f64::total_cmp);
    found
}

pub fn contains(ring: &[DVec2], point: DVec2) -> bool {
    crossings(ring, point.y).partition_point(|x| *x < point.x) % 2 == 1
}

pub fn check_within(courtyard: &[DVec2], outline: &[DVec2]) -> Result<(), Problem> {
    let is_inside = |point: &DVec2| contains(outline, *point);
    if crossing(courtyard, outline).is_some() || !courtyard.iter().any(is_inside) {
        return Err(Problem::new("must lie inside the outline"));
    }
    Ok(())
}

/// The direction that most of the outline's length runs along or across. Of its four quarter
/// turns, this is the one nearest to the node's x.
pub fn main_direction(outline: &[DVec2]) -> DVec2 {
    // Four times the angle is the same for all four quarter turns.
    let quadrupled = |direction: DVec2| {
        direction
            .rotate(direction)
            .rotate(direction.rotate(direction))
    };
    let walls: Vec<(DVec2, DVec2, f64)> = edges(outline)
        .map(|(a, b)| {
            (
                (b - a).normalize(),
                quadrupled((b - a).normalize()),
                a.distance(b),
            )
        })
        .collect();
    let support = |heading: DVec2| -> f64 {
        let agreement =
            |other: DVec2| (0..4).fold(other.dot(heading).max(0.0), |power, _| power * power);
        walls
            .iter()
            .map(|(_, other, length)| length * agreement(*other))
            .sum()
    };
    // Among walls that agree, the longest is measured most exactly.
    let scored = walls
        .iter()
        .map(|(direction, heading, length)| (support(*heading) + length * 1e-3, *direction));
    let best = scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(DVec2::X, |best| best.1);
    let turns = [best, best.perp(), -best, -best.perp()];
    turns
        .into_iter()
        .max_by(|a, b| a.x.total_cmp(&b.x))
        .unwrap_or(best)
}

/// Whether an edge is out of square by more than a few centimetres and about a degree.
pub fn is_slanted((a, b): (DVec2, DVec2)) -> bool {
    let size = (b - a).abs();
    size.min_element() > 0.05 + 0.02 * size.max_element()
}
