//! The rules of furniture, checked on whole buildings by other means than those that place it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use worldloom_building::settings::{BuildingSettings, RoomSpawnRule};
use worldloom_building::{Building, BuildingObjects, Member, Piece, presets::PRESETS};
use worldloom_core::{Area, Cancel};
use worldloom_floorplan::{OpeningKind, Room, Space, Wall};
use worldloom_furniture::Bounds;
use worldloom_noise::Seed;
use worldloom_objects::Source;

/// From a wall's middle line to its face.
const WALL: f32 = 0.07;

/// Houses and blocks of many sizes. `WORLDLOOM_PLANS` sets how many.
fn furnished() -> impl Iterator<Item = Building> {
    let count = std::env::var("WORLDLOOM_PLANS").map_or(60, |it| it.parse().unwrap());
    (0..count).filter_map(|seed| {
        let between =
            |n, low: f32, high: f32| (low + (high - low) * Seed::new(seed).with(n).unit()).round();
        let presets = [
            "cottage",
            "panel_block",
            "cottage",
            "tower",
            "shops",
            "offices",
            "inn",
            "warehouse",
        ];
        let preset = presets[seed as usize % presets.len()];
        let mut settings = BuildingSettings {
            seed,
            furnished: true,
            ..PRESETS.find(preset).unwrap()
        };
        let plan = &mut settings.plan;
        (plan.width, plan.depth) = match plan.single_dwelling {
            true => (between(0, 8.0, 16.0), between(1, 7.0, 11.0)),
            false => (between(0, 16.0, 24.0), between(1, 11.0, 16.0)),
        };
        (plan.floor_count, plan.entrance_count) = (2, 1);
        Building::new(settings).ok()
    })
}

fn walls_of<'a>(building: &'a Building, room: &'a Room) -> impl Iterator<Item = (&'a Wall, usize)> {
    let side = |wall: &Wall| wall.sides.iter().position(|it| *it == Space::Room(room.id));
    building
        .plan()
        .walls
        .iter()
        .filter_map(move |wall| Some((wall, side(wall)?)))
}

fn name_of<'a>(building: &'a Building, piece: &Piece) -> &'a str {
    &building.furniture_rules()[piece.rule].name
}

fn wall_bounds(building: &Building, wall: &Wall) -> Bounds {
    let [from, to] = [wall.from, wall.to].map(|it| building.plan().frame.metres(it));
    Bounds::over(from, to, [0.0, 99.0]).grown(WALL)
}

#[test]
fn nothing_overlaps_or_blocks_a_swing_or_hides_a_window() {
    for building in furnished() {
        let (plan, seed) = (building.plan(), building.settings().seed);
        for room in &plan.rooms {
            let (pieces, floor) = (
                building.furniture(room),
                Vec3::Y * plan.elevation(room.floor),
            );
            for (index, piece) in pieces.iter().enumerate() {
                let (bounds, what) = (
                    piece.bounds(),
                    format!(
                        "seed {seed}, room {}: {}",
                        room.id,
                        name_of(&building, piece)
                    ),
                );
                assert_eq!(
                    building.room_at(bounds.min.midpoint(bounds.max) + floor),
                    Some(room),
                    "{what}"
                );
                assert!(bounds.max.y <= building.room_height(), "{what}");
                assert!(
                    !pieces[..index]
                        .iter()
                        .any(|it| it.bounds().overlaps(bounds)),
                    "{what}"
                );
                for (wall, side) in walls_of(&building, room) {
                    assert!(!wall_bounds(&building, wall).overlaps(bounds), "{what}");
                    for window in wall
                        .openings
                        .iter()
                        .filter(|it| it.kind == OpeningKind::Window)
                    {
                        let at = |share: f32| {
                            wall.point(&plan.frame, window.start + window.width * share)
                        };
                        let sill = building.style().sill_height;
                        let view = Bounds::over(
                            at(0.25),
                            at(0.75) + wall.normal(side) * 0.6,
                            [sill + 0.35, 99.0],
                        );
                        assert!(
                            room.floor < 0 || !view.overlaps(bounds),
                            "{what} hides a window"
                        );
                    }
                }
                for door in building
                    .doors()
                    .iter()
                    .filter(|it| it.rooms.contains(&Some(room.id)))
                {
                    for (openness, along) in (0..=12).flat_map(|turn| {
                        (0..=6).map(move |it| (turn as f32 / 12.0, 0.15 * it as f32))
                    }) {
                        let point = door.placement(openness).transform_point3(Vec3::X * along);
                        assert!(
                            bounds.distance(point.xz()) > 0.02,
                            "{what} is in a door's swing"
                        );
                    }
                }
            }
        }
    }
}

