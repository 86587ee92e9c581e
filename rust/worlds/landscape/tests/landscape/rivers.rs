//! The rules of generated rivers and lakes, on the presets' real ground.

use std::collections::HashMap;
use std::sync::LazyLock;

use glam::{DVec2, dvec2};
use worldloom_core::Area;
use worldloom_earthworks::{Ground, Lake, RiverPoint, Shape};
use worldloom_landscape::presets::PRESETS;
use worldloom_noise::Seed;

use super::*;

/// All the rivers and lakes of the systems that reach into a square.
struct Country {
    name: &'static str,
    terrain: Landscape,
    reaches: Vec<[RiverPoint; 2]>,
    lakes: Vec<Lake>,
}

/// One is where four regions meet, one has no sea, and one is 1,000 km out.
static COUNTRIES: LazyLock<[Country; 4]> = LazyLock::new(|| {
    [
        Country::new("rolling_hills", 1, true, dvec2(3584.0, 3584.0)),
        Country::new("rolling_hills", 2, false, DVec2::ZERO),
        Country::new("continent", 1, true, DVec2::ZERO),
        Country::new("alpine", 3, true, dvec2(1e6, -1e6)),
    ]
});

fn watered(preset: &str, seed: i64) -> TerrainSettings {
    let mut settings = PRESETS.find(preset).unwrap();
    (settings.seed, settings.drainage.rivers_enabled) = (seed, true);
    settings
}

impl Country {
    fn new(name: &'static str, seed: i64, has_sea: bool, middle: DVec2) -> Self {
        let mut settings = watered(name, seed);
        settings.water.sea_enabled = has_sea;
        let terrain = checked(settings).unwrap();
        let area = Area::new(middle, middle).grown(1000.0);
        let works = Cancel::never(|cancel| terrain.works_in(area, cancel));
        let (mut reaches, mut lakes) = (Vec::new(), Vec::new());
        for shape in works.iter().flat_map(|works| works.shapes()) {
            match shape {
                Shape::River(river) => reaches.extend(river.points.array_windows().copied()),
                Shape::Lake(lake) => lakes.push(lake.clone()),
                _ => panic!("{shape:?} is no water"),
            }
        }
        assert!(reaches.len() > 300, "{name} has few rivers");
        Self {
            name,
            terrain,
            reaches,
            lakes,
        }
    }

    /// A place for each reach: its start, moved sideways by a distance that may depend on its width.
    fn beside(&self, offset: impl Fn(f64) -> f64) -> Vec<DVec2> {
        let place = |[from, to]: &[RiverPoint; 2]| {
            let side = (to.position - from.position).normalize().perp();
            from.position + side * offset(from.width.into())
        };
        self.reaches.iter().map(place).collect()
    }

    /// Before the rivers cut it.
    fn natural(&self, places: &[DVec2]) -> Vec<f32> {
        Cancel::never(|cancel| self.terrain.ground_under(0).heights(places, cancel))
    }

    fn heights(&self, places: &[DVec2]) -> Vec<f32> {
        (self.terrain).heights_at(&Vec::from_iter(places.iter().map(|place| place.to_array())))
    }

    fn levels(&self, places: &[DVec2]) -> Vec<Option<f32>> {
        Cancel::never(|cancel| self.terrain.ground_under(1).water_levels(places, cancel))
    }

    /// Whether a lake or the sea is at this point's level.
    fn is_still(&self, point: &RiverPoint) -> bool {
        let holds = |lake: &Lake| {
            let outline = Area::around(lake.outline.iter().copied());
            lake.level == point.level && outline.contains(point.position)
        };
        self.terrain.settings().water.level() == Some(point.level) || self.lakes.iter().any(holds)
    }

    /// The indices and starts of the reaches that are not in still water.
    fn running(&self) -> impl Iterator<Item = (usize, &RiverPoint)> {
        let starts = self.reaches.iter().map(|[from, _]| from).enumerate();
        starts.filter(|(_, point)| !self.is_still(point))
    }
}

#[test]
fn rivers_fall_widen_join_level_and_end_in_a_lake_or_the_sea() {
    let key = |point: &RiverPoint| point.position.to_array().map(f64::to_bits);
    for country in &*COUNTRIES {
        let starts: HashMap<_, _> = country
            .reaches
            .iter()
            .map(|it| (key(&it[0]), it[0]))
            .collect();
        assert_eq!(starts.len(), country.reaches.len(), "a river forks");
        for [from, to] in &country.reaches {
            assert!(to.level <= from.level, "{from:?} rises to {to:?}");
            assert!(to.width >= from.width, "{from:?} narrows to {to:?}");
            if let Some(next) = starts.get(&key(to)) {
                assert!(next.level == to.level && next.width >= to.width, "{to:?}");
            } else {
                assert!(country.is_still(to), "{}: ends at {to:?}", country.name);
                assert!(country.terrain.water_depth(to.position.x, to.position.y) > 0.2);
            }
        }
    }
}

#[test]
fn the_finished_terrain_is_wet_all_along_each_river_at_its_level() {
    for country in &*COUNTRIES {
        let middles = country.beside(|_| 0.0);
        let (beds, levels) = (country.heights(&middles), country.levels(&middles));
        let mut inexact = 0;
        for (index, [point, _]) in country.reaches.iter().enumerate() {
            let level = levels[index].unwrap();
            // A tributary's last metres lie in a river that slopes past them.
            let error = (level - point.level).abs();
            assert!(error < 0.4, "{level} at {point:?}");
            inexact += usize::from(error > 0.05);
            assert!(beds[index] < level - 0.1, "{} at {point:?}", beds[index]);
            if index % 50 == 0 {
                let depth = country
                    .terrain
                    .water_depth(point.position.x, point.position.y);
                assert_eq!(depth, level - beds[index]);
            }
        }
        assert!(
            inexact <= middles.len() / 1000,
            "{}: {inexact}",
            country.name
        );
    }
}

