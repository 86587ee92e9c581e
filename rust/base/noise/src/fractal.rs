//! How each fractal adds one octave to the octaves before it.

use crate::lanes::Lanes;
use crate::octave::{Octave, OctaveStack};
use crate::sample::Sample;

/// Adds one octave to a running total. Kernels inline it, so samples never leave the registers.
pub trait Combiner: Copy {
    /// The total's value before the first octave.
    const START: f32;
    /// Whether [`Self::add`] uses slopes.
    const SLOPES: bool = false;

    fn new<const D: usize>(stack: &OctaveStack<D>, octave: &Octave<D>) -> Self;
    fn add<L: Lanes, const D: usize>(self, lanes: L, total: &mut Sample<L, D>, new: Sample<L, D>);
}

#[derive(Clone, Copy)]
pub struct Fbm {
    amplitude: f32,
}

impl Combiner for Fbm {
    const START: f32 = 0.0;

    fn new<const D: usize>(_: &OctaveStack<D>, octave: &Octave<D>) -> Self {
        Self {
            amplitude: octave.amplitude,
        }
    }

    #[inline(always)]
    fn add<L: Lanes, const D: usize>(self, _: L, total: &mut Sample<L, D>, new: Sample<L, D>) {
        total.value = total.value + new.value * self.amplitude;
    }
}

/// Octaves run from 0 to 1, so they count double, starting from -1.
#[derive(Clone, Copy)]
pub struct Billow {
    height: f32,
}

impl Combiner for Billow {
    const START: f32 = -1.0;

    fn new<const D: usize>(_: &OctaveStack<D>, octave: &Octave<D>) -> Self {
        Self {
            height: 2.0 * octave.amplitude,
        }
    }

    #[inline(always)]
    fn add<L: Lanes, const D: usize>(self, _: L, total: &mut Sample<L, D>, new: Sample<L, D>) {
        total.value = total.value + L::abs(new.value) * self.height;
    }
}

/// Each octave is `(1 − |noise|)²`, weighted by the height so far. Musgrave weights by the last
/// octave alone, but then one low octave silences all later ones and leaves bald patches.
#[derive(Clone, Copy)]
pub struct Ridged {
    height: f32,
    lowest_weight: f32,
    weight_per_height: f32,
}

impl Ridged {
    /// Leaves some texture on valley floors.
    const VALLEY_WEIGHT: f32 = 0.12;
    /// The weight gained, up to a weight of 1, from the lowest possible ground to the highest.
    const WEIGHT_GAIN: f32 = 1.2;
}

impl Combiner for Ridged {
    const START: f32 = -1.0;

    fn new<const D: usize>(_: &OctaveStack<D>, octave: &Octave<D>) -> Self {
        let highest = 2.0 * octave.earlier_amplitudes;
        let (lowest_weight, weight_per_height) = if highest > 0.0 {
            (Self::VALLEY_WEIGHT, Self::WEIGHT_GAIN / highest)
        } else {
            (1.0, 0.0)
        };
        Self {
            height: 2.0 * octave.amplitude,
            lowest_weight,
            weight_per_height,
        }
    }

    #[inline(always)]
    fn add<L: Lanes, const D: usize>(self, lanes: L, total: &mut Sample<L, D>, new: Sample<L, D>) {
        let weight = (total.value - Self::START) * self.weight_per_height + self.lowest_weight;
        let crest = lanes.float(1.0) - L::abs(new.value);
        total.value = total.value + crest * crest * self.height * L::min(weight, 1.0);
    }
}

/// Each octave is divided by `1 + damping · |slope so far|²`. So is the slope that it passes on:
/// undamped slopes cancel here and there, which raises pimples on smooth hillsides.
#[derive(Clone, Copy)]
pub struct Damped {
    amplitude: f32,
    damping: f32,
}

impl Combiner for Damped {
    const START: f32 = 0.0;
    const SLOPES: bool = true;

    fn new<const D: usize>(stack: &OctaveStack<D>, octave: &Octave<D>) -> Self {
        Self {
            amplitude: octave.amplitude,
            damping: stack.damping,
        }
    }

    #[inline(always)]
    fn add<L: Lanes, const D: usize>(self, lanes: L, total: &mut Sample<L, D>, new: Sample<L, D>) {
        let mut steepness = total.slope[0] * total.slope[0];
        for axis in 1..D {
            steepness = steepness + total.slope[axis] * total.slope[axis];
        }
        let weight = lanes.float(1.0) / (steepness * self.damping + 1.0);
        total.value = total.value + new.value * self.amplitude * weight;
        for axis in 0..D {
            total.slope[axis] = total.slope[axis] + new.slope[axis] * weight;
        }
    }
}