/// The places on a lattice that a disc 0.6 m wide, less the lattice's error, can reach from `start`.
fn flood(obstacles: &[Bounds], start: Vec2) -> Vec<Vec2> {
    const STEP: f32 = 0.06;
    let (mut seen, mut waiting, mut reached) = (BTreeSet::new(), vec![IVec2::ZERO], Vec::new());
    while let Some(cell) = waiting.pop() {
        let point = start + cell.as_vec2() * STEP;
        if seen.insert(cell.to_array())
            && obstacles
                .iter()
                .all(|it| it.distance(point) > 0.299 - STEP / 2.0)
        {
            reached.push(point);
            waiting.extend([IVec2::X, IVec2::Y, -IVec2::X, -IVec2::Y].map(|step| cell + step));
        }
    }
    reached
}

#[test]
fn a_path_leads_from_the_centre_to_every_door_and_solid_piece() {
    for building in furnished() {
        let (plan, seed) = (building.plan(), building.settings().seed);
        for room in plan
            .rooms
            .iter()
            .filter(|it| !building.furniture(it).is_empty())
        {
            let solid = building
                .furniture(room)
                .iter()
                .filter(|it| building.furniture_rules()[it.rule].solid);
            let walls = walls_of(&building, room).map(|(wall, _)| wall_bounds(&building, wall));
            let obstacles = Vec::from_iter(walls.chain(solid.clone().map(Piece::bounds)));
            let reached = flood(&obstacles, building.center(room));
            for piece in solid.filter(|it| it.elevation < 0.1) {
                let is_near = |it: &Vec2| piece.bounds().distance(*it) < 0.8;
                assert!(
                    reached.iter().any(is_near),
                    "seed {seed}, room {}: {}",
                    room.id,
                    name_of(&building, piece)
                );
            }
            for (wall, side) in walls_of(&building, room) {
                for way in wall
                    .openings
                    .iter()
                    .filter(|it| !it.kind.is_glazed() || it.swing.is_some())
                {
                    let inside = wall.point(&plan.frame, way.start + way.width / 2.0)
                        + wall.normal(side) * 0.4;
                    assert!(
                        reached.iter().any(|it| it.distance(inside) < 0.1),
                        "seed {seed}, room {}",
                        room.id
                    );
                }
            }
        }
    }
}

#[test]
fn nearly_every_room_has_what_it_is_named_for() {
    let needs: [(&str, &[&str]); 13] = [
        ("bedroom", &["bed"]),
        ("bedroom", &["wardrobe", "drawers"]),
        ("living_room", &["sofa"]),
        ("kitchen", &["sink"]),
        ("kitchen", &["stove"]),
        ("kitchen", &["fridge"]),
        ("bathroom", &["bath", "shower"]),
        ("bathroom", &["basin"]),
        ("toilet", &["toilet"]),
        ("shop", &["shop_counter"]),
        ("office", &["desk"]),
        ("taproom", &["table"]),
        ("warehouse", &["rack", "crate"]),
    ];
    let mut counts = BTreeMap::<_, [f32; 2]>::new();
    for building in furnished() {
        for room in &building.plan().rooms {
            for need in needs.iter().filter(|it| *it.0 == *room.name) {
                let has = building
                    .furniture(room)
                    .iter()
                    .any(|it| need.1.contains(&name_of(&building, it)));
                counts.entry(need).or_default()[usize::from(has)] += 1.0;
            }
        }
    }
    let shares = BTreeMap::from_iter(
        counts
            .into_iter()
            .map(|(need, [no, yes])| (need, yes / (no + yes))),
    );
    println!("{shares:?}");
    assert!(
        shares.len() == needs.len() && shares.values().all(|share| *share > 0.9),
        "{shares:?}"
    );
}

