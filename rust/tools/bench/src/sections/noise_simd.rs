//! Our kernels on each instruction set, as a guide to older processors.

use std::hint::black_box;

use worldloom_noise::{Noise2, NoiseKind, NoiseSpec, Seed, SimdLevel};

use super::axis;
use crate::table;
use crate::timing::best_times;

const SIDE: usize = 1024;

pub fn run() {
    println!("{SIDE}² samples, 6 octaves of fBm, one thread.\n");
    table::header(&["Level", "Perlin", "Simplex"]);
    let axis = &axis(SIDE, 1.0);
    for level in SimdLevel::available() {
        let contenders = [NoiseKind::Perlin, NoiseKind::Simplex].map(|kind| {
            let spec = NoiseSpec {
                kind,
                ..NoiseSpec::default()
            };
            let noise = Noise2::new(&spec, Seed::new(1)).with_simd(level);
            let mut out = vec![0.0; SIDE * SIDE];
            move || noise.fill_grid(axis, axis, black_box(&mut out))
        });
        table::row(
            &format!("{level:?}"),
            best_times(5, contenders).map(table::time),
        );
    }
}
