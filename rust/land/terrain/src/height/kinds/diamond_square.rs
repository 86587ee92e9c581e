//! Diamond-square (Fournier, Fussell and Carpenter, 1982) with hashed displacements.
//!
//! Each level halves the spacing. Only the part of each level that the sites depend on is made:
//!
//! ```text
//! C . C    C  corners, known from the level above
//! . m .    m  the mean of its four corners, displaced
//! C e C    e  the mean of its two corners and the two m beside it, displaced
//! ```

use worldloom_noise::Seed;

use crate::height::{LayerContext, LayerKind, Operation};
use crate::settings::{DiamondSquareLayer, MAX_HEIGHT};
use crate::sites::Sites;

impl LayerKind for DiamondSquareLayer {
    fn operation(&self, context: LayerContext) -> Operation {
        let squares = DiamondSquare::new(self, context.seed);
        Operation::on_grids(move |grid| squares.fill(grid))
    }
}

pub struct DiamondSquare {
    seed: Seed,
    /// The displacement of each level, finest first. Level `n` has a spacing of `2^n` metres.
    ranges: Vec<f32>,
    limits: [f32; 2],
}

impl DiamondSquare {
    pub fn new(settings: &DiamondSquareLayer, world_seed: Seed) -> Self {
        let top = settings.cell_size.next_power_of_two().ilog2();
        let halvings = settings.roughness * libm::log2f(settings.damping_power);
        let range = |level| settings.displacement * libm::exp2f(-halvings * (top - level) as f32);
        Self {
            seed: world_seed
                .derive("diamond-square layer")
                .with(settings.seed_offset),
            ranges: (0..=top).map(range).collect(),
            // At the ends of their range they do not hold, since a blend may bring a value back.
            limits: [settings.min_height, settings.max_height].map(|limit| {
                if limit.abs() == MAX_HEIGHT {
                    limit * f32::INFINITY
                } else {
                    limit
                }
            }),
        }
    }

    pub fn fill(&self, grid: &Sites) -> Vec<f32> {
        let [xs, zs] = grid.whole_metres();
        let (mut values, [low, high]) = (self.fill_level(0, &xs, &zs), self.limits);
        values
            .iter_mut()
            .for_each(|value| *value = value.clamp(low, high));
        values
    }

    /// `xs` and `zs` count in the level's spacing.
    fn fill_level(&self, level: usize, xs: &[i64], zs: &[i64]) -> Vec<f32> {
        let seed = self.seed.with(level as i64);
        let displacement = |x, z| seed.at(x, z).signed() * self.ranges[level];
        if level + 1 == self.ranges.len() {
            let row = |&z: &i64| xs.iter().map(move |&x| displacement(x, z));
            return zs.iter().flat_map(row).collect();
        }
        if xs.iter().chain(zs).all(|part| part % 2 == 0) {
            let [xs, zs] =
                [xs, zs].map(|axis| axis.iter().map(|part| part / 2).collect::<Vec<_>>());
            return self.fill_level(level + 1, &xs, &zs);
        }

        let ((coarse_xs, columns), (coarse_zs, rows)) = (coarser(xs), coarser(zs));
        let corners = self.fill_level(level + 1, &coarse_xs, &coarse_zs);
        let width = coarse_xs.len();
        // Stored at the index of the corner before it. Those that span a gap are never read.
        let mut middles = vec![0.0; corners.len()];
        for (row, &z) in coarse_zs[..coarse_zs.len() - 1].iter().enumerate() {
            for (column, &x) in coarse_xs[..width - 1].iter().enumerate() {
                let i = row * width + column;
                let sum = corners[i] + corners[i + 1] + corners[i + width] + corners[i + width + 1];
                middles[i] = sum * 0.25 + displacement(2 * x + 1, 2 * z + 1);
            }
        }
        let mut values = Vec::with_capacity(xs.len() * zs.len());
        for (&z, row) in zs.iter().zip(rows) {
            values.extend(xs.iter().zip(&columns).map(|(&x, column)| {
                let i = row * width + column;
                let edge = |next: usize, beside: usize| {
                    let sum = corners[i] + corners[next] + middles[i] + middles[beside];
                    sum * 0.25 + displacement(x, z)
                };
                match (x & 1, z & 1) {
                    (0, 0) => corners[i],
                    (1, 0) => edge(i + 1, i - width),
                    (0, _) => edge(i + width, i - 1),
                    _ => middles[i],
                }
            }));
        }
        values
    }
}

/// The axis of the level above that `axis` depends on, and the place in it of each entry's corner.
fn coarser(axis: &[i64]) -> (Vec<i64>, Vec<usize>) {
    let mut coarse: Vec<i64> = Vec::new();
    let mut places = Vec::with_capacity(axis.len());
    for part in axis {
        let corner = part >> 1;
        let unseen = coarse.last().map_or(i64::MIN, |last| last + 1);
        coarse.extend((corner - 1).max(unseen)..=corner + 1);
        places.push(coarse.len() - 2);
    }
    (coarse, places)
}
