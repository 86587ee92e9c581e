//! Awkward outlines all get a whole roof at the right pitch.

use worldloom_noise::Seed;
use worldloom_roof::Roof;

use crate::measure::{Ring, area, measure};
use crate::shapes::{patch, placed, rectangle, ring, star, tee};

#[track_caller]
fn assert_sound(rings: &[Ring]) {
    for (pitch, overhang) in [(35.0, 0.0), (50.0, 0.5)] {
        let roof = Roof::with_overhang(&rings[0], &rings[1..], pitch, overhang);
        let roof = roof.unwrap_or_else(|error| panic!("{error}: {rings:?}"));
        let found = measure(&roof, pitch).unwrap_or_else(|error| panic!("{error}: {rings:?}"));
        assert!(found.pitch_error < 0.1, "{}°: {rings:?}", found.pitch_error);
        let expected = area(if overhang > 0.0 { roof.eaves() } else { rings });
        assert!((found.area / expected - 1.0).abs() < 1e-4, "{rings:?}");
        let faces = roof.faces().iter().map(|face| {
            let plan: Ring = face.corners.iter().map(|&[x, _, z]| [x, z]).collect();
            area(&[plan])
        });
        assert!((faces.sum::<f64>() / found.area - 1.0).abs() < 1e-9);
    }
}

#[test]
fn simultaneous_events_at_every_rotation_and_in_either_winding() {
    let cross = [1, 1, 1, 5, -1, 5, -1, 1, -5, 1, -5, -1];
    let square = rectangle(0.0, 0.0, 12.0, 12.0);
    let yards = [[2.0, 2.0], [7.0, 2.0], [2.0, 7.0], [7.0, 7.0]];
    let yards = yards.map(|[x, y]| rectangle(x, y, 3.0, 3.0));
    for rings in [
        vec![tee()],
        vec![ring([cross, cross.map(|x| -x)].as_flattened())],
        vec![square.clone()],
        vec![square.clone(), rectangle(4.0, 4.0, 4.0, 4.0)],
        [&[square][..], &yards].concat(),
    ] {
        for degrees in (0..90).step_by(3) {
            let mut rings = placed(&rings, f64::from(degrees).to_radians(), [0.0; 2]);
            assert_sound(&rings);
            rings[0].reverse();
            assert_sound(&rings);
        }
    }
}

#[test]
fn grid_shapes_exact_rotated_far_away_and_surveyed_to_the_millimetre() {
    let mut with_holes = 0;
    for index in 0..400 {
        let seed = Seed::new(index);
        let Some(rings) = patch(seed, 3 + index % 30, index % 3 == 0) else {
            continue;
        };
        with_holes += usize::from(rings.len() > 1);
        assert_sound(&rings);
        assert_sound(&placed(&rings, index as f64, [300.0, -500.0]));
        let mut turned = placed(&rings, index as f64, [0.0; 2]);
        assert_sound(&turned);
        for point in turned.iter_mut().flatten() {
            *point = point.map(|x| (x * 1e3).round() / 1e3);
        }
        assert_sound(&turned);
    }
    assert!(with_holes > 20);
}

#[test]
fn stars_regular_and_random() {
    for count in 3..60 {
        let random = |i| 1.0 + 20.0 * f64::from(Seed::new(count).with(i).unit());
        assert_sound(&[star(count, random)]);
        assert_sound(&[star(2 * count, |i| [10.0, 4.0][i as usize % 2])]);
    }
}

#[test]
fn regular_polygons_and_round_courtyards() {
    for count in (3..24).chain([100, 360]) {
        assert_sound(&[star(count, |_| 10.0)]);
        assert_sound(&[star(count, |_| 10.0), star(count, |_| 4.0)]);
    }
}

#[test]
fn needles_and_slits() {
    for width in [0.1, 0.01, 0.001] {
        let mut outline = ring(&[0, 0, 10, 0, 10, 4, 40, 5]);
        outline.extend([[10.0, 4.0 + width], [10.0, 10.0], [5.0 + width, 10.0]]);
        outline.extend(ring(&[5, 1, 5, 10, 0, 10]));
        assert_sound(&placed(&[outline], 0.4, [0.0; 2]));
    }
}

#[test]
fn the_meshes_match_their_golden_hash() {
    let mut hash = Seed::new(0);
    let patches = (0..30).filter_map(|index| patch(Seed::new(index), 20, true));
    for (rings, index) in patches.zip(0..) {
        let rings = placed(&rings, f64::from(index % 3), [0.0; 2]);
        let overhang = f64::from(index % 2) * 0.4;
        let roof = Roof::with_overhang(&rings[0], &rings[1..], 32.0, overhang);
        let mesh = roof.unwrap().mesh();
        let vectors = mesh.positions.iter().chain(&mesh.normals).flatten();
        let floats = vectors.chain(mesh.uvs.as_flattened()).map(|x| x.to_bits());
        for bits in floats.chain(mesh.indices.iter().copied()) {
            hash = hash.with(bits.into());
        }
    }
    assert_eq!(hash.bits(), 11017132631575429741);
}
