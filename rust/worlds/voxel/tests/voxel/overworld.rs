use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hasher;

use glam::{IVec2, IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::settings::{Biome, PlantRule, WorldSettings};
use worldloom_voxel::{AIR, BlockBox, EditedWorld, Grid};

use crate::{NEIGHBOURS, endless, point, preset};

fn shaft(world: &EditedWorld, x: i32, z: i32) -> Grid {
    world
        .generated
        .generate(BlockBox::new(ivec3(x, 0, z), ivec3(x + 1, 420, z + 1)))
}

#[test]
fn a_seed_gives_these_blocks_for_ever() {
    let (world, mut hasher) = (
        endless(WorldSettings {
            seed: 7,
            ..preset("overworld")
        }),
        crc32fast::Hasher::new(),
    );
    let sites = world
        .generated
        .sites(BlockBox::new(IVec3::splat(-900), IVec3::splat(900)))
        .unwrap();
    let kinds = BTreeMap::from_iter(sites.iter().map(|site| (&site.name, site.bounds)));
    assert!(kinds.len() >= 3);
    let far = (0..12)
        .map(|it| point(Seed::new(it), 1_000_000).with_y(0))
        .map(|at| BlockBox::new(at, at + ivec3(40, 300, 40)));
    for area in kinds.into_values().chain(far) {
        let grid = world.generated.generate(area);
        area.positions()
            .map(|at| grid.voxel(at))
            .for_each(|it| hasher.write(&[it.block as u8, it.state]));
    }
    assert_eq!(hasher.finalize(), 3_795_910_885);
}

#[test]
fn a_block_is_the_same_in_any_box_and_is_among_the_candidates() {
    let world = endless(preset("overworld"));
    let sites = world
        .generated
        .sites(BlockBox::new(IVec3::splat(-500), IVec3::splat(500)))
        .unwrap();
    let surface = |at: IVec3| at.with_y(world.generated.surface_height(IVec2::new(at.x, at.z)));
    let middles = (0..30)
        .map(|it| surface(point(Seed::new(it), 4000)))
        .chain(sites.iter().map(|it| it.entrance))
        .chain([ivec3(0, 14, 0)]);
    for (number, middle) in (0..).zip(middles) {
        let area = BlockBox::of(middle).grown(20);
        let grid = world.generated.generate(area);
        assert!(grid == world.blocks(area));
        for seed in (0..40).map(|it| Seed::new(number).with(it)) {
            let part =
                BlockBox::spanning(middle + point(seed, 20), middle + point(seed.with(9), 20))
                    .intersection(BlockBox::of(middle + point(seed, 20)).grown(3));
            let (own, candidates) = (
                world.generated.generate(part),
                world.generated.candidates(part),
            );
            for at in part.positions() {
                assert_eq!(own.voxel(at), grid.voxel(at), "at {at}");
                assert!(
                    candidates.contains(&own.get(at)) || candidates.contains(&u16::MAX),
                    "at {at}"
                );
            }
        }
    }
}

#[test]
fn it_has_every_biome_with_its_own_ground_and_mountains_overhangs_and_rivers() {
    let world = endless(WorldSettings {
        structures: Vec::new(),
        ..preset("overworld")
    });
    let (mut tops, mut highest, mut overhangs) = (BTreeMap::<_, BTreeSet<_>>::new(), 0, 0);
    for at in (0..2500).map(|it| point(Seed::new(it), 9000)) {
        let (grid, top) = (
            shaft(&world, at.x, at.z),
            world.generated.surface_height(IVec2::new(at.x, at.z)),
        );
        tops.entry(world.generated.biome(at.x, at.z).unwrap().to_string())
            .or_default()
            .insert(grid.get(at.with_y(top - 1)));
        // No cave is carved this high.
        overhangs += usize::from((120..top - 1).any(|y| grid.get(at.with_y(y)) == AIR));
        highest = highest.max(top);
    }
    assert_eq!(tops.len(), 13);
    for (biome, block) in [
        ("desert", SAND),
        ("badlands", RED_ROCK),
        ("forest", GRASS),
        ("peaks", SNOW),
    ] {
        assert!(
            tops[biome].contains(&block) && (block == GRASS || !tops[biome].contains(&GRASS)),
            "{biome}"
        );
    }
    assert!(highest > 230 && overhangs > 3, "{highest} {overhangs}");
    let is_wet = Vec::from_iter(
        (0..12_000).map(|x| world.generated.surface_height(IVec2::new(x, 500)) < 60),
    );
    let rivers = is_wet
        .chunk_by(|a, b| a == b)
        .filter(|run| run[0] && (6..60).contains(&run.len()));
    assert!(rivers.count() >= 3);
}

#[test]
fn ore_lies_in_veins() {
    let world = endless(preset("overworld"));
    let area = BlockBox::new(ivec3(0, 5, 0), ivec3(96, 45, 96));
    let grid = world.blocks(area.grown(1));
    let iron = Vec::from_iter(area.positions().filter(|at| grid.get(*at) == IRON));
    let joined = iron
        .iter()
        .filter(|at| NEIGHBOURS.iter().any(|it| grid.get(**at + it) == IRON))
        .count();
    assert!(
        iron.len() > 200 && joined * 10 > iron.len() * 8,
        "{joined} of {}",
        iron.len()
    );
}

#[test]
fn a_users_biome_dresses_any_land_and_mingles_with_the_next() {
    let mut settings = preset("flat");
    let plants = vec![PlantRule {
        block: GLASS.into(),
        density: 0.25,
        ..PlantRule::default()
    }];
    settings.climate.biomes = vec![
        Biome {
            name: "cold".into(),
            temperature: 0.0,
            top_block: BRICK.into(),
            plants,
            ..Biome::default()
        },
        Biome {
            name: "hot".into(),
            temperature: 1.0,
            ..Biome::default()
        },
    ];
    let world = endless(settings);
    let is_cold = Vec::from_iter((0..9000).map(|x| world.generated.biome(x, 0) == Some("cold")));
    let mut plants = 0;
    for (x, is_cold) in (0..).zip(&is_cold) {
        assert_eq!(
            world.block(ivec3(x, 31, 0)),
            if *is_cold { BRICK } else { GRASS }
        );
        plants += usize::from(world.block(ivec3(x, 32, 0)) == GLASS);
    }
    assert!((plants as f32 / is_cold.iter().filter(|it| **it).count() as f32 - 0.25).abs() < 0.03);
    assert!(
        is_cold
            .chunk_by(|a, b| a == b)
            .filter(|run| run.len() < 8)
            .count()
            >= 4
    );
}
