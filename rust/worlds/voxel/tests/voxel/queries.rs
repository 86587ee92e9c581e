use std::sync::Arc;

use glam::{DVec3, IVec2, IVec3, dvec3, ivec3};
use rustc_hash::FxHashSet;
use worldloom_noise::Seed;
use worldloom_voxel::collision::PIECE_SIDE;
use worldloom_voxel::presets::{PRESETS, ids};
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::{AIR, BlockBox, EditedWorld, Reach, World};

use crate::{NEIGHBOURS, endless, point, preset};

#[test]
fn boxes_hold_every_exposed_solid_block_and_nothing_else() {
    let world = endless(preset("basic"));
    let is_solid = |at| world.generated.palette().is_solid(world.block(at));
    for piece in BlockBox::new(ivec3(-2, 1, -2), ivec3(1, 7, 1)).positions() {
        let (cube, mut covered) = (BlockBox::cube(piece, PIECE_SIDE), FxHashSet::default());
        for local in world
            .solids(piece)
            .cubes
            .into_iter()
            .flat_map(|solid| solid.area.positions())
        {
            let at = cube.min + local;
            assert!(cube.contains(at) && is_solid(at) && covered.insert(at));
        }
        for at in cube
            .positions()
            .filter(|at| is_solid(*at) && !covered.contains(at))
        {
            assert!(
                NEIGHBOURS.iter().all(|step| is_solid(at + step)),
                "{at} is left open"
            );
        }
    }
    let flat = endless(preset("flat"));
    assert_eq!(
        [0, 1, 2].map(|y| flat.solids(IVec3::Y * y).cubes.len()),
        [0, 1, 0]
    );
}

#[test]
fn a_ray_stops_at_the_first_block() {
    let world = endless(preset("basic"));
    for seed in (0..100).map(Seed::new) {
        let origin = point(seed, 500).with_y(1600).as_dvec3() / 9.7;
        let direction = point(seed.with(9), 2).with_y(-2).as_dvec3().normalize();
        let hit = world.raycast(origin, direction, 500.0, true).unwrap();
        let at = |distance: f64| (origin + direction * distance).floor().as_ivec3();
        assert!(
            (0..1000).all(|step| world.block(at(hit.distance * f64::from(step) / 1000.0)) == AIR)
        );
        assert_eq!(world.block(hit.position), hit.block);
        assert_eq!(world.block(hit.position + hit.normal), AIR);
        let point = origin + direction * hit.distance;
        assert!((point - hit.position.as_dvec3() - 0.5).abs().max_element() < 0.5 + 1e-9);
    }
}

#[test]
fn rays_respect_length_liquids_and_bad_input() {
    let mut world = endless(preset("flat"));
    world.set_block(ivec3(-1, 35, 0), ids::WATER).unwrap();
    let origin = dvec3(-1.0, 40.0, 0.0);
    let down = |length, liquids| {
        world
            .raycast(origin, DVec3::NEG_Y, length, liquids)
            .map(|hit| hit.distance)
    };
    assert_eq!(
        [down(9.0, true), down(9.0, false), down(7.9, false)],
        [Some(4.0), Some(8.0), None]
    );
    assert_eq!(
        world
            .raycast(DVec3::ZERO, DVec3::X, 1.0, false)
            .unwrap()
            .normal,
        IVec3::ZERO
    );
    for (origin, direction) in [
        (origin, DVec3::Y),
        (origin, DVec3::ZERO),
        (DVec3::NAN, DVec3::X),
        (DVec3::MAX, DVec3::X),
    ] {
        assert_eq!(world.raycast(origin, direction, f64::INFINITY, true), None);
    }
}

#[test]
fn the_spawn_point_is_dry_and_roomy() {
    for (name, seed) in PRESETS
        .names()
        .flat_map(|name| (0..6).map(move |seed| (name, seed)))
    {
        let reach = [Reach::Endless, Reach::Bounded][seed as usize % 2];
        let generated = World::new(
            WorldSettings {
                seed,
                ..preset(name)
            },
            reach,
        )
        .unwrap();
        let world = EditedWorld::new(Arc::new(generated));
        let feet = world.spawn_point(IVec2::splat(-40)).unwrap();
        assert!(
            world
                .generated
                .palette()
                .is_solid(world.block(feet - IVec3::Y))
        );
        assert!((0..3).all(|rise| {
            world
                .generated
                .palette()
                .is_walked_through(world.block(feet + IVec3::Y * rise))
        }));
    }
    let mut paved = endless(preset("flat"));
    paved
        .fill_box(
            BlockBox::spanning(ivec3(-9, 32, -9), ivec3(9, 35, 9)),
            ids::BRICK,
        )
        .unwrap();
    assert_eq!(paved.spawn_point(IVec2::ZERO), Some(ivec3(0, 36, 0)));
    let void = endless(WorldSettings {
        layers: Vec::new(),
        ..preset("flat")
    });
    assert_eq!(void.spawn_point(IVec2::MAX), None);
}

#[test]
fn previews_show_the_world() {
    let mut world = endless(preset("flat"));
    let graph = world.generated.layer_graph(-3..2, 7).unwrap();
    let tops: Vec<_> = graph
        .iter()
        .map(|band| (band.block, band.tops[4]))
        .collect();
    assert_eq!(
        tops,
        [(ids::GRASS, 32.0), (ids::DIRT, 31.0), (ids::STONE, 28.0)]
    );
    world.set_block(ivec3(0, 30, 7), AIR).unwrap();
    let picture = world.slice(0..1, 30..33, 7).unwrap();
    let [sky, grass, hollow] = picture.rgba.as_chunks::<4>().0 else {
        panic!()
    };
    assert!(sky[3] == 0 && grass[1] > grass[0] && hollow[3] == 255 && hollow[1] < 20);
    assert!(world.slice(i32::MIN..i32::MAX, 0..9, 0).is_err());
    assert!(world.generated.layer_graph(0..9, i32::MIN).is_err());
}
