//! The rules that hold for any seed, land and settings, checked on one seeded set of worlds.

use std::sync::LazyLock;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_noise::Seed;
use worldloom_settlement::{
    Building, MIN_BRIDGE_CLEARANCE, Region, Road, RoadKind, Settlement, SettlementSettings, VERGE,
};

use crate::World;

struct Case {
    world: World,
    towns: Vec<(Region, Settlement)>,
}

/// From plains to mountains, and from the origin to 1,000 km out. Every other one has odd settings.
static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let case = |number: i64| {
        let luck = |purpose| Seed::new(number).derive(purpose).unit();
        let mut settings = SettlementSettings::default();
        if number % 2 == 1 {
            settings.max_radius = 110.0 + 200.0 * luck("radius");
            settings.spacing = 2.0 * settings.max_radius + 280.0 + 500.0 * luck("spacing");
            settings.max_grade = 3.0 + 9.0 * luck("grade");
            settings.street_width = 3.0 + 8.0 * luck("width");
            settings.block_size = 48.0 + 60.0 * luck("block");
        }
        let world = World::new(&settings, number, 20.0 + 22.0 * number as f64);
        let regions =
            [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[x, z]| [x + number * 90, z - number * 90]);
        let towns = regions
            .into_iter()
            .filter_map(|region| Some((region, world.plan(region)?)));
        let towns = towns.collect();
        Case { world, towns }
    };
    (0..10).map(case).collect()
});

fn towns() -> impl Iterator<Item = (&'static World, &'static Settlement)> {
    CASES
        .iter()
        .flat_map(|case| case.towns.iter().map(|(_, town)| (&case.world, town)))
}

fn buildings() -> impl Iterator<Item = (&'static World, &'static Settlement, &'static Building)> {
    towns().flat_map(|(world, town)| {
        town.buildings
            .iter()
            .map(move |building| (world, town, building))
    })
}

/// Points along the middle of a road, at most half a metre apart.
fn along(road: &Road) -> impl Iterator<Item = DVec3> {
    road.points.windows(2).flat_map(|pair| {
        let count = (pair[0].distance(pair[1]) * 2.0).ceil() as u32;
        (0..=count).map(move |n| pair[0].lerp(pair[1], f64::from(n) / f64::from(count)))
    })
}

fn distance_to(road: &Road, point: DVec2) -> f64 {
    road.points
        .iter()
        .map(|on| on.xz().distance(point))
        .fold(f64::MAX, f64::min)
}

#[test]
fn the_cases_hold_plenty_of_everything() {
    let roads = || towns().flat_map(|(_, town)| &town.roads);
    assert!(towns().count() >= 30);
    assert!(buildings().count() >= 2000);
    assert!(
        roads()
            .filter(|road| road.kind == RoadKind::Highway)
            .count()
            >= 60
    );
    assert!(roads().flat_map(|road| &road.bridges).count() >= 10);
}

#[test]
fn buildings_keep_off_each_other_and_the_roads() {
    for (_, town) in towns() {
        let is_near =
            |point: &(DVec2, f64)| point.0.distance(town.position.xz()) < town.radius + 20.0;
        let paving = town
            .roads
            .iter()
            .flat_map(|road| along(road).map(|point| (point.xz(), road.width / 2.0)));
        let paving: Vec<_> = paving.filter(is_near).collect();
        for (index, building) in town.buildings.iter().enumerate() {
            let plot = building.plot;
            assert!(!plot.overlaps(&town.square));
            assert!(
                town.buildings[..index]
                    .iter()
                    .all(|other| !other.plot.grown(0.6).overlaps(&plot))
            );
            assert!(
                paving
                    .iter()
                    .all(|&(point, half)| plot.distance(point) >= half + VERGE)
            );
            assert!(
                plot.corners()
                    .iter()
                    .all(|corner| corner.distance(town.position.xz()) <= town.radius)
            );
        }
    }
}

#[test]
fn buildings_and_squares_stand_on_dry_gentle_ground() {
    let squares = towns().map(|(world, town)| (world, town.square, town.position.y));
    let plots = buildings().map(|(world, _, building)| (world, building.plot, building.height));
    for (world, plot, height) in squares.chain(plots) {
        for n in 0..81 {
            let share = DVec2::new(f64::from(n % 9), f64::from(n / 9)) / 4.0 - 1.0;
            let point = plot.to_world(share * (plot.half_size + 1.0));
            let ground = world.land.at(point.x, point.y);
            assert!(
                !ground.is_wet() && (f64::from(ground.height) - height).abs() < 4.0,
                "{plot:?}"
            );
        }
    }
}

