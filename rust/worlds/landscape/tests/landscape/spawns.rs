//! Where the scenes of spawn rules stand, and what sites do to the ground.

use std::sync::Arc;

use glam::{DVec2, Vec3Swizzles, dvec2};
use worldloom_core::{Area, Cancel, Circle};
use worldloom_earthworks::Shape;
use worldloom_landscape::settings::*;
use worldloom_landscape::spawns::LandObjects;
use worldloom_landscape::{Directive, Landscape, ZoneSettings, presets};
use worldloom_noise::Seed;
use worldloom_objects::{Detail, Ledgers, Object, Population};
use worldloom_settlement::SettlementSettings;
use worldloom_stream::Extent;
use worldloom_terrain::edits::{Brush, GroundEdits, Tool};

use crate::{checked, flat, of_layers, ramp, rough};

const GOLDEN: u64 = 11755490674869637021;

fn rule(name: &str, spacing: f32, change: impl FnOnce(&mut Siting)) -> SpawnRule {
    let mut rule = SpawnRule::default();
    (rule.identity.name, rule.siting.spacing) = (name.into(), spacing);
    change(&mut rule.siting);
    rule
}

fn camp(spacing: f32) -> SpawnRule {
    rule("camp", spacing, |it| {
        (it.site_enabled, it.radius) = (true, 10.0)
    })
}

fn hills(spawns: Vec<SpawnRule>) -> Landscape {
    let mut settings = of_layers(vec![rough().into(), flat(60.0).into()]);
    settings.spawns = spawns;
    checked(settings).unwrap()
}

fn towns(spawns: Vec<SpawnRule>) -> TerrainSettings {
    TerrainSettings {
        settlement_settings: Some(SettlementSettings::default()),
        spawns,
        ..of_layers(vec![flat(5.0).into()])
    }
}

fn population(land: &Landscape) -> Population {
    let source = LandObjects {
        land: Arc::new(land.clone()),
        extent: Extent::Endless,
        nodes: Arc::default(),
    };
    Population {
        source: Arc::new(source),
        ledgers: Ledgers::default(),
    }
}

fn objects(land: &Landscape, area: Area) -> Vec<Object> {
    population(land).within(area, &|_| true).unwrap()
}

fn square(side: i64) -> Area {
    Area::sized([0; 2], [side; 2])
}

/// To the nearest point that `points` gives for a shape, less the half width that comes with it.
fn distance_to(land: &Landscape, at: DVec2, points: fn(&Shape) -> Vec<(DVec2, f32)>) -> f64 {
    let works = Cancel::never(|cancel| land.works_in(Area::around([at]).grown(300.0), cancel));
    let all = works.iter().flat_map(|it| it.shapes()).flat_map(points);
    all.map(|(it, width)| it.distance(at) - f64::from(width) / 2.0)
        .fold(f64::MAX, f64::min)
}

#[test]
fn objects_are_the_same_in_any_area_and_in_every_release() {
    let rules = || {
        vec![
            camp(150.0),
            rule("ore", 12.0, |_| ()),
            rule("chest", 30.0, |it| it.radius = 3.0),
        ]
    };
    let area = Area::sized([1_000_000, -300], [600; 2]);
    let whole = objects(&hills(rules()), area);
    let land = hills(rules());
    let mut parts = Vec::from_iter(area.blocks(47.0).flat_map(|it| objects(&land, it)));
    parts.sort_by_key(|it| it.id);
    assert!(whole.len() > 400 && parts == whole);
    assert!(
        whole
            .iter()
            .step_by(20)
            .all(|it| population(&land).find(it.id) == Some(*it))
    );
    let bits = |it: &Object| {
        it.pose
            .position
            .to_array()
            .map(|it| it.to_bits() as i64)
            .into_iter()
            .chain([it.id.0])
    };
    assert_eq!(
        whole
            .iter()
            .flat_map(bits)
            .fold(Seed::new(0), Seed::with)
            .bits(),
        GOLDEN
    );
}

#[test]
fn they_stand_on_the_ground_clear_of_trees_and_of_each_other() {
    let land = hills(vec![
        rule("ore", 10.0, |it| it.radius = 1.0),
        rule("chest", 10.0, |it| it.radius = 2.0),
    ]);
    let all = objects(&land, square(400));
    let plants = Cancel::never(|cancel| land.instances(square(400), usize::MAX, cancel));
    assert!(all.len() > 200 && plants.len() > 200);
    for (index, one) in all.iter().enumerate() {
        let at = one.pose.point();
        assert!((one.pose.position.y - f64::from(land.height(at.x, at.y))).abs() < 1e-3);
        assert!(
            plants
                .iter()
                .all(|it| at.distance(it.position.into()) > 1.0)
        );
        let least = |other: &Object| if other.kind == one.kind { 10.0 } else { 3.0 };
        assert!(
            all[..index]
                .iter()
                .all(|it| it.pose.point().distance(at) >= least(it))
        );
    }
}

