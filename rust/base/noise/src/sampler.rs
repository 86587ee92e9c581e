//! The public faces of a noise in two and three dimensions.

use crate::field::{Field, Layout};
use crate::{NoiseSpec, Seed, SimdLevel};

/// Fractal noise over a plane, from -1 to 1.
///
/// A position gives the same bits whichever method asks for it. No method but `new` allocates.
/// A position that is not finite gives an unspecified value in range.
#[derive(Clone, Debug)]
pub struct Noise2(Field<2>);

/// Fractal noise in space, with the same guarantees as [`Noise2`].
#[derive(Clone, Debug)]
pub struct Noise3(Field<3>);

impl Noise2 {
    /// Builds the noise, to run on this processor's fastest instruction set.
    pub fn new(spec: &NoiseSpec<2>, seed: Seed) -> Self {
        Self(Field::new(spec, seed))
    }

    /// Makes the `fill` methods use `level`, or the scalar path if this processor lacks it.
    #[must_use]
    pub fn with_simd(mut self, level: SimdLevel) -> Self {
        self.0.level = level.detect();
        self
    }

    /// The value at one position.
    pub fn at(&self, x: f64, y: f64) -> f32 {
        self.0.at([x, y])
    }

    /// Samples every combination of the coordinates, which need not be evenly spaced, into
    /// `out[row * xs.len() + column]`.
    ///
    /// # Panics
    /// If `out.len()` is not the product of the other lengths.
    pub fn fill_grid(&self, xs: &[f64], ys: &[f64], out: &mut [f32]) {
        self.0.fill(Layout::Grid, [xs, ys], out);
    }

    /// Samples `(xs[n], ys[n])` into `out[n]`.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn fill_points(&self, xs: &[f64], ys: &[f64], out: &mut [f32]) {
        self.0.fill(Layout::Points, [xs, ys], out);
    }
}

impl Noise3 {
    /// Builds the noise, to run on this processor's fastest instruction set.
    pub fn new(spec: &NoiseSpec<3>, seed: Seed) -> Self {
        Self(Field::new(spec, seed))
    }

    /// Makes the `fill` methods use `level`, or the scalar path if this processor lacks it.
    #[must_use]
    pub fn with_simd(mut self, level: SimdLevel) -> Self {
        self.0.level = level.detect();
        self
    }

    /// The value at one position.
    pub fn at(&self, x: f64, y: f64, z: f64) -> f32 {
        self.0.at([x, y, z])
    }

    /// Samples every combination of the coordinates, which need not be evenly spaced, into
    /// `out[(layer * ys.len() + row) * xs.len() + column]`.
    ///
    /// # Panics
    /// If `out.len()` is not the product of the other lengths.
    pub fn fill_grid(&self, xs: &[f64], ys: &[f64], zs: &[f64], out: &mut [f32]) {
        self.0.fill(Layout::Grid, [xs, ys, zs], out);
    }

    /// Samples `(xs[n], ys[n], zs[n])` into `out[n]`.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn fill_points(&self, xs: &[f64], ys: &[f64], zs: &[f64], out: &mut [f32]) {
        self.0.fill(Layout::Points, [xs, ys, zs], out);
    }
}
