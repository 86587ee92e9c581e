//! The settings of a noise.

use crate::{Fractal, NoiseKind};

/// The most octaves that a noise, or its warp, can have.
pub const MAX_OCTAVES: u32 = 16;

/// Describes a noise over `D` axes. The caller keeps each field within its stated range.
#[derive(Clone, Debug, PartialEq)]
pub struct NoiseSpec<const D: usize> {
    /// The pattern of each octave.
    pub kind: NoiseKind,
    /// How the octaves are combined.
    pub fractal: Fractal,
    /// The length of one cell of the first octave, above 0.
    pub scale: [f64; D],
    /// Added to the position before scaling and warping.
    pub offset: [f64; D],
    /// From 1 to [`MAX_OCTAVES`].
    pub octaves: u32,
    /// Each octave's amplitude relative to the one before, from 0 to 2.
    pub persistence: f32,
    /// Each octave's frequency relative to the one before, from 1 to 4.
    pub lacunarity: f64,
    /// From 0 to 10. [`Fractal::Damped`] divides each octave by `1 + damping * |slope|²`, where
    /// `slope` sums the damped slopes of the earlier octaves, each relative to the typical slope of
    /// `kind`. Slopes are analytic for Perlin and simplex, and finite differences for the others.
    pub damping: f32,
    /// The greatest displacement along each axis, in position units. 0 turns warping off.
    pub warp: f32,
    /// The length of one cell of the warp's first octave, above 0. The warp is Perlin fBm,
    /// whatever `kind` is.
    pub warp_scale: f64,
    /// From 1 to [`MAX_OCTAVES`].
    pub warp_octaves: u32,
}

impl<const D: usize> Default for NoiseSpec<D> {
    fn default() -> Self {
        Self {
            kind: NoiseKind::Simplex,
            fractal: Fractal::Fbm,
            scale: [256.0; D],
            offset: [0.0; D],
            octaves: 6,
            persistence: 0.5,
            lacunarity: 2.0,
            damping: 1.0,
            warp: 0.0,
            warp_scale: 256.0,
            warp_octaves: 2,
        }
    }
}
