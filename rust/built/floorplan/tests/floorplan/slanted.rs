//! Outer walls that follow an outline at any angle.

use glam::Vec2;
use worldloom_floorplan::*;
use worldloom_noise::Seed;
use worldloom_settings::Polygon;

use crate::{polygon as points, sound, soundness};

fn following(footprint: Polygon) -> PlanSettings {
    PlanSettings {
        footprint,
        follow_outline: true,
        floor_count: 3,
        ..PlanSettings::default()
    }
}

fn bent() -> Polygon {
    points(&[[0, 0], [40, 0], [68, 20], [61, 30], [36, 12], [0, 12]])
}

/// A ring of bumps, a fan, or a bent strip.
fn random_outline(seed: Seed) -> Polygon {
    let random = |n: i64| seed.with(n).unit();
    let at = |angle: f32, radius: f32| Vec2::from_angle(angle + 6.0 * random(0)) * radius;
    let count = 5 + (random(1) * 14.0) as i64;
    let corners = match seed.bits() % 3 {
        0 => Vec::from_iter((0..count).map(|n| {
            at(
                std::f32::consts::TAU * n as f32 / count as f32,
                (7.0 + 12.0 * random(2)) * (0.8 + 0.3 * random(10 + n)),
            )
        })),
        1 => Vec::from_iter(
            (0..count)
                .map(|n| {
                    at(
                        (1.2 + 2.0 * random(3)) * n as f32 / (count - 1) as f32,
                        11.0 + 14.0 * random(2),
                    )
                })
                .chain([Vec2::ZERO]),
        ),
        _ => {
            let (inner, bends) = (14.0 + 30.0 * random(2), 2 + count / 5);
            let side = |radius: f32| {
                (0..=bends)
                    .map(move |n| at((1.0 + 2.5 * random(3)) * n as f32 / bends as f32, radius))
            };
            Vec::from_iter(side(inner).chain(side(inner + 10.0 + 6.0 * random(4)).rev()))
        }
    };
    Polygon(corners.iter().map(Vec2::to_array).collect())
}

fn distance_to(outline: &Polygon, point: Vec2) -> f64 {
    let edges = polygon::edges(&outline.0).map(|it| it.map(|it| Vec2::from(it).as_dvec2()));
    edges
        .map(|it| polygon::distance(point.as_dvec2(), it))
        .fold(f64::MAX, f64::min)
}

#[test]
fn a_bent_block_has_a_grid_for_each_wing_and_its_walls_on_the_outline() {
    let plan = sound(&following(bent()), 1);
    assert_eq!(
        plan.warnings
            .iter()
            .filter(|it| it.contains("right-angled"))
            .count(),
        0
    );
    let mut turns = Vec::from_iter(plan.sections.iter().map(|it| {
        (plan
            .frame
            .x_axis
            .rotate(it.grid.x_axis)
            .to_angle()
            .to_degrees()
            .round() as i32)
            .rem_euclid(90)
    }));
    turns.dedup();
    turns.sort_unstable();
    assert_eq!(turns, [0, 36]);
    for wall in plan.walls_on(1).iter().filter(|it| it.outside().is_some()) {
        let middle = plan
            .frame
            .to_node(wall.point(&plan.frame, wall.metres(&plan.frame) / 2.0));
        assert!(distance_to(&bent(), middle) < 0.03, "{wall:?}");
    }
    let dark = plan
        .rooms
        .iter()
        .filter(|it| it.windows == 0 && plan.room_type(it).is_some_and(|it| it.needs_window));
    assert_eq!(dark.count(), 0);
}

#[test]
fn a_ring_of_slanted_wings_keeps_its_courtyard() {
    let mut settings = following(points(&[[0, 0], [70, 0], [84, 46], [30, 66], [-8, 40]]));
    settings.courtyards = vec![points(&[[10, 12], [61, 12], [69, 39], [32, 52], [5, 35]])];
    let plan = sound(&settings, 2);
    assert_eq!(plan.courtyards.len(), 1);
    assert!(
        plan.walls
            .iter()
            .any(|it| it.sides.contains(&Space::Courtyard) && !it.openings.is_empty())
    );
}

#[test]
fn what_does_not_fit_gives_way_to_something_simpler_and_says_so() {
    let plan = sound(&following(points(&[[0, 0], [9, 1], [8, 8], [1, 7]])), 0);
    assert!(
        plan.warnings[0].contains("since the building that was asked for does not fit"),
        "{:?}",
        plan.warnings
    );
    let problem =
        worldloom_floorplan::plan(&following(points(&[[0, 0], [40, 9], [40, 11], [0, 2]])), 0);
    assert!(
        problem
            .unwrap_err()
            .to_string()
            .starts_with("footprint: is too small or too thin")
    );
}

#[test]
fn random_outlines_are_sound() {
    let count = std::env::var("WORLDLOOM_PLAN_CASES").map_or(40, |it| it.parse().unwrap());
    let mut refused = Vec::new();
    for case in 0..count {
        let mut settings = following(random_outline(Seed::new(case)));
        (settings.has_lift, settings.linked_sections) = (case % 4 == 0, case % 2 == 0);
        if case % 5 == 0 {
            let shops = FloorSettings {
                layout: settings::Division::Shops,
                ..FloorSettings::default()
            };
            settings.floor_plans = vec![
                shops,
                FloorSettings {
                    floor: 2,
                    setback: 2.0,
                    ..FloorSettings::default()
                },
            ];
        }
        match plan(&settings, case) {
            Ok(plan) => {
                soundness::check(&plan).unwrap_or_else(|fault| panic!("case {case}: {fault}"))
            }
            Err(problem) => refused.push(format!("{case}: {problem}")),
        }
    }
    assert!(refused.len() as i64 * 50 <= count, "{refused:#?}");
}

#[test]
fn a_slanted_plan_matches_its_golden_hash() {
    let plan = sound(&following(bent()), 42);
    let corners = plan
        .rooms
        .iter()
        .flat_map(|it| &it.polygon)
        .flat_map(|it| it.to_array());
    assert_eq!(
        corners.map(i64::from).fold(Seed::new(0), Seed::with).bits(),
        15_107_804_892_474_346_932
    );
}
