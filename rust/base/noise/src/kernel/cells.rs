//! Cellular noise: each cell of the lattice has one point, and a place belongs to the nearest.
//!
//! Only the 3 × 3 cells around a place are searched. No other point is within [`CELL_REACH`], so
//! cutting distances off there makes them exact.

use super::gradient::{AXIS_MULTIPLIERS, level, mix, one_to_two};
use crate::lanes::Lanes;
use crate::lattice::Coordinate;
use crate::sample::Sample;

/// The side of the square, in the middle of its cell, that a point lies in.
const SPREAD: f32 = 0.8;
/// The distance, in cells, at which the distance and edge kinds of noise reach 1.
pub const CELL_REACH: f32 = 1.5 - SPREAD / 2.0;

pub const DISTANCE: u8 = 0;
pub const EDGE: u8 = 1;
pub const ID: u8 = 2;

/// True slopes jump at the borders, which would put steps into a damped fractal. So the height
/// above the lowest value stands in for the slope.
#[inline(always)]
pub fn sample<L: Lanes, const D: usize, const OUTPUT: u8>(
    lanes: L,
    point: &[Coordinate<L>; D],
) -> Sample<L, D> {
    // Lengths are in units of the spread, which saves a product for each point.
    let mut keys = [[lanes.word(0); 3]; D];
    let mut offsets = [[lanes.float(0.0); 3]; D];
    for axis in 0..D {
        let key = point[axis].cell * lanes.word(AXIS_MULTIPLIERS[axis]);
        let place = point[axis].fraction() * (1.0 / SPREAD);
        for step in 0..3 {
            keys[axis][step] = key + lanes.word(AXIS_MULTIPLIERS[axis].wrapping_mul(step as u32));
            offsets[axis][step] = place + (1.5 - (step as f32 - 0.5) / SPREAD);
        }
    }
    let mut found = Nearest::new(lanes);
    for z in 0..if D == 3 { 3 } else { 1 } {
        for y in 0..3 {
            let mut row_key = keys[1][y];
            if D == 3 {
                row_key = row_key ^ keys[D - 1][z];
            }
            for x in 0..3 {
                let hash = mix(lanes, row_key ^ keys[0][x]);
                let along = offsets[0][x] - one_to_two(lanes, hash);
                let across = offsets[1][y] - one_to_two(lanes, L::shift_left(hash, 10));
                let mut square = along * along + across * across;
                if D == 3 {
                    let up = offsets[D - 1][z] - one_to_two(lanes, L::shift_left(hash, 20));
                    square = square + up * up;
                }
                found.add(square, hash);
            }
        }
    }
    let gain = 2.0 * SPREAD / CELL_REACH;
    let value = match OUTPUT {
        DISTANCE => L::sqrt(found.first) * gain - 1.0,
        EDGE => (L::sqrt(found.second) - L::sqrt(found.first)) * gain - 1.0,
        _ => level(lanes, found.hash),
    };
    let mut slope = [lanes.float(0.0); D];
    slope[0] = value + 1.0;
    Sample { value, slope }
}

/// The squared distances to the two nearest points, and the hash of the nearest.
struct Nearest<L: Lanes> {
    first: L::Float,
    second: L::Float,
    hash: L::Word,
}

impl<L: Lanes> Nearest<L> {
    #[inline(always)]
    fn new(lanes: L) -> Self {
        let farthest = lanes.float((CELL_REACH / SPREAD) * (CELL_REACH / SPREAD));
        Self {
            first: farthest,
            second: farthest,
            hash: lanes.word(0),
        }
    }

    #[inline(always)]
    fn add(&mut self, square: L::Float, hash: L::Word) {
        self.hash = L::select_word(L::greater(self.first, square), hash, self.hash);
        self.second = L::lesser(self.second, L::larger(self.first, square));
        self.first = L::lesser(self.first, square);
    }
}
