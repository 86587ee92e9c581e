//! Finds the lattice cell of each position, and the position within that cell.
//!
//! Each axis is split into a whole cell and a remainder in `f64`. Only remainders and warp
//! displacements are added in `f32`, so precision does not fall with distance from the origin.

use crate::lanes::Lanes;
use crate::octave::Octave;
use crate::tile::{Positions, ROWS, Rows, Tile};

/// A lattice coordinate along one axis.
#[derive(Clone, Copy)]
pub struct Coordinate<L: Lanes> {
    pub cell: L::Word,
    /// From the middle of the cell: within ±0.5, except in a sum that has yet to be carried.
    remainder: L::Float,
}

/// Writes the coordinates of each row of `tile` to `out`. A `SKEWED` lattice is simplex noise's.
#[inline(always)]
pub fn locate<L: Lanes, const D: usize, const SKEWED: bool>(
    lanes: L,
    tile: &Tile<D>,
    octave: &Octave<D>,
    warp: Option<&[Rows<L>; D]>,
    out: &mut [[Coordinate<L>; D]; ROWS],
) {
    let out = &mut out[..tile.row_count];
    let mut parts = [AxisPart::zero(lanes); D];
    match tile.positions {
        Positions::Grid { xs, rows, .. } => {
            parts[0] = AxisPart::new(lanes, xs, octave, 0);
            // One split serves as many rows as there are lanes.
            let mut packed = parts;
            for (group, out) in out.chunks_mut(L::LEN).enumerate() {
                let first_row = group * L::LEN;
                for axis in 1..D {
                    packed[axis] = AxisPart::new(lanes, &rows[axis][first_row..], octave, axis);
                }
                for (lane, out) in out.iter_mut().enumerate() {
                    for axis in 1..D {
                        parts[axis].own = packed[axis].own.broadcast(lanes, lane);
                        parts[axis].skew = packed[axis].skew.broadcast(lanes, lane);
                    }
                    *out = combine::<L, D, SKEWED>(lanes, &parts, octave, warp, first_row + lane);
                }
            }
        }
        Positions::Points { axes, .. } => {
            for (row, out) in out.iter_mut().enumerate() {
                for axis in 0..D {
                    parts[axis] = AxisPart::new(lanes, &axes[axis][row * L::LEN..], octave, axis);
                }
                *out = combine::<L, D, SKEWED>(lanes, &parts, octave, warp, row);
            }
        }
    }
}

impl<L: Lanes> Coordinate<L> {
    #[inline(always)]
    pub fn zero(lanes: L) -> Self {
        Self {
            cell: lanes.word(0),
            remainder: lanes.float(0.0),
        }
    }

    /// Where the first `L::LEN` of `positions` fall on a square lattice, without warp.
    #[inline(always)]
    pub fn along<const D: usize>(
        lanes: L,
        positions: &[f64],
        octave: &Octave<D>,
        axis: usize,
    ) -> Self {
        let (cell, remainder) = lanes.split(positions, octave.frequency[axis], octave.shift[axis]);
        Self {
            cell: cell + lanes.word(octave.first_cell[axis]),
            remainder,
        }
    }

    /// The position within the cell, from 0 to 1.
    #[inline(always)]
    pub fn fraction(&self) -> L::Float {
        self.remainder + 0.5
    }

    #[inline(always)]
    fn broadcast(&self, lanes: L, lane: usize) -> Self {
        Self {
            cell: lanes.word(L::words(&self.cell)[lane]),
            remainder: lanes.float(L::floats(&self.remainder)[lane]),
        }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self {
            cell: self.cell + other.cell,
            remainder: self.remainder + other.remainder,
        }
    }

    /// Moves whole cells from the remainder to the cell.
    #[inline(always)]
    fn carried(self, lanes: L) -> Self {
        // Adding this rounds an `f32` to an integer, and leaves that integer in the low bits.
        const ROUNDER: f32 = (3 << 22) as f32;
        let rounded = self.remainder + ROUNDER;
        Self {
            cell: self.cell + L::to_bits(rounded) + lanes.word(ROUNDER.to_bits().wrapping_neg()),
            remainder: self.remainder - (rounded - ROUNDER),
        }
    }
}

/// What one axis of a position adds to the lattice coordinates.
#[derive(Clone, Copy)]
struct AxisPart<L: Lanes> {
    /// Added to the same axis.
    own: Coordinate<L>,
    /// Added to every axis of a skewed lattice.
    skew: Coordinate<L>,
}

impl<L: Lanes> AxisPart<L> {
    #[inline(always)]
    fn zero(lanes: L) -> Self {
        Self {
            own: Coordinate::zero(lanes),
            skew: Coordinate::zero(lanes),
        }
    }

    #[inline(always)]
    fn new<const D: usize>(lanes: L, positions: &[f64], octave: &Octave<D>, axis: usize) -> Self {
        let (cell, remainder) = lanes.split(positions, octave.frequency[axis] * skew(D), 0.0);
        Self {
            own: Coordinate::along(lanes, positions, octave, axis),
            skew: Coordinate { cell, remainder },
        }
    }
}

#[inline(always)]
fn combine<L: Lanes, const D: usize, const SKEWED: bool>(
    lanes: L,
    parts: &[AxisPart<L>; D],
    octave: &Octave<D>,
    warp: Option<&[Rows<L>; D]>,
    row: usize,
) -> [Coordinate<L>; D] {
    let mut point = [parts[0].own; D];
    let mut shared = parts[0].skew;
    for axis in 1..D {
        point[axis] = parts[axis].own;
        shared = shared.plus(parts[axis].skew);
    }
    if let Some(warp) = warp {
        for axis in 0..D {
            let displacement = warp[axis][row] * octave.warp_cells[axis];
            point[axis].remainder = point[axis].remainder + displacement;
            shared.remainder = shared.remainder + displacement * skew(D) as f32;
        }
    }
    for coordinate in &mut point {
        if SKEWED {
            *coordinate = coordinate.plus(shared).carried(lanes);
        } else if warp.is_some() {
            *coordinate = coordinate.carried(lanes);
        }
    }
    point
}

/// (√(n + 1) − 1) / n, which turns the simplex lattice into a square one.
const fn skew(dimensions: usize) -> f64 {
    if dimensions == 2 {
        0.366_025_403_784_438_6
    } else {
        1.0 / 3.0
    }
}
