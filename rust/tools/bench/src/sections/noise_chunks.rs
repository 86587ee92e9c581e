//! The requests that a streamed terrain makes: small grids of deep, warped noise.

use std::hint::black_box;

use worldloom_noise::{Fractal, Noise2, NoiseKind, NoiseSpec, Seed};

use super::axis;
use crate::table;
use crate::timing::best_times;

/// Samples a side, and metres between them.
const GRIDS: [(usize, f64); 5] = [(2, 1.0), (9, 1.0), (35, 1.0), (137, 1.0), (137, 256.0)];

/// Small requests are timed in batches of about this many samples, to outlast reading the clock.
const BATCH_SAMPLES: usize = 1000;

pub fn run() {
    println!("One request for 10 warped octaves, one thread.\n");
    let grid_names = GRIDS.map(|(side, spacing)| format!("{side}² at {spacing} m"));
    let mut columns = vec!["Noise", "Point"];
    columns.extend(grid_names.iter().map(String::as_str));
    table::header(&columns);
    for kind in [NoiseKind::Perlin, NoiseKind::Simplex] {
        for fractal in [Fractal::Ridged, Fractal::Damped] {
            let spec = NoiseSpec {
                kind,
                fractal,
                scale: [2048.0; 2],
                octaves: 10,
                warp: 200.0,
                warp_scale: 1024.0,
                ..NoiseSpec::default()
            };
            let noise = Noise2::new(&spec, Seed::new(1));
            let cells = [time_point(&noise)].into_iter().chain(time_grids(&noise));
            table::row(&format!("{kind:?}, {fractal:?}"), cells);
        }
    }
}

fn time_point(noise: &Noise2) -> String {
    let batch = || {
        for index in 0..BATCH_SAMPLES {
            black_box(noise.at(index as f64 * 37.0, 5.0));
        }
    };
    let [time] = best_times(5, [batch]);
    table::time(time / BATCH_SAMPLES as u32)
}

fn time_grids(noise: &Noise2) -> impl Iterator<Item = String> {
    let batch_size = |side: usize| BATCH_SAMPLES.div_ceil(side * side) as u32;
    let batches = GRIDS.map(|(side, spacing)| {
        let axis = axis(side, spacing);
        let mut out = vec![0.0; side * side];
        move || {
            for _ in 0..batch_size(side) {
                noise.fill_grid(&axis, &axis, black_box(&mut out));
            }
        }
    });
    let times = best_times(5, batches).into_iter().zip(GRIDS);
    times.map(move |(time, (side, _))| table::time(time / batch_size(side)))
}
