//! What each kind of height layer costs.

use std::hint::black_box;

use worldloom_landscape::Landscape;
use worldloom_landscape::settings::*;

use crate::memory::peak_heap;
use crate::table;
use crate::timing::best_times;

const SIDE: i32 = 1024;

pub fn run() {
    println!(
        "{SIDE}² m with default settings, one thread, nothing cached. Heap is the peak besides"
    );
    println!("the output. Smoothing and erosion include the noise layer under them.\n");
    table::header(&["Layer", "Time", "Heap"]);
    let noise = || Layer::from(NoiseLayer::default());
    let stacks = [
        ("Noise", vec![noise()]),
        ("Diamond-square", vec![DiamondSquareLayer::default().into()]),
        ("Voronoi", vec![VoronoiLayer::default().into()]),
        ("Smooth", vec![noise(), SmoothLayer::default().into()]),
        ("Erosion", vec![noise(), ErosionLayer::default().into()]),
    ];
    for (name, layers) in stacks {
        let settings = TerrainSettings {
            layers,
            ..TerrainSettings::default()
        };
        let fill = || {
            let heights = Landscape::new(settings.clone(), None)
                .and_then(|terrain| terrain.heights([0; 2], [SIDE; 2]));
            black_box(heights.expect("default settings pass their checks"));
        };
        let [time] = best_times(3, [fill]);
        let heap = peak_heap(fill) - 4 * (SIDE * SIDE) as usize;
        table::row(name, [table::time(time), table::bytes(heap)]);
    }
}
