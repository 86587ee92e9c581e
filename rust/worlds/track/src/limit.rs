//! Keeps the step between neighbouring samples within a limit, whichever stretch is asked for.
//!
//! Clamping each step in turn would make a height depend on all before it. Instead take the lowest
//! curve that is above the samples and within the limit, and the highest one below them (McShane
//! and Whitney's extensions). Their mean is within the limit too, equals the samples wherever both
//! do, and depends only on samples near enough for a slope at the limit to get there.

use std::ops::RangeInclusive;

/// How many samples away from a change its corners are rounded.
const ROUNDING_REACH: usize = 6;
const ROUNDING_PASSES: usize = 12;

pub struct SlopeLimit {
    /// The greatest difference between neighbouring samples.
    step: f64,
    /// The samples up to this far from 0 are 0, and stay so.
    flat: Option<i64>,
    margin: usize,
}

impl SlopeLimit {
    /// For samples that are at most `amplitude` from 0.
    pub fn new(step: f64, amplitude: f64, flat: Option<i64>) -> Self {
        let reach = (2.0 * amplitude / step) as usize + 2;
        Self {
            step,
            flat,
            margin: reach + ROUNDING_REACH + ROUNDING_PASSES,
        }
    }

    /// How many samples at each end of a stretch do not come out right.
    pub fn margin(&self) -> usize {
        self.margin
    }

    /// `heights` are the samples at `indices`.
    pub fn apply(&self, indices: RangeInclusive<i64>, heights: &mut [f64]) {
        let room = |index: i64| match self.flat {
            Some(flat) => (index.abs() - flat).max(0) as f64 * self.step,
            None => f64::INFINITY,
        };
        // No hill may be too high to reach from the flat start, or the envelopes would lift that.
        let mut upper: Vec<f64> = (indices.clone().zip(&*heights))
            .map(|(index, height)| height.clamp(-room(index), room(index)))
            .collect();
        let mut lower = upper.clone();
        sweep(&mut upper, |own, beside| own.max(beside - self.step));
        sweep(&mut lower, |own, beside| own.min(beside + self.step));

        let mut rates = vec![0.0_f64; heights.len()];
        let mut has_changed = false;
        for (at, height) in heights.iter_mut().enumerate() {
            let change = (upper[at] - *height).abs() + (lower[at] - *height).abs();
            if change > 0.0 {
                has_changed = true;
                *height = (upper[at] + lower[at]) / 2.0;
                spread(&mut rates, at, (change / self.step).min(1.0) / 3.0);
            }
        }
        if has_changed {
            for (at, _) in indices.enumerate().filter(|(_, index)| room(*index) == 0.0) {
                (heights[at], rates[at]) = (0.0, 0.0);
            }
            round_corners(heights, &rates);
        }
    }
}

/// Lets each value follow the one before it, and then the one after it.
fn sweep(values: &mut [f64], follow: impl Fn(f64, f64) -> f64) {
    for at in 1..values.len() {
        values[at] = follow(values[at], values[at - 1]);
    }
    for at in (1..values.len()).rev() {
        values[at - 1] = follow(values[at - 1], values[at]);
    }
}

/// Raises the rates around `centre` to a tent of height `peak`.
fn spread(rates: &mut [f64], centre: usize, peak: f64) {
    let near = rates.iter_mut().enumerate();
    for (at, rate) in near
        .take(centre + ROUNDING_REACH)
        .skip((centre + 1).saturating_sub(ROUNDING_REACH))
    {
        let share = 1.0 - at.abs_diff(centre) as f64 / ROUNDING_REACH as f64;
        *rate = rate.max(peak * share);
    }
}

/// Diffusion. With rates of at most ½, each new step is a weighted mean of three old ones, so none
/// can pass the limit.
fn round_corners(heights: &mut [f64], rates: &[f64]) {
    for _ in 0..ROUNDING_PASSES {
        let mut before = heights[0];
        for at in 1..heights.len() - 1 {
            let own = heights[at];
            heights[at] += rates[at] * (before + heights[at + 1] - 2.0 * own);
            before = own;
        }
    }
}
