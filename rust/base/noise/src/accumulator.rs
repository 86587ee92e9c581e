//! Sums a stack of octaves over one tile.

use crate::fractal::{Billow, Combiner, Damped, Fbm, Ridged};
use crate::kernel::perlin::{self, Classic, Improved, Levels, Variant};
use crate::kernel::{cells, library, simplex};
use crate::lanes::Lanes;
use crate::lattice::{Coordinate, locate};
use crate::octave::{Octave, OctaveStack};
use crate::sample::Sample;
use crate::tile::{Positions, ROWS, Rows, Tile};
use crate::{Fractal, NoiseKind};

/// Working memory for summing octaves, reused from tile to tile.
pub struct Accumulator<L: Lanes, const D: usize> {
    lanes: L,
    totals: [Sample<L, D>; ROWS],
    points: [[Coordinate<L>; D]; ROWS],
}

impl<L: Lanes, const D: usize> Accumulator<L, D> {
    #[inline(always)]
    pub fn new(lanes: L) -> Self {
        Self {
            lanes,
            totals: [Sample::flat(lanes, 0.0); ROWS],
            points: [[Coordinate::zero(lanes); D]; ROWS],
        }
    }

    /// Sums `stack` at the tile's positions, displaced by the `warp` noise of each axis.
    pub fn sum(&mut self, stack: &OctaveStack<D>, tile: &Tile<D>, warp: Option<&[Rows<L>; D]>) {
        match stack.fractal {
            Fractal::Fbm => self.sum_with::<Fbm>(stack, tile, warp),
            Fractal::Ridged => self.sum_with::<Ridged>(stack, tile, warp),
            Fractal::Billow => self.sum_with::<Billow>(stack, tile, warp),
            Fractal::Damped => self.sum_with::<Damped>(stack, tile, warp),
        }
    }

    /// One row of the last sum. The clamp catches rounding, and the rarest peaks of kinds whose
    /// gain is set by their likely range.
    #[inline(always)]
    pub fn row(&self, row: usize) -> L::Float {
        L::min(L::max(self.totals[row].value, -1.0), 1.0)
    }

    fn sum_with<C: Combiner>(
        &mut self,
        stack: &OctaveStack<D>,
        tile: &Tile<D>,
        warp: Option<&[Rows<L>; D]>,
    ) {
        let lanes = self.lanes;
        lanes.vectorize(
            #[inline(always)]
            || {
                for total in &mut self.totals[..tile.row_count] {
                    total.value = lanes.float(C::START);
                    if C::SLOPES {
                        total.slope = [lanes.float(0.0); D];
                    }
                }
            },
        );
        for octave in &stack.octaves {
            let combiner = C::new(stack, octave);
            let pass = Pass { octave, tile, warp };
            match stack.kind {
                NoiseKind::ClassicPerlin => self.add_perlin::<Classic>(combiner, pass),
                NoiseKind::Perlin => self.add_perlin::<Improved>(combiner, pass),
                NoiseKind::Simplex => self.add_simplex(combiner, pass),
                NoiseKind::Value => self.add_library(library::value, combiner, pass),
                NoiseKind::OpenSimplex => self.add_library(library::open_simplex, combiner, pass),
                NoiseKind::Worley => self.add_library(library::worley, combiner, pass),
                NoiseKind::FastValue => self.add_perlin::<Levels>(combiner, pass),
                NoiseKind::CellDistance => self.add_cells::<{ cells::DISTANCE }>(combiner, pass),
                NoiseKind::CellEdge => self.add_cells::<{ cells::EDGE }>(combiner, pass),
                NoiseKind::CellId => self.add_cells::<{ cells::ID }>(combiner, pass),
            }
        }
    }

    fn add_perlin<V: Variant>(&mut self, combiner: impl Combiner, pass: Pass<L, D>) {
        let lanes = self.lanes;
        if let (Positions::Grid { xs, rows, .. }, None) = (pass.tile.positions, pass.warp) {
            let totals = &mut self.totals[..pass.tile.row_count];
            return lanes.vectorize(
                #[inline(always)]
                move || perlin::add_grid::<L, V, D>(lanes, combiner, pass.octave, xs, rows, totals),
            );
        }
        self.locate::<false>(pass);
        let rows = self.totals[..pass.tile.row_count]
            .iter_mut()
            .zip(&self.points);
        lanes.vectorize(
            #[inline(always)]
            move || {
                for (total, point) in rows {
                    combiner.add(lanes, total, perlin::sample::<L, V, D>(lanes, point));
                }
            },
        );
    }

    fn add_simplex(&mut self, combiner: impl Combiner, pass: Pass<L, D>) {
        let lanes = self.lanes;
        self.locate::<true>(pass);
        let rows = self.totals[..pass.tile.row_count]
            .iter_mut()
            .zip(&self.points);
        lanes.vectorize(
            #[inline(always)]
            move || {
                for (total, point) in rows {
                    combiner.add(lanes, total, simplex::sample(lanes, point));
                }
            },
        );
    }

    fn add_cells<const OUTPUT: u8>(&mut self, combiner: impl Combiner, pass: Pass<L, D>) {
        let lanes = self.lanes;
        self.locate::<false>(pass);
        let rows = self.totals[..pass.tile.row_count]
            .iter_mut()
            .zip(&self.points);
        lanes.vectorize(
            #[inline(always)]
            move || {
                for (total, point) in rows {
                    combiner.add(lanes, total, cells::sample::<L, D, OUTPUT>(lanes, point));
                }
            },
        );
    }

    fn add_library<C: Combiner>(&mut self, basis: library::Basis, combiner: C, pass: Pass<L, D>) {
        let Pass { octave, tile, warp } = pass;
        for (row, total) in self.totals[..tile.row_count].iter_mut().enumerate() {
            let mut sample = Sample::flat(self.lanes, 0.0);
            library::sample_row(basis, C::SLOPES, octave, tile, warp, row, &mut sample);
            combiner.add(self.lanes, total, sample);
        }
    }

    fn locate<const SKEWED: bool>(&mut self, pass: Pass<L, D>) {
        let (lanes, points) = (self.lanes, &mut self.points);
        lanes.vectorize(
            #[inline(always)]
            move || locate::<L, D, SKEWED>(lanes, pass.tile, pass.octave, pass.warp, points),
        );
    }
}

/// One octave over one tile.
#[derive(Clone, Copy)]
struct Pass<'a, L: Lanes, const D: usize> {
    octave: &'a Octave<D>,
    tile: &'a Tile<'a, D>,
    warp: Option<&'a [Rows<L>; D]>,
}
