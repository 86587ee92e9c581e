//! Our Perlin and simplex noise beside the `noise` and `quick-noise` crates.

use std::hint::black_box;

use noise::{MultiFractal, NoiseFn};
use quick_noise::simd::dispatch_simd;
use quick_noise::{BatchNoise, Grid};
use worldloom_noise::{Noise2, NoiseKind, NoiseSpec, Seed};

use super::axis;
use crate::table;
use crate::timing::best_times;

const SIDE: usize = 1024;
const OCTAVES: usize = 6;
const SCALE: f64 = 256.0;

/// Fills a square of `SIDE` samples a side.
type Fill = fn(&mut [f32]);

pub fn run() {
    println!("{SIDE}² samples, {OCTAVES} octaves of fBm from {SCALE} samples a cell, one thread.");
    println!("quick-noise uses its grid for Perlin and its batch for simplex.\n");
    table::header(&[
        "Kind",
        "Worldloom",
        "quick-noise 0.3",
        "noise 0.9",
        "Worldloom ÷ quick-noise",
        "noise ÷ Worldloom",
    ]);
    compare(
        "Perlin",
        [
            |out| worldloom(NoiseKind::Perlin, out),
            quick_noise_perlin,
            noise_crate::<noise::Perlin>,
        ],
    );
    compare(
        "Simplex",
        [
            |out| worldloom(NoiseKind::Simplex, out),
            quick_noise_simplex,
            noise_crate::<noise::Simplex>,
        ],
    );
}

fn compare(label: &str, fills: [Fill; 3]) {
    let contenders = fills.map(|fill| {
        let mut out = vec![0.0; SIDE * SIDE];
        move || fill(black_box(&mut out))
    });
    let [ours, quick, plain] = best_times(9, contenders);
    let times = [ours, quick, plain].map(table::time);
    let ratios = [table::ratio(ours, quick), table::ratio(plain, ours)];
    table::row(label, times.into_iter().chain(ratios));
}

fn worldloom(kind: NoiseKind, out: &mut [f32]) {
    let spec = NoiseSpec {
        kind,
        scale: [SCALE; 2],
        octaves: OCTAVES as u32,
        ..NoiseSpec::default()
    };
    let axis = axis(SIDE, 1.0);
    Noise2::new(&spec, Seed::new(1)).fill_grid(&axis, &axis, out);
}

#[dispatch_simd(A)]
fn quick_noise_perlin(out: &mut [f32]) {
    Grid::<2, A>::new(SIDE, SIDE)
        .builder::<quick_noise::Fbm, quick_noise::Perlin>()
        .octaves(OCTAVES)
        .frequency(1.0 / SCALE as f32)
        .fill(out);
}

#[dispatch_simd(A)]
fn quick_noise_simplex(out: &mut [f32]) {
    let grid = Grid::<2, A>::new(SIDE, SIDE);
    BatchNoise::<2, quick_noise::Fbm, quick_noise::Simplex>::builder(grid.x_iter(), grid.y_iter())
        .octaves(OCTAVES)
        .frequency(1.0 / SCALE as f32)
        .fill(out);
}

fn noise_crate<Kind: Default + noise::Seedable + NoiseFn<f64, 2>>(out: &mut [f32]) {
    let fbm = noise::Fbm::<Kind>::new(1)
        .set_octaves(OCTAVES)
        .set_frequency(1.0 / SCALE)
        .set_lacunarity(2.0);
    for (y, row) in out.chunks_mut(SIDE).enumerate() {
        for (x, value) in row.iter_mut().enumerate() {
            *value = fbm.get([x as f64, y as f64]) as f32;
        }
    }
}
