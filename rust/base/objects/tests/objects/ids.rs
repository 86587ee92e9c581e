//! An id tells its cell, and is never a plant's.

use std::collections::BTreeSet;

use glam::{DVec2, dvec2};
use worldloom_core::WORLD_LIMIT;
use worldloom_noise::Seed;
use worldloom_objects::{KindKey, ObjectId, cell_at};

#[test]
fn an_id_tells_its_cell_at_every_distance() {
    for n in 0..20_000 {
        let seed = Seed::new(n);
        let part = |axis| f64::from(seed.with(axis).signed()) * 2f64.powi(n as i32 % 29);
        let point = dvec2(part(0), part(1));
        let id = ObjectId::new(point, seed);
        assert_eq!(
            (id.home(), id.is_plant()),
            (cell_at(point), false),
            "{point}"
        );
    }
}

#[test]
fn the_released_ids_of_plants_tell_theirs() {
    for x in [-WORLD_LIMIT, -64.01, -0.01, 0.0, 63.99, 64.0, WORLD_LIMIT] {
        for z in [-WORLD_LIMIT, -1.0, 700.0, WORLD_LIMIT] {
            let [high, low] = [x, z].map(|part| (part * 16.0).floor() as i32);
            let id = ObjectId(i64::from(high) << 32 | i64::from(low as u32));
            assert_eq!((id.home(), id.is_plant()), (cell_at(dvec2(x, z)), true));
        }
    }
}

#[test]
fn a_crowded_cell_500_km_out_has_no_two_alike() {
    let ids = (0..2000).map(|n| ObjectId::new(DVec2::splat(5e5), Seed::new(n)));
    assert_eq!(BTreeSet::from_iter(ids).len(), 2000);
}

/// Saves hold these numbers.
#[test]
fn ids_and_keys_never_change() {
    let key = KindKey::new("spawn", "chest", 0);
    let id = ObjectId::new(dvec2(-100.0, 70_000.0), key.seed(7));
    assert_eq!((key.0, id.0), (10567047959756077050, 7782154483172894579));
}
