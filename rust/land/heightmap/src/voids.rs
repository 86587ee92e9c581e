//! Fills missing samples with a smooth membrane stretched from their rim.
//!
//! This solves Laplace's equation coarse to fine: a half-size copy is filled first and gives the
//! starting guess, so a few Gauss-Seidel sweeps a level suffice for voids of any size.

/// Sample updates to spend on one level, within `MIN_SWEEPS..=MAX_SWEEPS`.
const UPDATE_BUDGET: usize = 1 << 25;
const MIN_SWEEPS: usize = 4;
const MAX_SWEEPS: usize = 64;

/// Replaces every NaN and changes nothing else. At least one sample must be known.
pub(crate) fn fill(samples: &mut [f32], width: usize) {
    let voids: Vec<u32> = (0..samples.len() as u32)
        .filter(|&index| samples[index as usize].is_nan())
        .collect();
    if voids.is_empty() || voids.len() == samples.len() {
        return;
    }
    let coarse_width = width.div_ceil(2);
    let mut coarse = halve(samples, width);
    fill(&mut coarse, coarse_width);
    for &index in &voids {
        let (x, y) = (index as usize % width, index as usize / width);
        samples[index as usize] = coarse[y / 2 * coarse_width + x / 2];
    }
    for _ in 0..(UPDATE_BUDGET / voids.len()).clamp(MIN_SWEEPS, MAX_SWEEPS) {
        for &index in &voids {
            samples[index as usize] = neighbour_mean(samples, width, index as usize);
        }
    }
}

/// The mean of the known samples in each 2 x 2 block, or NaN where there are none.
fn halve(samples: &[f32], width: usize) -> Vec<f32> {
    let mut coarse = Vec::with_capacity(width.div_ceil(2) * samples.len().div_ceil(2 * width));
    for row_pair in samples.chunks(2 * width) {
        let (upper, lower) = row_pair.split_at(width);
        let lower = if lower.is_empty() { upper } else { lower };
        coarse.extend(upper.chunks(2).zip(lower.chunks(2)).map(|(upper, lower)| {
            let known = upper.iter().chain(lower).filter(|sample| !sample.is_nan());
            let (sum, count) = known.fold((0.0, 0.0), |(sum, count), sample| {
                (sum + sample, count + 1.0)
            });
            sum / count
        }));
    }
    coarse
}

fn neighbour_mean(samples: &[f32], width: usize, index: usize) -> f32 {
    let x = index % width;
    // A sample on the border stands in for its absent neighbour, so that the fill ends level.
    let left = if x > 0 { index - 1 } else { index };
    let right = if x + 1 < width { index + 1 } else { index };
    let above = index.checked_sub(width).unwrap_or(index);
    let below = samples.get(index + width).unwrap_or(&samples[index]);
    ((samples[left] + samples[right]) + (samples[above] + below)) / 4.0
}
