//! Places keep their distance, whichever areas are asked for.

use std::cell::Cell;

use glam::DVec2;
use worldloom_core::Area;
use worldloom_noise::Seed;
use worldloom_objects::{Candidate, Spacing};

fn places(spacing: &Spacing, area: Area, suits: impl Fn(DVec2) -> bool) -> Vec<DVec2> {
    let examine =
        |all: &[Candidate]| Ok(all.iter().map(|it| suits(it.point).then_some(())).collect());
    let chosen = spacing.choose(area, examine).unwrap();
    sorted(chosen.iter().map(|(it, ())| it.point).collect())
}

fn sorted(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points
}

#[test]
fn places_keep_their_spacing_and_do_not_depend_on_the_area() {
    let (spacing, area) = (
        Spacing::new(20.0, 1.0, Seed::new(1)),
        Area::sized([-300; 2], [600; 2]),
    );
    let suits = |point: DVec2| (point.x / 50.0).floor() % 3.0 != 0.0;
    let whole = places(&spacing, area, suits);
    assert!(whole.len() > 150 && whole.iter().all(|it| suits(*it)));
    for (index, point) in whole.iter().enumerate() {
        assert!(
            whole[..index]
                .iter()
                .all(|other| other.distance(*point) >= 20.0)
        );
    }
    let parts = area
        .blocks(37.0)
        .flat_map(|part| places(&spacing, part, suits));
    assert_eq!(sorted(parts.collect()), whole);
}

#[test]
fn the_density_is_as_stated_and_chance_only_thins() {
    let area = Area::sized([0; 2], [1000; 2]);
    let [all, half] =
        [1.0, 0.5].map(|it| places(&Spacing::new(10.0, it, Seed::new(2)), area, |_| true));
    for (found, chance) in [(&all, 1.0), (&half, 0.5)] {
        let ratio = found.len() as f64 / (Spacing::density(10.0, chance) * 1e6);
        assert!((0.9..1.1).contains(&ratio), "{ratio}");
    }
    assert!(half.iter().all(|it| all.contains(it)));
}

#[test]
fn a_rare_rule_still_finds_a_narrow_strip() {
    let spacing = Spacing::new(1000.0, 1.0, Seed::new(3));
    let found = places(&spacing, Area::sized([0, -500], [100_000, 1000]), |it| {
        it.y.abs() < 30.0
    });
    // Thinning an even pattern would leave four.
    assert!(found.len() > 25, "{}", found.len());
}

#[test]
fn a_small_area_of_a_rare_rule_looks_at_little_land() {
    let (spacing, looks) = (Spacing::new(1000.0, 1.0, Seed::new(4)), Cell::new(0));
    let count = |_| {
        looks.set(looks.get() + 1);
        true
    };
    let squares = Vec::from_iter(Area::sized([0; 2], [8192; 2]).blocks(256.0));
    let found: usize = squares
        .iter()
        .map(|it| places(&spacing, *it, count).len())
        .sum();
    assert!(
        found > 10 && looks.get() < 2 * squares.len(),
        "{found} {looks:?}"
    );
}
