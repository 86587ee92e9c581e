//! Generating and meshing all that one viewer sees of each block world.

use std::sync::Arc;

use glam::dvec3;
use worldloom_voxel::{EditedWorld, Reach, World, presets::PRESETS};

use crate::table;
use crate::timing::best_times;

const VIEW_DISTANCE: f64 = 256.0;

#[derive(Default)]
struct Totals {
    wanted: usize,
    generated: usize,
    quads: usize,
    packed_bytes: usize,
}

pub fn run() {
    println!(
        "Every chunk within {VIEW_DISTANCE} m, nearest first, from cold caches, one thread.\n"
    );
    table::header(&[
        "Preset",
        "Time",
        "Chunks",
        "Generated",
        "Quads",
        "Packed blocks",
    ]);
    for name in PRESETS.names() {
        let mut totals = Totals::default();
        let [time] = best_times(5, [|| totals = build_view(name)]);
        let counts = [totals.wanted, totals.generated, totals.quads].map(|count| count.to_string());
        let cells = [table::time(time)].into_iter().chain(counts);
        table::row(name, cells.chain([table::bytes(totals.packed_bytes)]));
    }
}

fn build_view(preset: &str) -> Totals {
    let settings = PRESETS.find(preset).expect("it is listed");
    let generated = World::new(settings, Reach::Endless).expect("the preset is valid");
    let cubes = generated.cubes(generated.chunk_size());
    let mut wishes = cubes.within_radius(&[dvec3(0.0, 80.0, 0.0)], VIEW_DISTANCE, [], |_| false);
    wishes.sort_by(|a, b| a.priority.total_cmp(&b.priority));
    let world = EditedWorld::new(Arc::new(generated));
    let mut totals = Totals::default();
    for chunk in wishes.iter().map(|wish| world.build_chunk(wish.key)) {
        totals.wanted += 1;
        totals.generated += usize::from(chunk.generated.is_some());
        totals.quads += chunk
            .meshes
            .iter()
            .map(|mesh| mesh.triangle_count() / 2)
            .sum::<usize>();
        totals.packed_bytes += chunk.generated.map_or(0, |packed| packed.byte_count());
    }
    totals
}
