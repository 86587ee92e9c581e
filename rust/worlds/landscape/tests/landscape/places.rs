//! Routes, roads, water and spawn points.

use glam::{DVec2, DVec3, Vec3Swizzles, dvec2, dvec3};
use worldloom_core::{Area, Cancel};
use worldloom_expression::Formula;
use worldloom_landscape::places::{RoadClass, Traveller};
use worldloom_landscape::settings::*;
use worldloom_landscape::{Landscape, presets};
use worldloom_stream::Extent;

use crate::works::{river, road, with};
use crate::{checked, of_layers};

const FIELD: Extent = Extent::Bounded([512, 512]);

fn shaped(expression: &str) -> Landscape {
    let layer = ExpressionLayer {
        formula: Formula::new(expression),
        ..ExpressionLayer::default()
    };
    let mut settings = of_layers(vec![layer.into()]);
    settings.vegetation.clear();
    settings.water.sea_enabled = true;
    settings.water.sea_level = 0.0;
    checked(settings).unwrap()
}

fn preset(name: &str, seed: i64) -> Landscape {
    let settings = presets::PRESETS.find(name).unwrap();
    checked(TerrainSettings { seed, ..settings }).unwrap()
}

fn route(land: &Landscape, ends: [DVec2; 2], who: Traveller, extent: Extent) -> Option<Vec<DVec3>> {
    let ends = ends.map(|it| dvec3(it.x, -1e3, it.y));
    let points = Cancel::never(|cancel| land.route(ends, who, extent, cancel))?;
    assert_eq!(
        [points[0], points[points.len() - 1]].map(Vec3Swizzles::xz),
        ends.map(Vec3Swizzles::xz)
    );
    check_walkable(land, &points, who);
    Some(points)
}

fn walk(land: &Landscape, from: [f64; 2], to: [f64; 2]) -> Option<Vec<DVec3>> {
    route(land, [from.into(), to.into()], Traveller::default(), FIELD)
}

/// Asks the point queries, which know nothing of the search, about every metre.
fn check_walkable(land: &Landscape, points: &[DVec3], who: Traveller) {
    for at in steps(points) {
        let (x, z) = (at.x, at.z);
        if land.is_on_road(x, z) || land.deck_under((at + DVec3::Y).into()).is_some() {
            continue;
        }
        assert!(
            land.water_depth(x, z) <= who.max_depth + 0.05,
            "wet at {at}"
        );
        let slope = f64::from(land.normal(x, z)[1]).acos().to_degrees();
        assert!(slope <= who.max_slope + 3.0, "{slope}° at {at}");
    }
}

fn steps(points: &[DVec3]) -> impl Iterator<Item = DVec3> {
    points.array_windows().flat_map(|&[a, b]| {
        let count = a.distance(b).ceil();
        (0..count as u32).map(move |it| a.lerp(b, f64::from(it) / count))
    })
}

fn length(points: &[DVec3]) -> f64 {
    points.array_windows().map(|[a, b]| a.distance(*b)).sum()
}

fn bridged() -> Landscape {
    let works = [
        river(&[[256.0, -100.0], [256.0, 600.0]]),
        road(&[[180.0, 400.0], [330.0, 400.0]]),
    ];
    with(&shaped("5"), &works)
}

#[test]
fn a_route_over_open_ground_is_nearly_straight() {
    let points = walk(&shaped("5"), [20.3, 30.7], [480.0, 200.5]).unwrap();
    assert!(length(&points) < 1.06 * 490.0, "{}", length(&points));
    assert!(points.len() < 60);
    assert_eq!(walk(&shaped("5"), [9.0, 9.0], [9.0, 9.0]).unwrap().len(), 1);
}

#[test]
fn a_river_is_crossed_by_its_bridge_or_not_at_all() {
    let ends = [dvec2(245.0, 60.0), dvec2(268.0, 60.0)];
    let points = route(&bridged(), ends, Traveller::default(), FIELD).unwrap();
    assert!(
        points
            .iter()
            .any(|it| it.xz().distance(dvec2(256.0, 400.0)) < 3.0 && it.y > 5.5)
    );
    assert!(length(&points) < 760.0);
    let unbridged = with(&shaped("5"), &[river(&[[256.0, -100.0], [256.0, 600.0]])]);
    assert_eq!(route(&unbridged, ends, Traveller::default(), FIELD), None);
    let swimmer = Traveller {
        max_depth: 5.0,
        max_slope: 60.0,
        ..Traveller::default()
    };
    assert!(length(&route(&bridged(), ends, swimmer, FIELD).unwrap()) < 30.0);
}

#[test]
fn a_route_may_start_on_a_bridge_but_not_in_the_river() {
    assert!(walk(&bridged(), [256.0, 401.0], [100.0, 100.0]).unwrap()[0].y > 5.5);
    assert_eq!(walk(&bridged(), [256.0, 200.0], [100.0, 100.0]), None);
    assert_eq!(walk(&bridged(), [-50.0, 200.0], [100.0, 100.0]), None);
}

#[test]
fn roads_are_taken_as_far_as_they_are_worth_it() {
    let works = [
        road(&[[20.0, 100.0], [250.0, 230.0]]),
        road(&[[250.0, 230.0], [480.0, 100.0]]),
    ];
    let land = with(&shaped("5"), &works);
    let farthest = |off_road_cost| {
        let who = Traveller {
            off_road_cost,
            ..Traveller::default()
        };
        let points = route(&land, [dvec2(20.0, 90.0), dvec2(480.0, 90.0)], who, FIELD);
        points.unwrap().iter().map(|it| it.z).fold(0.0, f64::max)
    };
    assert!(farthest(2.0) > 220.0);
    assert!(farthest(1.0) < 110.0);
}

