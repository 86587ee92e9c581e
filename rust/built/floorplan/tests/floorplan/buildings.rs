//! Particular buildings come out as asked.

use glam::Vec2;
use worldloom_floorplan::*;
use worldloom_noise::Seed;

use crate::{cases, planned, rectangle};

const GOLDEN: [u64; 4] = [
    4004823765651439200,
    6617063137136403834,
    11072904889410783944,
    6773156374513523223,
];

fn named<'a>(plan: &'a Plan, name: &'a str, floor: i32) -> impl Iterator<Item = &'a Room> {
    plan.rooms
        .iter()
        .filter(move |room| &*room.name == name && room.floor == floor)
}

fn cottage(floor_count: u32) -> PlanSettings {
    PlanSettings {
        single_dwelling: true,
        has_basement: false,
        floor_count,
        ..rectangle(10.0, 8.0)
    }
}

#[test]
fn plans_match_their_golden_hashes() {
    let hashes = [
        PlanSettings::default(),
        cottage(2),
        cases::case(1),
        cases::case(2),
    ]
    .map(|settings| {
        let plan = planned(&settings, 42);
        let corners = plan
            .rooms
            .iter()
            .flat_map(|room| &room.polygon)
            .flat_map(|point| point.to_array());
        let openings = plan.walls.iter().flat_map(|wall| &wall.openings);
        let lengths = openings
            .flat_map(|opening| [opening.start, opening.width])
            .chain(plan.frame.origin.to_array());
        let kinds = plan
            .rooms
            .iter()
            .fold(Seed::new(0), |hash, room| hash.derive(&room.name));
        corners
            .map(i64::from)
            .chain(lengths.map(|length| length.to_bits().into()))
            .fold(kinds, Seed::with)
            .bits()
    });
    assert_eq!(hashes, GOLDEN);
    assert_ne!(
        planned(&PlanSettings::default(), 1),
        planned(&PlanSettings::default(), 2)
    );
}

#[test]
fn the_default_block_has_flats_that_someone_would_live_in() {
    for seed in 0..12 {
        let plan = planned(&PlanSettings::default(), seed);
        assert_eq!(plan.warnings, [""; 0]);
        let floors: Vec<i32> = plan.storeys.iter().map(|storey| storey.floor).collect();
        assert_eq!(floors, [-1, 0, 1, 2, 3, 4, 5]);
        assert_eq!(named(&plan, "hall", 2).count(), 12);
        for hall in named(&plan, "hall", 2) {
            assert!(
                named(&plan, "bedroom", 2).any(|room| room.flat == hall.flat),
                "seed {seed}"
            );
            assert!(hall.area <= 18.0, "seed {seed}: {hall:?}");
        }
        for room in ["living_room", "kitchen", "bedroom"]
            .iter()
            .flat_map(|name| named(&plan, name, 2))
        {
            let size = room.rects[0].size();
            assert!(
                size.max_element() * 10 <= size.min_element() * 23,
                "seed {seed}: {room:?}"
            );
        }
    }
}

#[test]
fn larger_flats_have_more_bedrooms() {
    let bedrooms = [7.0, 14.0, 22.0].map(|width| {
        let settings = PlanSettings {
            flats_per_floor: 1,
            entrance_count: 1,
            ..rectangle(width, 8.0)
        };
        named(
            &planned(
                &PlanSettings {
                    cell_size: 1.0,
                    width: width + 1.0,
                    ..settings
                },
                0,
            ),
            "bedroom",
            0,
        )
        .count()
    });
    assert!(
        bedrooms[0] == 0 && bedrooms[1] >= 2 && bedrooms[2] > bedrooms[1],
        "{bedrooms:?}"
    );
}

