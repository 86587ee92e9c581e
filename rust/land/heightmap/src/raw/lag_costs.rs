//! Measures, for every lag at once, how unlike a run of samples is to itself that far on.
//!
//! With slopes g[i] = s[i + 1] − s[i], cost(lag) is the mean of (g[i + lag] − g[i])². It drops
//! sharply at the row length, where both the terrain and the jumps at the row ends line up. The
//! cross term is an autocorrelation, which an FFT gives for all lags (Wiener–Khinchin).

use std::f64::consts::TAU;

use crate::grid;

/// Larger files are measured in bands spread from top to bottom, each several rows long.
const BAND_LENGTH: usize = 1 << 17;
const MAX_BANDS: usize = 8;

/// Costs below this share of the slopes' mean square are rounding noise.
const NOISE_FLOOR: f64 = 1e-7;

/// The costs of lags `0..=max_lag`. `max_lag` must be less than `count - 1`.
pub(super) fn measure(count: usize, max_lag: usize, sample: impl Fn(usize) -> f32) -> Vec<f64> {
    let length = (count - 1).min(BAND_LENGTH - max_lag);
    let bands = ((count - 1) / length).min(MAX_BANDS);
    // Zero padding keeps the circular correlation from wrapping round.
    let size = (length + max_lag).next_power_of_two();
    let turns: Vec<Complex> = (0..size / 2)
        .map(|step| libm::sincos(TAU * step as f64 / size as f64))
        .map(|(sin, cos)| (cos, -sin))
        .collect();

    let mut power = vec![(0.0, 0.0); size];
    let mut squares = vec![0.0; length];
    for band in 0..bands {
        let start = (count - 1 - length) / (2 * bands) * (2 * band + 1);
        let mut slopes = vec![(0.0, 0.0); size];
        for (offset, square) in squares.iter_mut().enumerate() {
            let slope = slope(&sample, start + offset);
            slopes[offset].0 = slope;
            *square += slope * slope;
        }
        fft(&mut slopes, &turns);
        for (power, (real, imaginary)) in power.iter_mut().zip(slopes) {
            power.0 += real * real + imaginary * imaginary;
        }
    }
    // One steady climb through the file has no rows, only a pattern in its rounding errors.
    let steady_climb = power[0].0 / (length as f64).powi(2);
    // The power spectrum is real and even, so the forward transform also inverts it.
    fft(&mut power, &turns);

    let energy: f64 = squares.iter().sum();
    let floor = steady_climb.max(NOISE_FLOOR * energy / length as f64);
    let mut paired_energy = 2.0 * energy;
    (0..=max_lag)
        .map(|lag| {
            let cost = (paired_energy - 2.0 * power[lag].0 / size as f64) / (length - lag) as f64;
            paired_energy -= squares[lag] + squares[length - 1 - lag];
            cost.max(floor)
        })
        .collect()
}

/// The step to the next sample, or zero beside a void.
fn slope(sample: impl Fn(usize) -> f32, index: usize) -> f64 {
    let (here, next) = (sample(index), sample(index + 1));
    match grid::is_no_data(here) || grid::is_no_data(next) {
        true => 0.0,
        false => f64::from(next) - f64::from(here),
    }
}

type Complex = (f64, f64);

/// In-place radix-2 Cooley–Tukey. `turns[k]` is e^(−2πik / len).
fn fft(values: &mut [Complex], turns: &[Complex]) {
    let size = values.len();
    for index in 0..size {
        let mirrored = index.reverse_bits() >> (usize::BITS - size.ilog2());
        if index < mirrored {
            values.swap(index, mirrored);
        }
    }
    for half in (0..size.ilog2()).map(|level| 1 << level) {
        for block in values.chunks_exact_mut(2 * half) {
            let (evens, odds) = block.split_at_mut(half);
            let turns = turns.iter().step_by(size / (2 * half));
            for ((even, odd), (cos, sin)) in evens.iter_mut().zip(odds).zip(turns) {
                let turned = (odd.0 * cos - odd.1 * sin, odd.0 * sin + odd.1 * cos);
                *odd = (even.0 - turned.0, even.1 - turned.1);
                *even = (even.0 + turned.0, even.1 + turned.1);
            }
        }
    }
}
