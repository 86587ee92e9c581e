//! The kinds that come from the `noise` crate, sampled one at a time in `f64`.

use noise::core::worley::{ReturnType, distance_functions::euclidean, worley_2d, worley_3d};
use noise::core::{super_simplex, value};
use noise::permutationtable::NoiseHasher;
use noise::{Vector2, Vector3};

use crate::Seed;
use crate::lanes::{FARTHEST_CELL, Lanes};
use crate::octave::Octave;
use crate::sample::Sample;
use crate::tile::{Rows, Tile};

/// One octave, from -1 to 1, at lattice coordinates x, y and, in 3D, z.
pub type Basis = fn(Seed, f64, f64, Option<f64>) -> f64;

/// In cells. It is long so that the slope, and with it a damped fractal, has no step at the
/// creases of Worley noise.
const SLOPE_STEP: f64 = 0.125;

/// Writes one row of `tile` to `out`, with slopes by finite differences if asked for.
pub fn sample_row<L: Lanes, const D: usize>(
    basis: Basis,
    with_slopes: bool,
    octave: &Octave<D>,
    tile: &Tile<D>,
    warp: Option<&[Rows<L>; D]>,
    row: usize,
    out: &mut Sample<L, D>,
) {
    let [cos, sin] = octave.turn;
    for lane in 0..L::LEN {
        let Some(mut point) = tile.position::<L>(row, lane) else {
            break;
        };
        for axis in 0..D {
            let warp = warp.map_or(0.0, |warp| L::floats(&warp[axis][row])[lane]);
            let shift = octave.shift[axis] + f64::from(warp * octave.warp_cells[axis]);
            point[axis] = castable(point[axis] * octave.frequency[axis] + shift);
        }
        // The first and last axes are the level ones, in 2D and in 3D.
        let turned = |mut point: [f64; D]| {
            let (first, last) = (point[0], point[D - 1]);
            point[0] = first * cos - last * sin;
            point[D - 1] = first * sin + last * cos;
            basis(
                octave.seed,
                point[0],
                point[1],
                (D == 3).then_some(point[D - 1]),
            )
        };
        let value = turned(point);
        L::floats_mut(&mut out.value)[lane] = value as f32;
        if with_slopes {
            for axis in 0..D {
                let mut ahead = point;
                ahead[axis] += SLOPE_STEP;
                let slope = (turned(ahead) - value) / SLOPE_STEP;
                L::floats_mut(&mut out.slope[axis])[lane] = slope as f32;
            }
        }
    }
}

pub fn value(seed: Seed, x: f64, y: f64, z: Option<f64>) -> f64 {
    let hasher = CellHasher::<0, 256>(seed);
    match z {
        Some(z) => value::value_3d(Vector3::new(x, y, z), &hasher),
        None => value::value_2d(Vector2::new(x, y), &hasher),
    }
}

/// The crate's `open_simplex` leaves out corners that are in reach, which makes steps along every
/// simplex border. Its `super_simplex`, the smooth successor of OpenSimplex, has none.
pub fn open_simplex(seed: Seed, x: f64, y: f64, z: Option<f64>) -> f64 {
    let hasher = CellHasher::<0, 256>(seed);
    match z {
        Some(z) => super_simplex::super_simplex_3d(Vector3::new(x, y, z), &hasher),
        None => super_simplex::super_simplex_2d(Vector2::new(x, y), &hasher),
    }
}

/// The crate searches only the corners of the point's own cell, so it misses the nearest feature
/// point, and leaves a cliff, if features stray more than 0.309 cells (0.258 in 3D) from their
/// corners. Such tame features look like a grid, so two lattices at an angle are overlaid, each
/// at half the density.
pub fn worley(seed: Seed, x: f64, y: f64, z: Option<f64>) -> f64 {
    let (nearest, gain) = match z {
        Some(z) => {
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
                let hasher = CellHasher::<{ 3 << 5 }, 18>(seed);
                worley_3d(&hasher, euclidean, ReturnType::Distance, point)
            };
            (
                distance(seed, first).min(distance(seed.with(0), second)),
                1.1,
            )
        }
        None => {
            let [x, y] = [x, y].map(|cells| cells * 0.7);
            let first = Vector2::new(0.96 * x - 0.28 * y, 0.28 * x + 0.96 * y);
            let second = Vector2::new(8.0 * x - 15.0 * y, 15.0 * x + 8.0 * y) / 17.0;
            // The top 5 bits of a byte are the feature's distance from its corner, in 62nds.
            let distance = |seed, point| {
                let hasher = CellHasher::<{ 12 << 3 }, { 8 << 3 }>(seed);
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
    let limit = FARTHEST_CELL.min((isize::MAX / 8) as f64);
    if coordinate.is_nan() {
        0.0
    } else {
        coordinate.clamp(-limit, limit)
    }
}

/// Replaces the crate's permutation table, which has a 32-bit seed and repeats every 256 cells.
/// Gives one of `COUNT` bytes from `FIRST` up.
struct CellHasher<const FIRST: u64, const COUNT: u64>(Seed);

impl<const FIRST: u64, const COUNT: u64> NoiseHasher for CellHasher<FIRST, COUNT> {
    #[inline]
    fn hash(&self, cell: &[isize]) -> usize {
        let hash = cell
            .iter()
            .fold(self.0, |seed, &index| seed.with(index as i64));
        (FIRST + hash.bits() % COUNT) as usize
    }
}
