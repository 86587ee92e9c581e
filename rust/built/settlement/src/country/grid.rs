//! A coarse picture of one region.

use glam::DVec2;
use worldloom_core::{Area, Cancel, Cancelled, Circle};
use worldloom_noise::{Noise2, NoiseSpec, Seed};

use crate::land::Patch;
use crate::{Land, SettlementSettings};

/// The middle of region (0, 0) along both axes: near the origin, and within a bounded world.
const HOME: i64 = 320;
/// A node sums up this many samples along each axis, so that it notices narrow streams.
const SAMPLES: usize = 3;
/// The most steps along a region's side.
const MAX_STEPS: f32 = 96.0;
/// No bridge goes farther than this from dry land.
const MAX_BRIDGE_REACH: f32 = 50.0;

/// How the world is cut into regions, and those into steps.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    step: i64,
    steps: i64,
}

pub(super) struct Grid {
    origin: DVec2,
    pub step: f32,
    /// Nodes along each axis. Those on the border are the neighbours' too.
    pub side: usize,
    pub heights: Vec<f32>,
    /// Rise over run.
    pub slopes: Vec<f32>,
    /// In metres, and 0 for a node with any water in it.
    pub water_distances: Vec<f32>,
    /// What a metre of road costs. Infinite in open water.
    pub tolls: Vec<f32>,
    pub max_grade: f32,
}

impl Layout {
    pub fn new(spacing: f32) -> Self {
        let step = SAMPLES as f32 * (spacing / MAX_STEPS / SAMPLES as f32).ceil().max(6.0);
        Self {
            step: step as i64,
            steps: (spacing / step).round() as i64,
        }
    }

    pub fn region_at(self, point: DVec2) -> [i64; 2] {
        let side = (self.step * self.steps) as f64;
        ((point - self.origin([0, 0])[0] as f64) / side)
            .floor()
            .as_i64vec2()
            .into()
    }

    pub fn area_of(self, region: [i64; 2]) -> Area {
        Area::sized(self.origin(region), [self.step * self.steps; 2])
    }

    fn origin(self, region: [i64; 2]) -> [i64; 2] {
        let side = self.step * self.steps;
        region.map(|index| index * side + HOME - side / 2)
    }
}

impl Grid {
    pub fn sample(
        land: &dyn Land,
        settings: &SettlementSettings,
        region: [i64; 2],
        seed: Seed,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let layout = Layout::new(settings.spacing);
        let (origin, side) = (layout.origin(region), layout.steps as usize + 1);
        let fine_step = layout.step / SAMPLES as i64;
        let corner = origin.map(|part| part - fine_step);
        let patch = Patch::sample(land, corner, fine_step, side * SAMPLES, cancel)?;
        let (heights, wet): (Vec<f32>, Vec<bool>) = (0..side * side)
            .map(|node| {
                let first = (node / side * side * SAMPLES + node % side) * SAMPLES;
                let block = (0..SAMPLES * SAMPLES)
                    .map(|n| patch.spots[first + n / SAMPLES * side * SAMPLES + n % SAMPLES]);
                let sum: f32 = block.clone().map(|spot| spot.top()).sum();
                let is_wet = block.clone().any(|spot| spot.is_wet());
                (sum / (SAMPLES * SAMPLES) as f32, is_wet)
            })
            .unzip();
        let mut grid = Self {
            origin: DVec2::from(origin.map(|part| part as f64)),
            step: layout.step as f32,
            side,
            heights,
            slopes: Vec::new(),
            water_distances: Vec::new(),
            tolls: Vec::new(),
            max_grade: settings.grade() as f32,
        };
        grid.slopes = (0..side * side).map(|node| grid.slope(node)).collect();
        grid.water_distances = grid.distances(|node| wet[node]);
        grid.tolls = grid.tolls(&grid.distances(|node| !wet[node]), seed);
        Ok(grid)
    }

    /// Keeps roads out of `circles`.
    pub fn close(&mut self, circles: &[Circle]) {
        for circle in circles {
            for node in 0..self.tolls.len() {
                if circle.distance(self.position(node)) < f64::from(self.step) {
                    self.tolls[node] = f32::INFINITY;
                }
            }
        }
    }

    pub fn node(&self, [column, row]: [usize; 2]) -> usize {
        row * self.side + column
    }

    pub fn place(&self, node: usize) -> [usize; 2] {
        [node % self.side, node / self.side]
    }

