//! Thermal erosion: steep rock crumbles, and loose material slides until it can rest.
//!
//! The loops treat a grid as one long row so that they vectorise. Each sits in a function that is
//! never inlined, because only its `&mut` argument tells the compiler that nothing overlaps.

use crate::float::{max, min};
use crate::land::Land;

/// The part of a height difference that crosses a face in one step. Above 1/4 it would oscillate.
const MOBILITY: f32 = 0.2;

/// Thinner layers are dropped, in metres, before they can become subnormal and slow.
const DUST: f32 = 1e-6;

/// The gradient at which scree rests: 33°.
const REPOSE: f32 = 0.65;
/// Rock steeper than this gradient sheds some scree even if the talus angle lets it stand.
const CLIFF: f32 = 1.2;
const SHEDDING: f32 = 0.4;

#[derive(Clone, Copy)]
pub struct SlopeRules {
    /// The steepest gradient at which rock stands.
    pub talus: f32,
    /// The part of the rock above that gradient which comes loose in one step.
    pub weathering: f32,
}

pub struct Slopes {
    rules: SlopeRules,
    /// What crosses the face between each cell and its neighbour in +x, and in +z.
    fluxes: [Vec<f32>; 2],
}

impl Slopes {
    pub fn new(rules: SlopeRules) -> Self {
        Self {
            rules,
            fluxes: Default::default(),
        }
    }

    /// Levels alluvium into fans and floors, and moves scree from cliffs to their feet.
    pub fn settle(&mut self, land: &mut Land) {
        let scree_rest = min(self.rules.talus, REPOSE) * land.cell;
        for _ in 0..2 {
            self.slide(land.side, &mut land.height, &mut land.alluvium, 0.0);
        }
        loosen(
            &mut land.scree,
            &land.height,
            land.side,
            land.cell,
            self.rules,
        );
        for _ in 0..3 {
            self.slide(land.side, &mut land.height, &mut land.scree, scree_rest);
        }
    }

    /// Moves the `loose` top of `height` downhill where it drops by more than `rest` in a cell.
    fn slide(&mut self, side: usize, height: &mut [f32], loose: &mut [f32], rest: f32) {
        for (flux, steps) in self.fluxes.iter_mut().zip([[1, side], [side, 1]]) {
            flux.resize(height.len(), 0.0);
            find_flux(flux, height, loose, steps, rest);
            // The edge is closed, since the rows wrap around there.
            for row in flux.chunks_mut(side) {
                row[0] = 0.0;
                row[side - 1] = 0.0;
            }
        }
        let [along_x, along_z] = &self.fluxes;
        apply_flux(height, loose, along_x, along_z, side);
    }
}

/// Turns rock that stands too steeply above its lower neighbours into scree, unless scree already
/// shields it.
#[inline(never)]
fn loosen(scree: &mut [f32], height: &[f32], side: usize, cell: f32, rules: SlopeRules) {
    let (talus_drop, cliff_drop) = (rules.talus * cell, CLIFF * cell);
    let count = height.len() - 2 * side;
    let from = |start: usize| &height[start..][..count];
    let (here, west, east) = (from(side), from(side - 1), from(side + 1));
    let (north, south) = (from(0), from(2 * side));
    let scree = &mut scree[side..][..count];
    for at in 0..count {
        let drop_x = max(here[at] - min(west[at], east[at]), 0.0);
        let drop_z = max(here[at] - min(north[at], south[at]), 0.0);
        let drop = (drop_x * drop_x + drop_z * drop_z).sqrt();
        let shed = SHEDDING * min(drop - cliff_drop, cliff_drop);
        scree[at] = max(scree[at], max(drop - talus_drop, shed) * rules.weathering);
    }
}

/// `q = -k max(0, 1 - rest / |∇h|) ∇h`. Testing the whole gradient, and not the drop to each
/// neighbour, makes heaps round instead of square.
#[inline(never)]
fn find_flux(flux: &mut [f32], height: &[f32], loose: &[f32], steps: [usize; 2], rest: f32) {
    let [ahead, aside] = steps;
    let first = ahead + aside;
    let (next, count) = (first + ahead, height.len() - 2 * first);
    let from = |start: usize| &height[start..][..count];
    let (here, left, right) = (from(first), from(first - aside), from(first + aside));
    let (there, next_left, next_right) = (from(next), from(next - aside), from(next + aside));
    let (loose_here, loose_there) = (&loose[first..][..count], &loose[next..][..count]);
    let flux = &mut flux[first..][..count];
    for at in 0..count {
        let drop = here[at] - there[at];
        let tilt = 0.25 * ((left[at] - right[at]) + (next_left[at] - next_right[at]));
        let steepness = (drop * drop + tilt * tilt + 1e-12).sqrt();
        let wanted = MOBILITY * drop * max(1.0 - rest / steepness, 0.0);
        // A cell may lose material through all four faces.
        flux[at] = max(min(wanted, 0.25 * loose_here[at]), -0.25 * loose_there[at]);
    }
}

#[inline(never)]
fn apply_flux(
    height: &mut [f32],
    loose: &mut [f32],
    along_x: &[f32],
    along_z: &[f32],
    side: usize,
) {
    let count = height.len() - side;
    let (west, east) = (&along_x[side - 1..][..count], &along_x[side..][..count]);
    let (north, south) = (&along_z[..count], &along_z[side..][..count]);
    let (height, loose) = (&mut height[side..][..count], &mut loose[side..][..count]);
    for at in 0..count {
        let gain = (west[at] - east[at]) + (north[at] - south[at]);
        height[at] += gain;
        let left = loose[at] + gain;
        loose[at] = if left > DUST { left } else { 0.0 };
    }
}
