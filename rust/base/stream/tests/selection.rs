//! Which tiles are wanted and shown.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3, dvec3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use worldloom_stream::{Extent, Quadtree, Selection, Tile, within_radius};

fn tree(extent: Extent, view_distance: f64) -> Quadtree {
    let mut tree = Quadtree::new(5);
    tree.extent = extent;
    tree.view_distance = view_distance;
    tree
}

fn select(tree: &mut Quadtree, viewers: &[DVec3], loaded: &BTreeSet<Tile>) -> Selection {
    tree.select(viewers, |tile| loaded.contains(tile).then_some([0.0, 10.0]))
}

fn wanted(selection: &Selection) -> BTreeSet<Tile> {
    selection.wishes.iter().map(|wish| wish.key).collect()
}

fn settled(tree: &mut Quadtree, viewers: &[DVec3]) -> Selection {
    let loaded = wanted(&select(tree, viewers, &BTreeSet::new()));
    select(tree, viewers, &loaded)
}

fn shown_at(selection: &Selection, point: DVec2) -> Vec<u8> {
    let covers = |tile: &&Tile| Tile::containing(tile.exponent, point) == **tile;
    selection
        .shown
        .iter()
        .filter(covers)
        .map(|tile| tile.exponent)
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// However few of the wanted tiles arrive in a frame, each point is covered exactly once.
    #[test]
    fn moving_leaves_no_hole_and_no_overlap(
        start in [-1e6..1e6, -1e6..1e6f64],
        stride in [-30.0..30.0, -30.0..30.0f64],
        loads_per_frame in 0..6usize,
    ) {
        let mut tree = tree(Extent::Endless, 2000.0);
        let mut viewer = dvec3(start[0], 5.0, start[1]);
        let mut loaded = wanted(&settled(&mut tree, &[viewer]));
        for _ in 0..20 {
            viewer += dvec3(stride[0], 0.0, stride[1]);
            let mut selection = select(&mut tree, &[viewer], &loaded);
            for i in 0..200 {
                let offset = DVec2::from_angle(f64::from(i)) * f64::from(i) * 5.0;
                let point = DVec2::new(viewer.x, viewer.z) + offset;
                prop_assert_eq!(shown_at(&selection, point).len(), 1);
            }
            loaded = &loaded & &wanted(&selection);
            selection.wishes.retain(|wish| !loaded.contains(&wish.key));
            selection.wishes.sort_by(|a, b| a.priority.total_cmp(&b.priority));
            loaded.extend(selection.wishes.iter().take(loads_per_frame).map(|wish| wish.key));
        }
    }
}

#[test]
fn every_viewer_gets_full_detail_unless_it_is_high_up() {
    let viewers = [
        dvec3(3.0, 2.0, 3.0),
        dvec3(5e3, 2.0, 3.0),
        dvec3(3.0, 900.0, 9e3),
    ];
    let selection = settled(&mut tree(Extent::Endless, 8000.0), &viewers);
    let under = viewers.map(|viewer| shown_at(&selection, DVec2::new(viewer.x, viewer.z)));
    assert_eq!(under, [[5], [5], [8]]);
    assert_eq!(shown_at(&selection, DVec2::new(-7990.0, 0.0)), [11]);
}

#[test]
fn pacing_across_a_border_changes_nothing() {
    let mut tree = tree(Extent::Endless, 1000.0);
    let (left, right) = ([dvec3(-2.0, 5.0, 9.0)], [dvec3(2.0, 5.0, 9.0)]);
    let first = wanted(&settled(&mut tree, &left));
    let both = wanted(&select(&mut tree, &right, &first));
    assert_ne!(first, both);
    assert_eq!(wanted(&select(&mut tree, &left, &both)), both);
}

#[test]
fn a_bounded_world_is_covered_from_any_distance() {
    let extent = Extent::Bounded([403, 33]);
    for viewer in [DVec3::ZERO, DVec3::splat(1e7)] {
        let selection = settled(&mut tree(extent, f64::INFINITY), &[viewer]);
        let area = |tile: &Tile| extent.clip(*tile).unwrap().iter().product::<i64>();
        assert_eq!(selection.shown.iter().map(area).sum::<i64>(), 403 * 33);
    }
}

#[test]
fn a_viewer_at_no_sane_place_wants_nothing() {
    for x in [f64::NAN, f64::INFINITY, 1e30, -1e30] {
        let viewers = [dvec3(x, 0.0, 0.0)];
        assert_eq!(
            within_radius(6, Extent::Endless, &viewers, 96.0, |_| true),
            []
        );
    }
}
