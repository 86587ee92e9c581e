use std::sync::Arc;

use glam::{IVec3, ivec3};
use worldloom_edits::Edits as _;
use worldloom_noise::Seed;
use worldloom_voxel::edits::Edits;
use worldloom_voxel::flow::{Pace, Scope, Simulation};
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::voxel::STAGE;
use worldloom_voxel::{AIR, BlockBox, EditedWorld, Reach, Voxel, World};

use crate::{endless, fill, point, roll, yard};

const PACE: Pace = Pace {
    max_changes: 1 << 20,
    tick_chance: 0.0,
};

fn near(x: i32) -> Scope {
    Scope::new([ivec3(x, 32, 0)].into_iter(), 32, false)
}

/// Returns how many ticks it took.
fn settle_with(
    simulation: &mut Simulation,
    world: &mut EditedWorld,
    scope: &Scope,
    pace: Pace,
) -> usize {
    let is_over = |_: &usize| {
        let tick = simulation.tick(world, scope, pace);
        tick.apply(world);
        tick.is_at_rest
    };
    (0..3000).find(is_over).expect("it never comes to rest")
}

fn settle(world: &mut EditedWorld) -> usize {
    settle_with(&mut Simulation::default(), world, &near(0), PACE)
}

fn count(world: &EditedWorld, block: u16) -> usize {
    let grid = world.blocks(BlockBox::new(ivec3(-30, 0, -30), ivec3(100, 64, 30)));
    grid.blocks().iter().filter(|it| **it == block).count()
}

#[test]
fn water_spreads_by_its_distance_and_dries_up_without_its_source() {
    let mut world = endless(yard());
    world.set_block(ivec3(0, 32, 0), WATER).unwrap();
    settle(&mut world);
    assert_eq!(count(&world, WATER), 1 + 2 * 7 * 8);
    assert_eq!(world.voxel(ivec3(-3, 32, 2)), Voxel::new(WATER, 5 * STAGE));
    world.set_block(ivec3(0, 32, 0), AIR).unwrap();
    settle(&mut world);
    assert_eq!(count(&world, WATER), 0);
}

#[test]
fn a_lake_pours_through_a_broken_wall_and_stays_full() {
    let mut world = endless(yard());
    fill(&mut world, [-9, 27, -4], [-1, 31, 4], WATER);
    fill(&mut world, [1, 20, -4], [9, 29, 4], AIR);
    assert_eq!(settle(&mut world), 0);
    fill(&mut world, [0, 28, 0], [0, 28, 0], AIR);
    fill(&mut world, [-5, 31, 0], [-5, 31, 0], AIR);
    settle(&mut world);
    assert_eq!(
        [ivec3(1, 24, 0), ivec3(6, 20, 2)].map(|at| world.block(at)),
        [WATER; 2]
    );
    assert_eq!(world.voxel(ivec3(-5, 31, 0)), WATER.into());
}

#[test]
fn water_hardens_lava_and_washes_plants_away() {
    let mut world = endless(yard());
    fill(&mut world, [0, 31, 0], [0, 31, 0], LAVA);
    fill(&mut world, [12, 32, 0], [12, 32, 0], LAVA);
    fill(&mut world, [2, 32, 2], [2, 32, 2], POPPY);
    fill(&mut world, [2, 32, -2], [2, 32, -2], TORCH);
    settle(&mut world);
    fill(&mut world, [3, 32, 0], [3, 32, 0], WATER);
    settle(&mut world);
    let places = [
        ivec3(0, 31, 0),
        ivec3(9, 32, 0),
        ivec3(12, 32, 0),
        ivec3(2, 32, 2),
        ivec3(2, 32, -2),
    ];
    assert_eq!(
        places.map(|at| world.block(at)),
        [OBSIDIAN, COBBLE, LAVA, WATER, TORCH]
    );
}

#[test]
fn sand_falls_whole_and_a_plant_goes_with_its_ground() {
    let mut world = endless(yard());
    fill(&mut world, [0, 50, 0], [2, 55, 2], SAND);
    fill(&mut world, [9, 32, 0], [9, 34, 0], CACTUS);
    settle(&mut world);
    assert_eq!(
        (
            count(&world, SAND),
            world.block(ivec3(1, 37, 1)),
            count(&world, CACTUS)
        ),
        (54, SAND, 3)
    );
    fill(&mut world, [9, 31, 0], [9, 31, 0], AIR);
    settle(&mut world);
    assert_eq!(count(&world, CACTUS), 0);
}

