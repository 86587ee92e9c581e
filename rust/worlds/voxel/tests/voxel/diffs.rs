use glam::{DVec3, IVec3, ivec3};
use worldloom_edits::{Bounds, Cell as _, Detail, laws};
use worldloom_noise::Seed;
use worldloom_voxel::edits::Cell;
use worldloom_voxel::{BlockBox, EditedWorld};

use crate::{endless, point, preset, roll};

fn cell(world: &EditedWorld, key: IVec3) -> Option<Cell> {
    let mut cells = world.edits.cells();
    cells.find_map(|(other, cell)| (other == key).then(|| Cell::clone(cell)))
}

#[test]
fn any_edit_reaches_a_peer_and_can_be_taken_back() {
    let mut world = endless(preset("flat"));
    for turn in 0..150 {
        let (seed, before) = (Seed::new(turn), world.clone());
        let (at, block) = (point(seed, 12), roll(seed.with(5), 400) as u16);
        match roll(seed.with(6), 3) {
            0 => world.set_block(at, block),
            1 => world.fill_sphere(at.as_dvec3(), roll(seed.with(7), 20).into(), block),
            _ => world.fill_box(BlockBox::spanning(at, point(seed.with(8), 30)), block),
        }
        .unwrap();
        for key in [IVec3::ZERO, IVec3::NEG_ONE] {
            let [old, new] = [&before, &world].map(|it| cell(it, key));
            laws::check(key.into(), old.as_ref(), new.as_ref());
            laws::check(key.into(), new.as_ref(), old.as_ref());
            laws::check(key.into(), new.as_ref(), None);
        }
    }
}

#[test]
fn two_edits_of_one_brick_both_last() {
    let [mine, theirs] = [(IVec3::X, 5), (IVec3::Y, 6)].map(|(at, block)| {
        let mut world = endless(preset("flat"));
        world.set_block(at, block).unwrap();
        cell(&world, IVec3::ZERO)
    });
    let diff = Cell::diff(None, mine.as_ref());
    assert_eq!(diff, [16, 6]);
    let mut world = endless(preset("flat"));
    let both = Cell::patch([0; 3], theirs.as_ref(), &diff).unwrap();
    world.edits.put(IVec3::ZERO, both.map(Into::into));
    assert_eq!([IVec3::X, IVec3::Y].map(|at| world.block(at)), [5, 6]);
}

#[test]
fn a_description_names_each_block_and_where_it_is() {
    let (mut world, at) = (endless(preset("flat")), ivec3(-21, 43, 14));
    world.set_block(at, 7).unwrap();
    let key = ivec3(-1, 1, 0);
    let edited = cell(&world, key);
    for (old, new, block) in [(&None, &edited, 7), (&edited, &None, -1)] {
        let told = &Cell::describe(key.into(), old.as_ref(), new.as_ref(), 0.5)[0];
        let bounds = Bounds::new([-10.5, 21.5, 7.0], [-10.0, 22.0, 7.5]);
        assert_eq!((told.kind, told.bounds), ("blocks", bounds));
        assert_eq!(told.details[0].1, Detail::Positions(vec![at.into()]));
        assert_eq!(told.details[1].1, Detail::Integers(vec![block]));
    }
}

#[test]
fn a_fill_arrives_as_small_as_it_left_and_a_run_past_the_end_is_refused() {
    let mut world = endless(preset("flat"));
    world.fill_sphere(DVec3::ZERO, 70.0, 3).unwrap();
    let diff = Cell::diff(None, cell(&world, IVec3::ZERO).as_ref());
    let arrived = Cell::patch([0; 3], None, &diff).unwrap().unwrap();
    assert!(diff.len() < 8 && arrived.weight() < 4096);
    assert!(Cell::patch([0; 3], None, &[diff.clone(), vec![0, 1]].concat()).is_err());
    assert!(Cell::patch([i32::MAX, 0, 0], None, &diff).is_err());
}
