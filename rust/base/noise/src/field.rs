//! A whole noise in any dimension: cuts requests into tiles, then warps and sums each.

use std::array;

use fearless_simd::{Level, dispatch};

use crate::accumulator::Accumulator;
use crate::lanes::{Lanes, MAX_LANES, Scalar, Vector};
use crate::octave::OctaveStack;
use crate::tile::{MAX_POINTS, Positions, ROWS, Rows, Tile};
use crate::{NoiseKind, NoiseSpec, Seed};

#[derive(Clone, Debug)]
pub struct Field<const D: usize> {
    /// `None` is the scalar path.
    pub level: Option<Level>,
    offset: [f64; D],
    stack: OctaveStack<D>,
    /// The displacement along each axis.
    warp: Option<[OctaveStack<D>; D]>,
}

/// How lists of coordinates, one for each axis, make positions.
#[derive(Clone, Copy)]
pub enum Layout {
    /// Every combination, x fastest.
    Grid,
    /// The `n`th entries make the `n`th position.
    Points,
}

impl<const D: usize> Field<D> {
    pub fn new(spec: &NoiseSpec<D>, seed: Seed) -> Self {
        // Perlin is the cheapest kind on a grid, and has no creases to pass on.
        let warp_spec = NoiseSpec {
            kind: NoiseKind::Perlin,
            scale: [spec.warp_scale; D],
            octaves: spec.warp_octaves,
            ..NoiseSpec::default()
        };
        let warp_along = |axis| OctaveStack::new(&warp_spec, seed.derive("warp").with(axis as i64));
        Self {
            level: crate::SimdLevel::for_new_noise(),
            offset: spec.offset,
            stack: OctaveStack::new(spec, seed.derive("octaves")),
            warp: (spec.warp != 0.0).then(|| array::from_fn(warp_along)),
        }
    }

    pub fn at(&self, position: [f64; D]) -> f32 {
        let mut value = [0.0];
        self.fill_with(
            Scalar,
            Layout::Points,
            position.each_ref().map(std::slice::from_ref),
            &mut value,
        );
        value[0]
    }

    pub fn fill(&self, layout: Layout, axes: [&[f64]; D], out: &mut [f32]) {
        let lengths = axes.map(<[f64]>::len);
        let fits = match layout {
            Layout::Grid => lengths.iter().product::<usize>() == out.len(),
            Layout::Points => lengths == [out.len(); D],
        };
        assert!(
            fits,
            "axes of lengths {lengths:?} do not match {} outputs",
            out.len()
        );
        match self.level {
            Some(level) => {
                dispatch!(level, simd => self.fill_with(Vector(simd), layout, axes, out))
            }
            None => self.fill_with(Scalar, layout, axes, out),
        }
    }

    #[inline(always)]
    fn fill_with<L: Lanes>(&self, lanes: L, layout: Layout, axes: [&[f64]; D], out: &mut [f32]) {
        let mut worker = Worker {
            field: self,
            accumulator: Accumulator::new(lanes),
            warp: [[lanes.float(0.0); ROWS]; D],
        };
        match layout {
            Layout::Points => worker.fill_points(out, |index| axes.map(|axis| axis[index])),
            // Rows this short would leave most lanes idle.
            Layout::Grid if axes[0].len() * 2 <= L::LEN => {
                let mut cursor = GridCursor::new(axes);
                worker.fill_points(out, |_| cursor.step_from_axis(0));
            }
            Layout::Grid => worker.fill_grid(axes, out),
        }
    }
}

/// The working memory of one request, all on the stack.
struct Worker<'a, L: Lanes, const D: usize> {
    field: &'a Field<D>,
    accumulator: Accumulator<L, D>,
    warp: [Rows<L>; D],
}