fn mess(seed: Seed) -> EditedWorld {
    let settings = worldloom_voxel::settings::WorldSettings {
        size: [40, 64, 40],
        ..yard()
    };
    let mut world = EditedWorld::new(Arc::new(World::new(settings, Reach::Bounded).unwrap()));
    for seed in (0..60).map(|step| seed.with(step)) {
        let block = [AIR, AIR, AIR, STONE, WATER, WATER, LAVA, SAND, POPPY, SLAB]
            [roll(seed.with(5), 10) as usize];
        let at = point(seed, 16) + ivec3(24, 32, 24);
        let voxel = Voxel::new(
            block,
            roll(seed.with(6), 256) as u8 * u8::from(block != AIR && roll(seed.with(8), 3) == 0),
        );
        world
            .write(BlockBox::spanning(at, at + point(seed.with(7), 4)), |_| {
                Some(voxel)
            })
            .unwrap();
    }
    world
}

#[test]
fn every_flow_comes_to_rest_and_ends_the_same_on_any_thread() {
    let run = |seed| {
        let mut world = mess(Seed::new(seed));
        assert!(settle(&mut world) > 10);
        assert_eq!(settle(&mut world), 0, "a fresh look finds more to do");
        world.blocks(world.generated.bounds())
    };
    let alone = Vec::from_iter((0..12).map(run));
    let together = std::thread::scope(|threads| {
        Vec::from_iter((0..12).map(|seed| threads.spawn(move || run(seed))))
            .into_iter()
            .map(|it| it.join().unwrap())
            .collect::<Vec<_>>()
    });
    assert!(alone == together);
}

#[test]
fn a_small_budget_only_slows_a_flow() {
    let (mut quick, mut slow) = (endless(yard()), endless(yard()));
    for world in [&mut quick, &mut slow] {
        [[-8, -8], [8, -8], [-8, 8], [8, 8]]
            .into_iter()
            .for_each(|[x, z]| fill(world, [x, 40, z], [x, 40, z], WATER));
    }
    let ticks = settle_with(
        &mut Simulation::default(),
        &mut slow,
        &near(0),
        Pace {
            max_changes: 1,
            ..PACE
        },
    );
    assert!(ticks > 2 * settle(&mut quick));
    let area = BlockBox::new(ivec3(-20, 30, -20), ivec3(20, 42, 20));
    assert!(quick.blocks(area) == slow.blocks(area));
}

#[test]
fn a_flow_waits_at_the_edge_of_the_range_and_in_a_save() {
    let (mut world, mut simulation) = (endless(yard()), Simulation::default());
    world.set_block(ivec3(62, 32, 0), WATER).unwrap();
    settle_with(&mut simulation, &mut world, &near(0), PACE);
    assert_eq!([63, 64].map(|x| world.block(ivec3(x, 32, 0))), [WATER, AIR]);
    let mut loaded = EditedWorld {
        edits: Edits::default(),
        ..world.clone()
    };
    for (key, cell) in world.edits.all_cells() {
        let decoded = loaded
            .edits
            .channel(&key.kind)
            .unwrap()
            .decode(key.cell, &cell.to_blob().unwrap());
        loaded.edits.replace([(key, Some(decoded.unwrap()))]);
    }
    settle_with(&mut simulation, &mut world, &near(40), PACE);
    settle_with(&mut Simulation::default(), &mut loaded, &near(40), PACE);
    assert_eq!([&world, &loaded].map(|it| count(it, WATER)), [113; 2]);
}

#[test]
fn an_edit_that_overtakes_a_tick_stays() {
    let mut world = endless(yard());
    fill(&mut world, [0, 40, 0], [1, 40, 0], SAND);
    let tick = Simulation::default().tick(&world, &near(0), PACE);
    world.set_block(ivec3(0, 39, 0), BRICK).unwrap();
    tick.apply(&mut world);
    let column = |x| [39, 40].map(|y| world.block(ivec3(x, y, 0)));
    assert_eq!([0, 1].map(column), [[BRICK, SAND], [SAND, AIR]]);
}

#[test]
fn random_ticks_reach_each_ticking_block_at_their_rate() {
    let (mut world, mut simulation) = (endless(yard()), Simulation::default());
    fill(&mut world, [-5, 32, -5], [4, 32, 4], WHEAT);
    fill(&mut world, [200, 32, 0], [209, 32, 9], WHEAT);
    let ticked = Vec::from_iter((0..200).flat_map(|_| {
        simulation
            .tick(
                &world,
                &near(0),
                Pace {
                    tick_chance: 0.05,
                    ..PACE
                },
            )
            .ticked
    }));
    assert!((900..1100).contains(&ticked.len()), "{}", ticked.len());
    let places = std::collections::HashSet::<IVec3>::from_iter(ticked.iter().map(|it| it.0));
    assert!(places.len() == 100 && ticked.iter().all(|it| it.1 == WHEAT && it.0.x < 5));
}
