//! A finished region, and the spline that reads it.

use crate::layout::{Layout, PADDING};

/// Regions add their shares as integers of this many to the unit, because a sum of floats would
/// depend on which region was ready first.
const FIXED_ONE: f32 = 8192.0;

/// One quantity that a region stores. The last three are only for the next finer level.
#[derive(Clone, Copy)]
pub enum Plane {
    Change,
    Flow,
    Sediment,
    Surface,
    Discharge,
    Alluvium,
    Scree,
}

/// Spline coefficients, already multiplied by the region's blend weights.
pub struct ErodedRegion {
    side: usize,
    planes: [Vec<f32>; Plane::Scree as usize + 1],
}

/// The four nodes along one axis that a position reads.
#[derive(Clone, Copy)]
pub struct Taps {
    first: usize,
    weights: [f32; 4],
}

/// The uniform cubic B-spline, tabulated for each whole metre of a region's reach. Its curvature
/// is continuous, so lighting shows no trace of the grid.
pub struct Spline(Vec<Taps>);

impl ErodedRegion {
    pub fn new(layout: &Layout) -> Self {
        Self {
            side: layout.stored_side(),
            planes: Default::default(),
        }
    }

    /// Keeps `simulated` without its margins.
    pub fn store(&mut self, plane: Plane, simulated: &[f32], layout: &Layout) {
        let weights = layout.weights();
        let mut stored = vec![0.0; self.side * self.side];
        let from = simulated
            .chunks(layout.simulated_side())
            .skip(layout.margin);
        let to = stored.chunks_mut(self.side).skip(PADDING);
        for ((from, to), row_weight) in from.zip(to).zip(&weights) {
            let nodes = from[layout.margin..].iter().zip(&mut to[PADDING..]);
            for ((from, to), weight) in nodes.zip(&weights) {
                *to = from * (weight * row_weight);
            }
        }
        self.planes[plane as usize] = stored;
    }

    /// Adds this region's share of the value at a position to `sum`. See [`from_sums`].
    #[inline(always)]
    pub fn add_point(&self, plane: Plane, x: &Taps, z: &Taps, sum: &mut i32) {
        let block = &self.planes[plane as usize][z.first * self.side + x.first..];
        let row = |row: usize| &block[row * self.side..][..4];
        let rows = [row(0), row(1), row(2), row(3)];
        let column = |at: usize| weigh(|row| rows[row][at], z);
        add_share(&[column(0), column(1), column(2), column(3)], x, sum);
    }

    /// [`Self::add_point`] for a grid, whose `rows` of sums go with `zs`.
    pub fn add_grid<'a>(
        &self,
        plane: Plane,
        xs: &[Taps],
        zs: &[Taps],
        rows: impl Iterator<Item = &'a mut [i32]>,
    ) {
        let (Some(first), Some(last)) = (xs.first(), xs.last()) else {
            return;
        };
        let mut columns = vec![0.0; last.first - first.first + 4];
        let positions_share_columns = columns.len() < 4 * xs.len();
        for (sums, z) in rows.zip(zs) {
            if positions_share_columns {
                self.mix_rows(plane, first.first, z, &mut columns);
                for (sum, x) in sums.iter_mut().zip(xs) {
                    add_share(&columns[x.first - first.first..][..4], x, sum);
                }
            } else {
                for (sum, x) in sums.iter_mut().zip(xs) {
                    self.add_point(plane, x, z, sum);
                }
            }
        }
    }

    /// Interpolates along z, in each column from `first` on.
    #[inline(never)]
    fn mix_rows(&self, plane: Plane, first: usize, z: &Taps, columns: &mut [f32]) {
        let (nodes, count) = (
            &self.planes[plane as usize][z.first * self.side + first..],
            columns.len(),
        );
        let row = |row: usize| &nodes[row * self.side..][..count];
        let rows = [row(0), row(1), row(2), row(3)];
        for (at, column) in columns.iter_mut().enumerate() {
            *column = weigh(|row| rows[row][at], z);
        }
    }
}

/// Every lookup adds in this order, so all give the same bits.
#[inline(always)]
fn weigh(node: impl Fn(usize) -> f32, taps: &Taps) -> f32 {
    let term = |at: usize| node(at) * taps.weights[at];
    (term(0) + term(2)) + (term(1) + term(3))
}

#[inline(always)]
fn add_share(columns: &[f32], x: &Taps, sum: &mut i32) {
    *sum = sum.wrapping_add((weigh(|at| columns[at], x) * FIXED_ONE) as i32);
}

/// Turns the sums of regions' shares into values.
pub fn from_sums(sums: Vec<i32>) -> Vec<f32> {
    sums.into_iter().map(|sum| sum as f32 / FIXED_ONE).collect()
}

impl Spline {
    pub fn new(layout: &Layout) -> Self {
        let reach = layout.reach(0);
        let taps = |metres: i64| {
            let t = (metres % layout.cell) as f32 / layout.cell as f32;
            let outer = |t: f32| t * t * t / 6.0;
            let inner = |t: f32| 2.0 / 3.0 - t * t * (1.0 - t / 2.0);
            Taps {
                first: (metres / layout.cell) as usize,
                weights: [outer(1.0 - t), inner(t), inner(1.0 - t), outer(t)],
            }
        };
        Self((0..reach.end - reach.start).map(taps).collect())
    }

    /// `metres` counts from the start of a region's reach.
    #[inline]
    pub fn taps(&self, metres: i64) -> &Taps {
        &self.0[metres as usize]
    }
}
