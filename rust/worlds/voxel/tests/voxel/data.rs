use glam::{DVec3, IVec3, ivec3};
use worldloom_edits::{Cell as _, Edits as _, laws};
use worldloom_noise::Seed;
use worldloom_voxel::edits::{Cell, DataCell, EditError, MAX_DATA_BYTES};
use worldloom_voxel::presets::ids::*;
use worldloom_voxel::{AIR, EditedWorld, Voxel};

use crate::{endless, fill, point, roll, yard};

const AT: IVec3 = ivec3(3, 32, -4);

fn with_chest() -> EditedWorld {
    let mut world = endless(yard());
    world.set_block(AT, CHEST).unwrap();
    world.set_data(AT, b"gold").unwrap();
    world
}

fn blob(world: &EditedWorld, kind: &str) -> Option<Vec<u8>> {
    world
        .edits
        .all_cells()
        .into_iter()
        .find(|it| it.0.kind == kind)
        .map(|it| it.1.to_blob().unwrap())
}

#[test]
fn a_blob_is_of_version_2_only_if_it_has_a_state() {
    let mut world = with_chest();
    assert_eq!(blob(&world, "voxels").unwrap()[0], 1);
    world.set_voxel(AT, Voxel::new(65_534, 255)).unwrap();
    let (bytes, key) = (blob(&world, "voxels").unwrap(), ivec3(0, 1, -1));
    assert_eq!(bytes[0], 2);
    let cell = Cell::from_bytes(key, &bytes).unwrap();
    laws::check(key.into(), None, Some(&cell));
    world.edits = Default::default();
    world.edits.put(key, Some(cell.into()));
    assert_eq!(world.voxel(AT), Voxel::new(65_534, 255));
}

#[test]
fn data_stays_through_a_new_state_and_goes_with_its_block() {
    let edits: [fn(&mut EditedWorld); 3] = [
        |world| assert!(world.set_block(AT, STONE).is_ok()),
        |world| fill(world, [0, 30, -9], [9, 40, 9], AIR),
        |world| assert!(world.explode(AT.as_dvec3(), 3.0, &[]).is_ok()),
    ];
    for (edit, is_designed) in edits.into_iter().flat_map(|it| [(it, false), (it, true)]) {
        let mut world = with_chest();
        if is_designed {
            world.designed = std::mem::take(&mut world.edits);
        }
        world.set_voxel(AT, Voxel::new(CHEST, 2)).unwrap();
        assert_eq!(world.data(AT).as_deref(), Some(&b"gold"[..]));
        edit(&mut world);
        world.set_block(AT, CHEST).unwrap();
        assert_eq!(
            (world.data(AT), world.edits.has_data()),
            (None, is_designed)
        );
    }
}

#[test]
fn data_is_refused_for_air_and_past_its_limits() {
    let mut world = with_chest();
    assert_eq!(world.set_data(AT + 1, b"x"), Err(EditError::Air));
    assert_eq!(
        world.set_data(AT, &vec![0; MAX_DATA_BYTES + 1]),
        Err(EditError::TooMuchData(MAX_DATA_BYTES + 1))
    );
    let outcomes =
        (0..70).map(|it| world.set_data(ivec3(it % 10, 5, it / 10), &vec![1; MAX_DATA_BYTES]));
    assert_eq!(outcomes.filter(Result::is_ok).count(), 64);
    assert_eq!(world.data(AT).as_deref(), Some(&b"gold"[..]));
}

#[test]
fn data_travels_whole_and_damage_is_refused() {
    let (mut world, mut old) = (endless(yard()), None);
    for seed in (0..100).map(Seed::new) {
        world
            .set_data(
                point(seed, 2) + 8,
                &vec![seed.bits() as u8; roll(seed.with(9), 3) as usize * 100],
            )
            .unwrap();
        let new = blob(&world, "block_data").map(|bytes| DataCell::decode([0; 3], &bytes).unwrap());
        laws::check([0; 3], old.as_ref(), new.as_ref());
        old = new;
    }
    let bytes = blob(&world, "block_data").unwrap();
    assert!(
        DataCell::decode([0; 3], &bytes[..bytes.len() - 1])
            .unwrap_err()
            .contains("cut short")
    );
    assert!(
        DataCell::decode([0; 3], &[2])
            .unwrap_err()
            .contains("update the addon")
    );
    assert!(
        DataCell::decode([0; 3], &[1, 5, 1, 5, 1]).is_err()
            && DataCell::decode([i32::MAX; 3], &bytes).is_err()
    );
}

#[test]
fn an_explosion_reports_what_it_removed_and_spares_the_rest() {
    let (mut world, centre) = (with_chest(), AT.as_dvec3() + 0.5);
    let before = world.clone();
    let (area, removed) = world.explode(centre, 6.0, &[STONE]).unwrap();
    let changed = area
        .grown(2)
        .positions()
        .filter(|at| before.block(*at) != world.block(*at));
    assert!(
        changed
            .map(|at| (at, before.voxel(at)))
            .eq(removed.blocks.iter().copied())
    );
    assert!(removed.blocks.len() > 200 && removed.blocks.iter().all(|it| it.1.block != STONE));
    assert_eq!(
        (world.block(AT - 5 * IVec3::Y), removed.data.len()),
        (STONE, 1)
    );
    assert!(
        world.explode(centre, 65.0, &[]).is_err() && world.explode(DVec3::NAN, 1.0, &[]).is_err()
    );
}
