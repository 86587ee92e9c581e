//! What a [`NoiseSpec`] works out to for each octave.

use std::array;

use crate::kernel::typical_slope;
use crate::{Fractal, MAX_OCTAVES, NoiseKind, NoiseSpec, Seed};

/// The octaves of one fractal, and how to combine them.
#[derive(Clone, Debug)]
pub struct OctaveStack<const D: usize> {
    pub kind: NoiseKind,
    pub fractal: Fractal,
    /// For slopes per cell, as kernels give them.
    pub damping: f32,
    pub octaves: Vec<Octave<D>>,
}

/// One lattice and its share of the sum.
#[derive(Clone, Debug)]
pub struct Octave<const D: usize> {
    pub seed: Seed,
    /// Cells per position unit.
    pub frequency: [f64; D],
    /// The seed picks a place on one lattice of 2^32 cells a side, so kernels need no seed.
    pub first_cell: [u32; D],
    /// Part of a cell, which keeps the lattice lines of different octaves apart.
    pub shift: [f64; D],
    /// The displacement, in cells, where the warp noise is 1.
    pub warp_cells: [f32; D],
    /// The amplitudes of a stack add up to 1.
    pub amplitude: f32,
    /// The sum of the amplitudes before this one.
    pub earlier_amplitudes: f32,
    /// The cosine and sine of the lattice's angle. Only the `noise` crate's kinds are turned,
    /// since our kernels are fast because their axes stay separate.
    pub turn: [f64; 2],
}

/// Keeps a displaced and skewed coordinate below 2^22, the limit of rounding by addition in `f32`.
const MAX_WARP_CELLS: f64 = (1 << 20) as f64;

impl<const D: usize> OctaveStack<D> {
    pub fn new(spec: &NoiseSpec<D>, seed: Seed) -> Self {
        let mut octaves = Vec::new();
        let mut frequency = spec.scale.map(f64::recip);
        let mut amplitude = 1.0;
        for index in 0..spec.octaves.clamp(1, MAX_OCTAVES) {
            let seed = seed.with(index.into());
            octaves.push(Octave::new(seed, frequency, amplitude, spec.warp));
            frequency = frequency.map(|frequency| frequency * spec.lacunarity);
            amplitude *= spec.persistence;
        }
        let total: f32 = octaves.iter().map(|octave| octave.amplitude).sum();
        let mut earlier_amplitudes = 0.0;
        let [mut cos, mut sin] = [1.0, 0.0];
        for octave in &mut octaves {
            octave.amplitude /= total;
            octave.earlier_amplitudes = earlier_amplitudes;
            earlier_amplitudes += octave.amplitude;
            octave.turn = [cos, sin];
            // 37° more each time, which lines up with no recent octave.
            [cos, sin] = [0.8 * cos - 0.6 * sin, 0.6 * cos + 0.8 * sin];
        }
        Self {
            kind: spec.kind,
            fractal: spec.fractal,
            damping: spec.damping / (typical_slope(spec.kind) * typical_slope(spec.kind)),
            octaves,
        }
    }
}

impl<const D: usize> Octave<D> {
    fn new(seed: Seed, frequency: [f64; D], amplitude: f32, warp: f32) -> Self {
        let axis_seeds: [Seed; D] = array::from_fn(|axis| seed.with(axis as i64));
        let warp_cells = frequency.map(|frequency| f64::from(warp) * frequency);
        Self {
            seed,
            frequency,
            first_cell: axis_seeds.map(|seed| seed.bits() as u32),
            shift: axis_seeds.map(|seed| seed.unit().into()),
            warp_cells: warp_cells.map(|cells| cells.clamp(-MAX_WARP_CELLS, MAX_WARP_CELLS) as f32),
            amplitude,
            earlier_amplitudes: 0.0,
            turn: [1.0, 0.0],
        }
    }
}
