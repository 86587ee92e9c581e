//! Stamps, placed towns, zones and routed roads.

use glam::{DAffine3, DVec2, Vec3Swizzles, dvec2, dvec3};
use worldloom_core::{Cancel, Circle};
use worldloom_earthworks::Shape;
use worldloom_landscape::settings::*;
use worldloom_landscape::{Directive, Landscape, ZoneSettings};
use worldloom_noise::Seed;
use worldloom_settlement::{PlacedTown, SettlementSettings, TownSettings};
use worldloom_terrain::sites::Sites;
use worldloom_terrain::stamps::Stamp;
use worldloom_terrain::works::{Sketch, Spline};

use crate::{checked, flat, of_layers, rough};

const GOLDEN: u64 = 2604963012472568751;
const SIDE: usize = 400;
const STEP: i64 = 7;

fn stamp(shape: StampShape, x: f64, z: f64) -> Directive {
    let settings = StampSettings {
        shape,
        size: [500.0; 2],
        height: 90.0,
        ..StampSettings::default()
    };
    let pose = DAffine3::from_translation(dvec3(x, 0.0, z));
    Directive::Stamp(Stamp::new(settings, pose).unwrap().unwrap().into())
}

fn town(x: f64, z: f64) -> Directive {
    let circle = Circle {
        centre: dvec2(x, z),
        radius: 100.0,
    };
    Directive::Town(PlacedTown {
        number: 1,
        circle,
        settings: TownSettings::default(),
    })
}

fn routed(from: DVec2, to: DVec2) -> Directive {
    let [a, b] = [from, to].map(|it| dvec3(it.x, 0.0, it.y));
    let settings = RoadSettings {
        find_route: true,
        ..RoadSettings::default()
    };
    Directive::Works(Sketch::Road(
        Spline::new(&[[a, a, b, b]]).unwrap(),
        settings,
    ))
}

fn design(shift: f64) -> Vec<(i64, Directive)> {
    let all = [
        stamp(StampShape::Mountain, 900.0 + shift, 300.0),
        stamp(StampShape::Crater, 300.0, 1100.0),
        stamp(StampShape::Mesa, -400.0, 300.0),
        stamp(StampShape::Valley, 300.0, -400.0),
        town(300.0, 300.0 + shift),
        routed(dvec2(300.0, 300.0), dvec2(860.0, 330.0)),
    ];
    (0..).zip(all).collect()
}

fn gentle(generates_towns: bool) -> Landscape {
    let mut settings = of_layers(vec![
        NoiseLayer {
            height: 6.0,
            ..rough()
        }
        .into(),
    ]);
    settings.settlement_settings = generates_towns.then(|| SettlementSettings {
        max_radius: 110.0,
        ..SettlementSettings::default()
    });
    checked(settings).unwrap()
}

fn sites() -> Sites {
    Sites::regular([-1000; 2], [SIDE; 2], STEP, 1)
}

fn heights(land: &Landscape) -> Vec<f32> {
    Cancel::never(|cancel| land.fill(&sites(), cancel))
}

#[test]
fn a_directed_world_never_changes() {
    let hash = |hash: Seed, height: &f32| hash.with(height.to_bits().into());
    let found = heights(&gentle(false).directed(design(0.0)).unwrap().0)
        .iter()
        .fold(Seed::new(0), hash);
    assert_eq!(found.bits(), GOLDEN);
}

#[test]
fn a_change_reaches_only_the_areas_reported_and_gives_the_world_of_a_fresh_start() {
    for generates_towns in [false, true] {
        let mut land = gentle(generates_towns);
        for directives in [
            design(0.0),
            design(35.0),
            design(35.0)[1..].into(),
            Vec::new(),
        ] {
            let before = heights(&land);
            let (next, areas) = land.directed(directives.clone()).unwrap();
            let after = heights(&next);
            assert!(!next.changes_since(&land).plants && after != before);
            for (index, place) in sites().map(dvec2).into_iter().enumerate() {
                assert!(
                    before[index] == after[index] || areas.iter().any(|it| it.contains(place)),
                    "{place}"
                );
            }
            assert!(after == heights(&gentle(generates_towns).directed(directives).unwrap().0));
            land = next;
        }
    }
}

#[test]
fn a_road_up_an_even_slope_keeps_its_grade_in_hairpins_near_the_ground() {
    let slope = ExpressionLayer {
        formula: worldloom_expression::Formula::new("clamp(x, 0, 300) * 0.4"),
        ..ExpressionLayer::default()
    };
    let bare = checked(of_layers(vec![flat(0.0).into(), slope.into()])).unwrap();
    let (land, _) = bare
        .directed(vec![(1, routed(dvec2(-20.0, 0.0), dvec2(320.0, 0.0)))])
        .unwrap();
    let fitted = Cancel::never(|cancel| land.fitted(1, cancel)).unwrap();
    let route = fitted.route();
    assert!((route[route.len() - 1] - dvec3(320.0, 120.0, 0.0)).length() < 0.01);
    for [a, b] in route.array_windows() {
        assert!((b.y - a.y).abs() < 0.123 * a.xz().distance(b.xz()));
        assert!((a.y - f64::from(bare.height(a.x, a.z))).abs() < 8.0, "{a}");
    }
    let turns = route
        .array_windows()
        .filter(|[a, b, c]| (b.z - a.z) * (c.z - b.z) < 0.0);
    assert!(turns.count() >= 2);
}

#[test]
fn rivers_keep_out_of_a_zone_that_forbids_them() {
    let mut settings = of_layers(vec![
        NoiseLayer {
            height: 150.0,
            ..NoiseLayer::default()
        }
        .into(),
    ]);
    settings.drainage.rivers_enabled = true;
    let rivers_in = |land: &Landscape, circle: Circle| {
        let works = Cancel::never(|cancel| land.works_in(circle.area(), cancel));
        let points = works
            .iter()
            .flat_map(|it| it.shapes())
            .flat_map(|shape| match shape {
                Shape::River(river) => &river.points[..],
                _ => &[],
            });
        Vec::from_iter(
            points
                .map(|it| it.position)
                .filter(|it| circle.distance(*it) < 0.0),
        )
    };
    let land = checked(settings).unwrap();
    let wide = Circle {
        centre: DVec2::ZERO,
        radius: 2500.0,
    };
    let circle = Circle {
        centre: rivers_in(&land, wide)[0],
        radius: 150.0,
    };
    let zone = Directive::Zone(
        circle,
        ZoneSettings {
            forbids_rivers: true,
            ..ZoneSettings::default()
        },
    );
    let (next, _) = land.directed(vec![(1, zone)]).unwrap();
    assert!(next.changes_since(&land).heights);
    assert!(rivers_in(&next, circle).is_empty() && !rivers_in(&next, wide).is_empty());
}
