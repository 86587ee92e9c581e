use proptest::prelude::*;
use worldloom_heightmap::{ByteOrder, ErrorKind, MAX_SIDE, RawLayout, Unit, decode};

use crate::fixtures::*;

fn little(levels: &[u16]) -> Vec<u8> {
    to_bytes(levels, u16::to_le_bytes)
}

fn layout(width: usize, byte_order: ByteOrder) -> RawLayout {
    RawLayout {
        width: Some(width),
        byte_order: Some(byte_order),
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn shape_order_and_type_come_from_the_data(width in 32..200usize, height in 32..200usize, seed: u64) {
        let levels = hills(width, height, seed);
        let (fractions, metres) = (fractions(&levels), metres(&levels));
        for (name, bytes, expected, unit) in [
            ("a.r16", little(&levels), &fractions, Unit::Fraction),
            ("a.RAW", to_bytes(&levels, u16::to_be_bytes), &fractions, Unit::Fraction),
            ("a.r32", to_bytes(&fractions, f32::to_le_bytes), &fractions, Unit::Fraction),
            ("a.R32", to_bytes(&metres, f32::to_be_bytes), &metres, Unit::Metres),
            ("a.raw", to_bytes(&metres, f32::to_le_bytes), &metres, Unit::Metres),
        ] {
            let heightmap = read(name, &bytes);
            prop_assert_eq!((heightmap.width, heightmap.unit), (width, unit));
            prop_assert_eq!(&heightmap.samples, expected);
        }
    }

    #[test]
    fn a_cut_inside_a_row_is_reported(side in 64..160usize, kept in 0.5..1.0, seed: u64) {
        let bytes = little(&hills(side, side, seed));
        let length = (bytes.len() as f64 * kept) as usize;
        prop_assume!(!length.is_multiple_of(2 * side));
        let expected = format!("{} for {side} x {side}", bytes.len());
        assert_refused("a.r16", &bytes[..length], ErrorKind::Corrupt, &[&expected, "raw_width"]);
    }
}

#[test]
fn a_square_count_does_not_override_the_rows() {
    for (width, height) in [(128, 32), (32, 128), (90, 40), (1024, 256)] {
        assert_eq!(
            read("a.r16", &little(&hills(width, height, 1))).width,
            width
        );
    }
    let cut = &little(&hills(129, 129, 1))[..2 * 128 * 128];
    assert_refused(
        "a.r16",
        cut,
        ErrorKind::Corrupt,
        &["cut short", "129 x 129"],
    );
}

#[test]
fn regular_patterns_keep_their_width() {
    let patterns: [fn(f32, f32) -> f32; 3] = [
        |x, y| x * 311.0 + y * 97.0,
        |x, y| 30000.0 * (1.0 + (x * 0.11).sin() * (y * 0.07).cos()),
        |x, y| 60000.0 * (-((x - 48.0).powi(2) + (y - 32.0).powi(2)) / 150.0).exp(),
    ];
    for pattern in patterns {
        for height in [64, 96] {
            let levels = grid(96, height, |x, y| pattern(x as f32, y as f32) as u16);
            assert_eq!(read("a.r16", &little(&levels)).samples, fractions(&levels));
            assert_eq!(read("a.r16", &little(&levels)).width, 96);
        }
    }
}

#[test]
fn eight_bit_raw_files_are_not_taken_for_sixteen() {
    let bytes = map(&hills(128, 128, 1), |level| (level >> 8) as u8);
    let expected = map(&bytes, |byte| f32::from(byte) / 255.0);
    assert_eq!(read("a.raw", &bytes).samples, expected);
    let widened = map(&bytes, |byte| u16::from(byte) * 257);
    assert_eq!(read("a.raw", &little(&widened)).samples, expected);
}

#[test]
fn an_unclear_byte_order_is_asked_for() {
    let noise = grid(64, 64, |x, y| hash((y * 64 + x) as u64) as u16);
    let high_bytes_only = map(&hills(64, 64, 1), |level| level & 0xff00);
    let symmetric_ramp = grid(256, 256, |x, y| (x * 256 + y) as u16);
    for levels in [
        noise,
        high_bytes_only,
        symmetric_ramp,
        vec![0x1234; 64 * 64],
    ] {
        let phrases = ["raw_byte_order", "\"little\"", "\"big\""];
        assert_refused("a.r16", &little(&levels), ErrorKind::Ambiguous, &phrases);
        let told = RawLayout {
            width: None,
            byte_order: Some(ByteOrder::Little),
        };
        assert_eq!(
            decode("a.r16", &little(&levels), told).unwrap().samples,
            fractions(&levels)
        );
    }
}

#[test]
fn an_unclear_shape_is_asked_for() {
    assert_refused(
        "a.r16",
        &[0; 2 * 60 * 40],
        ErrorKind::Ambiguous,
        &["raw_width", "50 x 48"],
    );
    let strip = little(&hills(400, 20, 1));
    assert_refused(
        "a.r16",
        &strip,
        ErrorKind::Ambiguous,
        &["raw_width", "400 x 20"],
    );
}

#[test]
fn a_given_layout_is_obeyed() {
    let levels = hills(60, 40, 1);
    let heightmap = decode("a.r16", &little(&levels), layout(30, ByteOrder::Big)).unwrap();
    assert_eq!((heightmap.width, heightmap.height), (30, 80));
    assert_eq!(heightmap.samples, fractions(&map(&levels, u16::swap_bytes)));
}

#[test]
fn a_layout_that_cannot_be_right_is_refused() {
    for (width, kind) in [
        (0, ErrorKind::InvalidArgument),
        (MAX_SIDE + 1, ErrorKind::InvalidArgument),
        (7, ErrorKind::Corrupt),
        (1, ErrorKind::TooLarge),
    ] {
        let error = decode("a.r16", &[0; 40000], layout(width, ByteOrder::Little)).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
    }
    let floats = to_bytes(&[483.0; 16], f32::to_le_bytes);
    let error = decode("a.r32", &floats, layout(4, ByteOrder::Big)).unwrap_err();
    assert!(error.to_string().contains("raw_byte_order"), "{error}");
}
