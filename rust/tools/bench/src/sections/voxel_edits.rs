//! What a game asks of a block world between two frames, and when it saves.

use std::hint::black_box;
use std::sync::Arc;

use glam::{DVec3, IVec2, IVec3};
use worldloom_noise::Seed;
use worldloom_voxel::collision::PIECE_SIDE;
use worldloom_voxel::edits::Cell;
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::{AIR, Block, BlockBox, EditedWorld, Reach, World};

use crate::table;
use crate::timing::best_times;

pub fn run() {
    println!("On `basic`, one thread. A million blocks are a cube of 100, in 16 random kinds.\n");
    table::header(&["Task", "Time"]);
    let generated =
        World::new(WorldSettings::default(), Reach::Endless).expect("the preset is valid");
    let mut world = EditedWorld::new(Arc::new(generated));
    let ground = world.spawn_point(IVec2::ZERO).expect("there is land") - IVec3::Y;
    let key = ground.div_euclid(IVec3::splat(world.generated.chunk_size()));
    let packed = world.build_chunk(key).generated.expect("it has faces");
    world.set_block(ground, AIR).expect("it is in the world");
    let million = BlockBox::new(ground, ground + 100);

    time("Remesh an edited chunk at the surface", || {
        world.remesh(&packed)
    });
    time("Generate and mesh that chunk, its columns known", || {
        world.build_chunk(key)
    });
    let piece = ground.div_euclid(IVec3::splat(PIECE_SIDE));
    let label = format!(
        "A piece of collision there ({} boxes)",
        world.solids(piece).cubes.len()
    );
    time(&label, || world.solids(piece));
    time("Query a million blocks", || {
        million.positions().map(|at| world.block(at)).max()
    });
    let mut far = ground;
    time("Query one block in new land", || {
        far.x += 1000;
        world.block(far)
    });
    time("Dig a sphere of radius 16", || {
        world.clone().fill_sphere(DVec3::ZERO, 16.0, AIR)
    });

    let mut edited = world.clone();
    time("Set a million blocks one by one", || {
        edited = world.clone();
        for (index, position) in (0..).zip(million.positions()) {
            let block = (Seed::new(index).bits() % 16) as Block;
            edited
                .set_block(position, block)
                .expect("it is in the world");
        }
    });
    let encode = || -> Vec<_> {
        let cells = edited.edits.cells();
        cells.map(|(key, cell)| (key, cell.to_bytes())).collect()
    };
    let blobs = encode();
    let size = table::bytes(blobs.iter().map(|(_, blob)| blob.len()).sum());
    time(&format!("Encode them ({size})"), encode);
    time("Decode them", || {
        let cells = blobs.iter().map(|(key, blob)| Cell::from_bytes(*key, blob));
        cells.collect::<Vec<_>>()
    });
}

fn time<T>(label: &str, mut task: impl FnMut() -> T) {
    let [best] = best_times(5, [|| _ = black_box(task())]);
    table::row(label, [table::time(best)]);
}
