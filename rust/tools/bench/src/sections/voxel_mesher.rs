//! The block mesher beside `block-mesh` and `binary-greedy-meshing`.

use std::collections::BTreeSet;
use std::hint::black_box;

use block_mesh::ndshape::ConstShape3u32;
use block_mesh::{GreedyQuadsBuffer, MergeVoxel, RIGHT_HANDED_Y_UP_CONFIG};
use block_mesh::{Voxel, VoxelVisibility, greedy_quads};
use glam::ivec3;
use worldloom_voxel::mesher::Mesher;
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::{AIR, Block, BlockBox, Reach, World};

use crate::table;
use crate::timing::best_times;

const SIDE: usize = 62;

#[derive(Clone, Copy)]
struct PeerBlock(Block);

impl Voxel for PeerBlock {
    fn get_visibility(&self) -> VoxelVisibility {
        match self.0 {
            AIR => VoxelVisibility::Empty,
            _ => VoxelVisibility::Opaque,
        }
    }
}

impl MergeVoxel for PeerBlock {
    type MergeValue = Block;

    fn merge_value(&self) -> Block {
        self.0
    }
}

pub fn run() {
    println!("One {SIDE}³ chunk of `basic` with caves and only opaque blocks, one thread.\n");
    let mut settings = WorldSettings::default();
    settings.trees.clear();
    settings.sea.sea_enabled = false;
    let world = World::new(settings, Reach::Endless).expect("the preset is valid");
    let corner = ivec3(0, 28, 0);
    let grid = world.generate(BlockBox::new(corner, corner + SIDE as i32 + 2));
    let palette = world.palette();

    // Each peer gets the blocks in the order that it documents.
    let reordered = |position: fn(i32, i32, i32) -> [i32; 3]| -> Vec<Block> {
        let at = |n: i32| corner + glam::IVec3::from(position(n % 64, n / 64 % 64, n / 4096));
        (0..64 * 64 * 64).map(|n| grid.get(at(n))).collect()
    };
    let xyz: Vec<_> = reordered(|x, y, z| [x, y, z])
        .into_iter()
        .map(PeerBlock)
        .collect();
    let zxy = reordered(|z, x, y| [x, y, z]);
    let mut buffer = GreedyQuadsBuffer::new(xyz.len());
    let mut binary = binary_greedy_meshing::Mesher::<SIDE>::new();
    let (mut bare, mut full) = (Mesher::default(), Mesher::default());
    let contenders: [&mut dyn FnMut(); 4] = [
        &mut || {
            let (shape, faces) = (
                ConstShape3u32::<64, 64, 64>,
                &RIGHT_HANDED_Y_UP_CONFIG.faces,
            );
            greedy_quads(black_box(&xyz), &shape, [0; 3], [63; 3], faces, &mut buffer);
        },
        &mut || {
            binary.clear();
            binary.mesh(black_box(&zxy), &BTreeSet::new());
        },
        &mut || _ = black_box(bare.bare_quads(black_box(&grid), palette)),
        &mut || _ = black_box(full.mesh(black_box(&grid), palette)),
    ];
    let times = best_times(20, contenders);
    let rows = [
        ("block-mesh, greedy: bare quads", buffer.quads.num_quads()),
        (
            "binary-greedy-meshing, `mesh`: bare quads",
            binary.quads.iter().map(Vec::len).sum(),
        ),
        (
            "Worldloom: bare quads",
            bare.bare_quads(&grid, palette).len(),
        ),
        (
            "Worldloom: vertex arrays with ambient occlusion",
            full.quads(&grid, palette).len(),
        ),
    ];
    table::header(&["Mesher", "Time", "Of block-mesh's", "Quads"]);
    for ((name, quads), time) in rows.into_iter().zip(times) {
        table::row(
            name,
            [
                table::time(time),
                table::ratio(time, times[0]),
                quads.to_string(),
            ],
        );
    }
}
