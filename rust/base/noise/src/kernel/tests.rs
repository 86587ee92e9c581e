use std::array;

use super::gradient::{AXIS_MULTIPLIERS, any_direction};
use super::perlin::{self, Classic, Improved};
use super::simplex;
use crate::lanes::{Lanes, Scalar};
use crate::lattice::{Coordinate, locate};
use crate::octave::{Octave, OctaveStack};
use crate::sample::Sample;
use crate::tile::{MAX_POINTS, Positions, ROWS, Tile};
use crate::{NoiseSpec, Seed};

type Kernel<const D: usize> = fn(Scalar, &[Coordinate<Scalar>; D]) -> Sample<Scalar, D>;

#[test]
fn analytic_slopes_match_finite_differences() {
    check_slopes::<2, false>(perlin::sample::<_, Classic, 2>);
    check_slopes::<3, false>(perlin::sample::<_, Classic, 3>);
    check_slopes::<2, false>(perlin::sample::<_, Improved, 2>);
    check_slopes::<3, false>(perlin::sample::<_, Improved, 3>);
    check_slopes::<2, true>(simplex::sample);
    check_slopes::<3, true>(simplex::sample);
}

#[test]
fn gradients_of_nearby_corners_are_unrelated() {
    const SIDE: u32 = 256;
    let gradient = |x: u32, y: u32| {
        let key = x.wrapping_mul(AXIS_MULTIPLIERS[0]) ^ y.wrapping_mul(AXIS_MULTIPLIERS[1]);
        any_direction::<_, 2>(Scalar, Scalar.word(key))
    };
    for (step_x, step_y) in (0..9).flat_map(|x| (0..9).map(move |y| (x, y))).skip(1) {
        let mut agreement = 0.0;
        for (x, y) in (0..SIDE * SIDE).map(|index| (index % SIDE, index / SIDE)) {
            let (here, there) = (gradient(x, y), gradient(x + step_x, y + step_y));
            agreement += (here[0] * there[0] + here[1] * there[1]) / (SIDE * SIDE) as f32;
        }
        assert!(
            agreement.abs() < 0.02,
            "{agreement} at ({step_x}, {step_y})"
        );
    }
}

fn check_slopes<const D: usize, const SKEWED: bool>(kernel: Kernel<D>) {
    const STEP: f64 = 1e-3;
    let spec = NoiseSpec {
        scale: [1.0; D],
        ..NoiseSpec::default()
    };
    let seed = Seed::new(1);
    let octave = &OctaveStack::new(&spec, seed).octaves[0];
    let sample = |position| kernel(Scalar, &coordinates::<D, SKEWED>(octave, position));
    for index in 0..2000 {
        let position =
            array::from_fn(|axis| f64::from(seed.at(index, axis as i64).signed()) * 50.0);
        for (axis, slope) in sample(position).slope.into_iter().enumerate() {
            let [behind, ahead] = [-STEP, STEP].map(|step| {
                let mut position = position;
                position[axis] += step;
                sample(position).value
            });
            let expected = (ahead - behind) / (2.0 * STEP) as f32;
            assert!(
                (slope - expected).abs() < 0.01,
                "{slope} is not {expected} along axis {axis} at {position:?}"
            );
        }
    }
}

fn coordinates<const D: usize, const SKEWED: bool>(
    octave: &Octave<D>,
    position: [f64; D],
) -> [Coordinate<Scalar>; D] {
    let axes = &position.map(|coordinate| [coordinate; MAX_POINTS]);
    let tile = Tile {
        positions: Positions::Points { axes, count: 1 },
        row_count: 1,
    };
    let mut points = [[Coordinate::zero(Scalar); D]; ROWS];
    locate::<_, D, SKEWED>(Scalar, &tile, octave, None, &mut points);
    points[0]
}
