//! Floors that a designer asks for: their uses, their rooms, their numbers and their ways through.

use worldloom_floorplan::settings::{Division, Joined, Tally, Zone};
use worldloom_floorplan::*;
use worldloom_noise::Seed;

use crate::soundness::{self, reached_from};
use crate::{polygon as points, rectangle, sound};

fn floors(floor: i64, count: u32, layout: Division) -> FloorSettings {
    FloorSettings {
        floor,
        count,
        layout,
        ..FloorSettings::default()
    }
}

fn l_shape() -> PlanSettings {
    let footprint = points(&[[0, 0], [64, 0], [64, 44], [50, 44], [50, 14], [0, 14]]);
    PlanSettings {
        footprint,
        floor_count: 3,
        ..PlanSettings::default()
    }
}

fn boss(side: f32, counted_per: Tally) -> RoomType {
    let size = [
        [side, side + 1.0],
        [side, side + 1.0],
        [side * side, side * side + 20.0],
    ];
    RoomType {
        required: true,
        counted_per,
        ..RoomType::sized("boss", Zone::Private, 9, size)
    }
}

fn named<'a>(plan: &'a Plan, name: &'a str) -> impl Iterator<Item = &'a Room> {
    plan.rooms.iter().filter(move |it| &*it.name == name)
}

#[test]
fn linked_sections_are_joined_indoors_on_every_floor() {
    for layout in [Division::Flats, Division::Corridors] {
        let mut settings = PlanSettings {
            entrance_count: 4,
            floor_plans: vec![floors(0, 3, layout)],
            ..l_shape()
        };
        let on_floor_1 = |plan: &Plan| {
            let reached = reached_from(plan, plan.rooms_on(1)[0].id as i32, |it| {
                it.kind != LinkKind::Stairs
            });
            reached.len() == plan.rooms_on(1).len()
        };
        assert!(!on_floor_1(&sound(&settings, 1)));
        settings.linked_sections = true;
        assert!(on_floor_1(&sound(&settings, 1)), "{layout:?}");
    }
}

#[test]
fn a_room_is_counted_by_floor_or_by_building() {
    for (side, counted_per, count, floors) in [
        (3.0, Tally::Building, 1, &[2][..]),
        (3.0, Tally::Floor, 2, &[0, 0, 1, 1, 2, 2]),
        (9.0, Tally::Building, 1, &[2]),
    ] {
        let mut settings = l_shape();
        settings.room_types.push(RoomType {
            max_count: count,
            ..boss(side, counted_per)
        });
        let plan = sound(&settings, 3);
        assert_eq!(
            Vec::from_iter(named(&plan, "boss").map(|it| it.floor)),
            floors,
            "{side} {counted_per:?}"
        );
    }
}

#[test]
fn a_hall_of_12_m_fits_in_an_outline_of_40() {
    for counted_per in [Tally::Flat, Tally::Floor] {
        let mut settings = PlanSettings {
            floor_count: 2,
            ..rectangle(40.0, 40.0)
        };
        settings.room_types.push(boss(12.0, counted_per));
        let plan = sound(&settings, 0);
        assert!(named(&plan, "boss").count() >= 2);
        assert!(named(&plan, "boss").all(|it| it.rects[0].size().min_element() >= 24));
    }
}

#[test]
fn a_required_room_that_fits_nowhere_is_named() {
    let room_types = vec![RoomType::main("hall"), boss(20.0, Tally::Building)];
    let floor = FloorSettings {
        room_types,
        ..floors(1, 1, Division::Corridors)
    };
    let problem = plan(
        &PlanSettings {
            floor_plans: vec![floor],
            ..l_shape()
        },
        0,
    )
    .unwrap_err()
    .to_string();
    assert!(
        problem.starts_with("floor_plans[0].room_types[1]: \"boss\" found no place with 20 × 20 m"),
        "{problem}"
    );
}

#[test]
fn shops_have_street_doors_and_wide_windows_under_the_flats() {
    let plan = sound(
        &PlanSettings {
            floor_plans: vec![floors(0, 1, Division::Shops)],
            ..l_shape()
        },
        5,
    );
    let has_door = |room: &Room| {
        plan.links
            .iter()
            .any(|it| (it.from, it.to) == (STREET, room.id as i32))
    };
    assert!(named(&plan, "shop").count() >= plan.sections.len());
    assert!(named(&plan, "shop").all(|it| it.floor == 0 && has_door(it)));
    assert!(
        named(&plan, "kitchen").all(|it| it.floor > 0) && named(&plan, "storeroom").count() > 0
    );
    assert!(
        plan.walls_on(0)
            .iter()
            .flat_map(|it| &it.openings)
            .any(|it| it.kind.is_window() && it.width > 2.0)
    );
}

#[test]
fn a_basement_has_room_types_of_its_own() {
    let vault = RoomType {
        max_count: 3,
        ..boss(4.0, Tally::Floor)
    };
    let basement = FloorSettings {
        room_types: vec![RoomType::main("tunnel"), vault],
        ..floors(-1, 1, Division::Corridors)
    };
    let plan = sound(
        &PlanSettings {
            floor_plans: vec![basement],
            ..l_shape()
        },
        5,
    );
    assert_eq!(
        Vec::from_iter(named(&plan, "boss").map(|it| it.floor)),
        [-1; 3]
    );
    assert_eq!(named(&plan, "cellar").count(), 0);
}

