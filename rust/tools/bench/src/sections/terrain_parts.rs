//! What a worker spends on a chunk, on a query and on vegetation, in each preset.

use std::hint::black_box;

use worldloom_core::Cancel;
use worldloom_landscape::{Landscape, presets::PRESETS};
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::chunk::ChunkKey;

use crate::table;
use crate::timing::best_times;

pub fn run() {
    println!(
        "One thread, with erosion cached. A chunk is one of 128 m. Placement counts the instances"
    );
    println!(
        "of all vegetation rules that stand in 4 × 4 km, not the candidates that were tried.\n"
    );
    table::header(&[
        "Preset",
        "Chunk",
        "Height query",
        "Instances",
        "Placed in a second",
    ]);
    for name in PRESETS.names() {
        let terrain = PRESETS
            .find(name)
            .and_then(|settings| Landscape::new(settings, None).ok());
        let terrain = terrain.expect("presets pass their checks");
        let place = || -> usize {
            let tiles = (0..64).map(|n| Tile {
                exponent: 9,
                x: n % 8 - 4,
                z: n / 8 - 4,
            });
            let in_tile = |tile| {
                Cancel::never(|cancel| {
                    terrain.instances(Extent::Endless.area_of(tile), usize::MAX, cancel)
                })
            };
            tiles.map(|tile| in_tile(tile).len()).sum()
        };
        let count = place();
        let tile = Tile {
            exponent: 7,
            x: 0,
            z: 0,
        };
        let work: [&dyn Fn(); 3] = [
            &|| {
                drop(black_box(Cancel::never(|cancel| {
                    terrain.chunk(ChunkKey::drawing(tile), Extent::Endless, cancel)
                })))
            },
            &|| _ = black_box(terrain.height(black_box(10.5), 20.25)),
            &|| _ = black_box(place()),
        ];
        let [chunk, query, placing] = best_times(3, work);
        let rate = format!("{:.2} million", count as f64 / placing.as_secs_f64() / 1e6);
        table::row(
            name,
            [
                table::time(chunk),
                table::time(query),
                count.to_string(),
                rate,
            ],
        );
    }
}
