use worldloom_heightmap::{ErrorKind, Unit};

use crate::fixtures::*;

fn hgt(side: usize, sample: impl Fn(usize, usize) -> i16) -> Vec<u8> {
    to_bytes(&grid(side, side, sample), i16::to_be_bytes)
}

#[test]
fn a_void_in_a_slope_is_filled_with_that_slope() {
    let slope = |x: usize, y: usize| (2 * x + y) as i16 - 400;
    let is_void = |x: usize, y: usize| x.abs_diff(500).pow(2) + y.abs_diff(601).pow(2) < 90 * 90;
    let bytes = hgt(
        1201,
        |x, y| if is_void(x, y) { i16::MIN } else { slope(x, y) },
    );
    let heightmap = read("N36W085.HGT", &bytes);
    assert_eq!((heightmap.width, heightmap.unit), (1201, Unit::Metres));
    for ((x, y), sample) in grid(1201, 1201, |x, y| (x, y))
        .into_iter()
        .zip(heightmap.samples)
    {
        // 1% of the 400 m that the slope climbs across the void.
        let tolerance = if is_void(x, y) { 4.0 } else { 0.0 };
        assert!(
            (sample - f32::from(slope(x, y))).abs() <= tolerance,
            "{sample} at ({x}, {y})"
        );
    }
}

#[test]
fn one_known_sample_fills_the_tile_and_none_is_refused() {
    let bytes = hgt(33, |x, y| if (x, y) == (32, 32) { 7 } else { i16::MIN });
    assert_eq!(read("a.hgt", &bytes).samples, [7.0; 33 * 33]);
    assert_refused(
        "a.hgt",
        &hgt(33, |_, _| i16::MIN),
        ErrorKind::Corrupt,
        &["missing"],
    );
}

#[test]
fn a_tile_cut_short_is_refused_even_if_a_square_remains() {
    let levels = hills(121, 121, 1);
    let bytes = hgt(121, |x, y| (levels[y * 121 + x] / 20) as i16);
    assert_eq!(read("a.hgt", &bytes).width, 121);
    for length in [bytes.len() - 1, 2 * 121 * 60, 2 * 120 * 120] {
        assert_refused(
            "a.hgt",
            &bytes[..length],
            ErrorKind::Corrupt,
            &["cut short", "2884802"],
        );
    }
}
