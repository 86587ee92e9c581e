//! Every dungeon can be finished, and is what its plan says.

use std::collections::BTreeSet;

use glam::{IVec2, Vec3};
use worldloom_building::Building;
use worldloom_dungeon::settings::{DungeonSettings, Kind};
use worldloom_dungeon::{Dungeon, presets::PRESETS};
use worldloom_floorplan::{LinkKind, OpeningKind, Plan, RoomKind, Space, polygon};
use worldloom_noise::Seed;

fn case(number: i64) -> DungeonSettings {
    let pick =
        |purpose, count: u32| (Seed::new(number).derive(purpose).bits() % u64::from(count)) as u32;
    let min_room_size = 5.0 + pick("least", 6) as f32;
    DungeonSettings {
        seed: number,
        kind: [Kind::Rooms, Kind::Caves][pick("kind", 2) as usize],
        room_count: 2 + pick("rooms", if number % 8 == 0 { 120 } else { 30 }),
        level_count: 1 + pick("levels", 4),
        lock_count: pick("locks", 6),
        loops: pick("loops", 5) as f32 / 4.0,
        has_entrance: pick("entrance", 2) == 0,
        min_room_size,
        max_room_size: min_room_size + 2.0 + pick("most", 10) as f32,
        corridor_width: 2.0 + 0.5 * pick("corridors", 5) as f32,
        storey_height: 3.0 + pick("height", 4) as f32,
        ..DungeonSettings::default()
    }
}

fn cases() -> impl Iterator<Item = (i64, Building)> {
    let count = std::env::var("WORLDLOOM_PLANS").map_or(300, |it| it.parse().unwrap());
    (0..count).map(|number| (number, Dungeon::build(case(number)).unwrap()))
}

/// The rooms that a player gets to, who takes each key but `missed`.
fn explored(building: &Building, missed: Option<u32>) -> BTreeSet<usize> {
    let (dungeon, plan) = (Dungeon::of(building), building.plan());
    let (mut rooms, mut count) = (BTreeSet::from([dungeon.start]), 0);
    while std::mem::replace(&mut count, rooms.len()) < rooms.len() {
        let keys = Vec::from_iter(
            rooms
                .iter()
                .filter_map(|it| dungeon.keys.get(it))
                .filter(|it| Some(**it) != missed),
        );
        for (index, link) in plan.links.iter().enumerate().filter(|it| it.1.from >= 0) {
            let ends = [link.from, link.to].map(|it| it as usize);
            if ends.iter().any(|it| rooms.contains(it))
                && dungeon
                    .locks
                    .get(&index)
                    .is_none_or(|it| keys.contains(&it))
            {
                rooms.extend(ends);
            }
        }
    }
    rooms
}

#[test]
fn every_room_can_be_reached_and_every_key_is_needed() {
    for (number, building) in cases() {
        let (dungeon, plan) = (Dungeon::of(&building), building.plan());
        assert_eq!(
            explored(&building, None).len(),
            plan.rooms.len(),
            "{number}"
        );
        assert!(
            dungeon.start != dungeon.goal && dungeon.keys.len() == dungeon.locks.len(),
            "{number}"
        );
        for key in dungeon.keys.values() {
            assert!(
                !explored(&building, Some(*key)).contains(&dungeon.goal),
                "{number}: key {key}"
            );
        }
        let rooms = plan
            .rooms
            .iter()
            .filter(|it| matches!(it.kind, RoomKind::Dwelling(_)))
            .count();
        let asked = &dungeon.settings;
        assert_eq!(rooms as u32, asked.room_count, "{number}");
        let is_as_asked = (plan.storeys.len() as u32, dungeon.locks.len() as u32)
            == (asked.level_count, asked.lock_count);
        assert_eq!(is_as_asked, plan.warnings.is_empty(), "{number}");
        assert_eq!(
            plan.rooms[dungeon.goal].floor, plan.storeys[0].floor,
            "{number}"
        );
    }
}

fn has_way(plan: &Plan, [from, to]: [i32; 2]) -> Option<OpeningKind> {
    let sides = [from, to].map(|it| usize::try_from(it).map_or(Space::Street, Space::Room));
    let walls = plan.walls_on(plan.rooms[to as usize].floor).iter();
    walls
        .filter(|wall| sides.iter().all(|it| wall.sides.contains(it)))
        .find_map(|it| Some(it.openings.first()?.kind))
}

