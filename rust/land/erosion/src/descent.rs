//! The two steepest ways down from a cell.
//!
//! A pull is a slope, scaled at random so that streams do not follow the axes and diagonals
//! (Fairfield and Leymarie, 1991). Its lowest three bits hold its direction, so that comparing
//! pulls needs no branches.

use std::f32::consts::SQRT_2;

use crate::float::{max, min};

/// To each neighbour, row by row, in cells.
pub const DISTANCES: [f32; 8] = [SQRT_2, 1.0, SQRT_2, 1.0, 1.0, SQRT_2, 1.0, SQRT_2];

/// A weaker pull is level or uphill.
pub const LEVEL: f32 = 1e-6;

/// Chance can add up to this many times its slope to a pull.
const WHIM: f32 = 1.5;

/// From the index of a cell's first neighbour to those of all eight.
pub fn neighbour_offsets(side: usize) -> [usize; 8] {
    [
        0,
        1,
        2,
        side,
        side + 2,
        2 * side,
        2 * side + 1,
        2 * side + 2,
    ]
}

/// An index into [`DISTANCES`] and [`neighbour_offsets`].
#[inline(always)]
pub fn direction(pull: f32) -> usize {
    pull.to_bits() as usize % 8
}

/// The strongest pull and the next. `chance` holds four random bits for each direction.
#[inline(always)]
pub fn strongest_pulls(height: f32, around: impl Fn(usize) -> f32, chance: u32) -> [f32; 2] {
    let pull = |way: usize| {
        // The offset keeps a level neighbour's pull from being subnormal.
        let drop = height - around(way) + 1e-20;
        let luck = (chance >> (4 * way) & 15) as i32 as f32;
        let pull = drop * (1.0 / DISTANCES[way] + luck * (WHIM / 15.0 / DISTANCES[way]));
        f32::from_bits(pull.to_bits() & !7 | way as u32)
    };
    let pair = |a: f32, b: f32| [max(a, b), min(a, b)];
    let merge = |a: [f32; 2], b: [f32; 2]| [max(a[0], b[0]), max(min(a[0], b[0]), max(a[1], b[1]))];
    merge(
        merge(pair(pull(0), pull(1)), pair(pull(2), pull(3))),
        merge(pair(pull(4), pull(5)), pair(pull(6), pull(7))),
    )
}

/// [`strongest_pulls`] for every inner cell at once, which vectorises.
#[inline(never)]
pub fn fill_pulls(pulls: &mut [[f32; 2]], heights: &[f32], chance: &[u32], side: usize) {
    let first = side + 1;
    let count = heights.len() - 2 * first;
    let mut around = [heights; 8];
    for (neighbours, offset) in around.iter_mut().zip(neighbour_offsets(side)) {
        *neighbours = &heights[offset..][..count];
    }
    let (heights, chance) = (&heights[first..][..count], &chance[first..][..count]);
    let pulls = &mut pulls[first..][..count];
    for at in 0..count {
        pulls[at] = strongest_pulls(heights[at], |way| around[way][at], chance[at]);
    }
}
