use glam::{BVec3, DVec3, IVec3, dvec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::{AIR, EditedWorld, Walker};

use crate::{endless, fill, point, yard};

pub const PERSON: Walker = Walker {
    height: 2,
    max_climb: 1,
    max_drop: 3,
    max_search: 20_000,
};

fn body(feet: DVec3) -> [DVec3; 2] {
    [feet - dvec3(0.3, 0.0, 0.3), feet + dvec3(0.3, 1.8, 0.3)]
}

fn walk(world: &EditedWorld, mut feet: DVec3, step: f64) -> DVec3 {
    for _ in 0..100 {
        feet = (feet
            + world
                .sweep(body(feet), dvec3(0.0, -0.2, -0.1), step)
                .unwrap()
                .motion)
            .as_vec3()
            .as_dvec3();
    }
    feet
}

#[test]
fn a_swept_box_lands_slides_and_climbs_only_as_high_as_it_may() {
    let mut world = endless(yard());
    fill(&mut world, [-9, 32, -9], [9, 32, -4], PLANKS);
    let swept = world
        .sweep(body(dvec3(0.5, 32.0, 0.0)), dvec3(2.0, -30.0, -30.0), 0.0)
        .unwrap();
    assert!(
        swept.motion.abs_diff_eq(dvec3(2.0, 0.0, -2.7), 1e-9)
            && swept.blocked == BVec3::new(false, true, true)
    );
    assert_eq!(walk(&world, dvec3(0.5, 35.0, 0.0), 0.6).y, 32.0);
    fill(&mut world, [0, 32, -3], [0, 32, -3], STAIRS);
    assert_eq!(
        [0.6, 0.4].map(|step| walk(&world, dvec3(0.5, 32.0, 2.0), step).y),
        [33.0, 32.0]
    );
    assert!(
        world
            .sweep(body(DVec3::ZERO), DVec3::X * 33.0, 0.0)
            .is_none()
            && world.sweep(body(DVec3::NAN), DVec3::X, 0.0).is_none()
    );
}

#[test]
fn a_swept_box_never_ends_inside_a_block() {
    let (mut world, mut feet) = (endless(yard()), dvec3(0.5, 50.0, 0.5));
    for at in (0..500).map(|it| point(Seed::new(it), 9) + IVec3::Y * 38) {
        world.set_block(at, STONE).unwrap();
    }
    let mut stops = 0;
    for seed in (0..3000).map(|it| Seed::new(7).with(it)) {
        let swept = world
            .sweep(
                body(feet),
                (point(seed, 900).as_dvec3() / 100.0 + DVec3::Y * 38.0 - feet) * 0.3,
                0.5,
            )
            .unwrap();
        (feet, stops) = (
            (feet + swept.motion).as_vec3().as_dvec3(),
            stops + u32::from(swept.blocked.any()),
        );
        let [min, max] = body(feet);
        let inside = worldloom_voxel::BlockBox::spanning(
            (min + 0.01).floor().as_ivec3(),
            (max - 0.01).floor().as_ivec3(),
        );
        assert!(
            inside.positions().all(|at| world.block(at) == AIR),
            "at {feet}"
        );
    }
    assert!(stops > 500);
}

#[test]
fn a_path_goes_through_the_door_and_up_the_ladder_but_not_through_lava_or_over_a_fence() {
    let (mut world, from, to) = (endless(yard()), ivec3(0, 32, 9), ivec3(0, 32, 0));
    assert_eq!(world.find_path(from, ivec3(3, 34, 0), PERSON).len(), 10);
    fill(&mut world, [-4, 32, -4], [4, 32, 4], FENCE);
    fill(&mut world, [-3, 32, -3], [3, 32, 3], AIR);
    assert_eq!(
        world.find_path(
            from,
            to,
            Walker {
                max_search: 2000,
                ..PERSON
            }
        ),
        []
    );
    world
        .place(ivec3(4, 32, 0), DOOR, IVec3::Y, glam::Vec3::X)
        .unwrap();
    let path = world.find_path(from, to, PERSON);
    assert!(path.contains(&ivec3(4, 32, 0)) && (path[0], path[path.len() - 1]) == (from, to));
    assert!(
        path.windows(2)
            .all(|it| (it[0] - it[1]).abs().max_element() == 1)
    );

    fill(&mut world, [0, 32, -1], [0, 39, -1], STONE);
    assert_eq!(
        world.find_path(
            to,
            ivec3(0, 40, -1),
            Walker {
                max_search: 2000,
                ..PERSON
            }
        ),
        []
    );
    fill(&mut world, [0, 32, 0], [0, 39, 0], LADDER);
    assert!(
        world
            .find_path(from, ivec3(0, 40, -1), PERSON)
            .contains(&ivec3(0, 36, 0))
    );
    fill(&mut world, [5, 31, -1], [6, 31, 1], LAVA);
    assert_eq!(world.find_path(to, from, PERSON), []);
    fill(&mut world, [5, 31, -1], [6, 31, 1], WATER);
    assert!(!world.find_path(to, from, PERSON).is_empty());
}