#[test]
fn no_river_stands_above_the_land_beside_it() {
    for country in &*COUNTRIES {
        for side in [-1.0, 1.0] {
            let banks = country.beside(|width| side * (width / 2.0 + 2.0));
            let (natural, finished) = (country.natural(&banks), country.heights(&banks));
            let levels = country.levels(&banks);
            for (index, point) in country.running() {
                assert!(
                    natural[index] > point.level - 0.5,
                    "{} by {point:?}",
                    natural[index]
                );
                // Other water is there at a fork. In rapids, the nearest may be a little downstream.
                let fall = point.level - country.reaches[index][1].level;
                let is_held = finished[index] > point.level - fall;
                assert!(
                    is_held || levels[index].is_some(),
                    "{} by {point:?}",
                    finished[index]
                );
            }
        }
    }
}

#[test]
fn rivers_keep_to_valleys_and_bend_smoothly_in_every_direction() {
    for country in &*COUNTRIES {
        let [left, middle, right] =
            [-40.0, 0.0, 40.0].map(|offset| country.natural(&country.beside(|_| offset)));
        let count = country.running().count();
        let is_on_a_slope = |(n, _): &(usize, _)| left[*n].min(right[*n]) < middle[*n] - 2.0;
        let hanging = country.running().filter(is_on_a_slope).count();
        assert!(
            hanging < count / 25,
            "{}: {hanging} of {count}",
            country.name
        );

        let heading = |[from, to]: &[RiverPoint; 2]| to.position - from.position;
        let mut sectors = [0; 4];
        for reach in &country.reaches {
            let eighths = heading(reach).to_angle() / std::f64::consts::FRAC_PI_4;
            sectors[((eighths + 0.125).rem_euclid(1.0) * 4.0) as usize % 4] += 1;
        }
        assert!(
            sectors[0] < country.reaches.len() * 35 / 100,
            "{sectors:?} follow the grid"
        );
        let is_kink = |[a, b]: &&[[RiverPoint; 2]; 2]| {
            a[1] == b[0] && heading(a).angle_to(heading(b)).abs() > 40f64.to_radians()
        };
        let kinks = country.reaches.array_windows().filter(is_kink).count();
        assert!(kinks < count / 200, "{}: {kinks} kinks", country.name);
    }
}

#[test]
fn the_natural_shore_of_each_lake_holds_its_water() {
    let mut count = 0;
    for country in &*COUNTRIES {
        for lake in &country.lakes {
            let edges = lake.outline.iter().zip(lake.outline.iter().cycle().skip(1));
            let along = edges.flat_map(|(a, b)| (0..8).map(|n| a.lerp(*b, f64::from(n) / 8.0)));
            let lowest = (country.natural(&Vec::from_iter(along)).into_iter()).reduce(f32::min);
            assert!(
                lowest.unwrap() > lake.level - 0.1,
                "{lowest:?} around {}",
                lake.level
            );
            count += 1;
        }
    }
    assert!(count >= 5, "{count} lakes");
}

#[test]
fn the_golden_hash_holds() {
    let mut hash = Seed::new(0);
    for country in &*COUNTRIES {
        let points = country.reaches.iter().flatten();
        let mut values = Vec::from_iter(points.map(|it| (it.position, it.level + it.width)));
        for lake in &country.lakes {
            values.extend(lake.outline.iter().map(|corner| (*corner, lake.level)));
        }
        for (place, value) in values {
            let [x, z] = place.to_array().map(|part| part.to_bits() as i64);
            hash = hash.at(x, z).with(value.to_bits().into());
        }
    }
    assert_eq!(hash.bits(), 0x4c1462edd80bcbf2);
}

#[test]
fn the_ground_is_the_same_from_either_side_of_a_regions_border() {
    let strips = |order: [usize; 4]| {
        let terrain = checked(watered("continent", 1)).unwrap();
        let mut strips = [const { None }; 4];
        for strip in order {
            strips[strip] = Some([0, 1].map(|stage| {
                let origin = [-1400, 3000 + 300 * strip as i64];
                let ground = terrain.ground_under(stage);
                Cancel::never(|cancel| ground.grid(origin, [300, 75], 4, 1, cancel))
            }));
        }
        strips
    };
    let southward = strips([0, 1, 2, 3]);
    assert!(
        southward
            .iter()
            .flatten()
            .all(|[natural, carved]| natural != carved)
    );
    assert!(southward == strips([3, 2, 1, 0]));
}

#[test]
fn rivers_are_redone_only_when_they_or_their_ground_change() {
    let old = checked(watered("rolling_hills", 1)).unwrap();
    let is_redone = |change: fn(&mut TerrainSettings)| {
        let mut settings = old.settings().clone();
        change(&mut settings);
        (Landscape::new(settings, Some(&old))
            .unwrap()
            .changes_since(&old))
        .heights
    };
    assert!(!is_redone(|settings| settings.water.water_clarity = 1.0));
    assert!(is_redone(|settings| settings.water.sea_level = 1.0));
    assert!(is_redone(|settings| settings.drainage.river_width = 3.0));
    assert!(is_redone(
        |settings| settings.drainage.rivers_enabled = false
    ));
}
