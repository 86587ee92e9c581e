//! Builds a roof, measures it, and tries again if it is not good enough.

use worldloom_noise::Seed;

use crate::outline::Outline;
use crate::repair::{COLLAPSED, repair};
use crate::surface::Surface;
use crate::{overhang, skeleton};

/// A slope that is off by this share is within 0.03° of its pitch.
const GOOD_ENOUGH: f64 = 1e-3;
/// Each attempt shakes the outline anew, and drops its edges below this share of its size.
const WELDS: [f64; 4] = [0.0, 4e-6, 2e-5, 1e-4];

/// The eaves and the surface of the best attempt that has no flipped triangle.
pub fn best_roof(walls: &Outline, slope: f64, overhang: f64) -> Option<(Outline, Surface)> {
    let mut best = (COLLAPSED, None);
    for (weld, attempt) in WELDS.into_iter().zip(0..) {
        let seed = Seed::new(attempt);
        let weld = weld * walls.extent.size;
        let eaves = if overhang > 0.0 {
            overhang::grow(walls, overhang, weld, seed)
        } else if weld > 0.0 {
            Some(Outline::new(walls.rings.clone(), weld).unwrap_or_else(|_| walls.clone()))
        } else {
            Some(walls.clone())
        };
        let Some(eaves) = eaves else { continue };
        let Some(mut surface) = skeleton::raise(&eaves, slope, seed) else {
            continue;
        };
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
