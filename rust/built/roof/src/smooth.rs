//! The first, blind clean-up of a skeleton's triangles.

use glam::DVec2;

use crate::outline::turn;
use crate::surface::{Surface, Triangle};

/// Makes one point of events that are simultaneous but for rounding.
pub fn merge_close_points(surface: &mut Surface, radius: f64) {
    // A merge may have to wait for others nearby.
    let mut merged = true;
    while std::mem::take(&mut merged) {
        for slot in 0..surface.slots.len() {
            let sides = surface.slots[slot].into_iter().flat_map(Triangle::sides);
            let mut short = sides.filter(|&side| {
                let [a, b] = side.map(|point| surface.points[point]);
                // Near the eaves, small distances are real details.
                a.at.distance(b.at) <= radius.min(0.01 * a.height / surface.slope)
            });
            // Moving the smaller fan keeps the apex of a cone from taking quadratic time.
            let merge = |mut side: [usize; 2]| {
                side.sort_by_key(|&point| surface.fan_size(point));
                surface.merge(side)
            };
            if let Some(edit) = short.find_map(merge) {
                surface.apply(edit);
                merged = true;
            }
        }
    }
}

/// Flips diagonals within each face towards its Delaunay triangulation.
pub fn fatten_triangles(surface: &mut Surface) {
    let sides = surface.triangles().flat_map(Triangle::sides);
    let mut doubtful: Vec<_> = sides.filter(|[a, b]| a < b).collect();
    for _ in 0..doubtful.len() * 200 {
        let Some([a, b]) = doubtful.pop() else { break };
        if let Some((_, left, c)) = surface.beside([a, b])
            && let Some((_, right, d)) = surface.beside([b, a])
            && left.plane == right.plane
            && other_diagonal_is_better([a, b, c, d].map(|point| surface.points[point].at))
            && let Some(edit) = surface.flip([a, b])
        {
            surface.apply(edit);
            doubtful.extend([[a, c], [c, b], [b, d], [d, a]]);
        }
    }
}

/// Whether the angles at `c` and `d`, left and right of the diagonal, add up to over 180°.
fn other_diagonal_is_better([a, b, c, d]: [DVec2; 4]) -> bool {
    let first = turn(a, b, c) * (a - d).dot(b - d);
    let second = turn(b, a, d) * (a - c).dot(b - c);
    first + second < -1e-9 * first.abs() && turn(a, d, c) > 0.0 && turn(d, b, c) > 0.0
}
