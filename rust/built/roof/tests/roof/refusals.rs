use worldloom_noise::Seed;
use worldloom_roof::{MAX_POINTS, Roof, RoofError};

use crate::measure::{Ring, measure};
use crate::shapes::{rectangle, ring, star};

#[track_caller]
fn assert_refused(result: Result<Roof, RoofError>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn bad_outlines_are_named() {
    for (outline, words) in [
        (
            ring(&[0, 0, 4, 4, 4, 0, 0, 4]),
            "the outline crosses or touches itself near (2.000, 2.000)",
        ),
        (ring(&[0, 0, 4, 0, 4, 4, 2, 0, 0, 4]), "touches itself"),
        (vec![], "the outline has no area"),
        (ring(&[0, 0, 1, 1, 3, 3, 2, 2]), "no area"),
        (vec![[1.0; 2]; 5], "no area"),
        (rectangle(0.0, 0.0, f64::NAN, 1.0), "point 1 of the outline"),
        (rectangle(0.0, 0.0, 1.0, 1e300), "point 2 of the outline"),
        (star(MAX_POINTS as i64 + 1, |_| 9.0), "the limit is 4096"),
    ] {
        assert_refused(Roof::new(&outline, &[], 30.0), words);
    }
}

#[test]
fn bad_holes_are_named() {
    let outline = rectangle(0.0, 0.0, 20.0, 20.0);
    let good = rectangle(2.0, 2.0, 8.0, 8.0);
    for ([x, y, side], words) in [
        ([30.0, 0.0, 2.0], "hole 1 is outside the outline"),
        ([-5.0, -5.0, 30.0], "hole 1 is outside the outline"),
        ([19.0, 5.0, 2.0], "hole 1 crosses or touches the outline"),
        ([9.0, 9.0, 2.0], "hole 1 crosses or touches hole 0"),
        ([4.0, 4.0, 2.0], "hole 1 is inside hole 0"),
        ([15.0, 15.0, 0.0], "hole 1 has no area"),
        ([f64::INFINITY, 0.0, 1.0], "point 0 of hole 1"),
    ] {
        let holes = [good.clone(), rectangle(x, y, side, side)];
        assert_refused(Roof::new(&outline, &holes, 30.0), words);
    }
}

#[test]
fn bad_numbers_are_named() {
    let outline = rectangle(0.0, 0.0, 4.0, 4.0);
    for number in [-1.0, 101.0, f64::NAN] {
        assert_refused(Roof::new(&outline, &[], number), "pitch");
        assert_refused(Roof::with_overhang(&outline, &[], 30.0, number), "overhang");
    }
}

#[test]
fn scribbles_of_any_size_are_roofed_whole_or_refused() {
    let mut roofed = 0;
    for index in 0..3000 {
        let scale = [1e-42, 1e-6, 1.0, 1e3, 2e7][index as usize % 5];
        let coordinate = |point, axis| (Seed::new(index).at(point, axis).bits() % 5) as f64 * scale;
        let points = (0..3 + index % 6).map(|point| [0, 1].map(|axis| coordinate(point, axis)));
        let overhang = (index % 7 / 4) as f64;
        if let Ok(roof) = Roof::with_overhang(&points.collect::<Ring>(), &[], 30.0, overhang) {
            measure(&roof, 30.0).unwrap();
            roofed += 1;
        }
    }
    assert!((500..2500).contains(&roofed), "{roofed}");
}
