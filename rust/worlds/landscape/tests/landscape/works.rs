//! Roads, rivers and pads in a whole terrain.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles, dvec2, dvec3};
use proptest::prelude::*;
use worldloom_core::Area;
use worldloom_core::Cancel;
use worldloom_earthworks::{Lake, Shape, Works};
use worldloom_landscape::Landscape;
use worldloom_landscape::settings::*;
use worldloom_noise::Seed;
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::works::{Sketch, Spline};

use crate::{checked, chunk, flat, of_layers, rough, seeded, terrain_of};

fn through(points: &[[f64; 2]]) -> Spline {
    let span = |[a, b]: &[[f64; 2]; 2]| [a, a, b, b].map(|&[x, z]| dvec3(x, 0.0, z));
    Spline::new(&Vec::from_iter(points.array_windows().map(span))).unwrap()
}

pub fn road(points: &[[f64; 2]]) -> Sketch {
    Sketch::Road(through(points), RoadSettings::default())
}

pub fn river(points: &[[f64; 2]]) -> Sketch {
    Sketch::River(through(points), RiverSettings::default())
}

pub fn with(terrain: &Landscape, sketches: &[Sketch]) -> Landscape {
    terrain.with_nodes((0..).zip(sketches.to_vec()).collect()).0
}

fn hills(seed: i64) -> Landscape {
    let mut settings = of_layers(vec![rough().into()]);
    settings.seed = seed;
    checked(settings).unwrap()
}

fn crossing() -> [Sketch; 3] {
    let pose = DAffine3::from_translation(dvec3(30.0, 12.0, 100.0));
    [
        road(&[[-40.0, 50.0], [60.0, 64.0], [200.0, 40.0]]),
        river(&[[64.0, -50.0], [80.0, 180.0]]),
        Sketch::pad(&PadSettings::default(), pose).unwrap(),
    ]
}

fn shapes(terrain: &Landscape) -> Vec<Shape> {
    let all = Area::new(DVec2::splat(-1e4), DVec2::splat(1e4));
    let works = Cancel::never(|cancel| terrain.works_in(all, cancel));
    works.iter().flat_map(|it| it.shapes().to_vec()).collect()
}

fn tile(exponent: u8, x: i32, z: i32) -> Tile {
    Tile { exponent, x, z }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_level_of_detail_has_the_heights_of_point_queries(seed: i64, exponent in 6..9u8) {
        let terrain = with(&hills(seed), &crossing());
        let mesh = chunk(&terrain, tile(exponent, 0, 0), Extent::Endless).mesh;
        for &[x, y, z] in mesh.positions[..33 * 33].iter().step_by(7) {
            prop_assert_eq!(terrain.height(x.into(), z.into()), y);
        }
    }

    #[test]
    fn roads_keep_their_grade_and_bridge_rivers_that_never_climb(seed: i64) {
        let terrain = with(&hills(seed), &crossing()[..2]);
        let [Shape::River(river), Shape::Road(road)] = &shapes(&terrain)[..] else {
            panic!("a shape is missing");
        };
        prop_assert!(river.points.is_sorted_by(|a, b| a.level >= b.level));
        for point in &river.points {
            prop_assert!(terrain.water_depth(point.position.x, point.position.y) > 1.0);
        }
        for (index, [a, b]) in road.line.array_windows::<2>().enumerate() {
            prop_assert!((a.y - b.y).abs() <= 0.1228 * a.xz().distance(b.xz()));
            if road.bridges.iter().any(|span| (span.start..=span.end).contains(&index)) {
                let level = terrain.water_level(a.x, a.z).filter(|_| terrain.water_depth(a.x, a.z) > 0.0);
                prop_assert!(level.is_none_or(|level| a.y > f64::from(level) + 1.5));
            } else {
                prop_assert!((f64::from(terrain.height(a.x, a.z)) - a.y).abs() < 0.05);
                prop_assert_eq!(&terrain.surface(a.x, a.z).name, "asphalt");
            }
        }
    }

    #[test]
    fn a_side_road_leaves_the_bed_of_the_road_that_it_joins_level(seed: i64) {
        let roads = [road(&[[-100.0, 0.0], [100.0, 0.0]]), road(&[[0.0, 0.0], [0.0, 200.0]])];
        let [alone, joined] = [1, 2].map(|count| with(&hills(seed), &roads[..count]));
        prop_assume!(alone.paving(0.0, 0.0).is_some());
        for z in -3..=3 {
            let [before, after] = [&alone, &joined].map(|it| it.height(0.0, z.into()));
            prop_assert!((before - after).abs() < 0.03, "{before} became {after}");
        }
    }

    #[test]
    fn nothing_grows_on_roads_or_in_water(seed: i64) {
        let wild = checked(TerrainSettings { seed, ..of_layers(vec![flat(20.0).into()]) }).unwrap();
        let terrain = with(&wild, &crossing()[..2]);
        let count_in_the_way = |grown: &Landscape| {
            let area = Area::sized([-40, -50], [240, 230]);
            let instances = Cancel::never(|cancel| grown.instances(area, usize::MAX, cancel));
            let is_in_the_way = |[x, z]: [f64; 2]| terrain.paving(x, z).is_some();
            instances.iter().filter(|it| is_in_the_way(it.position)).count()
        };
        prop_assume!(count_in_the_way(&wild) > 0);
        prop_assert_eq!(count_in_the_way(&terrain), 0);
    }
}

