//! A finished region, and the spline that reads it.

use crate::layout::{Layout, PADDING};

/// Regions add their shares as integers of this many to the unit, because a sum of floats would
/// depend on which region was ready first.
const FIXED_ONE: f32 = 16384.0;

/// One quantity that a region stores. The last four are only for the next finer level.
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
pub struct Region {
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

impl Region {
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

    /// This region's share of the value at a position. See [`from_shares`].
    #[inline]
    pub fn share(&self, plane: Plane, x: &Taps, z: &Taps) -> i32 {
        let nodes = &self.planes[plane as usize][z.first * self.side + x.first..];
        let mut columns = [0.0; 4];
        for (row, weight) in z.weights.iter().enumerate() {
            for (column, node) in columns.iter_mut().zip(&nodes[row * self.side..][..4]) {
                *column += node * weight;
            }
        }
        let [a, b, c, d] = std::array::from_fn(|at| columns[at] * x.weights[at]);
        (((a + c) + (b + d)) * FIXED_ONE) as i32
    }
}

/// Turns sums of [`Region::share`] into values.
pub fn from_shares(sums: Vec<i32>) -> Vec<f32> {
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

    /// `metres` counts from the start of a region's reach. Gives `None` outside it.
    #[inline]
    pub fn taps(&self, metres: i64) -> Option<&Taps> {
        self.0.get(usize::try_from(metres).ok()?)
    }
}
