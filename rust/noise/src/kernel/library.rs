//! The kinds that come from the `noise` crate, sampled one at a time in `f64`.

use noise::core::worley::{ReturnType, distance_functions::euclidean, worley_2d, worley_3d};
use noise::core::{super_simplex, value};
use noise::permutationtable::NoiseHasher;
use noise::{Vector2, Vector3};

use super::Samples;
use crate::Seed;
use crate::lanes::{FARTHEST_CELL, Lanes};
use crate::octave::Octave;
use crate::tile::{Rows, Tile};

/// One octave, from -1 to 1, at a point of two or three lattice coordinates.
pub type Basis = fn(Seed, &[f64]) -> f64;

/// In cells. It is long so that the slope, and with it a damped fractal, has no step at the
/// creases of Worley noise.
const SLOPE_STEP: f64 = 0.125;

pub fn fill<L: Lanes, const D: usize, const SLOPES: bool>(
    basis: Basis,
    octave: &Octave<D>,
    tile: &Tile<D>,
    warp: Option<&[Rows<L>; D]>,
    out: &mut Samples<L, D>,
) {
    for row in 0..tile.row_count {
        for lane in 0..L::LEN {
            let Some(mut point) = tile.position::<L>(row, lane) else {
                break;
            };
            for axis in 0..D {
                let warp = warp.map_or(0.0, |warp| L::floats(&warp[axis][row])[lane]);
                let shift = octave.shift[axis] + f64::from(warp * octave.warp_cells[axis]);
                point[axis] = castable(point[axis] * octave.frequency[axis] + shift);
            }
            let value = basis(octave.seed, &point);
            L::floats_mut(&mut out.values[row])[lane] = value as f32;
            if SLOPES {
                for axis in 0..D {
                    let mut ahead = point;
                    ahead[axis] += SLOPE_STEP;
                    let slope = (basis(octave.seed, &ahead) - value) / SLOPE_STEP;
                    L::floats_mut(&mut out.slopes[axis][row])[lane] = slope as f32;
                }
            }
        }
    }
}

pub fn value(seed: Seed, point: &[f64]) -> f64 {
    let hasher = CellHasher::any_byte(seed);
    match *point {
        [x, y, z] => value::value_3d(Vector3::new(x, y, z), &hasher),
        _ => value::value_2d(Vector2::new(point[0], point[1]), &hasher),
    }
}

/// The crate's `open_simplex` leaves out corners that are in reach, which makes steps along every
/// simplex border. Its `super_simplex`, the smooth successor of OpenSimplex, has none.
pub fn open_simplex(seed: Seed, point: &[f64]) -> f64 {
    let hasher = CellHasher::any_byte(seed);
    match *point {
        [x, y, z] => super_simplex::super_simplex_3d(Vector3::new(x, y, z), &hasher),
        _ => super_simplex::super_simplex_2d(Vector2::new(point[0], point[1]), &hasher),
    }
}

/// The crate searches only the corners of the point's own cell, so it misses the nearest feature
/// point, and leaves a cliff, if features stray more than 0.309 cells (0.258 in 3D) from their
/// corners. Such tame features look like a grid, so two lattices at an angle are overlaid, each
/// at half the density.
pub fn worley(seed: Seed, point: &[f64]) -> f64 {
    let (nearest, gain) = match *point {
        [x, y, z] => {
            let [x, y, z] = [x, y, z].map(|cells| cells * 0.8);
            let first = Vector3::new(
                0.36 * x + 0.48 * y - 0.8 * z,
                0.6 * y - 0.8 * x,
                0.48 * x + 0.64 * y + 0.6 * z,
            );
            let second = Vector3::new(
                2.0 * x - y + 2.0 * z,
                2.0 * x + 2.0 * y - z,
                2.0 * y + 2.0 * z - x,
            ) / 3.0;
            // The top 3 bits of a byte are the feature's distance from its corner, in 14ths.
            let distance = |seed, point| {
                let hasher = CellHasher {
                    seed,
                    first: 3 << 5,
                    count: 18,
                };
                worley_3d(&hasher, euclidean, ReturnType::Distance, point)
            };
            (
                distance(seed, first).min(distance(seed.with(0), second)),
                1.1,
            )
        }
        _ => {
            let [x, y] = [point[0], point[1]].map(|cells| cells * 0.7);
            let first = Vector2::new(0.96 * x - 0.28 * y, 0.28 * x + 0.96 * y);
            let second = Vector2::new(8.0 * x - 15.0 * y, 15.0 * x + 8.0 * y) / 17.0;
            // The top 5 bits of a byte are the feature's distance from its corner, in 62nds.
            let distance = |seed, point| {
                let hasher = CellHasher {
                    seed,
                    first: 12 << 3,
                    count: 8 << 3,
                };
                worley_2d(&hasher, euclidean, ReturnType::Distance, point)
            };
            (
                distance(seed, first).min(distance(seed.with(0), second)),
                1.15,
            )
        }
    };
    ((nearest + 1.0) * gain - 1.0).min(1.0)
}

/// The crate panics on a coordinate that does not fit an `isize`.
fn castable(coordinate: f64) -> f64 {
    let limit = FARTHEST_CELL.min((isize::MAX / 4) as f64);
    if coordinate.is_nan() {
        0.0
    } else {
        coordinate.clamp(-limit, limit)
    }
}

/// Replaces the crate's permutation table, which has a 32-bit seed and repeats every 256 cells.
struct CellHasher {
    seed: Seed,
    first: u64,
    count: u64,
}

impl CellHasher {
    fn any_byte(seed: Seed) -> Self {
        Self {
            seed,
            first: 0,
            count: 256,
        }
    }
}

impl NoiseHasher for CellHasher {
    #[inline]
    fn hash(&self, cell: &[isize]) -> usize {
        let hash = cell
            .iter()
            .fold(self.seed, |seed, &index| seed.with(index as i64));
        (self.first + hash.bits() % self.count) as usize
    }
}
