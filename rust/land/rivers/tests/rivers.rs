//! Rivers on land whose right answer is known. The terrain's tests check the rules on real land.

use std::sync::Arc;

use glam::{DVec2, dvec2};
use worldloom_core::Area;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Ground, Lake, RiverPoint, Shape, Works, WorksSource};
use worldloom_noise::Seed;
use worldloom_rivers::{DrainageSettings, Rivers};

#[derive(Clone, Copy)]
struct Land<F> {
    height: F,
    sea: Option<f32>,
}

impl<F: Fn(DVec2) -> f64 + Sync> Ground for Land<F> {
    fn grid(
        &self,
        [x, z]: [i64; 2],
        [width, depth]: [usize; 2],
        spacing: i64,
        _: i64,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let step = |n: usize| dvec2((n % width) as f64, (n / width) as f64) * spacing as f64;
        let points = (0..width * depth).map(|n| dvec2(x as f64, z as f64) + step(n));
        self.heights(&Vec::from_iter(points), cancel)
    }

    fn heights(&self, points: &[DVec2], cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
        cancel.check()?;
        Ok(Vec::from_iter(
            points.iter().map(|at| (self.height)(at.round()) as f32),
        ))
    }

    fn water_levels(&self, points: &[DVec2], _: &Cancel) -> Result<Vec<Option<f32>>, Cancelled> {
        Ok(vec![self.sea; points.len()])
    }

    fn sea_level(&self) -> Option<f32> {
        self.sea
    }

    fn works(&self, _: Area, _: &Cancel) -> Result<Vec<Arc<Works>>, Cancelled> {
        Ok(Vec::new())
    }
}

impl<F: Fn(DVec2) -> f64 + Copy + Send + Sync + 'static> Land<F> {
    fn rivers(self) -> Rivers {
        let survey = move |origin, counts, spacing, cancel: &Cancel| {
            self.grid(origin, counts, spacing, spacing, cancel)
        };
        Rivers::new(&DrainageSettings::default(), Seed::new(5), Box::new(survey))
    }

    fn shapes(&self, rivers: &Rivers, middle: DVec2) -> Vec<Shape> {
        let area = Area::new(middle, middle).grown(300.0);
        let works = Cancel::never(|cancel| rivers.works(area, self, cancel));
        works.iter().flat_map(|it| it.shapes()).cloned().collect()
    }

    fn water(self, middle: DVec2) -> (Vec<RiverPoint>, Vec<Lake>) {
        let (mut points, mut lakes) = (Vec::new(), Vec::new());
        for shape in self.shapes(&self.rivers(), middle) {
            match shape {
                Shape::River(river) => points.extend(river.points),
                Shape::Lake(lake) => lakes.push(lake),
                _ => {}
            }
        }
        (points, lakes)
    }
}

/// A valley along z = 0 that falls westwards to a sea at x = 0. At x = 1000 a ridge crosses it,
/// which is `sill` metres above the floor at x = 1100.
fn valley(sill: f64) -> Land<impl Fn(DVec2) -> f64 + Copy + Send + Sync> {
    let height = move |at: DVec2| {
        let ridge = (1.0 - (at.x - 1000.0).abs() / 100.0).max(0.0) * (sill + 2.0);
        0.02 * at.x + 0.08 * at.y.abs() + ridge
    };
    Land {
        height,
        sea: Some(0.0),
    }
}

#[test]
fn a_low_sill_is_cut_and_the_river_runs_on_across_the_regions_border() {
    let (points, lakes) = valley(3.0).water(dvec2(1000.0, 0.0));
    assert_eq!(lakes, []);
    let on_floor = || points.iter().filter(|it| it.position.y.abs() < 30.0);
    for x in (20..4200).step_by(20).map(f64::from) {
        let point = on_floor()
            .find(|it| (it.position.x - x).abs() < 5.0)
            .unwrap();
        let floor = (0.02 * x) as f32;
        assert!(
            (floor - 2.0..floor + 3.0).contains(&point.level),
            "{point:?}"
        );
    }
}

#[test]
fn a_high_sill_holds_a_lake_whose_outflow_starts_at_its_level() {
    let (points, lakes) = valley(12.0).water(dvec2(1000.0, 0.0));
    let [lake] = &lakes[..] else {
        panic!("{} lakes", lakes.len());
    };
    // The sill's top is at 34 m, and the river cuts 5 m of it.
    assert!((28.5..30.5).contains(&lake.level), "{}", lake.level);
    let levels = |xs: std::ops::Range<f64>| {
        let is_there = |it: &&RiverPoint| xs.contains(&it.position.x) && it.position.y.abs() < 30.0;
        Vec::from_iter(points.iter().filter(is_there).map(|it| it.level))
    };
    let outflow = levels(1035.0..1100.0);
    assert!(outflow.len() > 2 && outflow.iter().all(|level| *level == lake.level));
    assert!(levels(-100.0..0.0).contains(&0.0));
}

#[test]
fn a_basin_too_deep_to_overflow_ends_its_river_in_a_lake() {
    let (points, lakes) = valley(60.0).water(dvec2(2000.0, 0.0));
    assert!(lakes.len() == 1 && (30.0..37.0).contains(&lakes[0].level));
    let lowest = points.iter().map(|it| it.level).reduce(f32::min);
    assert_eq!(lowest, Some(lakes[0].level));
}

#[test]
fn on_a_dry_plain_rivers_end_in_a_dug_pond() {
    let (height, sea) = (|_| 7.0, None);
    let (points, lakes) = Land { height, sea }.water(DVec2::ZERO);
    assert!(lakes.len() == 1 && lakes[0].depth > 0.0);
    assert!(
        points
            .iter()
            .all(|it| (lakes[0].level..7.0).contains(&it.level))
    );
}

#[test]
fn cancelled_and_evicted_work_is_redone_the_same() {
    let (land, middle) = (valley(12.0), dvec2(1000.0, 0.0));
    let (rivers, cancel) = (land.rivers(), Cancel::default());
    let interrupting = Land {
        height: |at| {
            cancel.cancel();
            (land.height)(at)
        },
        sea: land.sea,
    };
    assert!(
        rivers
            .works(Area::new(middle, middle), &interrupting, &cancel)
            .is_err()
    );
    let works = |at| Cancel::never(|cancel| rivers.works(Area::new(at, at), &land, cancel));
    let first = works(middle);
    assert!(Arc::ptr_eq(&first[0], &works(middle)[0]));
    assert_eq!(first[0].shapes(), land.shapes(&land.rivers(), middle));
    for region in 1..=36 {
        assert!(works(dvec2(-7168.0 * f64::from(region), 0.0)).is_empty());
    }
    let again = works(middle);
    assert!(!Arc::ptr_eq(&first[0], &again[0]));
    assert_eq!(first[0].shapes(), again[0].shapes());
}