#[test]
fn a_site_is_level_and_bare_and_leaves_the_rest_alone() {
    let (land, plain) = (
        hills(vec![camp(200.0), rule("ore", 6.0, |_| ())]),
        hills(Vec::new()),
    );
    let all = objects(&land, square(1000));
    let key = population(&land).source.kinds()[0].key;
    let (camps, ore): (Vec<&Object>, Vec<_>) = all.iter().partition(|it| it.kind == key);
    assert!(camps.len() >= 4);
    for centre in camps.iter().map(|it| it.pose.position) {
        let ring =
            |radius: f64| (0..24).map(move |n| centre.xz() + DVec2::from_angle(n.into()) * radius);
        assert!(ring(9.5).all(|at| (f64::from(land.height(at.x, at.y)) - centre.y).abs() < 1e-3));
        assert!(ring(9.5).any(|at| (f64::from(plain.height(at.x, at.y)) - centre.y).abs() > 0.1));
        assert!(ring(22.0).all(|at| land.height(at.x, at.y) == plain.height(at.x, at.y)));
        let around = Area::around([centre.xz()]).grown(7.0);
        assert!(Cancel::never(|cancel| land.instances(around, usize::MAX, cancel)).is_empty());
        assert!(
            ore.iter()
                .all(|it| it.pose.point().distance(centre.xz()) > 9.8)
        );
    }
}

#[test]
fn sculpting_lifts_objects_and_takes_none_away() {
    let land = hills(vec![rule("ore", 8.0, |_| ())]);
    let mut edits = GroundEdits::default();
    let brush = Brush::new([50.0, 50.0], 30.0, 1.0).unwrap();
    land.apply_brush(&mut edits, brush, Tool::Sculpt(80.0), 1.0)
        .unwrap();
    let edited = land.with_edits([GroundEdits::default(), edits]);
    let [before, after] = [&land, &edited].map(|it| objects(it, square(100)));
    assert!(
        before
            .iter()
            .map(|it| it.id)
            .eq(after.iter().map(|it| it.id))
    );
    let rises = before
        .iter()
        .zip(&after)
        .map(|(a, b)| b.pose.position.y - a.pose.position.y);
    assert!(rises.fold(0.0, f64::max) > 30.0);
}

#[test]
fn nearness_to_roads_and_towns_holds() {
    let roadside = rule("sign", 40.0, |it| {
        (it.nearness.min_road_distance, it.nearness.max_road_distance) = (4.0, 15.0);
        it.nearness.min_town_distance = 100.0;
    });
    let land = checked(towns(vec![roadside])).unwrap();
    let all = objects(&land, square(2500));
    let plans = Cancel::never(|cancel| {
        land.towns(
            land.planner()
                .unwrap()
                .regions_in(square(2500).grown(200.0))
                .collect(),
            cancel,
        )
    });
    assert!(all.len() > 30, "{}", all.len());
    for at in all.iter().map(|it| it.pose.point()) {
        let distance = distance_to(&land, at, |shape| match shape {
            Shape::Road(road) => road.line.iter().map(|it| (it.xz(), road.width)).collect(),
            _ => Vec::new(),
        });
        assert!((4.0..16.0).contains(&distance), "{distance}");
        assert!(
            plans
                .iter()
                .flat_map(|it| &it.plan.buildings)
                .all(|it| it.plot.distance(at) >= 99.99)
        );
    }
}

#[test]
fn nearness_to_the_sea_and_to_rivers_holds() {
    let mut shore = of_layers(vec![ramp(0.1).into()]);
    (shore.water.sea_enabled, shore.water.sea_level) = (true, 30.0);
    shore.spawns = vec![rule("boat", 10.0, |it| {
        (
            it.nearness.min_coast_distance,
            it.nearness.max_coast_distance,
        ) = (20.0, 60.0);
    })];
    let boats = objects(&checked(shore).unwrap(), square(600));
    assert!(
        boats.len() > 30
            && boats
                .iter()
                .all(|it| (308.0..=360.0).contains(&it.pose.position.x))
    );

    let mut valley = presets::PRESETS.find("rolling_hills").unwrap();
    valley.drainage.rivers_enabled = true;
    valley.spawns = vec![rule("reed", 30.0, |it| {
        it.nearness.max_river_distance = 12.0
    })];
    let land = checked(valley).unwrap();
    let reeds = objects(&land, square(2000));
    assert!(reeds.len() > 10, "{}", reeds.len());
    for at in reeds.iter().map(|it| it.pose.point()) {
        let distance = distance_to(&land, at, |shape| match shape {
            Shape::River(river) => river
                .points
                .iter()
                .map(|it| (it.position, it.width))
                .collect(),
            _ => Vec::new(),
        });
        assert!(
            distance < 15.0 && land.water_depth(at.x, at.y) == 0.0,
            "{distance}"
        );
    }
}

