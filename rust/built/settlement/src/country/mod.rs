//! The country between settlements: where each lies, and the highways that join them.
//!
//! The world is cut into square regions, each with at most one settlement. A region's [`Survey`]
//! holds the cost of reaching each place on its border from its settlement. Two neighbours add
//! their costs to agree on a gate, so a highway is a least-cost path through both, though each
//! lays only its own half.

mod grid;
mod highways;
mod search;
mod site;

use worldloom_core::{Cancel, Cancelled, Circle};
use worldloom_noise::Seed;

use crate::{Land, SettlementSettings};
use grid::Grid;
pub(crate) use grid::Layout;
pub(crate) use highways::highways;
use search::search;
pub(crate) use site::TownSite;
use worldloom_earthworks::search::{HEADINGS, State};

/// The share of a border at each end that has no gates, which keeps two gates apart.
const CORNER_SHARE: f32 = 0.12;

pub(crate) struct Survey {
    grid: Grid,
    pub site: Option<TownSite>,
    /// For each of [`SIDES`], the cost of each of its [`exits`].
    exit_costs: [Vec<f32>; 4],
}

/// The steps to a region's neighbours. Opposite sides are two apart.
pub(crate) const SIDES: [[i64; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

impl Survey {
    pub fn new(
        land: &dyn Land,
        settings: &SettlementSettings,
        region: [i64; 2],
        seed: Seed,
        townless: &[Circle],
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let mut grid = Grid::sample(land, settings, region, seed, cancel)?;
        grid.close(townless);
        let site = TownSite::choose(&grid, settings, seed, townless);
        let mut exit_costs = <[Vec<f32>; 4]>::default();
        if let Some(site) = site.filter(|_| settings.highways_enabled) {
            let starts = (0..HEADINGS).map(|heading| State::new(site.node, heading));
            let search = search(&grid, starts, |_| None, cancel)?;
            exit_costs = [0, 1, 2, 3]
                .map(|side| Vec::from_iter(exits(&grid, side).map(|exit| search.cost(exit))));
        }
        Ok(Self {
            grid,
            site,
            exit_costs,
        })
    }
}

/// The ways out through one side, in the same order as those of the neighbour's opposite side.
fn exits(grid: &Grid, side: usize) -> impl Iterator<Item = State> {
    let last = grid.side - 1;
    let skipped = (last as f32 * CORNER_SHARE) as usize + 2;
    (skipped..=last - skipped).flat_map(move |along| {
        let node = grid.node([[last, along], [along, last], [0, along], [along, 0]][side]);
        [HEADINGS - 2, HEADINGS - 1, 0, 1, 2]
            .map(|turn| State::new(node, (side * HEADINGS / 4 + turn) % HEADINGS))
    })
}
