//! Outlines are built where they lie, or as nearly as the grid allows.

use glam::Vec2;
use worldloom_floorplan::*;
use worldloom_settings::Polygon;

use crate::{planned, polygon};

const ELL: [[i32; 2]; 6] = [[0, 0], [40, 0], [40, 12], [12, 12], [12, 36], [0, 36]];

fn ground_area(plan: &Plan) -> f32 {
    plan.rooms
        .iter()
        .filter(|room| room.floor == 0)
        .map(|room| room.area)
        .sum()
}

#[test]
fn an_outline_is_built_where_it_lies_in_any_winding_and_rotation() {
    for (turn, is_reversed) in [
        (Vec2::X, true),
        (Vec2::new(0.6, 0.8), false),
        (Vec2::new(-0.96, 0.28), true),
    ] {
        let mut points: Vec<Vec2> = polygon(&ELL)
            .0
            .iter()
            .map(|point| turn.rotate(Vec2::from(*point)) + 500.0)
            .collect();
        if is_reversed {
            points.reverse();
        }
        let repeated = points
            .iter()
            .chain(&points[..1])
            .flat_map(|point| [point.to_array(); 2]);
        let plan = planned(
            &PlanSettings {
                footprint: Polygon(repeated.collect()),
                ..PlanSettings::default()
            },
            0,
        );
        assert_eq!((plan.outline.len(), &plan.warnings[..]), (6, &[][..]));
        for corner in plan
            .outline
            .iter()
            .map(|corner| plan.frame.to_node(plan.frame.metres(*corner)))
        {
            assert!(
                points.iter().any(|point| point.distance(corner) < 0.01),
                "{corner}"
            );
        }
    }
}

#[test]
fn a_slanted_outline_gets_a_close_fit_and_a_warning() {
    let footprint = polygon(&[[0, 0], [50, 0], [44, 16], [2, 12]]);
    let plan = planned(
        &PlanSettings {
            footprint,
            ..PlanSettings::default()
        },
        0,
    );
    assert!(plan.warnings[0].contains("closest right-angled fit"));
    assert!(
        (ground_area(&plan) / 648.0 - 1.0).abs() < 0.08,
        "{}",
        ground_area(&plan)
    );
}

#[test]
fn a_target_area_sets_the_size() {
    for target_area in [200.0, 1000.0] {
        let plan = planned(
            &PlanSettings {
                target_area,
                ..PlanSettings::default()
            },
            0,
        );
        assert!((ground_area(&plan) - target_area).abs() <= 12.0);
    }
}

#[test]
fn sections_follow_each_other_round_a_courtyard() {
    let settings = PlanSettings {
        footprint: polygon(&[[0, 0], [48, 0], [48, 44], [0, 44]]),
        courtyards: vec![polygon(&[[12, 12], [36, 12], [36, 32], [12, 32]])],
        entrance_count: 6,
        ..PlanSettings::default()
    };
    let plan = planned(&settings, 0);
    assert_eq!((plan.sections.len(), plan.courtyards.len()), (6, 1));
    for section in 0..5 {
        let sections = |wall: &Wall| {
            wall.sides
                .map(|side| side.room().map(|id| plan.rooms[id].section))
        };
        assert!(
            plan.walls
                .iter()
                .map(sections)
                .any(|pair| pair.contains(&Some(section)) && pair.contains(&Some(section + 1)))
        );
    }
    assert!(
        plan.walls
            .iter()
            .any(|wall| wall.sides.contains(&Space::Courtyard) && !wall.openings.is_empty())
    );
}
