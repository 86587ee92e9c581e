use glam::{DVec3, IVec3, ivec3};
use rustc_hash::FxHashMap;
use worldloom_noise::Seed;
use worldloom_voxel::collision::PIECE_SIDE;
use worldloom_voxel::edits::{Cell, EditError, Shape, block_id};
use worldloom_voxel::presets::ids;
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::{AIR, Block, BlockBox, Grid, MAX_BLOCK};

use crate::{endless, point, preset, roll};

#[test]
fn edits_act_like_a_plain_map_and_outlive_the_generated_world() {
    let (mut world, mut expected) = (endless(preset("basic")), FxHashMap::default());
    for seed in (0..90).map(Seed::new) {
        let block = [AIR, ids::BRICK, MAX_BLOCK][roll(seed.with(3), 3) as usize];
        let at = point(seed, 40);
        let area = BlockBox::spanning(at, at + point(seed.with(4), 24));
        let (centre, radius) = (at.as_dvec3() + 0.3, 15.0 * f64::from(seed.unit()));
        let near = BlockBox::spanning(at, at).grown(17).positions();
        let ball = near.filter(|at| (at.as_dvec3() + 0.5).distance(centre) <= radius);
        let (result, covered): (_, Vec<_>) = match roll(seed.with(5), 3) {
            0 => (world.set_block(at, block), vec![at]),
            1 => (world.fill_box(area, block), area.positions().collect()),
            _ => (world.fill_sphere(centre, radius, block), ball.collect()),
        };
        for at in covered {
            assert!(expected.insert(at, block) == Some(block) || result.unwrap().contains(at));
        }
    }
    world.generated = endless(WorldSettings {
        chunk_size: 8,
        ..preset("flat")
    })
    .generated;
    let area = BlockBox::new(IVec3::splat(-66), IVec3::splat(67));
    let model = |at| {
        expected
            .get(&at)
            .copied()
            .unwrap_or_else(|| world.generated.block(at))
    };
    let expected = Grid::from_fn(area, model);
    assert!(world.blocks(area) == expected);
    assert!(Grid::from_fn(area, |at| world.block(at)) == expected);
}

#[test]
fn an_edit_names_every_chunk_and_piece_that_it_changes() {
    let mut world = endless(WorldSettings {
        chunk_size: 16,
        ..preset("flat")
    });
    let keys = || BlockBox::new(ivec3(-2, 0, -2), ivec3(2, 4, 2)).positions();
    for (at, block) in [
        (ivec3(-1, 32, 0), ids::BRICK),
        (ivec3(0, 15, -16), AIR),
        (ivec3(5, 31, 5), AIR),
    ] {
        let before = world.clone();
        let changed = world.set_block(at, block).unwrap();
        for key in keys() {
            let (old, new) = (before.build_chunk(key), world.build_chunk(key));
            let is_named = changed.cubes_showing(16).contains(key);
            assert!(is_named || old.meshes == new.meshes);
            assert!(
                old.generated
                    .is_none_or(|packed| world.remesh(&packed) == new.meshes)
            );
            let is_named = changed.cubes_showing(PIECE_SIDE).contains(key);
            assert!(is_named || before.solids(key) == world.solids(key));
        }
    }
    let inside = world.set_block(ivec3(7, 7, 7), AIR).unwrap();
    assert_eq!(inside.cubes_showing(16).volume(), 1);
    assert_eq!(
        world.build_chunk(IVec3::ZERO).meshes[0].triangle_count(),
        12
    );
    assert!(world.set_block(ivec3(7, 7, 7), AIR).unwrap().is_empty());
}

#[test]
fn edits_far_above_and_below_are_streamed() {
    let mut world = endless(preset("flat"));
    world.set_block(ivec3(3, 5000, 3), ids::BRICK).unwrap();
    world.set_block(ivec3(3, -3200, 3), AIR).unwrap();
    let outliers: Vec<_> = world.outliers(32).collect();
    for key in [ivec3(0, 156, 0), ivec3(0, -100, 0), ivec3(0, -101, 0)] {
        assert!(outliers.contains(&key) && world.build_chunk(key).meshes[0].triangle_count() > 0);
    }
}