#[test]
fn furniture_changes_no_plan_and_is_the_same_whichever_floor_asks_first() {
    let settings = PRESETS.find("furnished_block").unwrap();
    let bare = Building::new(BuildingSettings {
        furnished: false,
        ..settings.clone()
    })
    .unwrap();
    let [upwards, downwards] = [0, 1].map(|_| Building::new(settings.clone()).unwrap());
    assert_eq!(bare.plan(), upwards.plan());
    let rooms = &bare.plan().rooms;
    let mut found = Vec::from_iter(rooms.iter().rev().map(|room| downwards.furniture(room)));
    found.reverse();
    assert_eq!(
        Vec::from_iter(rooms.iter().map(|room| upwards.furniture(room))),
        found
    );
    let count = |building: &Building| {
        let blocks = building.interior_collision(&building.storeys()[2]);
        blocks
            .iter()
            .filter(|it| it.member == Member::Furniture)
            .count()
    };
    assert!(count(&bare) == 0 && count(&upwards) > 20);
}

#[test]
fn a_seed_gives_this_furniture_for_ever() {
    let building = Building::new(PRESETS.find("furnished_block").unwrap()).unwrap();
    let pieces = building
        .plan()
        .rooms
        .iter()
        .flat_map(|room| building.furniture(room));
    let hash = pieces.fold(Seed::new(0), |hash, piece| {
        let numbers = piece
            .placement()
            .to_cols_array()
            .map(|it| (it * 1000.0).round() as i64);
        numbers
            .into_iter()
            .fold(hash.derive(name_of(&building, piece)), Seed::with)
    });
    assert_eq!(hash.bits(), 104_440_488_260_595_480);
}

#[test]
fn an_object_takes_the_place_of_each_piece_that_its_rule_names_and_others_keep_clear() {
    let building = Arc::new(Building::new(PRESETS.find("furnished_cottage").unwrap()).unwrap());
    let places = |rule: RoomSpawnRule| {
        let source = BuildingObjects::new(building.clone(), &[rule]);
        let objects = Cancel::never(|cancel| {
            source.objects(Area::sized([-500; 2], [1000; 2]), &|_| true, cancel)
        });
        let inverse = building.placement().inverse();
        Vec::from_iter(
            objects
                .iter()
                .map(|it| inverse.transform_point3(it.pose.position.as_vec3())),
        )
    };
    let pieces_at = |at: Vec3| building.furniture(building.room_at(at).unwrap()).iter();
    let all = building
        .plan()
        .rooms
        .iter()
        .flat_map(|room| building.furniture(room));
    let beds = places(RoomSpawnRule {
        furniture: "bed".into(),
        ..RoomSpawnRule::default()
    });
    assert_eq!(
        beds.len(),
        all.filter(|it| name_of(&building, it) == "bed").count()
    );
    for at in &beds {
        assert!(
            pieces_at(*at)
                .any(|it| name_of(&building, it) == "bed" && it.at.distance(at.xz()) < 1e-3)
        );
    }
    let others = places(RoomSpawnRule {
        count: 4,
        ..RoomSpawnRule::default()
    });
    assert!(!beds.is_empty() && others.len() > 8);
    for at in others {
        let mut standing = pieces_at(at).filter(|it| it.elevation == 0.0 && it.size.y > 0.1);
        assert!(standing.all(|it| it.bounds().distance(at.xz()) > 0.39));
    }
}
