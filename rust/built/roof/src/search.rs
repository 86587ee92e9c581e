//! Builds a roof, measures it, and tries again if it is not good enough.

use worldloom_noise::Seed;

use crate::outline::Outline;
use crate::repair::{COLLAPSED, GOOD_ENOUGH, repair};
use crate::surface::Surface;
use crate::{overhang, skeleton, smooth};

/// Each attempt shakes the outline anew. It drops the edges that are shorter than the first share of
/// the outline's size, and merges the skeleton's points that are closer than the second.
const ATTEMPTS: [(f64, f64); 5] = [
    (0.0, 2e-6),
    (4e-6, 3e-5),
    (0.0, 1e-8),
    (2e-5, 1e-4),
    (1e-4, 5e-4),
];

/// The eaves and the surface of the best attempt that has no flipped triangle.
pub fn best_roof(walls: &Outline, slope: f64, overhang: f64) -> Option<(Outline, Surface)> {
    let mut best = (COLLAPSED, None);
    for ((weld, merge), attempt) in ATTEMPTS.into_iter().zip(0..) {
        let seed = Seed::new(attempt);
        let weld = weld * walls.extent.size;
        let eaves = if overhang > 0.0 {
            // Far from the origin, rounding the eaves can close wider gaps.
            let grains = attempt as f64 * walls.extent.grain;
            overhang::grow(walls, overhang, weld.max(grains), seed)
        } else if weld > 0.0 {
            Some(Outline::new(walls.rings.clone(), weld).unwrap_or_else(|_| walls.clone()))
        } else {
            Some(walls.clone())
        };
        let Some(eaves) = eaves else { continue };
        let Some(mut surface) = skeleton::raise(&eaves, slope, seed) else {
            continue;
        };
        smooth::merge_close_points(&mut surface, merge * eaves.extent.size);
        smooth::fatten_triangles(&mut surface);
        let error = repair(&mut surface, eaves.extent);
        // A later attempt changes the outline more, so it has to be clearly better.
        if error < best.0 {
            best = (error * 0.7, Some((eaves, surface)));
        }
        if error <= GOOD_ENOUGH {
            break;
        }
    }
    best.1
}