#[test]
fn moving_a_point_changes_only_its_part_and_removing_brings_the_ground_back() {
    let wild = hills(3);
    let line =
        |z| Vec::from_iter((0..9).map(|n| [f64::from(n) * 150.0, if n == 7 { z } else { 0.0 }]));
    let before = with(&wild, &[road(&line(0.0))]);
    let heights = |terrain: &Landscape| terrain.heights([-30, -40], [1260, 110]).unwrap();
    let old = heights(&before);
    let (after, areas) = before.with_nodes(vec![(0, road(&line(30.0)))]);
    assert!(!areas.is_empty() && areas.iter().all(|area| area.min.x > 500.0));
    for (index, (old, new)) in old.iter().zip(heights(&after)).enumerate() {
        let point = dvec2((index % 1260) as f64 - 30.0, (index / 1260) as f64 - 40.0);
        assert!(*old == new || areas.iter().any(|area| area.contains(point)));
    }
    assert!(old != heights(&wild) && heights(&with(&after, &[])) == heights(&wild));
}

#[test]
fn nodes_are_fitted_again_to_new_layers() {
    let low = with(&terrain_of(vec![flat(5.0).into()]), &crossing()[..1]);
    assert_eq!(low.height(60.0, 64.0), 5.0);
    let high = Landscape::new(of_layers(vec![flat(9.0).into()]), Some(&low)).unwrap();
    assert_eq!(high.height(60.0, 64.0), 9.0);
    assert_eq!(high.surface(60.0, 64.0).name, "asphalt");
}

#[test]
fn a_generated_lake_is_drawn_at_every_level_and_a_road_bridges_it() {
    let corners = [(20.0, 20.0), (110.0, 20.0), (110.0, 110.0), (20.0, 110.0)];
    let lake = Works::new(vec![Shape::Lake(Lake {
        outline: corners.map(DVec2::from).into(),
        level: 4.0,
        depth: 3.0,
        bank: 6.0,
    })]);
    let dry = terrain_of(vec![flat(5.0).into()]);
    let wet = dry.with_sources(vec![Arc::new(vec![Arc::new(lake)])]);
    assert!(wet.changes_since(&dry).heights);
    let terrain = with(&wet, &crossing()[..1]);
    assert_eq!(terrain.water_depth(60.0, 64.0), 3.0);
    assert_eq!(terrain.surface(60.0, 64.0).name, "gravel");
    for exponent in 6..11 {
        let chunk = chunk(&terrain, tile(exponent, 0, 0), Extent::Endless);
        assert!(chunk.water.triangle_count() > 0 && chunk.structures.triangle_count() > 0);
        assert!(chunk.maps.paving.is_some());
    }
    let far = chunk(&terrain, tile(6, 9, 9), Extent::Endless);
    assert!(far.maps.paving.is_none() && far.water.indices.is_empty());
}

#[test]
fn earthworks_never_change() {
    let heights = with(&hills(1), &crossing()).heights([0, 0], [128, 128]);
    let add = |hash: Seed, height: &f32| hash.with(height.to_bits().into());
    assert_eq!(
        heights.unwrap().iter().fold(Seed::new(0), add).bits(),
        1303895298061362993
    );
}

#[test]
fn curves_out_of_range_are_refused() {
    let refusal = |end: DVec3| Spline::new(&[[DVec3::ZERO, DVec3::ZERO, end, end]]).unwrap_err();
    assert!(refusal(DVec3::X * 2e5).to_string().contains("m long"));
    assert!(
        refusal(DVec3::NAN)
            .to_string()
            .starts_with("curve: must stay")
    );
}
