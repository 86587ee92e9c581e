//! The faces of a convex shape that is known by its corners.

use glam::Vec3;

use crate::Triangle;

/// Points this near to a face count as lying in it.
const FLATNESS: f32 = 1e-4;

/// Grows the hull a point at a time: the faces that see the point give way to a cone from it.
pub fn hull(points: &[Vec3]) -> Vec<Triangle> {
    let farthest = |distance: &dyn Fn(Vec3) -> f32| {
        let points = points.iter().copied();
        points.max_by(|a, b| distance(*a).total_cmp(&distance(*b)))
    };
    let Some(a) = farthest(&|point| point.x) else {
        return Vec::new();
    };
    let b = farthest(&|point| point.distance(a)).unwrap_or(a);
    let c = farthest(&|point| (point - a).cross(b - a).length()).unwrap_or(a);
    let d = farthest(&|point| height_over([a, b, c], point).abs()).unwrap_or(a);
    let mut faces = vec![[a, b, c], [a, c, b]];
    for point in [d].iter().chain(points) {
        let seen = faces.extract_if(.., |face| height_over(*face, *point) > FLATNESS);
        let edges: Vec<_> = seen
            .flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]])
            .collect();
        let horizon = edges.iter().filter(|[a, b]| !edges.contains(&[*b, *a]));
        faces.extend(horizon.map(|&[a, b]| [a, b, *point]));
    }
    faces
}

fn height_over([a, b, c]: Triangle, point: Vec3) -> f32 {
    (c - a).cross(b - a).normalize_or_zero().dot(point - a)
}
