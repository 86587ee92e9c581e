//! Lets one test cover both dimensions.

use std::array;

use worldloom_noise::{Fractal, Noise2, Noise3, NoiseKind, NoiseSpec, Seed, SimdLevel};

/// 1,000 km.
pub const FAR: f64 = 1e6;

pub trait Noise<const D: usize> {
    fn build(spec: &NoiseSpec<D>, seed: i64, level: SimdLevel) -> Self;
    fn point(&self, position: [f64; D]) -> f32;
    fn grid(&self, axes: &[Vec<f64>; D]) -> Vec<f32>;
    fn points(&self, positions: &[[f64; D]]) -> Vec<f32>;
}

impl Noise<2> for Noise2 {
    fn build(spec: &NoiseSpec<2>, seed: i64, level: SimdLevel) -> Self {
        Self::new(spec, Seed::new(seed)).with_simd(level)
    }

    fn point(&self, [x, y]: [f64; 2]) -> f32 {
        self.at(x, y)
    }

    fn grid(&self, [xs, ys]: &[Vec<f64>; 2]) -> Vec<f32> {
        let mut out = vec![f32::NAN; xs.len() * ys.len()];
        self.fill_grid(xs, ys, &mut out);
        out
    }

    fn points(&self, positions: &[[f64; 2]]) -> Vec<f32> {
        let [xs, ys] = by_axis(positions);
        let mut out = vec![f32::NAN; positions.len()];
        self.fill_points(&xs, &ys, &mut out);
        out
    }
}

impl Noise<3> for Noise3 {
    fn build(spec: &NoiseSpec<3>, seed: i64, level: SimdLevel) -> Self {
        Self::new(spec, Seed::new(seed)).with_simd(level)
    }

    fn point(&self, [x, y, z]: [f64; 3]) -> f32 {
        self.at(x, y, z)
    }

    fn grid(&self, [xs, ys, zs]: &[Vec<f64>; 3]) -> Vec<f32> {
        let mut out = vec![f32::NAN; xs.len() * ys.len() * zs.len()];
        self.fill_grid(xs, ys, zs, &mut out);
        out
    }

    fn points(&self, positions: &[[f64; 3]]) -> Vec<f32> {
        let [xs, ys, zs] = by_axis(positions);
        let mut out = vec![f32::NAN; positions.len()];
        self.fill_points(&xs, &ys, &zs, &mut out);
        out
    }
}

pub fn fastest() -> SimdLevel {
    *SimdLevel::available().last().unwrap()
}

/// Every fractal of `kind`, with and without warp.
pub fn variants<const D: usize>(kind: NoiseKind) -> impl Iterator<Item = NoiseSpec<D>> {
    Fractal::ALL.iter().flat_map(move |&fractal| {
        [0.0, 20.0].map(|warp| NoiseSpec {
            kind,
            fractal,
            scale: [50.0; D],
            offset: [0.0; D],
            octaves: 4,
            persistence: 0.5,
            lacunarity: 2.0,
            damping: 1.0,
            warp,
            warp_scale: 70.0,
            warp_octaves: 2,
        })
    })
}

pub fn every_variant<const D: usize>() -> impl Iterator<Item = NoiseSpec<D>> {
    NoiseKind::ALL.iter().copied().flat_map(variants)
}

pub fn axis(start: f64, spacing: f64, count: usize) -> Vec<f64> {
    (0..count)
        .map(|index| start + index as f64 * spacing)
        .collect()
}

pub fn bits(values: &[f32]) -> Vec<u32> {
    values.iter().map(|value| value.to_bits()).collect()
}

fn by_axis<const D: usize>(positions: &[[f64; D]]) -> [Vec<f64>; D] {
    array::from_fn(|axis| positions.iter().map(|position| position[axis]).collect())
}
