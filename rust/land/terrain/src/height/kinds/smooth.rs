//! Passes of a 3×3 mean, done as one kernel along each axis.

use crate::height::{LayerContext, LayerKind, Operation};
use crate::settings::SmoothLayer;
use crate::sites::Surroundings;

impl LayerKind for SmoothLayer {
    fn operation(&self, _: LayerContext) -> Operation {
        Operation::Smooth(self.passes)
    }
}

/// The passes at `step` metres that blur as far as `passes` at one metre. Variances add.
pub fn passes_at(passes: u32, step: i64) -> usize {
    (i64::from(passes) / (step * step)) as usize
}

/// Smooths `heights`, which cover `around`, and returns those of its inner sites.
pub fn fill(around: &Surroundings, heights: &[f32], passes: usize) -> Vec<f32> {
    let kernel = kernel(passes);
    let weighted = |places: &[usize], value: &dyn Fn(usize) -> f64| -> f64 {
        let places = &places[places.len() / 2 - passes..];
        kernel
            .iter()
            .zip(places)
            .map(|(weight, &place)| weight * value(place))
            .sum()
    };
    let mut across = Vec::new();
    for row in heights.chunks(around.sites.xs.len()) {
        across.extend(
            around
                .columns
                .iter()
                .map(|columns| weighted(columns, &|x| row[x].into())),
        );
    }
    let width = around.columns.len();
    let mut smoothed = Vec::with_capacity(width * around.rows.len());
    for rows in &around.rows {
        smoothed.extend((0..width).map(|x| weighted(rows, &|z| across[z * width + x]) as f32));
    }
    smoothed
}

fn kernel(passes: usize) -> Vec<f64> {
    let mut kernel = vec![1.0];
    for _ in 0..passes {
        let padded = [&[0.0; 2], &kernel[..], &[0.0; 2]].concat();
        kernel = padded
            .windows(3)
            .map(|three| (three[0] + three[1] + three[2]) / 3.0)
            .collect();
    }
    kernel
}
