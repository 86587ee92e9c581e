use glam::{IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::mesher::Mesher;
use worldloom_voxel::presets::{PRESETS, ids};
use worldloom_voxel::settings::{AnyLayer, Layer, Replaces, WorldSettings};
use worldloom_voxel::{AIR, Block, BlockBox, Grid, MAX_COORDINATE, Reach, World};

use crate::{NEIGHBOURS, endless, point, preset, roll};

const AROUND_ORIGIN: BlockBox = BlockBox::new(ivec3(-70, -4, -50), ivec3(60, 250, 45));

/// Saves hold only edits, so a change here changes every saved world.
const GOLDEN: [(&str, u64); 3] = [
    ("basic", 0xbccb3d896d82f8c4),
    ("floating_islands", 0x73424bd1122bf20f),
    ("flat", 0xaa2be57e636d4abc),
];

fn hash(grid: &Grid) -> u64 {
    let mix = |seed: Seed, block: &Block| seed.with((*block).into());
    grid.blocks().iter().fold(Seed::new(0), mix).bits()
}

/// Generates cubes of `side` in a shuffled order on two threads, and joins them.
fn assembled(world: &World, area: BlockBox, side: i32) -> Grid {
    let mut keys: Vec<_> = area.cubes(side).positions().collect();
    keys.sort_by_key(|key| {
        Seed::new(key.x.into())
            .at(key.y.into(), key.z.into())
            .bits()
    });
    let generate = |keys: &[IVec3]| -> Vec<_> {
        keys.iter()
            .map(|&key| (key, world.generate(BlockBox::cube(key, side))))
            .collect()
    };
    let (first, second) = keys.split_at(keys.len() / 2);
    let cubes: rustc_hash::FxHashMap<_, _> = std::thread::scope(|scope| {
        let other = scope.spawn(|| generate(first));
        generate(second)
            .into_iter()
            .chain(other.join().unwrap())
            .collect()
    });
    Grid::from_fn(area, |at| cubes[&at.div_euclid(IVec3::splat(side))].get(at))
}

#[test]
fn models_match_their_golden_hashes_in_any_chunk_size_and_order() {
    for chunk_size in [13, 32, 64] {
        let hashes = GOLDEN.map(|(name, _)| {
            let block_size = chunk_size as f32 / 32.0;
            let world = endless(WorldSettings {
                seed: -7,
                chunk_size,
                block_size,
                ..preset(name)
            });
            (
                name,
                hash(&assembled(
                    &world.generated,
                    AROUND_ORIGIN,
                    chunk_size as i32,
                )),
            )
        });
        assert_eq!(hashes, GOLDEN, "in chunks of {chunk_size}");
    }
}

#[test]
fn a_point_query_equals_the_chunk_even_far_out() {
    for name in PRESETS.names() {
        let world = endless(preset(name));
        for far in [0, -1_000_000, MAX_COORDINATE - 20] {
            let area = BlockBox::new(ivec3(far - 21, 0, far - 9), ivec3(far + 30, 200, far + 9));
            assert!(
                world.blocks(area) == Grid::from_fn(area, |at| world.block(at)),
                "{name} at {far}"
            );
        }
        assert_eq!([IVec3::MIN, IVec3::MAX].map(|at| world.block(at)), [AIR; 2]);
    }
}

fn surface_layer(name: &str, index: usize) -> Layer {
    match preset(name).layers.swap_remove(index) {
        AnyLayer::Surface(layer) => layer,
        other => panic!("{other:?}"),
    }
}

fn random_model(seed: Seed) -> WorldSettings {
    let layer = |index: i64| {
        let roll = |purpose, count| roll(seed.at(index, purpose), count);
        let mut layer = surface_layer("basic", roll(0, 10) as usize);
        layer.block = [AIR, ids::STONE, ids::GRASS, ids::GLASS][roll(1, 4) as usize].into();
        layer.replaces = Replaces::ALL[roll(2, 5) as usize % 3];
        Layer {
            thickness: [0, 0, 5, 70][roll(3, 4) as usize],
            ..layer
        }
        .into()
    };
    let mut settings = preset(["basic", "floating_islands"][roll(seed, 2) as usize]);
    settings.layers = (0..roll(seed.with(1), 6).into()).map(layer).collect();
    let texts = [
        "60 - y + 30 * noise3(scale: 30)",
        "-sphere(50, 0, 40, 0)",
        "noise3(scale: 9) - 0.5",
        "y < height + slope / 9",
        "y - 90",
    ];
    if let Some(text) = texts.get(roll(seed.with(20), 9) as usize) {
        let mut layer = crate::rules::expression(
            text,
            [AIR, ids::STONE, ids::GLASS][roll(seed.with(21), 3) as usize],
        );
        layer.filling.max_height = 150;
        let place = roll(seed.with(22), settings.layers.len() as i32 + 1);
        settings.layers.insert(place as usize, layer.into());
    }
    settings.sea.sea_enabled = roll(seed.with(2), 2) == 0;
    settings.caves.caves_enabled = roll(seed.with(3), 2) == 0;
    settings
}

#[test]
fn no_skipped_chunk_holds_a_face() {
    let models = (0..40).map(|n| random_model(Seed::new(n)));
    for (index, settings) in (0..).zip(PRESETS.names().map(preset).chain(models)) {
        let world = endless(settings).generated;
        let [first, last] = world.cubes(16).occupied;
        for y in -8..20 {
            let area =
                BlockBox::cube(point(Seed::new(index).with(y.into()), 9).with_y(y), 16).grown(1);
            let (grid, candidates) = (world.generate(area), world.candidates(area));
            assert!(
                grid.blocks().iter().all(|block| candidates.contains(block)),
                "model {index} at {y}"
            );
            let has_faces = !Mesher::default().quads(&grid, world.palette()).is_empty();
            assert!(
                !has_faces || (first.y..=last.y).contains(&y),
                "model {index} at {y}"
            );
        }
    }
}

#[test]
fn sky_and_buried_chunks_are_not_generated() {
    let mut settings = preset("basic");
    settings.caves.caves_enabled = false;
    let world = endless(settings);
    for y in [-500, -1, 0, 5, 500] {
        assert_eq!(world.build_chunk(ivec3(-1, y, 0)).generated, None, "at {y}");
    }
}

#[test]
fn flat_is_level_grass_dirt_and_stone() {
    let world = endless(preset("flat"));
    for at in (0..20).map(|n| point(Seed::new(n), 100_000)) {
        let column = [32, 31, 30, 28, 27, -9000].map(|y| world.block(at.with_y(y)));
        assert_eq!(
            column,
            [
                AIR,
                ids::GRASS,
                ids::DIRT,
                ids::DIRT,
                ids::STONE,
                ids::STONE
            ]
        );
    }
}

#[test]
fn basic_has_every_part_in_its_place() {
    let area = BlockBox::new(ivec3(-128, 0, -128), ivec3(128, 160, 128));
    let grid = endless(preset("basic")).blocks(area.grown(1));
    let all = |block| {
        area.positions()
            .filter(|at| grid.get(*at) == block)
            .collect::<Vec<_>>()
    };
    let bands = [
        (ids::BEDROCK, 0..5),
        (ids::DIAMOND, 3..18),
        (ids::IRON, 8..56),
        (ids::COAL, 20..100),
    ];
    for (block, heights) in bands
        .into_iter()
        .chain([(ids::SAND, 0..61), (ids::WATER, 0..60)])
    {
        let found = all(block);
        assert!(
            !found.is_empty() && found.iter().all(|at| heights.contains(&at.y)),
            "block {block}"
        );
    }
    for at in all(ids::WATER) {
        let leaks = |step: &IVec3| step.y <= 0 && grid.get(at + step) == AIR;
        assert!(!NEIGHBOURS.iter().any(leaks), "water hangs at {at}");
    }
    let logs = all(ids::LOG);
    assert!(logs.len() > 500);
    for at in logs {
        assert!(
            matches!(grid.get(at - IVec3::Y), ids::LOG | ids::GRASS),
            "a tree floats at {at}"
        );
        assert_ne!(grid.get(at + IVec3::Y), AIR, "a tree has no crown at {at}");
    }
}

#[test]
fn a_layer_lays_its_share_of_blocks() {
    for (probability, clump_size) in [(0.02, 1), (0.05, 3), (0.8, 2)] {
        let mut settings = preset("flat");
        let stone = surface_layer("flat", 2);
        settings.layers.push(
            Layer {
                block: 500,
                probability,
                clump_size,
                ..stone
            }
            .into(),
        );
        let grid = endless(settings).blocks(BlockBox::cube(IVec3::NEG_ONE, 100));
        let share = grid.blocks().iter().filter(|block| **block == 500).count() as f32 / 1e6;
        assert!(
            (share / probability - 1.0).abs() < 0.1,
            "{share} for {probability}"
        );
    }
}

#[test]
fn only_tunnels_reach_the_surface() {
    let openings = |tunnel_width| {
        let mut settings = preset("flat");
        (settings.caves.caves_enabled, settings.caves.tunnel_width) = (true, tunnel_width);
        let world = endless(settings);
        [5, 15, 31].map(|y| {
            let level = BlockBox::new(ivec3(-200, y, -200), ivec3(200, y + 1, 200));
            world.blocks(level).blocks().contains(&AIR)
        })
    };
    assert_eq!(openings(0.0), [false, true, false]);
    assert_eq!(openings(5.0), [false, true, true]);
}

#[test]
fn a_bounded_world_is_a_cut_from_the_endless_one() {
    let settings = WorldSettings {
        size: [40, 70, 33],
        ..preset("basic")
    };
    let (whole, cut) = (
        endless(settings.clone()),
        World::new(settings, Reach::Bounded).unwrap(),
    );
    let area = cut.bounds().grown(9);
    let expected = |at| {
        if cut.bounds().contains(at) {
            whole.block(at)
        } else {
            AIR
        }
    };
    assert!(cut.generate(area) == Grid::from_fn(area, expected));
    assert_eq!(cut.cubes(32).occupied, [IVec3::ZERO, ivec3(1, 2, 1)]);
}
