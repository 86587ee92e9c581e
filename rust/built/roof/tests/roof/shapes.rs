//! Outlines to roof: an outer ring, then holes.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use glam::DVec2;
use worldloom_noise::Seed;

use crate::measure::{Ring, signed_area};

pub fn ring(coordinates: &[i32]) -> Ring {
    let pairs = coordinates.as_chunks::<2>().0;
    pairs.iter().map(|pair| pair.map(f64::from)).collect()
}

pub fn rectangle(x: f64, y: f64, width: f64, depth: f64) -> Ring {
    let (right, top) = (x + width, y + depth);
    vec![[x, y], [right, y], [right, top], [x, top]]
}

/// Points at even angles, each at its own distance from the origin.
pub fn star(count: i64, radius: impl Fn(i64) -> f64) -> Ring {
    let point = |i| {
        let (sin, cos) = libm::sincos(TAU * i as f64 / count as f64);
        [cos * radius(i), sin * radius(i)]
    };
    (0..count).map(point).collect()
}

/// Turned by `angle` radians, shifted, and rounded as a `PackedVector2Array` would.
pub fn placed(rings: &[Ring], angle: f64, shift: [f64; 2]) -> Vec<Ring> {
    let rotation = DVec2::new(libm::cos(angle), libm::sin(angle));
    let place = |&point: &[f64; 2]| {
        let point = rotation.rotate(point.into()) + DVec2::from(shift);
        point.as_vec2().as_dvec2().into()
    };
    let all = rings.iter().map(|ring| ring.iter().map(place).collect());
    all.collect()
}

/// A random patch of 2 m cells, with halves of cells if `diagonals`. Every grid point on its border
/// is a corner. `None` if it touches itself.
pub fn patch(seed: Seed, steps: i64, diagonals: bool) -> Option<Vec<Ring>> {
    let mut cells = BTreeSet::new();
    let (mut x, mut y) = (0, 0);
    for step in 0..steps {
        let choice = seed.with(step).bits();
        let (dx, dy) = [(1, 0), (0, 1), (-1, 0), (0, -1)][choice as usize % 4];
        for _ in 0..=(choice >> 8) % 4 {
            cells.insert((x, y));
            (x, y) = (x + dx, y + dy);
        }
    }
    let mut border = BTreeSet::new();
    let mut add = |corners: &[(i64, i64)]| {
        for (index, &from) in corners.iter().enumerate() {
            let to = corners[(index + 1) % corners.len()];
            if !border.remove(&(to, from)) {
                border.insert((from, to));
            }
        }
    };
    let square = |x, y| [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
    for &(x, y) in &cells {
        add(&square(x, y));
    }
    let around = cells.iter().flat_map(|&(x, y)| [(x - 1, y), (x + 1, y)]);
    let empty: BTreeSet<_> = around.filter(|cell| !cells.contains(cell)).collect();
    for (x, y) in empty.into_iter().filter(|_| diagonals) {
        let side = seed.at(x, y).bits() as usize % 4;
        let full = [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)].map(|c| cells.contains(&c));
        if full[side] && full[(side + 1) % 4] {
            add(&[0, 1, 2].map(|step| square(x, y)[(side + step) % 4]));
        }
    }
    let mut next: BTreeMap<_, _> = border.iter().copied().collect();
    if next.len() < border.len() {
        return None;
    }
    let mut rings = Vec::new();
    while let Some((&(mut point), _)) = next.first_key_value() {
        let mut ring = Ring::new();
        while let Some(following) = next.remove(&point) {
            ring.push([2.0 * point.0 as f64, 2.0 * point.1 as f64]);
            point = following;
        }
        rings.push(ring);
    }
    rings.sort_by_key(|ring| signed_area(ring) < 0.0);
    Some(rings)
}

/// Its stem ends between two walls that are in line.
pub fn tee() -> Ring {
    ring(&[0, 0, 4, 0, 4, -4, 8, -4, 8, -10, -4, -10, -4, -4, 0, -4])
}
