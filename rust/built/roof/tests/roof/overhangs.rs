use worldloom_noise::Seed;
use worldloom_roof::Roof;

use crate::measure::{area, measure};
use crate::shapes::{patch, placed, rectangle, ring};

#[test]
fn corners_are_mitred_and_courtyards_shrink_until_they_close() {
    let walls = rectangle(0.0, 0.0, 10.0, 10.0);
    let yards = [rectangle(4.0, 4.0, 2.0, 2.0)];
    for (overhang, loops, expected) in [(0.5, 2, 120.0), (1.0, 1, 144.0), (3.0, 1, 256.0)] {
        let roof = Roof::with_overhang(&walls, &yards, 45.0, overhang).unwrap();
        assert_eq!(roof.eaves().len(), loops);
        assert!((area(roof.eaves()) - expected).abs() < 0.01);
        assert!((roof.height_at([5.0, 0.0]).unwrap() - overhang).abs() < 1e-3);
    }
}

#[test]
fn a_narrow_gateway_closes_into_a_courtyard() {
    let walls = ring(&[
        0, 0, 5, 0, 5, 2, 2, 2, 2, 9, 9, 9, 9, 2, 6, 2, 6, 0, 11, 0, 11, 11, 0, 11,
    ]);
    let roof = Roof::with_overhang(&walls, &[], 30.0, 0.75).unwrap();
    let areas: Vec<_> = roof.eaves().chunks(1).map(area).collect();
    assert_eq!(areas, [12.5 * 12.5, 5.5 * 5.5]);
}

#[test]
fn a_sharp_tip_is_cut_square() {
    let roof = Roof::with_overhang(&ring(&[0, -1, 50, 0, 0, 1]), &[], 30.0, 0.5).unwrap();
    let reach = roof.eaves()[0].iter().map(|p| p[0]).fold(0.0, f64::max);
    assert!((reach - 50.5).abs() < 1e-4);
}

/// At this overhang, gaps of one cell close exactly.
#[test]
fn grid_shapes_grow_by_exactly_their_neighbouring_squares() {
    for index in 0..100 {
        let Some(rings) = patch(Seed::new(index), 16, false) else {
            continue;
        };
        // The eaves cover a 2 m square around each corner of a cell.
        let bare = Roof::new(&rings[0], &rings[1..], 30.0).unwrap();
        let grid = (-40..40).flat_map(|x| (-40..40).map(move |y| [x, y]));
        let covered = grid.filter(|p| bare.height_at(p.map(|x| f64::from(2 * x))).is_some());
        let expected = 4.0 * covered.count() as f64;
        for angle in [0.0, index as f64] {
            let rings = placed(&rings, angle, [0.0; 2]);
            let roof = Roof::with_overhang(&rings[0], &rings[1..], 30.0, 1.0).unwrap();
            let found = measure(&roof, 30.0).unwrap().area;
            assert!((found / expected - 1.0).abs() < 1e-3, "{found}, {expected}");
        }
    }
}
