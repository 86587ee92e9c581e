//! Samples one octave over one tile.

mod gradient;
mod library;
mod perlin;
mod simplex;
#[cfg(test)]
mod tests;

use crate::NoiseKind;
use crate::lanes::Lanes;
use crate::lattice::{Coordinate, locate};
use crate::octave::Octave;
use crate::tile::{Positions, ROWS, Rows, Tile};
use perlin::{Classic, Improved, Variant};

/// One octave over the rows of a tile.
pub struct Samples<L: Lanes, const D: usize> {
    /// From -1 to 1.
    pub values: Rows<L>,
    /// The change in value per cell along each axis. Written only when asked for.
    pub slopes: [Rows<L>; D],
    points: [[Coordinate<L>; D]; ROWS],
}

impl<L: Lanes, const D: usize> Samples<L, D> {
    #[inline(always)]
    pub fn new(lanes: L) -> Self {
        Self {
            values: [lanes.float(0.0); ROWS],
            slopes: [[lanes.float(0.0); ROWS]; D],
            points: [[Coordinate::zero(lanes); D]; ROWS],
        }
    }

    /// Samples `octave` at the tile's positions, displaced by the `warp` noise of each axis.
    pub fn fill<const SLOPES: bool>(
        &mut self,
        lanes: L,
        kind: NoiseKind,
        octave: &Octave<D>,
        tile: &Tile<D>,
        warp: Option<&[Rows<L>; D]>,
    ) {
        let basis = match kind {
            NoiseKind::ClassicPerlin => {
                return self.fill_perlin::<Classic, SLOPES>(lanes, octave, tile, warp);
            }
            NoiseKind::Perlin => {
                return self.fill_perlin::<Improved, SLOPES>(lanes, octave, tile, warp);
            }
            NoiseKind::Simplex => return self.fill_simplex::<SLOPES>(lanes, octave, tile, warp),
            NoiseKind::Value => library::value,
            NoiseKind::OpenSimplex => library::open_simplex,
            NoiseKind::Worley => library::worley,
        };
        library::fill::<L, D, SLOPES>(basis, octave, tile, warp, self);
    }

    fn fill_perlin<V: Variant, const SLOPES: bool>(
        &mut self,
        lanes: L,
        octave: &Octave<D>,
        tile: &Tile<D>,
        warp: Option<&[Rows<L>; D]>,
    ) {
        if let (Positions::Grid { xs, rows, .. }, None) = (tile.positions, warp) {
            return lanes.vectorize(
                #[inline(always)]
                || {
                    perlin::fill_grid::<L, V, D, SLOPES>(
                        lanes,
                        octave,
                        xs,
                        rows,
                        tile.row_count,
                        self,
                    )
                },
            );
        }
        self.locate::<false>(lanes, octave, tile, warp);
        lanes.vectorize(
            #[inline(always)]
            || {
                for row in 0..tile.row_count.min(ROWS) {
                    self.store::<SLOPES>(row, perlin::sample::<L, V, D>(lanes, &self.points[row]));
                }
            },
        );
    }

    fn fill_simplex<const SLOPES: bool>(
        &mut self,
        lanes: L,
        octave: &Octave<D>,
        tile: &Tile<D>,
        warp: Option<&[Rows<L>; D]>,
    ) {
        self.locate::<true>(lanes, octave, tile, warp);
        lanes.vectorize(
            #[inline(always)]
            || {
                for row in 0..tile.row_count.min(ROWS) {
                    self.store::<SLOPES>(row, simplex::sample(lanes, &self.points[row]));
                }
            },
        );
    }

    fn locate<const SKEWED: bool>(
        &mut self,
        lanes: L,
        octave: &Octave<D>,
        tile: &Tile<D>,
        warp: Option<&[Rows<L>; D]>,
    ) {
        lanes.vectorize(
            #[inline(always)]
            || locate::<L, D, SKEWED>(lanes, tile, octave, warp, &mut self.points),
        );
    }

    /// Kernels always work out a slope. Where it is not stored, the compiler drops that work.
    #[inline(always)]
    fn store<const SLOPES: bool>(&mut self, row: usize, sample: Sample<L, D>) {
        self.values[row] = sample.value;
        if SLOPES {
            for axis in 0..D {
                self.slopes[axis][row] = sample.slope[axis];
            }
        }
    }
}

/// A value and its derivative along each axis.
#[derive(Clone, Copy)]
struct Sample<L: Lanes, const D: usize> {
    value: L::Float,
    slope: [L::Float; D],
}

impl<L: Lanes, const D: usize> Sample<L, D> {
    #[inline(always)]
    fn scaled(mut self, factor: f32) -> Self {
        self.value = self.value * factor;
        for slope in &mut self.slope {
            *slope = *slope * factor;
        }
        self
    }
}