#[test]
fn floors_step_back_and_have_doors_to_their_terraces() {
    let steps = [(2, 2.0), (3, 4.0)].map(|(floor, setback)| FloorSettings {
        setback,
        ..floors(floor, 1, Division::Flats)
    });
    let plan = sound(
        &PlanSettings {
            floor_plans: steps.into(),
            floor_count: 5,
            ..rectangle(26.0, 22.0)
        },
        2,
    );
    let areas =
        [1, 2, 3, 4].map(|floor| plan.rooms_on(floor).iter().map(|it| it.area).sum::<f32>());
    assert!(
        areas[0] > areas[1] + 100.0 && areas[1] > areas[2] + 100.0 && areas[2] == areas[3],
        "{areas:?}"
    );
    assert_eq!(plan.sections[0].steps, [2, 3]);
    let leads_out = |wall: &Wall| {
        wall.sides.contains(&Space::Roof(0)) && wall.openings.iter().any(|it| it.swing.is_some())
    };
    assert_eq!(
        [2, 3, 4].map(|floor| plan.walls_on(floor).iter().any(leads_out)),
        [true, true, false]
    );
}

#[test]
fn varied_floors_differ() {
    let shapes = |varied_floors| {
        let plan = sound(
            &PlanSettings {
                varied_floors,
                ..l_shape()
            },
            1,
        );
        [1, 2].map(|floor| Vec::from_iter(plan.rooms_on(floor).iter().map(|it| it.polygon.clone())))
    };
    assert_eq!(
        [false, true].map(shapes).map(|[a, b]| a == b),
        [true, false]
    );
}

#[test]
fn doors_and_corridors_are_as_wide_as_asked() {
    let floor_plans = vec![floors(0, 3, Division::Corridors)];
    let plan = sound(
        &PlanSettings {
            floor_plans,
            door_width: 1.8,
            corridor_width: 3.0,
            ..rectangle(50.0, 18.0)
        },
        1,
    );
    let long_walls = plan.walls.iter().filter(|it| it.metres(&plan.frame) >= 2.5);
    let doors = long_walls
        .flat_map(|it| &it.openings)
        .filter(|it| it.kind == OpeningKind::Door);
    let widths = Vec::from_iter(doors.map(|it| it.width));
    // One needs as much floor before it as it is wide.
    let wide = widths.iter().filter(|it| **it == 1.8).count();
    assert!(wide > 50 && wide * 10 > widths.len() * 8, "{widths:?}");
    let corridor = plan
        .rooms_on(1)
        .iter()
        .find(|it| &*it.name == "corridor")
        .unwrap();
    // The stub before a door may be shorter than it is wide.
    assert!(
        corridor
            .rects
            .iter()
            .all(|it| it.size().min_element() >= 6 || it.size().max_element() == 6),
        "{:?}",
        corridor.rects
    );
}

#[test]
fn a_joined_side_is_blank_and_every_other_has_a_window() {
    let house = PlanSettings {
        single_dwelling: true,
        floor_count: 2,
        has_basement: false,
        ..rectangle(8.0, 10.0)
    };
    let plan = sound(
        &PlanSettings {
            joined_sides: Joined::Left,
            windows_all_round: true,
            ..house
        },
        1,
    );
    for wall in plan.walls.iter().filter(|it| it.outside().is_some()) {
        let is_joined = wall.from.x == 0 && wall.to.x == 0;
        assert_eq!(wall.sides.contains(&Space::Neighbour), is_joined);
        assert_eq!(wall.openings.is_empty(), is_joined, "{wall:?}");
    }
}

#[test]
fn a_section_takes_the_outline_that_it_is_given() {
    let tower = SectionSettings {
        floor_count: 5,
        outline: points(&[[0, 0], [14, 0], [14, 14], [0, 14]]),
        ..SectionSettings::default()
    };
    let mut settings = PlanSettings {
        sections: vec![tower],
        floor_plans: vec![floors(0, 5, Division::Open)],
        ..l_shape()
    };
    let plan = sound(&settings, 1);
    assert_eq!(
        plan.rooms_on(4).iter().map(|it| it.area).sum::<f32>(),
        196.0
    );
    settings.sections[0].outline = points(&[[90, 0], [99, 0], [99, 9]]);
    assert!(
        worldloom_floorplan::plan(&settings, 1)
            .unwrap_err()
            .to_string()
            .starts_with("sections[0].outline: must hold")
    );
}

#[test]
fn random_designs_are_sound() {
    for case in 0..std::env::var("WORLDLOOM_PLAN_CASES").map_or(60, |it| it.parse().unwrap()) {
        let pick = |purpose: i64, count: u64| Seed::new(case).with(purpose).bits() % count;
        let mut settings = crate::cases::case(case);
        let layouts = [
            Division::Flats,
            Division::Shops,
            Division::Corridors,
            Division::Open,
        ];
        settings.floor_plans = Vec::from_iter((0..=pick(0, 3) as i64).map(|n| FloorSettings {
            setback: [0.0, 0.0, 2.0, 5.0][pick(10 + n, 4) as usize],
            ..floors(
                pick(20 + n, 4) as i64 - 1,
                1 + pick(30 + n, 3) as u32,
                layouts[pick(40 + n, 4) as usize],
            )
        }));
        (settings.linked_sections, settings.windows_all_round) = (pick(1, 2) == 0, pick(2, 2) == 0);
        (settings.door_width, settings.corridor_width) =
            (0.9 + 0.3 * pick(3, 3) as f32, 1.5 + 0.5 * pick(4, 4) as f32);
        match plan(&settings, case) {
            Ok(plan) => {
                soundness::check(&plan).unwrap_or_else(|fault| panic!("case {case}: {fault}"))
            }
            Err(problem) => assert!(
                !problem.to_string().contains("bug"),
                "case {case}: {problem}"
            ),
        }
    }
}