#[test]
fn windows_line_up_from_floor_to_floor() {
    let plan = planned(
        &PlanSettings {
            has_balconies: false,
            ..PlanSettings::default()
        },
        3,
    );
    let windows = |floor: i32| -> Vec<Vec2> {
        let walls = plan.walls.iter().filter(|wall| wall.floor == floor);
        let openings =
            walls.flat_map(|wall| wall.openings.iter().map(move |opening| (wall, opening)));
        let glazed = openings.filter(|(_, opening)| opening.kind.is_glazed());
        glazed
            .map(|(wall, opening)| wall.point(&plan.frame, opening.start + opening.width / 2.0))
            .collect()
    };
    let top = windows(4);
    for floor in -1..4 {
        assert!(windows(floor).len() > 30);
        assert!(
            windows(floor)
                .iter()
                .all(|window| top.iter().any(|above| above.distance(*window) < 0.01))
        );
    }
}

#[test]
fn sections_have_their_own_heights_roofs_and_lifts() {
    let section = |floor_count, roof_type| SectionSettings {
        outline: Default::default(),
        floor_count,
        roof_type,
    };
    let sections = vec![section(2, RoofType::Hipped), section(9, RoofType::Flat)];
    let plan = planned(
        &PlanSettings {
            sections,
            has_lift: true,
            ..PlanSettings::default()
        },
        0,
    );
    let top = |section, name| {
        plan.rooms
            .iter()
            .filter(|room| room.section == section && &*room.name == name)
            .map(|room| room.floor)
            .max()
    };
    assert_eq!(
        [0, 1, 2].map(|section| top(section, "stairwell")),
        [1, 9, 5].map(Some)
    );
    assert_eq!(
        [0, 1, 2].map(|section| top(section, "lift")),
        [1, 8, 4].map(Some)
    );
    assert!(
        plan.walls
            .iter()
            .any(|wall| wall.floor == 3 && wall.sides.contains(&Space::Roof(0)))
    );
}

#[test]
fn counts_are_kept_where_they_fit_and_warned_of_where_not() {
    for (width, depth, flats_per_floor) in [
        (16.0, 12.0, 2),
        (22.0, 22.0, 4),
        (36.0, 14.0, 6),
        (48.0, 16.0, 10),
    ] {
        let plan = planned(
            &PlanSettings {
                entrance_count: 1,
                flats_per_floor,
                ..rectangle(width, depth)
            },
            0,
        );
        assert_eq!(
            (named(&plan, "hall", 0).count(), plan.warnings.len()),
            (flats_per_floor as usize, 0)
        );
    }
    let plan = planned(
        &PlanSettings {
            entrance_count: 9,
            ..rectangle(24.0, 12.0)
        },
        0,
    );
    assert!(
        plan.warnings[0].starts_with("entrance_count is 9"),
        "{:?}",
        plan.warnings
    );
    assert!(
        plan.warnings[1].starts_with("flats_per_floor is 4"),
        "{:?}",
        plan.warnings
    );
}

#[test]
fn a_cottage_is_one_home_with_bedrooms_upstairs() {
    let plan = planned(&cottage(2), 0);
    assert!(plan.rooms.iter().all(|room| room.flat == Some(0)));
    let count = |name, floor| named(&plan, name, floor).count();
    assert_eq!(
        [
            count("kitchen", 0),
            count("kitchen", 1),
            count("bedroom", 0)
        ],
        [1, 0, 0]
    );
    assert!(count("bedroom", 1) >= 3);
    assert_eq!(planned(&cottage(1), 0).sections[0].stairwell, None);
}

#[test]
fn a_connection_decides_where_a_room_is_entered_from() {
    let mut settings = PlanSettings::default();
    settings
        .connections
        .retain(|rule| rule.to_room != "kitchen" || rule.from_room == "living_room");
    let plan = planned(&settings, 0);
    for kitchen in named(&plan, "kitchen", 0) {
        let ways: Vec<_> = plan
            .links
            .iter()
            .filter(|link| link.to == kitchen.id as i32)
            .collect();
        let [way] = ways[..] else { panic!("{ways:?}") };
        assert_eq!(
            (&*plan.rooms[way.from as usize].name, way.kind),
            ("living_room", LinkKind::Opening)
        );
    }
}