#[test]
fn snapshots_stay_as_they_were_and_can_be_restored() {
    let mut world = endless(preset("flat"));
    let (kept, changed, new) = (ivec3(99, 0, 0), ivec3(-1, 0, 0), ivec3(0, 64, 0));
    world.set_block(kept, 7).unwrap();
    world.set_block(changed, 7).unwrap();
    let saved = world.edits.clone();
    world.set_block(changed, 8).unwrap();
    world.set_block(new, 8).unwrap();
    assert_eq!([changed, new].map(|at| saved.get(at)), [Some(7), None]);
    let mut undo = |key: IVec3| {
        let earlier = saved
            .cells()
            .find(|(other, _)| *other == key)
            .map(|(_, cell)| cell);
        let later = world.edits.put(key, earlier.cloned());
        Cell::difference(key, later.as_deref(), earlier.map(AsRef::as_ref))
    };
    assert_eq!(undo(ivec3(3, 0, 0)), None);
    assert_eq!(undo(ivec3(-1, 0, 0)), Some(BlockBox::cube(changed, 8)));
    assert_eq!(
        undo(ivec3(0, 2, 0)),
        Some(BlockBox::cube(ivec3(0, 8, 0), 8))
    );
    assert_eq!([kept, changed, new].map(|at| world.block(at)), [7, 7, AIR]);
    assert_eq!(world.edits.cells().count(), 2);
}

#[test]
fn players_edits_lie_over_the_designers() {
    let mut world = endless(preset("flat"));
    world
        .fill_box(BlockBox::cube(IVec3::ZERO, 2), ids::BRICK)
        .unwrap();
    world.designed = std::mem::take(&mut world.edits);
    world.set_block(IVec3::ZERO, AIR).unwrap();
    let column = BlockBox::spanning(IVec3::ZERO, IVec3::Y);
    assert_eq!(world.blocks(column).blocks(), [AIR, ids::BRICK]);
    assert_eq!(world.designed.get(IVec3::ZERO), Some(ids::BRICK));
}

#[test]
fn paint_replaces_all_but_air() {
    let mut world = endless(preset("flat"));
    let (centre, radius) = (DVec3::new(0.0, 30.0, 0.0), 20.0);
    world.set_block(ivec3(1, 29, 1), AIR).unwrap();
    world.set_block(ivec3(1, 45, 1), ids::BRICK).unwrap();
    let before = world.clone();
    let area = world
        .paint(Shape::Sphere { centre, radius }, 77)
        .unwrap()
        .grown(2);
    let expected = |at: IVec3| match before.block(at) {
        block if block == AIR || (at.as_dvec3() + 0.5).distance(centre) > radius => block,
        _ => 77,
    };
    assert!(world.blocks(area) == Grid::from_fn(area, expected));
    assert!(
        world
            .paint(Shape::block(ivec3(0, 99, 0)), 77)
            .unwrap()
            .is_empty()
    );
}

#[test]
fn bad_edits_are_refused_and_change_nothing() {
    let mut world = endless(preset("flat"));
    let everything = BlockBox::spanning(IVec3::MAX, IVec3::MIN);
    let sheet = BlockBox::spanning(IVec3::ZERO, ivec3(5000, 0, 5000));
    assert!(matches!(
        world.fill_box(everything, 1),
        Err(EditError::TooLarge(_))
    ));
    assert!(matches!(
        world.fill_box(sheet, 1),
        Err(EditError::TooLarge(_))
    ));
    assert!(matches!(
        world.fill_sphere(DVec3::ZERO, f64::INFINITY, 1),
        Err(EditError::TooLarge(_))
    ));
    for (centre, radius) in [
        (DVec3::NAN, 1.0),
        (DVec3::ZERO, -1.0),
        (DVec3::ZERO, f64::NAN),
    ] {
        assert_eq!(
            world.fill_sphere(centre, radius, 1),
            Err(EditError::BadSphere)
        );
    }
    assert!(
        world
            .fill_sphere(DVec3::splat(1e300), 5.0, 1)
            .unwrap()
            .is_empty()
    );
    assert_eq!(world.set_block(IVec3::MAX, 1), Err(EditError::Outside));
    assert!(world.set_block(IVec3::ZERO, Block::MAX).is_err() && block_id(-1).is_err());
    assert_eq!(world.edits.cells().count(), 0);
}
