//! Measures a roof from its mesh alone.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use worldloom_roof::Roof;

pub type Ring = Vec<[f64; 2]>;

pub fn sides(ring: &[[f64; 2]]) -> impl Iterator<Item = (DVec2, DVec2)> {
    (0..ring.len()).map(|i| (ring[i].into(), ring[(i + 1) % ring.len()].into()))
}

pub fn signed_area(ring: &[[f64; 2]]) -> f64 {
    let first = DVec2::from(ring[0]);
    let doubled = sides(ring).map(|(a, b)| (a - first).perp_dot(b - first));
    doubled.sum::<f64>() / 2.0
}

/// The area of an outline less the holes that follow it.
pub fn area(rings: &[Ring]) -> f64 {
    let holes = rings[1..].iter().map(|hole| signed_area(hole).abs());
    signed_area(&rings[0]).abs() - holes.sum::<f64>()
}

pub struct Measures {
    /// The worst triangle's, in degrees.
    pub pitch_error: f64,
    /// Seen from above.
    pub area: f64,
}

/// Fails if a triangle faces down, or if any edge but the eaves lacks its exact twin.
pub fn measure(roof: &Roof, pitch: f64) -> Result<Measures, String> {
    let mesh = roof.mesh();
    let (mut pitch_error, mut area) = (0.0_f64, 0.0);
    let mut edges = BTreeMap::new();
    let mut add_edge = |from: DVec3, to: DVec3| {
        let key = [from, to].map(|point| point.to_array().map(f64::to_bits));
        *edges.entry(key).or_insert(0) += 1;
    };
    for triangle in mesh.indices.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|i| Vec3::from(mesh.positions[i as usize]).as_dvec3());
        let normal = (c - a).cross(b - a);
        if normal.y <= 0.0 || !normal.is_finite() {
            return Err(format!("{a} {b} {c} does not face up"));
        }
        let angle = normal.xz().length().atan2(normal.y).to_degrees();
        pitch_error = pitch_error.max((angle - pitch).abs());
        area += normal.y / 2.0;
        for (from, to) in [(a, b), (b, c), (c, a)] {
            add_edge(from, to);
        }
    }
    for (a, b) in roof.eaves().iter().flat_map(|ring| sides(ring)) {
        add_edge(DVec3::new(b.x, 0.0, b.y), DVec3::new(a.x, 0.0, a.y));
    }
    for (&[from, to], &count) in &edges {
        if count != 1 || !edges.contains_key(&[to, from]) {
            return Err(format!("a crack at {:?}", from.map(f64::from_bits)));
        }
    }
    Ok(Measures { pitch_error, area })
}
