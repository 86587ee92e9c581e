//! Checks and tidies the polygon under a roof.

use glam::DVec2;

use crate::{MAX_COORDINATE, MAX_POINTS, RingName, RoofError};

/// In metres; keeps heights well clear of the smallest `f32`.
const SMALLEST_SIZE: f64 = 1e-9;

pub type Ring = Vec<DVec2>;

/// A simple polygon whose coordinates fit `f32`. The inside is to the left of every edge.
#[derive(Clone)]
pub struct Outline {
    /// The outer ring, then the holes.
    pub rings: Vec<Ring>,
    pub extent: Extent,
}

#[derive(Clone, Copy)]
pub struct Extent {
    pub center: DVec2,
    /// The longer side of the bounding box.
    pub size: f64,
    /// At least the step between neighbouring `f32` coordinates.
    pub grain: f64,
}

impl Extent {
    pub fn of(ring: &[DVec2]) -> Self {
        let low = ring.iter().fold(DVec2::MAX, |low, &point| low.min(point));
        let high = ring.iter().fold(DVec2::MIN, |high, &point| high.max(point));
        Self {
            center: (low + high) / 2.0,
            size: (high - low).max_element(),
            grain: high.max(-low).max_element() * f64::from(f32::EPSILON),
        }
    }

    /// Lengths below this are rounding. Far from the origin they may be real, hence the cap.
    pub fn noise(&self) -> f64 {
        (2.0 * self.grain).min(self.size * 1e-6)
    }
}

impl Outline {
    pub fn read(outline: &[[f64; 2]], holes: &[Vec<[f64; 2]>]) -> Result<Self, RoofError> {
        let given = || std::iter::once(outline).chain(holes.iter().map(Vec::as_slice));
        let count = given().map(<[_]>::len).sum();
        if count > MAX_POINTS {
            return Err(RoofError::TooManyPoints(count));
        }
        let mut rings = Vec::new();
        for (index, ring) in given().enumerate() {
            let in_range = |point: &[f64; 2]| point.iter().all(|x| x.abs() <= MAX_COORDINATE);
            if let Some(point) = ring.iter().position(|point| !in_range(point)) {
                return Err(RoofError::BadPoint(RingName::of(index), point));
            }
            if ring.len() < 3 {
                return Err(RoofError::NoArea(RingName::of(index)));
            }
            rings.push(ring.iter().map(|&point| rounded(point.into())).collect());
        }
        Self::new(rings, 0.0)
    }

    /// Takes rings in any winding, and removes their edges that are shorter than `weld`.
    pub fn new(mut rings: Vec<Ring>, weld: f64) -> Result<Self, RoofError> {
        let extent = Extent::of(&rings[0]);
        for (index, ring) in rings.iter_mut().enumerate() {
            tidy(ring, extent.noise(), weld);
            if ring.len() < 3 || extent.size < SMALLEST_SIZE {
                return Err(RoofError::NoArea(RingName::of(index)));
            }
            if (signed_area(ring) > 0.0) != (index == 0) {
                ring.reverse();
            }
        }
        check_crossings(&rings, extent.size * 1e-9)?;
        check_nesting(&rings)?;
        Ok(Self { rings, extent })
    }
}

/// The nearest point that a mesh can hold.
pub fn rounded(point: DVec2) -> DVec2 {
    point.as_vec2().as_dvec2()
}

/// Each item of a loop with the one after it.
pub fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> {
    let following = ring.iter().cycle().skip(1);
    ring.iter().zip(following).map(|(&a, &b)| [a, b])
}

/// Twice the area of a triangle; positive when it turns left.
pub fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    (b - a).perp_dot(c - a)
}

/// The shortest height of a triangle, with the sign of its turn.
pub fn thickness(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let sides = [b - a, c - b, a - c].map(DVec2::length_squared);
    turn(a, b, c) / sides.into_iter().fold(f64::MIN_POSITIVE, f64::max).sqrt()
}

pub fn signed_area(ring: &[DVec2]) -> f64 {
    edges(ring).map(|[a, b]| turn(ring[0], a, b)).sum::<f64>() / 2.0
}