#[test]
fn each_building_faces_a_street_that_its_paths_reach() {
    for (world, town, building) in buildings() {
        let design = world
            .settlements
            .catalogue()
            .design(building.design)
            .unwrap();
        assert!(!building.paths.is_empty() && building.paths.len() == design.doors.len());
        for (path, door) in building.paths.iter().zip(&design.doors) {
            let [start, end] = [path.points[0], path.points[1]];
            assert!(start.xz().distance(building.plot.to_world(door.as_dvec2())) < 1e-6);
            assert_eq!(start.y, building.height);
            assert!((end - start).xz().normalize().dot(building.plot.facing) > 0.999);
            let reaches = |road: &Road| {
                let is_at_end = |on: DVec3| {
                    on.xz().distance(end.xz()) < road.width / 2.0 + 0.15
                        && (on.y - end.y).abs() < 0.1
                };
                distance_to(road, end.xz()) < road.width && along(road).any(is_at_end)
            };
            assert!(town.square.distance(end.xz()) < 0.1 || town.roads.iter().any(reaches));
            for point in along(path) {
                assert!(!world.is_wet(point.xz()));
                let others = town
                    .buildings
                    .iter()
                    .filter(|other| other.plot != building.plot);
                assert!(
                    others
                        .into_iter()
                        .all(|other| other.plot.distance(point.xz()) > 0.0)
                );
            }
        }
    }
}

#[test]
fn no_road_is_steeper_than_the_limit() {
    for (world, town) in towns() {
        let paths = town.buildings.iter().flat_map(|building| &building.paths);
        for pair in town
            .roads
            .iter()
            .chain(paths)
            .flat_map(|road| road.points.windows(2))
        {
            let run = pair[1] - pair[0];
            assert!(run.y.abs() <= run.xz().length() * world.settlements.settings().grade());
        }
    }
}

#[test]
fn roads_are_smooth_and_cross_water_only_on_bridges() {
    for (world, town) in towns() {
        for road in &town.roads {
            for (index, point) in road.points.iter().enumerate() {
                let spot = world.land.at(point.x.round(), point.z.round());
                if spot.is_wet() {
                    assert!(road.is_near_bridge(index, 0));
                    assert!(point.y >= f64::from(spot.top()) + MIN_BRIDGE_CLEARANCE);
                }
            }
            // A bend of 22° in 3 m is a radius of 8 m.
            for three in road.points.windows(3) {
                let [before, after] = [0, 1].map(|n| (three[n + 1] - three[n]).xz().normalize());
                assert!(before.dot(after) > 0.927, "{:?} at {}", road.kind, three[1]);
            }
        }
    }
}

#[test]
fn every_road_starts_on_an_earlier_one_and_then_keeps_away() {
    for (_, town) in towns() {
        for (index, road) in town.roads.iter().enumerate() {
            let (earlier, start) = (&town.roads[..index], road.points[0]);
            assert!(
                start == town.position || earlier.iter().any(|other| other.points.contains(&start))
            );
            let middle = road
                .points
                .iter()
                .skip(10)
                .take(road.points.len().saturating_sub(20));
            for point in middle {
                assert!(
                    earlier
                        .iter()
                        .all(|other| distance_to(other, point.xz()) > 12.0),
                    "{point}"
                );
            }
        }
    }
}

#[test]
fn highways_meet_their_other_halves_without_a_kink() {
    let ends = |town: &Settlement| {
        let highways = town
            .roads
            .iter()
            .filter(|road| road.kind == RoadKind::Highway);
        let end = |road: &Road| {
            (
                road.points[road.points.len() - 1],
                road.heading(road.points.len() - 1),
            )
        };
        Vec::from_iter(highways.map(end))
    };
    let mut joined = 0;
    for Case { world, towns } in CASES.iter() {
        for (region, town) in towns {
            for (end, heading) in ends(town) {
                let beyond = world.settlements.region_at(end.xz() + heading * 5.0);
                assert_ne!(beyond, *region);
                let Some((_, neighbour)) = towns.iter().find(|(other, _)| *other == beyond) else {
                    continue;
                };
                let meets = |other: &(DVec3, DVec2)| other.0 == end && other.1.dot(heading) < -0.98;
                assert!(ends(neighbour).iter().any(meets), "a dead end at {end}");
                joined += 1;
            }
        }
    }
    assert!(joined >= 30, "{joined}");
}

#[test]
fn buildings_are_taller_and_closer_in_the_middle() {
    let survey = |ring: std::ops::Range<f64>| {
        let (mut floors, mut count, mut covered) = (0, 0, 0.0);
        for (world, town, building) in buildings() {
            if ring.contains(&(building.plot.centre.distance(town.position.xz()) / town.radius)) {
                floors += world
                    .settlements
                    .catalogue()
                    .design(building.design)
                    .unwrap()
                    .floors;
                covered += building.plot.half_size.element_product();
                count += 1;
            }
        }
        (
            f64::from(floors) / f64::from(count),
            covered / (ring.end.powi(2) - ring.start.powi(2)),
        )
    };
    let (middle, edge) = (survey(0.0..0.4), survey(0.7..1.0));
    assert!(
        middle.0 > 1.4 * edge.0 && middle.1 > 1.4 * edge.1,
        "{middle:?} {edge:?}"
    );
}

#[test]
fn water_attracts_settlements() {
    let beside_water = |water_attraction| {
        let settings = SettlementSettings {
            water_attraction,
            highways_enabled: false,
            styles: Vec::new(),
            ..SettlementSettings::default()
        };
        let world = World::new(&settings, 3, 10.0);
        let is_beside = |town: &Settlement| {
            (-20..=20).any(|n| world.is_wet(town.position.xz() + DVec2::X * 8.0 * f64::from(n)))
        };
        (0..12)
            .filter_map(|x| world.plan([x, 0]))
            .filter(is_beside)
            .count()
    };
    assert!(beside_water(1.0) >= beside_water(0.0) + 3);
}