#[test]
fn a_wall_too_thin_for_the_coarse_grid_is_gone_round() {
    let land = shaped("5 + clamp(9 - 6 * abs(x - 252), 0, 4) * clamp(330 - z, 0, 1)");
    let points = walk(&land, [200.0, 200.0], [300.0, 200.0]).unwrap();
    assert!(points.iter().any(|it| it.z > 329.0));
}

#[test]
fn an_island_cannot_be_reached_and_is_no_place_to_start() {
    let land = shaped(
        "max(clamp((200 - x) / 8, -4, 3), clamp((14 - abs(x - 400)) / 4, -4, 2) - max(abs(z - 256) - 8, 0))",
    );
    assert!(land.height(400.0, 256.0) > 1.0);
    assert_eq!(walk(&land, [100.0, 256.0], [400.0, 256.0]), None);
    assert_eq!(walk(&land, [400.0, 256.0], [100.0, 256.0]), None);
    let spawn = |land: &Landscape| {
        Cancel::never(|cancel| land.spawn_point(dvec2(400.0, 256.0), FIELD, cancel))
    };
    let feet = spawn(&land).unwrap();
    assert!((170.0..200.0).contains(&feet.x) && feet.y > 0.5, "{feet}");
    assert_eq!(spawn(&shaped("-3")), None);
}

#[test]
fn routes_between_generated_towns_keep_to_roads_and_out_of_houses() {
    let land = preset("inhabited", 731_904);
    let area = Area::around([dvec2(1e6, -1e6)]).grown(1200.0);
    let regions = land.planner().unwrap().regions_in(area).collect();
    let towns = Cancel::never(|cancel| land.towns(regions, cancel));
    let mut found = 0;
    for [from, to] in towns.array_windows().take(4) {
        let ends = [from, to].map(|town| town.plan.buildings[0].paths[0].points[0].xz());
        let Some(points) = route(&land, ends, Traveller::default(), Extent::Endless) else {
            continue;
        };
        let plots = || {
            [from, to]
                .into_iter()
                .flat_map(|it| &it.plan.buildings)
                .map(|it| it.plot)
        };
        assert!(steps(&points).all(|at| plots().all(|plot| plot.distance(at.xz()) > 0.0)));
        let on_road = steps(&points)
            .filter(|at| land.is_on_road(at.x, at.z))
            .count();
        found += usize::from(on_road as f64 > 0.8 * length(&points));
        let fresh = route(
            &preset("inhabited", 731_904),
            ends,
            Traveller::default(),
            Extent::Endless,
        );
        assert!(fresh == Some(points), "it depends on what was cached");
    }
    assert!(found >= 2, "{found}");
}

#[test]
fn spawn_points_and_the_routes_between_them_are_clear_in_wild_land() {
    for name in ["rolling_hills", "archipelago", "alpine", "canyon"] {
        let land = preset(name, 5);
        let spawn =
            |near| Cancel::never(|cancel| land.spawn_point(near, Extent::Endless, cancel)).unwrap();
        let ends = [dvec2(0.0, 0.0), dvec2(300.0, 200.0)].map(spawn);
        let is_by_trunk = |at: DVec3, reach| {
            let area = Area::around([at.xz()]).grown(reach);
            let plants = Cancel::never(|cancel| land.instances(area, usize::MAX, cancel));
            plants
                .iter()
                .any(|it| land.scatter_rules()[it.rule].settings.name == "conifer")
        };
        for feet in ends {
            assert_eq!(feet.y as f32, land.height(feet.x, feet.z), "{name}");
            assert!(
                land.water_depth(feet.x, feet.z) == 0.0 && land.normal(feet.x, feet.z)[1] > 0.96
            );
            assert!(!is_by_trunk(feet, 1.4), "{name}");
        }
        let points = route(
            &land,
            ends.map(Vec3Swizzles::xz),
            Traveller::default(),
            Extent::Endless,
        );
        assert!(points.is_some() || name != "rolling_hills");
        assert!(
            !steps(&points.unwrap_or_default()).any(|at| is_by_trunk(at, 0.4)),
            "{name}"
        );
    }
}

#[test]
fn the_nearest_road_is_found_within_its_reach() {
    let find = |from, reach, width| {
        Cancel::never(|cancel| bridged().nearest_road(from, reach, width, FIELD, cancel))
    };
    let spot = find(dvec2(256.5, 100.0), 301.0, 2.0).unwrap();
    assert!(spot.position.xz().distance(dvec2(256.5, 400.0)) < 1e-6 && spot.direction.x > 0.99);
    assert_eq!((spot.is_bridge, spot.class), (true, RoadClass::Own(1)));
    assert!(!find(dvec2(0.0, 400.0), 200.0, 2.0).unwrap().is_bridge);
    assert_eq!(find(dvec2(256.5, 100.0), 299.0, 2.0), None);
    assert_eq!(find(dvec2(256.5, 400.0), 99.0, 20.0), None);
}

#[test]
fn water_flows_in_a_river_and_lies_still_in_the_sea() {
    let land = with(
        &shaped("8 - z / 50"),
        &[river(&[[256.0, 0.0], [256.0, 450.0]])],
    );
    let water = land.open_water(dvec2(256.0, 100.0)).unwrap();
    assert_eq!(Some(water.level), land.water_level(256.0, 100.0));
    assert!(water.flow.y > 0.5 && water.flow.x.abs() < 0.01);
    let sea = land.open_water(dvec2(100.0, 500.0)).unwrap();
    assert_eq!((sea.level, sea.flow), (0.0, glam::Vec2::ZERO));
    assert_eq!(land.open_water(dvec2(100.0, 100.0)), None);
    assert_eq!(land.open_water(DVec2::NAN), None);
}
