//! Bad settings get a message that names the cause.

use worldloom_floorplan::{PlanSettings, plan};

use crate::{planned, polygon, rectangle};

#[track_caller]
fn assert_refused(change: impl FnOnce(&mut PlanSettings), parts: &[&str]) {
    let mut settings = PlanSettings::default();
    change(&mut settings);
    let message = plan(&settings, 0).unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn bad_outlines() {
    let outlines: [(&[[i32; 2]], &str); 5] = [
        (&[[0, 0], [9, 9], [0, 0]], "at least 3 different points"),
        (
            &[[0, 0], [20, 20], [20, 0], [0, 20]],
            "crosses itself at (10.0, 10.0)",
        ),
        (&[[0, 0], [10, 0], [30, 0]], "too small or too thin"),
        (
            &[[0, 0], [4, 0], [4, 4], [0, 4]],
            "the stairs need 4.0 × 6.0 m",
        ),
        (&[[0, 0], [900_000, 0], [0, 900_000]], "at most 2000 m"),
    ];
    for (points, cause) in outlines {
        assert_refused(
            |settings| settings.footprint = polygon(points),
            &["footprint: ", cause],
        );
    }
    let far_away = polygon(&[[100, 0], [110, 0], [110, 10]]);
    assert_refused(
        |settings| settings.courtyards = vec![far_away],
        &["courtyards[0]: must lie inside"],
    );
}

#[test]
fn numbers_out_of_range() {
    assert_refused(
        |settings| settings.cell_size = 0.0,
        &["cell_size: must be from 1 to 6"],
    );
    assert_refused(|settings| settings.width = f32::NAN, &["width: "]);
    assert_refused(
        |settings| settings.room_types[2].min_area = 99.0,
        &["room_types[2].min_area: "],
    );
    assert_refused(
        |settings| (settings.width, settings.floor_count) = (2000.0, 100),
        &["floor_count: ", "500000 m²"],
    );
    assert_refused(
        |settings| settings.single_dwelling = true,
        &["at most 31 m long", "single_dwelling"],
    );
}

#[test]
fn impossible_programmes() {
    assert_refused(
        |settings| settings.room_types.clear(),
        &["room_types: must hold at least one"],
    );
    assert_refused(
        |settings| settings.room_types[3].name = "hall".into(),
        &["room_types[3].name: "],
    );
    assert_refused(
        |settings| settings.room_types[0].max_doors = 1,
        &["connections: no way leads", "max_doors"],
    );
    assert_refused(
        |settings| settings.room_types[0].max_doors = 2,
        &["found no place", "(max_doors 2)", "m²"],
    );
    assert_refused(
        |settings| *settings = rectangle(6.0, 8.0),
        &["need at least 25.5 m²", "min_area"],
    );
    let ballroom = |settings: &mut PlanSettings| {
        (
            settings.room_types[1].min_area,
            settings.room_types[1].max_area,
        ) = (900.0, 900.0)
    };
    assert_refused(ballroom, &["living_room", "need at least 912.5 m²"]);
    assert_refused(
        |settings| {
            *settings = rectangle(2000.0, 12.0);
            ballroom(settings)
        },
        &["room_types: the required rooms", "need at least 912.5 m²"],
    );
}

#[test]
fn a_connection_to_no_room_type_is_only_a_warning() {
    let mut settings = PlanSettings::default();
    settings.room_types.retain(|room| room.name != "toilet");
    assert_eq!(
        planned(&settings, 0).warnings,
        ["connections[4] is ignored: no room type is named \"toilet\""]
    );
}

#[test]
fn a_vast_section_is_divided_or_refused_without_a_search() {
    let mut settings = rectangle(2000.0, 12.0);
    (settings.entrance_count, settings.floor_count) = (1, 1);
    let warnings = planned(&settings, 0).warnings;
    assert!(
        warnings[0].starts_with("entrance_count is 1"),
        "{warnings:?}"
    );
    assert_refused(
        |settings| (*settings, settings.floor_count) = (rectangle(500.0, 500.0), 1),
        &["at most 31 m long", "change its depth"],
    );
}