/// Removes points within `noise` of being in line with their neighbours, or within `weld` of one.
pub fn tidy(ring: &mut Ring, noise: f64, weld: f64) {
    let needless = |a, b: DVec2, c| thickness(a, b, c).abs() <= noise || b.distance(a) < weld;
    let mut kept = Vec::with_capacity(ring.len());
    for &point in ring.iter() {
        while matches!(kept[..], [.., a, b] if needless(a, b, point)) {
            kept.pop();
        }
        kept.push(point);
    }
    let mut rest = &kept[..];
    while let [first, second, ..] = *rest
        && let [_, .., before, last] = *rest
    {
        if needless(before, last, first) {
            rest = &rest[..rest.len() - 1];
        } else if needless(last, first, second) {
            rest = &rest[1..];
        } else {
            break;
        }
    }
    *ring = rest.to_vec();
}

fn check_crossings(rings: &[Ring], gap: f64) -> Result<(), RoofError> {
    struct Side {
        ends: [DVec2; 2],
        low: DVec2,
        high: DVec2,
        ring: usize,
        index: usize,
    }
    let mut sides = Vec::new();
    for (ring, points) in rings.iter().enumerate() {
        sides.extend(edges(points).enumerate().map(|(index, [a, b])| Side {
            ends: [a, b],
            low: a.min(b) - gap,
            high: a.max(b),
            ring,
            index,
        }));
    }
    sides.sort_by(|a, b| a.low.x.total_cmp(&b.low.x));
    for (place, a) in sides.iter().enumerate() {
        let later = sides[place + 1..].iter();
        for b in later.take_while(|b| b.low.x <= a.high.x) {
            let apart = a.index.abs_diff(b.index);
            let joined = a.ring == b.ring && (apart == 1 || apart == rings[a.ring].len() - 1);
            if joined || b.low.y > a.high.y || a.low.y > b.high.y {
                continue;
            }
            if let Some(point) = meeting(a.ends, b.ends, gap) {
                let [first, second] = [a.ring.min(b.ring), a.ring.max(b.ring)].map(RingName::of);
                return Err(if first == second {
                    RoofError::CrossesItself(first, point.into())
                } else {
                    RoofError::Crosses(second, first, point.into())
                });
            }
        }
    }
    Ok(())
}

/// Where two segments cross, or come within `gap` of each other.
fn meeting([a, b]: [DVec2; 2], [c, d]: [DVec2; 2], gap: f64) -> Option<DVec2> {
    let (before, after) = (turn(c, d, a), turn(c, d, b));
    if before * after < 0.0 && turn(a, b, c) * turn(a, b, d) < 0.0 {
        return Some(a.lerp(b, before / (before - after)));
    }
    let touches = |[point, start, end]: &[DVec2; 3]| {
        let (along, offset) = (end - start, point - start);
        let ratio = (offset.dot(along) / along.length_squared()).clamp(0.0, 1.0);
        offset.distance_squared(along * ratio) <= gap * gap
    };
    let cases = [[a, c, d], [b, c, d], [c, a, b], [d, a, b]];
    cases.into_iter().find(touches).map(|[point, ..]| point)
}

fn check_nesting(rings: &[Ring]) -> Result<(), RoofError> {
    let holes = &rings[1..];
    for (index, hole) in holes.iter().enumerate() {
        if !encloses(&rings[0], hole[0]) {
            return Err(RoofError::HoleOutside(index));
        }
    }
    for (index, hole) in holes.iter().enumerate() {
        let around = |&other: &usize| other != index && encloses(&holes[other], hole[0]);
        if let Some(other) = (0..holes.len()).find(around) {
            return Err(RoofError::HoleInHole(index, other));
        }
    }
    Ok(())
}

fn encloses(ring: &[DVec2], point: DVec2) -> bool {
    let passes_right = |&[a, b]: &[DVec2; 2]| {
        (a.y > point.y) != (b.y > point.y) && (turn(a, b, point) > 0.0) == (b.y > a.y)
    };
    edges(ring).filter(passes_right).count() % 2 == 1
}