impl<L: Lanes, const D: usize> Worker<'_, L, D> {
    #[inline(always)]
    fn fill_grid(&mut self, axes: [&[f64]; D], out: &mut [f32]) {
        let offset = self.field.offset;
        let stride = axes[0].len();
        let mut cursor = GridCursor::new(axes);
        let mut xs = [0.0; MAX_LANES];
        let mut rows = [[0.0; ROWS]; D];
        for band in out.chunks_mut(stride * ROWS) {
            let row_count = band.len() / stride;
            for row in 0..row_count {
                let position = cursor.step_from_axis(1);
                for (axis, rows) in rows.iter_mut().enumerate().skip(1) {
                    rows[row] = position[axis] + offset[axis];
                }
            }
            for (strip, columns) in axes[0].chunks(L::LEN).enumerate() {
                for (x, column) in xs.iter_mut().zip(columns) {
                    *x = column + offset[0];
                }
                let width = columns.len();
                let positions = Positions::Grid {
                    xs: &xs,
                    width,
                    rows: &rows,
                };
                self.sum_tile(&Tile {
                    positions,
                    row_count,
                });
                for row in 0..row_count {
                    let sum = self.accumulator.row(row);
                    store::<L>(&sum, &mut band[row * stride + strip * L::LEN..][..width]);
                }
            }
        }
    }

    /// Calls `position_of` once for each index of `out`, in order.
    #[inline(always)]
    fn fill_points(&mut self, out: &mut [f32], mut position_of: impl FnMut(usize) -> [f64; D]) {
        let batch_size = MAX_POINTS.min(ROWS * L::LEN);
        let mut axes = [[0.0; MAX_POINTS]; D];
        for (batch, out) in out.chunks_mut(batch_size).enumerate() {
            let count = out.len();
            for index in 0..count {
                let position = position_of(batch * batch_size + index);
                for (axis, coordinates) in axes.iter_mut().enumerate() {
                    coordinates[index] = position[axis] + self.field.offset[axis];
                }
            }
            let positions = Positions::Points { axes: &axes, count };
            self.sum_tile(&Tile {
                positions,
                row_count: count.div_ceil(L::LEN),
            });
            for (row, out) in out.chunks_mut(L::LEN).enumerate() {
                store::<L>(&self.accumulator.row(row), out);
            }
        }
    }

    #[inline(always)]
    fn sum_tile(&mut self, tile: &Tile<D>) {
        let mut warp = None;
        if let Some(stacks) = &self.field.warp {
            for (stack, displacements) in stacks.iter().zip(&mut self.warp) {
                self.accumulator.sum(stack, tile, None);
                for (row, displacement) in displacements[..tile.row_count].iter_mut().enumerate() {
                    *displacement = self.accumulator.row(row);
                }
            }
            warp = Some(&self.warp);
        }
        self.accumulator.sum(&self.field.stack, tile, warp);
    }
}

/// Walks through a grid without dividing.
struct GridCursor<'a, const D: usize> {
    axes: [&'a [f64]; D],
    indices: [usize; D],
}

impl<'a, const D: usize> GridCursor<'a, D> {
    fn new(axes: [&'a [f64]; D]) -> Self {
        Self {
            axes,
            indices: [0; D],
        }
    }

    /// Returns the current position, then moves one along axis `first`, carrying to later axes.
    #[inline]
    fn step_from_axis(&mut self, first: usize) -> [f64; D] {
        let position = array::from_fn(|axis| self.axes[axis][self.indices[axis]]);
        for axis in first..D {
            self.indices[axis] += 1;
            if self.indices[axis] < self.axes[axis].len() {
                break;
            }
            self.indices[axis] = 0;
        }
        position
    }
}

#[inline(always)]
fn store<L: Lanes>(vector: &L::Float, out: &mut [f32]) {
    // A copy of known length is one instruction instead of a call.
    if out.len() == L::LEN {
        out.copy_from_slice(L::floats(vector));
    } else {
        out.copy_from_slice(&L::floats(vector)[..out.len()]);
    }
}
