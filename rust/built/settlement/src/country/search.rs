//! What a highway costs.

use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::search::{Country, Move, Search, State};

use super::grid::Grid;

/// Banks are steep, but a bridge spans them.
const BANK_ALLOWANCE: f32 = 1.8;

struct Region<'a, F>(&'a Grid, F);

/// Paths end at the border, and at any node for which `finishing_cost` gives a cost.
pub(super) fn search(
    grid: &Grid,
    starts: impl Iterator<Item = State>,
    finishing_cost: impl Fn(usize) -> Option<f32>,
    cancel: &Cancel,
) -> Result<Search, Cancelled> {
    Search::run(
        &Region(grid, finishing_cost),
        starts.map(|state| (state, 0.0, 0.0)),
        cancel,
    )
}

impl<F: Fn(usize) -> Option<f32>> Country for Region<'_, F> {
    fn size(&self) -> [usize; 2] {
        [self.0.side; 2]
    }

    /// The same in both directions.
    fn advance(&self, Move { nodes, length }: Move, _: f32) -> (f32, f32) {
        let (grid, run) = (self.0, self.0.step * length);
        let steepness =
            (grid.heights[nodes[1]] - grid.heights[nodes[0]]).abs() / run / grid.max_grade;
        let is_bank = || nodes.iter().any(|&node| grid.is_wet(node));
        if steepness > 0.92 && (steepness > BANK_ALLOWANCE || !is_bank()) {
            return (f32::INFINITY, 0.0);
        }
        let toll = nodes.iter().map(|&node| grid.tolls[node]).sum::<f32>() / 4.0;
        (run * (toll + 2.0 * steepness * steepness), 0.0)
    }

    fn finishing_cost(&self, node: usize, _: f32) -> Option<f32> {
        self.1(node)
    }

    fn is_gate(&self, node: usize) -> bool {
        self.0.border_distance(node) == 0
    }
}