    pub fn position(&self, node: usize) -> DVec2 {
        self.origin + DVec2::from(self.place(node).map(|part| part as f64)) * f64::from(self.step)
    }

    /// The nodes at most `reach` steps along each axis from the one nearest to `point`.
    pub fn nodes_around(&self, point: DVec2, reach: usize) -> impl Iterator<Item = usize> {
        let middle = ((point - self.origin) / f64::from(self.step)).round();
        let [columns, rows] = [middle.x as usize, middle.y as usize]
            .map(|at| at.saturating_sub(reach)..(at + reach + 1).min(self.side));
        rows.flat_map(move |row| columns.clone().map(move |column| self.node([column, row])))
    }

    /// In steps.
    pub fn border_distance(&self, node: usize) -> usize {
        let [column, row] = self.place(node);
        column.min(row).min(self.side - 1 - column.max(row))
    }

    pub fn is_wet(&self, node: usize) -> bool {
        self.water_distances[node] == 0.0
    }

    /// Whether a node on the border is dry, and so are those beside it there. The neighbour sees
    /// the same nodes, but not the same `water_distances`.
    pub fn has_dry_border(&self, node: usize) -> bool {
        let is_in_row = self.place(node)[1].is_multiple_of(self.side - 1);
        let stride = if is_in_row { 1 } else { self.side };
        [node - stride, node, node + stride]
            .iter()
            .all(|&node| !self.is_wet(node))
    }

    fn slope(&self, node: usize) -> f32 {
        let place = self.place(node);
        let [x, z] = [(place[0], 1), (place[1], self.side)].map(|(at, stride)| {
            let (back, forth) = (usize::from(at > 0), usize::from(at + 1 < self.side));
            let rise = self.heights[node + forth * stride] - self.heights[node - back * stride];
            rise / ((back + forth) as f32 * self.step)
        });
        (x * x + z * z).sqrt()
    }

    /// From each node to the nearest target, by straight and diagonal steps.
    fn distances(&self, is_target: impl Fn(usize) -> bool) -> Vec<f32> {
        let count = self.side * self.side;
        let start = |node| if is_target(node) { 0.0 } else { f32::MAX };
        let mut distances: Vec<f32> = (0..count).map(start).collect();
        let diagonal = self.step * std::f32::consts::SQRT_2;
        // The second sweep is the first on the grid turned half round.
        for _ in 0..2 {
            for node in 0..count {
                let [column, row] = self.place(node);
                let earlier = [
                    (column > 0, 1, self.step),
                    (row > 0, self.side, self.step),
                    (row > 0 && column > 0, self.side + 1, diagonal),
                    (row > 0 && column + 1 < self.side, self.side - 1, diagonal),
                ];
                for (_, back, run) in earlier.into_iter().filter(|step| step.0) {
                    distances[node] = distances[node].min(distances[node - back] + run);
                }
            }
            distances.reverse();
        }
        distances
    }

    fn tolls(&self, land_distances: &[f32], seed: Seed) -> Vec<f32> {
        // Soft ground and stubborn landowners. Without them a plain has only dead straight roads.
        let spec = NoiseSpec {
            octaves: 1,
            scale: [330.0; 2],
            ..NoiseSpec::default()
        };
        let axis = Vec::from_iter((0..self.side).map(|n| n as f64 * f64::from(self.step)));
        let mut whims = vec![0.0; self.heights.len()];
        Noise2::new(&spec, seed.derive("tolls")).fill_grid(&axis, &axis, &mut whims);
        let lowest = self.heights.iter().copied().fold(f32::MAX, f32::min);
        let toll = |node: usize| {
            let to_water = self.water_distances[node];
            let water = match land_distances[node] {
                out if out > MAX_BRIDGE_REACH => f32::INFINITY,
                _ if self.is_wet(node) => 9.0,
                // Smoothing cuts corners, which must not put the road in the water.
                _ if to_water < 1.2 * self.step => 1.0,
                _ => ((to_water - 45.0) / 130.0).clamp(0.0, 1.0) * (1.2 + whims[node]),
            };
            let hill = ((self.heights[node] - lowest) / 120.0).min(0.8);
            // The neighbour's roads are unknown here, so keep away from them.
            let border = 0.6 * 3usize.saturating_sub(self.border_distance(node)) as f32;
            1.0 + water + hill + border + 3.0 * self.slopes[node]
        };
        (0..self.heights.len()).map(toll).collect()
    }
}