#[test]
fn the_walls_have_the_ways_of_the_graph_and_no_others_and_no_rooms_overlap() {
    for (number, building) in cases() {
        let (dungeon, plan) = (Dungeon::of(&building), building.plan());
        let level = Vec::from_iter(
            plan.links
                .iter()
                .enumerate()
                .filter(|it| it.1.kind != LinkKind::Stairs),
        );
        for (index, link) in &level {
            let kind =
                has_way(plan, [link.from, link.to]).unwrap_or_else(|| panic!("{number}: {link:?}"));
            assert_eq!(
                kind == OpeningKind::FlatDoor,
                dungeon.locks.contains_key(index),
                "{number}"
            );
        }
        assert_eq!(
            plan.walls.iter().map(|it| it.openings.len()).sum::<usize>(),
            level.len(),
            "{number}"
        );
        assert_eq!(
            building.doors().iter().filter(|it| it.is_locked).count(),
            dungeon.locks.len()
        );
        for storey in &plan.storeys {
            let rooms = plan.rooms_on(storey.floor);
            let rings = Vec::from_iter(rooms.iter().flat_map(|it| it.rings()).cloned());
            assert_eq!(
                polygon::area(&polygon::union(&rings).concat()),
                polygon::area(&rings),
                "{number}"
            );
            assert!(rooms.iter().all(|it| plan.holds(it, it.center)), "{number}");
        }
    }
}

#[test]
fn loops_are_as_many_as_asked() {
    let cycles = |loops| {
        let building = Dungeon::build(DungeonSettings {
            room_count: 80,
            loops,
            ..DungeonSettings::default()
        })
        .unwrap();
        building.plan().links.len() + 1 - building.plan().rooms.len()
    };
    let [none, some, many] = [0.0, 0.35, 1.0].map(cycles);
    assert!(
        none == 0 && some >= 5 && many > some + 10,
        "{none}, {some}, {many}"
    );
}

#[test]
fn no_ray_leaves_a_room() {
    for name in ["keep", "grotto"] {
        let building = Dungeon::build(DungeonSettings {
            room_count: 6,
            furnished: false,
            ..PRESETS.find(name).unwrap()
        })
        .unwrap();
        let (plan, mut triangles) = (building.plan(), Vec::new());
        for storey in building.storeys() {
            for (_, mesh) in building.interior(storey).surfaces {
                let corner = |it: u32| {
                    Vec3::from(mesh.positions[it as usize]) + Vec3::Y * plan.elevation(storey.floor)
                };
                triangles.extend(
                    mesh.indices
                        .as_chunks::<3>()
                        .0
                        .iter()
                        .map(|it| it.map(corner)),
                );
            }
        }
        for (room, ray) in plan
            .rooms
            .iter()
            .flat_map(|room| (0..250).map(move |ray| (room, ray)))
        {
            let eye = Vec3::new(
                room.center.x,
                plan.elevation(room.floor) + 1.6,
                room.center.y,
            );
            let way =
                Vec3::from([0, 1, 2].map(|axis| Seed::new(ray).at(room.id as i64, axis).signed()))
                    * Vec3::new(1.0, 0.4, 1.0);
            let faces_it = |corners: &[Vec3; 3]| {
                let [a, b, c] = corners.map(|it| it - eye);
                [a.cross(b), b.cross(c), c.cross(a)]
                    .iter()
                    .all(|it| it.dot(way) >= -1e-5)
                    && a.cross(b).dot(c) > 0.0
            };
            assert!(
                triangles.iter().any(faces_it),
                "{name}: from the {} at {eye} along {way}",
                room.name
            );
        }
    }
}

#[test]
fn presets_match_their_golden_hashes() {
    let hash = |name| {
        let building = Dungeon::build(DungeonSettings {
            seed: 42,
            ..PRESETS.find(name).unwrap()
        })
        .unwrap();
        let rooms = building.plan().rooms.iter();
        let corners = |hash: Seed, it: &IVec2| hash.at(it.x.into(), it.y.into());
        rooms
            .fold(Seed::new(0), |hash, room| {
                room.polygon.iter().fold(hash.derive(&room.name), corners)
            })
            .bits()
    };
    assert_eq!(
        Vec::from_iter(PRESETS.names().map(hash)),
        [
            10244748864269297284,
            6813750942271479122,
            13647207497344305177
        ]
    );
}
