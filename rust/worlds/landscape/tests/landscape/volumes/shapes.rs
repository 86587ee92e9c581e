//! Arches, hoodoos, overhangs, islands and users' rules.

use std::sync::Arc;

use glam::{DVec2, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_expression::Formula;
use worldloom_landscape::spawns::LandObjects;
use worldloom_noise::SimdLevel;
use worldloom_objects::Source;
use worldloom_volume::settings::{ExpressionVolume, Overhangs};
use worldloom_volume::{Lattice, Space};

use super::*;

/// Changing one of these changes users' worlds.
const GOLDEN: [(&str, u64); 3] = [
    ("caverns", 1219460977121441077),
    ("arches", 10284663223359834192),
    ("sky_islands", 13183143614372152763),
];

#[test]
fn golden_hashes_hold_for_any_instruction_set() {
    let hash = |name| {
        let (land, mut hash, mut shaped) = (preset(name, 0), Seed::new(0), 0);
        for corner in [DVec2::ZERO, DVec2::new(1e6, -1e6)] {
            let area = Area::new(corner, corner + 320.0);
            for number in 0..100 {
                let point = corner + DVec2::new((number % 10).into(), (number / 10).into()) * 32.0;
                let height = f64::from(land.height(point.x, point.y));
                let space = Space::over(
                    Area::around([point]).grown(2.0),
                    [height - 80.0, height + 500.0],
                );
                let samples = land.field().sample(Lattice::covering(space, 1));
                shaped += (0..samples.low.len())
                    .filter(|it| samples.is_shaped(*it))
                    .count();
                hash = samples
                    .values()
                    .iter()
                    .fold(hash, |hash, it| hash.with(it.to_bits().into()));
            }
            let plants = Cancel::never(|cancel| land.instances(area, usize::MAX, cancel));
            hash = plants.iter().fold(hash, |hash, it| {
                hash.with(it.id.0)
                    .with(it.pose.translation.y.to_bits().into())
            });
        }
        assert!(shaped > 500, "{name}: {shaped}");
        (name, hash.bits())
    };
    for level in SimdLevel::available() {
        assert_eq!(
            level.as_default_in(|| GOLDEN.map(|it| hash(it.0))),
            GOLDEN,
            "{level:?}"
        );
    }
}

#[test]
fn a_sign_never_depends_on_the_lattice_that_asks_for_it() {
    for name in ["caverns", "arches", "sky_islands"] {
        let (land, mut shaped) = (preset(name, 3), 0);
        for number in 0..120 {
            let point = random(Seed::new(number)).xz() * 500.0;
            let height = f64::from(land.height(point.x, point.y));
            let heights = if name == "sky_islands" {
                [50.0, 560.0]
            } else {
                [height - 70.0, height + 70.0]
            };
            let lattice =
                Lattice::covering(Space::over(Area::around([point]).grown(8.0), heights), 1);
            let whole = land.field().sample(lattice);
            let values = whole.values();
            for index in (0..values.len())
                .filter(|it| whole.is_shaped(*it) && values[*it].abs() < 1.0)
                .step_by(37)
            {
                let [x, z] = lattice.columns().nth(index / lattice.height()).unwrap();
                let first =
                    glam::I64Vec3::new(x, lattice.first.y + (index % lattice.height()) as i64, z);
                let alone = land
                    .field()
                    .sample(Lattice {
                        first,
                        last: first,
                        step: 1,
                    })
                    .values()[0];
                assert_eq!(alone > 0.0, values[index] > 0.0, "{name} at {first}");
                shaped += 1;
            }
        }
        assert!(shaped > 100, "{name}: {shaped}");
    }
}

#[test]
fn cliffs_overhang() {
    let mut settings = PRESETS.find("canyon").unwrap();
    settings.volume.volumes = vec![Overhangs::default().into()];
    let land = checked(settings).unwrap();
    let is_sheltered = |number: &i64| {
        let point = random(Seed::new(*number)) * 1000.0;
        let head = point.with_y(f64::from(land.height(point.x, point.z)) + 2.0);
        !land.field().is_solid(head)
            && land.field().floor_height(head + DVec3::Y * 100.0) > head.y as f32
    };
    assert!((0..4000).filter(is_sheltered).count() > 10);
}

#[test]
fn plants_stand_on_islands_and_on_a_users_volume() {
    let slab = Formula::new("min(6 - abs(y - 200 - 3 * sin(x / 20)), 150 - length(x, z))");
    let mut rule = ExpressionVolume {
        formula: slab,
        ..ExpressionVolume::default()
    };
    (
        rule.layer.follows_ground,
        rule.layer.min_height,
        rule.layer.max_height,
    ) = (false, 150.0, 250.0);
    for land in [preset("sky_islands", 0), hills(0, vec![rule.into()])] {
        let plants = Cancel::never(|cancel| {
            land.instances(Area::around([DVec2::ZERO]).grown(400.0), usize::MAX, cancel)
        });
        let feet = plants
            .iter()
            .map(|it| DVec3::new(it.position[0], it.pose.translation.y.into(), it.position[1]));
        let aloft = Vec::from_iter(feet.filter(|it| it.y > 120.0));
        assert!(aloft.len() > 50, "{}", aloft.len());
        for foot in aloft {
            let sunk = f64::from(land.field().floor_height(foot + DVec3::Y)) - foot.y;
            assert!((-0.1..1.0).contains(&sunk), "{foot}: {sunk}");
        }
    }
}

#[test]
fn rules_fill_caves_and_islands() {
    for (name, floor) in [("caverns", Floor::Caves), ("sky_islands", Floor::Volumes)] {
        let mut rule = SpawnRule::default();
        (rule.siting.floor, rule.siting.spacing) = (floor, 20.0);
        let land = Arc::new(
            checked(TerrainSettings {
                spawns: vec![rule],
                ..PRESETS.find(name).unwrap()
            })
            .unwrap(),
        );
        let source = LandObjects {
            land: land.clone(),
            extent: Extent::Endless,
            nodes: Arc::new([]),
        };
        let key = source.kinds()[0].key;
        let objects = Cancel::never(|cancel| {
            source.objects(
                Area::around([DVec2::ZERO]).grown(400.0),
                &|it| it == key,
                cancel,
            )
        });
        assert!(objects.len() > 20, "{name}: {}", objects.len());
        for at in objects.iter().map(|it| it.pose.position) {
            assert!(
                (f64::from(land.field().floor_height(at + DVec3::Y)) - at.y).abs() < 0.3,
                "{name}: {at}"
            );
            assert!(
                (f64::from(land.height(at.x, at.z)) - at.y).abs() > 5.0,
                "{name}: {at}"
            );
        }
    }
}

#[test]
fn a_misspelt_surface_is_warned_of() {
    let mut settings = PRESETS.find("caverns").unwrap();
    assert_eq!(checked(settings.clone()).unwrap().warnings(), [""; 0]);
    settings.volume.strata[1].surface = "cole".into();
    assert!(
        checked(settings).unwrap().warnings()[0]
            .starts_with("A stratum is made of the surface \"cole\"")
    );
}
