//! What each kind of noise costs, so that users can choose.

use std::hint::black_box;

use worldloom_noise::{Fractal, Noise2, Noise3, NoiseKind, NoiseSpec, Seed};

use super::axis;
use crate::memory::peak_heap;
use crate::table;
use crate::timing::best_times;

const SIDE: usize = 1024;
const SAMPLES: usize = SIDE * SIDE;

type Fill<'a> = &'a dyn Fn(&mut [f32]);

pub fn run() {
    println!("{SIDE}² samples (128 × 128 × 64 in 3D), 6 octaves, one thread.");
    println!("Heap is the peak for 2D fBm, besides the output; working memory is on the stack.\n");
    table::header(&["Kind", "fBm", "Ridged", "Damped", "Warped", "3D", "Heap"]);
    for &kind in NoiseKind::ALL {
        let fills: [Fill; _] = [
            &square(kind, Fractal::Fbm, 0.0),
            &square(kind, Fractal::Ridged, 0.0),
            &square(kind, Fractal::Damped, 0.0),
            &square(kind, Fractal::Fbm, 64.0),
            &block(kind),
        ];
        let contenders = fills.map(|fill| {
            let mut out = vec![0.0; SAMPLES];
            move || fill(black_box(&mut out))
        });
        let times = best_times(3, contenders).map(table::time);
        let mut out = vec![0.0; SAMPLES];
        let heap = table::bytes(peak_heap(|| fills[0](&mut out)));
        table::row(&format!("{kind:?}"), times.into_iter().chain([heap]));
    }
}

fn square(kind: NoiseKind, fractal: Fractal, warp: f32) -> impl Fn(&mut [f32]) {
    let spec = NoiseSpec {
        kind,
        fractal,
        warp,
        ..NoiseSpec::default()
    };
    let axis = axis(SIDE, 1.0);
    move |out| Noise2::new(&spec, Seed::new(1)).fill_grid(&axis, &axis, out)
}

fn block(kind: NoiseKind) -> impl Fn(&mut [f32]) {
    let spec = NoiseSpec {
        kind,
        ..NoiseSpec::default()
    };
    let axis = axis(128, 1.0);
    move |out| Noise3::new(&spec, Seed::new(1)).fill_grid(&axis, &axis, &axis[..64], out)
}
