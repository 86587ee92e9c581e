use std::collections::VecDeque;

use glam::{IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::voxel::DIRECTIONS;
use worldloom_voxel::{AIR, BlockBox, EditedWorld, Opacity, Voxel};

use crate::{endless, fill, point, preset, roll, yard};

const SKY: usize = 3;

/// One block at a time, from a queue. Nothing may stand above `area`.
fn flood(world: &EditedWorld, area: BlockBox, part: usize) -> impl Fn(IVec3) -> u8 + use<> {
    let (grid, palette, size) = (world.blocks(area), world.generated.palette(), area.size());
    let index = move |at: IVec3| (at - area.min).dot(ivec3(size.y, 1, size.x * size.y)) as usize;
    let shut =
        |at| Some(grid.voxel(at)).map_or(0, |it| palette.kind(it.block).shut_sides(it.state));
    let mut levels = vec![0; area.volume() as usize];
    for (x, z) in area.columns() {
        let mut is_sunlit = true;
        for at in area.heights().rev().map(|y| ivec3(x, y, z)) {
            is_sunlit &= matches!(palette.opacity(grid.get(at)), Opacity::Air | Opacity::Glass)
                && shut(at) & 0b1100 == 0;
            levels[index(at)] = *palette
                .kind(grid.get(at))
                .light
                .get(part)
                .unwrap_or(&(15 * u8::from(is_sunlit)));
        }
    }
    let mut queue = VecDeque::from_iter(area.positions().filter(|at| levels[index(*at)] > 0));
    while let Some(at) = queue.pop_front() {
        for (side, next) in DIRECTIONS
            .map(|it| at + it)
            .into_iter()
            .enumerate()
            .filter(|it| area.contains(it.1))
        {
            let is_open = palette.opacity(grid.get(next)) != Opacity::Opaque
                && (shut(at) >> side | shut(next) >> (side ^ 1)) & 1 == 0;
            if is_open && levels[index(next)] + 1 < levels[index(at)] {
                levels[index(next)] = levels[index(at)] - 1;
                queue.push_back(next);
            }
        }
    }
    move |at| levels[index(at)]
}

fn edit_at_random(world: &mut EditedWorld, seed: Seed) -> BlockBox {
    let at = point(seed, 14) + IVec3::Y * 32;
    let lamps = [TORCH, LAMP, LAVA, DOOR, FENCE];
    let bulk = [
        AIR, AIR, AIR, STONE, STONE, WATER, LEAVES, GLASS, SLAB, STAIRS, ROOF,
    ];
    let (block, reach) = match roll(seed.with(5), 5) {
        0 => (lamps[roll(seed.with(6), 5) as usize], IVec3::ZERO),
        _ => (
            bulk[roll(seed.with(6), 11) as usize],
            point(seed.with(7), 5),
        ),
    };
    let voxel = Voxel::new(block, roll(seed.with(8), 8) as u8 * u8::from(block != AIR));
    world
        .write(BlockBox::spanning(at, at + reach), |_| Some(voxel))
        .unwrap()
}

#[test]
fn light_after_random_edits_is_that_of_a_plain_flood() {
    let mut seen = [[false; 16]; 4];
    for seed in (0..4).map(Seed::new) {
        let mut world = endless(yard());
        for round in 0..2 {
            for step in 0..120 {
                edit_at_random(&mut world, seed.at(round, step));
            }
            let corner = point(seed.with(round), 4) + ivec3(-18, 14, -18);
            let area = BlockBox::new(corner, corner + 36);
            let light = world.light(area, true);
            for (part, seen) in seen.iter_mut().enumerate() {
                let expected = flood(&world, area.grown(15), part);
                for at in area.positions().filter(|at| {
                    world.generated.palette().opacity(world.block(*at)) != Opacity::Opaque
                }) {
                    assert_eq!(light.levels(at)[part], expected(at), "part {part} at {at}");
                    seen[usize::from(expected(at))] = true;
                }
            }
            for at in (0..200)
                .map(|it| corner + 18 + point(seed.with(it), 18))
                .filter(|at| world.block(*at) == AIR)
            {
                assert_eq!(world.light_at(at), light.levels(at));
            }
        }
    }
    let counts = seen.map(|levels| levels.iter().filter(|it| **it).count());
    assert!(
        counts.iter().all(|it| *it >= 12),
        "the edits made too few levels: {counts:?}"
    );
}

#[test]
fn an_edit_changes_no_chunk_and_no_collision_that_its_difference_leaves_out() {
    let mut world = endless(WorldSettings {
        chunk_size: 16,
        ..yard()
    });
    fill(&mut world, [3, -20, 3], [4, 31, 4], AIR);
    let keys = Vec::from_iter(BlockBox::new(ivec3(-2, -2, -2), ivec3(2, 4, 2)).positions());
    let build = |world: &EditedWorld| {
        Vec::from_iter(
            keys.iter()
                .map(|key| (world.build_chunk(*key).meshes, world.solids(*key))),
        )
    };
    let (mut built, mut spared) = (build(&world), 0);
    for step in 0..30 {
        let old = world.clone();
        let area = match step {
            // A lid far above the shaft, and then none.
            0 | 1 => world
                .fill_box(
                    BlockBox::spanning(ivec3(3, 60, 3), ivec3(4, 60, 4)),
                    [STONE, AIR][step as usize],
                )
                .unwrap(),
            _ => edit_at_random(&mut world, Seed::new(step)),
        };
        let (difference, now) = (world.difference(&old, &[area]), build(&world));
        for (key, (before, after)) in keys.iter().zip(built.iter().zip(&now)) {
            let is_in =
                |areas: &[BlockBox]| areas.iter().any(|it| it.cubes_showing(16).contains(*key));
            assert!(
                is_in(&difference.looks) || before.0 == after.0,
                "step {step}, chunk {key}"
            );
            assert!(
                is_in(&difference.solids) || before.1 == after.1,
                "step {step}, piece {key}"
            );
            spared += usize::from(!is_in(&difference.looks));
        }
        assert!(
            step > 1
                || keys
                    .iter()
                    .zip(built.iter().zip(&now))
                    .any(|(key, it)| key.y < 0 && it.0.0 != it.1.0)
        );
        built = now;
    }
    assert!(spared > 30 * keys.len() / 2, "it names nearly everything");
}

#[test]
fn chunks_come_out_the_same_in_any_order() {
    let keys = Vec::from_iter(BlockBox::new(ivec3(0, 0, 0), ivec3(3, 4, 2)).positions());
    let [first, second] = [(); 2].map(|()| endless(preset("overworld")));
    let backwards = Vec::from_iter(keys.iter().rev().map(|key| second.build_chunk(*key)));
    assert!(
        keys.iter()
            .map(|key| first.build_chunk(*key))
            .eq(backwards.into_iter().rev())
    );
}

#[test]
fn a_roof_shades_the_ground_from_any_height() {
    let mut world = endless(yard());
    fill(&mut world, [-20, 100_000, -20], [20, 100_000, 20], STONE);
    assert_eq!(
        [0, 10, 20, 21].map(|x| world.light_at(ivec3(x, 32, 0))[SKY]),
        [0, 4, 14, 15]
    );
    fill(&mut world, [0, 100_000, 0], [0, 100_000, 0], GLASS);
    assert_eq!(
        [0, 3].map(|x| world.light_at(ivec3(x, 32, 0))[SKY]),
        [15, 12]
    );
}

#[test]
fn it_is_dark_under_the_middle_of_an_island_and_light_beside_it() {
    let world = endless(preset("floating_islands"));
    let area = BlockBox::new(ivec3(0, -10, 0), ivec3(120, 260, 120));
    let (expected, mut seen) = (flood(&world, area, SKY), [false; 16]);
    for at in area.grown(-15).between(-5..-4).positions().step_by(7) {
        assert_eq!(world.light_at(at)[SKY], expected(at), "at {at}");
        seen[usize::from(expected(at))] = true;
    }
    assert!(seen[0] && seen[15]);
}

#[test]
fn a_house_with_a_roof_of_slabs_is_dark_until_a_torch_lights_it() {
    let mut world = endless(yard());
    fill(&mut world, [0, 32, 0], [8, 34, 8], PLANKS);
    fill(&mut world, [1, 32, 1], [7, 34, 7], AIR);
    fill(&mut world, [0, 35, 0], [8, 35, 8], SLAB);
    assert_eq!(world.light_at(ivec3(4, 34, 4)), [0; 4]);
    world.set_block(ivec3(4, 32, 4), TORCH).unwrap();
    assert_eq!(world.light_at(ivec3(4, 34, 4)), [12, 10, 8, 0]);
    assert_eq!(world.light_at(ivec3(4, 36, 4)), [0, 0, 0, 15]);
}

#[test]
fn faces_that_meet_across_a_border_have_the_same_light_at_any_chunk_size() {
    for chunk_size in [4, 7, 32, 50, 64] {
        let mut world = endless(WorldSettings {
            chunk_size,
            ..yard()
        });
        world.set_block(ivec3(1, 32, 2), TORCH).unwrap();
        let mut lights = std::collections::HashMap::new();
        for key in BlockBox::new(ivec3(-6, 31, -6), ivec3(6, 32, 6))
            .cubes(chunk_size as i32)
            .positions()
        {
            let mesh = &world.build_chunk(key).meshes[0];
            for (position, color) in mesh
                .positions
                .iter()
                .zip(&mesh.colors)
                .zip(&mesh.uvs)
                .filter(|it| it.1[1] < 256.0)
                .map(|it| it.0)
            {
                let at = glam::Vec3::from(*position).as_ivec3() + key * chunk_size as i32;
                assert_eq!(
                    *lights.entry(at).or_insert(*color),
                    *color,
                    "at {at} with chunks of {chunk_size}"
                );
            }
        }
        let red = |x| lights[&ivec3(x, 32, 2)][0];
        assert!(red(1) > red(0) && red(0) > red(-1) && red(-1) > red(-5) && red(-5) > 0.0);
    }
}
