//! Perlin noise on an unwarped grid, where rows in the same cell share nearly all the work.

use super::{Cell, Edge, Place, Variant};
use crate::fractal::Combiner;
use crate::kernel::gradient::AXIS_MULTIPLIERS;
use crate::lanes::Lanes;
use crate::lattice::Coordinate;
use crate::octave::Octave;
use crate::sample::Sample;
use crate::tile::ROWS;

/// Adds the values of [`super::sample`] to a tile, hashing only when a row enters another cell.
#[inline(always)]
pub fn add_grid<L: Lanes, V: Variant, const D: usize>(
    lanes: L,
    combiner: impl Combiner,
    octave: &Octave<D>,
    xs: &[f64],
    rows: &[[f64; ROWS]; D],
    totals: &mut [Sample<L, D>],
) {
    let mut places = [Place::new::<V>(lanes, &Coordinate::along(lanes, xs, octave, 0), 0); D];
    let mut row_places = [RowPlaces::EMPTY; D];
    for axis in 1..D {
        row_places[axis].fill::<L, V, D>(lanes, octave, axis, &rows[axis], totals.len());
    }
    let row_count = totals.len().min(ROWS);
    let mut high = [Edge::zero(lanes); 2];
    let mut keys_above = None;
    let mut row = 0;
    while row < row_count {
        let mut keys = keys_of_row(&row_places, row);
        for axis in 1..D {
            places[axis].key = lanes.word(keys[axis]);
        }
        let low = if keys_above == Some(keys) {
            high
        } else {
            Edge::pair::<V>(lanes, &places, false)
        };
        high = Edge::pair::<V>(lanes, &places, true);
        let cell = Cell::between(&low, &high);
        while row < row_count && keys_of_row(&row_places, row) == keys {
            for axis in 1..D {
                places[axis] = row_places[axis].broadcast(lanes, row);
            }
            combiner.add(lanes, &mut totals[row], cell.sample(&places));
            row += 1;
        }
        keys[1] = keys[1].wrapping_add(AXIS_MULTIPLIERS[1]);
        keys_above = Some(keys);
    }
}

/// The [`Place`] of each row of a grid tile along one axis.
struct RowPlaces {
    keys: [u32; ROWS],
    fractions: [f32; ROWS],
    weights: [f32; ROWS],
    weight_slopes: [f32; ROWS],
}

impl RowPlaces {
    const EMPTY: Self = Self {
        keys: [0; ROWS],
        fractions: [0.0; ROWS],
        weights: [0.0; ROWS],
        weight_slopes: [0.0; ROWS],
    };

    #[inline(always)]
    fn fill<L: Lanes, V: Variant, const D: usize>(
        &mut self,
        lanes: L,
        octave: &Octave<D>,
        axis: usize,
        positions: &[f64; ROWS],
        row_count: usize,
    ) {
        for group in 0..row_count.min(ROWS).div_ceil(L::LEN) {
            let first = group * L::LEN;
            let coordinate = Coordinate::along(lanes, &positions[first..], octave, axis);
            let place = Place::new::<V>(lanes, &coordinate, axis);
            self.keys[first..][..L::LEN].copy_from_slice(L::words(&place.key));
            self.fractions[first..][..L::LEN].copy_from_slice(L::floats(&place.fraction));
            self.weights[first..][..L::LEN].copy_from_slice(L::floats(&place.weight));
            self.weight_slopes[first..][..L::LEN].copy_from_slice(L::floats(&place.weight_slope));
        }
    }

    #[inline(always)]
    fn broadcast<L: Lanes>(&self, lanes: L, row: usize) -> Place<L> {
        Place {
            key: lanes.word(self.keys[row]),
            fraction: lanes.float(self.fractions[row]),
            weight: lanes.float(self.weights[row]),
            weight_slope: lanes.float(self.weight_slopes[row]),
        }
    }
}

#[inline(always)]
fn keys_of_row<const D: usize>(row_places: &[RowPlaces; D], row: usize) -> [u32; D] {
    let mut keys = [0; D];
    for axis in 1..D {
        keys[axis] = row_places[axis].keys[row];
    }
    keys
}
