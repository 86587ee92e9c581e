//! Simplex noise: each corner at distance `d` adds `(0.5 − |d|²)⁴ · (gradient · d)`.
//!
//! The squared radius is 0.5 in 3D too. The usual 0.6 reaches past the simplex and leaves steps.

use super::gradient::{self, AXIS_MULTIPLIERS};
use crate::lanes::Lanes;
use crate::lattice::Coordinate;
use crate::sample::Sample;

/// The factors that stretch 2D and 3D noise to ±1.
const GAINS: [f32; 2] = [93.5, 102.0];

/// (1 − 1 / √(n + 1)) / n, which undoes the skew in 2D and 3D.
const UNSKEWS: [f32; 2] = [0.211_324_87, 1.0 / 6.0];

/// The noise at a point of the skewed lattice. The slope is along the unskewed axes.
#[inline(always)]
pub fn sample<L: Lanes, const D: usize>(lanes: L, point: &[Coordinate<L>; D]) -> Sample<L, D> {
    let cell = Cell::new(lanes, point);
    // The corners lie on a walk across the cell that takes the axes by falling fraction.
    let (x, y, z) = (
        point[0].fraction(),
        point[1].fraction(),
        point[D - 1].fraction(),
    );
    let x_before_y = L::greater(x, y);
    let mut sum = cell.outer_corner(lanes, 0);
    if D == 2 {
        sum = sum.plus(cell.inner_corner(lanes, 1, &[x_before_y, !x_before_y]));
    } else {
        let (x_before_z, y_before_z) = (L::greater(x, z), L::greater(y, z));
        let first = [
            x_before_y & x_before_z,
            !x_before_y & y_before_z,
            !(x_before_z | y_before_z),
        ];
        let not_last = [
            x_before_y | x_before_z,
            !x_before_y | y_before_z,
            !(x_before_z & y_before_z),
        ];
        sum = sum.plus(cell.inner_corner(lanes, 1, &first));
        sum = sum.plus(cell.inner_corner(lanes, 2, &not_last));
    }
    sum = sum.plus(cell.outer_corner(lanes, 1));
    sum.scaled(lanes.float(GAINS[D - 2]))
}

/// A point's cell, seen from its lowest corner.
struct Cell<L: Lanes, const D: usize> {
    keys: [L::Word; D],
    /// From that corner to the point, unskewed.
    distance: [L::Float; D],
}

impl<L: Lanes, const D: usize> Cell<L, D> {
    #[inline(always)]
    fn new(lanes: L, point: &[Coordinate<L>; D]) -> Self {
        let mut total = point[0].fraction();
        for coordinate in &point[1..] {
            total = total + coordinate.fraction();
        }
        let mut cell = Self {
            keys: [lanes.word(0); D],
            distance: [total; D],
        };
        for axis in 0..D {
            cell.keys[axis] = point[axis].cell * lanes.word(AXIS_MULTIPLIERS[axis]);
            cell.distance[axis] = point[axis].fraction() - total * UNSKEWS[D - 2];
        }
        cell
    }

    /// The corner that is `step`, 0 or 1, along every axis.
    #[inline(always)]
    fn outer_corner(&self, lanes: L, step: u32) -> Sample<L, D> {
        let mut key = lanes.word(0);
        let mut distance = self.distance;
        for axis in 0..D {
            key = key ^ (self.keys[axis] + lanes.word(step * AXIS_MULTIPLIERS[axis]));
            distance[axis] = distance[axis] - step as f32 * (1.0 - D as f32 * UNSKEWS[D - 2]);
        }
        contribution(lanes, key, distance)
    }

    /// The corner that is 1 along the `step_count` axes that are `stepped`.
    #[inline(always)]
    fn inner_corner(&self, lanes: L, step_count: u32, stepped: &[L::Mask]) -> Sample<L, D> {
        let unskew = step_count as f32 * UNSKEWS[D - 2];
        let mut key = lanes.word(0);
        let mut distance = self.distance;
        for axis in 0..D {
            let next_key = self.keys[axis] + lanes.word(AXIS_MULTIPLIERS[axis]);
            key = key ^ L::select_word(stepped[axis], next_key, self.keys[axis]);
            let step = L::select(
                stepped[axis],
                lanes.float(1.0 - unskew),
                lanes.float(-unskew),
            );
            distance[axis] = distance[axis] - step;
        }
        contribution(lanes, key, distance)
    }
}

#[inline(always)]
fn contribution<L: Lanes, const D: usize>(
    lanes: L,
    key: L::Word,
    distance: [L::Float; D],
) -> Sample<L, D> {
    let gradient = gradient::any_direction::<L, D>(lanes, key);
    let mut falloff = lanes.float(0.5) - distance[0] * distance[0];
    let mut ramp = gradient[0] * distance[0];
    for axis in 1..D {
        falloff = falloff - distance[axis] * distance[axis];
        ramp = ramp + gradient[axis] * distance[axis];
    }
    let falloff = L::max(falloff, 0.0);
    let square = falloff * falloff;
    let fourth = square * square;
    let inward = square * falloff * ramp * 8.0;
    let mut slope = gradient;
    for axis in 0..D {
        slope[axis] = gradient[axis] * fourth - distance[axis] * inward;
    }
    Sample {
        value: fourth * ramp,
        slope,
    }
}