#[test]
fn sites_leave_towns_and_roads_as_they_were() {
    let [plain, land] = [Vec::new(), vec![camp(60.0)]].map(|it| checked(towns(it)).unwrap());
    let town_of =
        |it: &Landscape| Cancel::never(|cancel| it.towns(vec![[0, 0], [1, 0]], cancel)).remove(0);
    let (town, area) = (
        town_of(&land),
        Area::around([town_of(&plain).plan.position.xz()]).grown(300.0),
    );
    assert_eq!(town.plan.position, town_of(&plain).plan.position);
    let camps = objects(&land, area);
    assert!(camps.len() > 10);
    for at in camps.iter().map(|it| it.pose.point()) {
        assert!(
            town.plan
                .buildings
                .iter()
                .all(|it| it.plot.distance(at) > 17.0)
        );
        assert!(
            town.plan
                .roads_and_paths()
                .flat_map(|it| &it.points)
                .all(|it| it.xz().distance(at) > 18.0)
        );
    }
}

#[test]
fn only_a_change_of_siting_rebuilds_the_ground() {
    let land = hills(vec![camp(200.0)]);
    let after = |change: fn(&mut TerrainSettings)| {
        let mut settings = land.settings().clone();
        change(&mut settings);
        Landscape::new(settings, Some(&land))
            .unwrap()
            .changes_since(&land)
            .heights
    };
    assert!(!after(|it| it.spawns[0].reach.live_distance = 20.0));
    assert!(!after(|it| it.spawns.push(rule("ore", 9.0, |_| ()))));
    assert!(after(|it| it.spawns[0].siting.radius = 12.0));
    assert!(after(|it| it.spawns.clear()));
}

#[test]
fn a_zone_moves_sites_only_within_the_areas_that_it_reports() {
    let land = hills(vec![camp(100.0)]);
    let before = objects(&land, square(1500));
    let circle = Circle {
        centre: before[before.len() / 2].pose.point(),
        radius: 60.0,
    };
    let (next, areas) = land
        .directed(vec![(1, Directive::Zone(circle, ZoneSettings::default()))])
        .unwrap();
    let after = objects(&next, square(1500));
    let gone = before.iter().filter(|it| !after.contains(it));
    let differing = Vec::from_iter(gone.chain(after.iter().filter(|it| !before.contains(it))));
    assert!(!differing.is_empty() && !next.changes_since(&land).heights);
    assert!(differing.iter().all(|it| {
        areas
            .iter()
            .any(|area| area.grown(-20.0).contains(it.pose.point()))
    }));
}

#[test]
fn the_nearest_is_the_nearest_and_a_search_too_large_is_refused() {
    let land = hills(vec![rule("shrine", 400.0, |_| ())]);
    let (from, all) = (dvec2(1500.0, 1500.0), objects(&land, square(3000)));
    let best = all.iter().min_by(|a, b| {
        a.pose
            .point()
            .distance(from)
            .total_cmp(&b.pose.point().distance(from))
    });
    let nearest = |reach| population(&land).nearest(from, reach, &|_| true).unwrap();
    assert_eq!(nearest(5000.0).as_ref(), best);
    assert_eq!(
        nearest(best.unwrap().pose.point().distance(from) - 1.0),
        None
    );
    let dense = population(&hills(vec![rule("ore", 4.0, |_| ())]));
    assert!(
        dense
            .within(square(60_000), &|_| true)
            .unwrap_err()
            .to_string()
            .contains("room for")
    );
}

#[test]
fn the_rooms_of_a_town_are_filled_and_its_doors_have_ids() {
    let mut settings = towns(Vec::new());
    settings.room_spawns = vec![RoomSpawnRule {
        room_types: vec!["bedroom".into(), "bedrom".into()],
        ..RoomSpawnRule::default()
    }];
    let land = checked(settings).unwrap();
    assert!(land.warnings().iter().any(|it| it.contains("\"bedrom\"")));
    let town = Cancel::never(|cancel| land.towns(vec![[0, 0], [1, 0]], cancel)).remove(0);
    let all = objects(
        &land,
        Area::around([town.plan.position.xz()]).grown(town.plan.radius),
    );
    assert!(all.len() >= town.plan.buildings.len());
    for object in all.iter().step_by(7) {
        let Detail::InRoom {
            building: Some([_, _, index]),
            ..
        } = object.detail
        else {
            panic!("{object:?}");
        };
        assert_eq!(
            town.plan.buildings[index as usize]
                .plot
                .distance(object.pose.point()),
            0.0
        );
        assert_eq!(population(&land).find(object.id), Some(*object));
    }
    let house = town.premises(3, land.planner().unwrap(), 0).unwrap();
    assert!(
        house
            .doors()
            .all(|door| population(&land).find(door.id) == Some(door))
    );
}

#[test]
fn rules_that_cannot_work_are_refused_by_name() {
    let refusal = |rule| checked(towns(vec![rule])).err().unwrap();
    assert!(refusal(camp(30.0)).contains("spawns[0].spacing"));
    let mut crowd = rule("ant", 1.0, |_| ());
    crowd.reach.live_distance = 500.0;
    assert!(refusal(crowd).contains("spawns[0].live_distance"));
    let backwards = |it: &mut Siting| {
        (it.nearness.min_road_distance, it.nearness.max_road_distance) = (9.0, 3.0)
    };
    assert!(refusal(rule("sign", 9.0, backwards)).contains("road_distance"));
}
