//! Chooses the place of a region's settlement.

use glam::DVec2;
use worldloom_core::Circle;
use worldloom_noise::Seed;

use super::grid::Grid;
use crate::SettlementSettings;
use crate::settings::COUNTRY_MARGIN;

/// The least share of the ground around a site that can be built on.
const MIN_ROOM: f32 = 0.4;
/// The square needs this much dry ground around its middle.
const MIN_WATER_DISTANCE: f32 = 45.0;
/// Between a settlement and a place where none may be.
const TOWN_GAP: f64 = 24.0;

#[derive(Clone, Copy)]
pub(crate) struct TownSite {
    pub(super) node: usize,
    pub centre: DVec2,
    pub height: f64,
    pub radius: f64,
}

impl TownSite {
    /// A site that belongs to no region.
    pub fn at(Circle { centre, radius }: Circle, height: f64) -> Self {
        Self {
            node: 0,
            centre,
            height,
            radius,
        }
    }

    pub(super) fn choose(
        grid: &Grid,
        settings: &SettlementSettings,
        seed: Seed,
        townless: &[Circle],
    ) -> Option<Self> {
        let size = seed.derive("size").unit();
        let radius = settings.min_radius + (settings.max_radius - settings.min_radius) * size;
        let max_slope = settings.slope() as f32;
        let flatness = Sums::new(grid, |node| match grid.slopes[node] / max_slope {
            steepness if steepness > 1.0 || grid.is_wet(node) => 0.0,
            steepness => 1.0 - 0.5 * steepness,
        });
        let steps = |metres: f32| (metres / grid.step).ceil() as usize;
        let margin = steps(radius + COUNTRY_MARGIN).min(grid.side / 2 - 1);
        let whims = seed.derive("whims");
        let score = |node: usize| {
            let to_water = grid.water_distances[node];
            if grid.border_distance(node) < margin
                || townless
                    .iter()
                    .any(|it| it.distance(grid.position(node)) < f64::from(radius) + TOWN_GAP)
                || to_water < MIN_WATER_DISTANCE
                || grid.slopes[node] > (0.6 * max_slope).min(0.7 * grid.max_grade)
            {
                return None;
            }
            let [core, room] = [0.25, 0.75]
                .map(|share| flatness.mean(grid.place(node), steps(radius * share).min(margin)));
            let waterside = (1.0 - (to_water - 0.4 * radius).abs() / radius).max(0.0);
            let whim = 0.04 * whims.with(node as i64).unit();
            let score = room + 0.5 * core + settings.water_attraction * waterside + whim;
            (room.min(core) >= MIN_ROOM).then_some((node, score))
        };
        let candidates = (0..grid.heights.len()).filter_map(score);
        let (node, _) = candidates.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Self {
            node,
            centre: grid.position(node),
            height: grid.heights[node].into(),
            radius: radius.into(),
        })
    }
}

/// A summed-area table.
struct Sums {
    side: usize,
    sums: Vec<f32>,
}

impl Sums {
    fn new(grid: &Grid, value: impl Fn(usize) -> f32) -> Self {
        let side = grid.side + 1;
        let mut sums = vec![0.0; side * side];
        for row in 0..grid.side {
            let mut row_sum = 0.0;
            for column in 0..grid.side {
                row_sum += value(grid.node([column, row]));
                sums[(row + 1) * side + column + 1] = sums[row * side + column + 1] + row_sum;
            }
        }
        Self { side, sums }
    }

    /// Of the nodes at most `reach` steps from `place` along each axis.
    fn mean(&self, place: [usize; 2], reach: usize) -> f32 {
        let [[left, right], [top, bottom]] = place.map(|at| [at - reach, at + reach + 1]);
        let band =
            |row: usize| self.sums[row * self.side + right] - self.sums[row * self.side + left];
        (band(bottom) - band(top)) / ((right - left) * (bottom - top)) as f32
    }
}
