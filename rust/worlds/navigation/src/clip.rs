//! Cuts polygons off at a tile's border.
//!
//! Recast can end a mesh on the border itself, but it then loses slivers that lie along it, and
//! with them a door or a stair that the border runs through. So tiles are baked too large.

use glam::Vec3;

use crate::Square;

/// Vertices nearer than this to a border, or along it to each other, are in one place.
pub const SLACK: f32 = 0.02;

/// What is left of a convex polygon within `square`; empty if that has no area.
pub fn clip(mut polygon: Vec<Vec3>, square: Square) -> Vec<Vec3> {
    for ((axis, line), inwards) in square.borders().into_iter().zip([1.0, -1.0, 1.0, -1.0]) {
        for corner in polygon
            .iter_mut()
            .filter(|at| (at[axis] - line).abs() < SLACK)
        {
            corner[axis] = line;
        }
        let depth = |point: Vec3| (point[axis] - line) * inwards;
        if !polygon.iter().any(|corner| depth(*corner) > 0.0) {
            return Vec::new();
        }
        let mut kept = Vec::new();
        for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(from));
            if depth(from) * depth(to) < 0.0 {
                // Always from the inside, so that both polygons on an edge get the same point.
                let [inner, outer] = if depth(from) > 0.0 {
                    [from, to]
                } else {
                    [to, from]
                };
                let mut crossing = inner.lerp(outer, depth(inner) / (depth(inner) - depth(outer)));
                crossing[axis] = line;
                kept.push(crossing);
            }
        }
        polygon = kept;
    }
    polygon
}
