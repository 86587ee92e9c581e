use proptest::prelude::*;
use worldloom_heightmap::{
    ByteOrder, ErrorKind, MAX_SIDE, RawLayout, check_writable, decode, encode, stored_range,
};

use crate::fixtures::*;

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn written_files_read_back(width in 1..50usize, height in 1..50usize, seed: u64) {
        let levels = hills(width, height, seed);
        let (metres, range) = (metres(&levels), (-100.0, 65535.0 / 77.0 - 100.0));
        let layout = RawLayout { width: Some(width), byte_order: Some(ByteOrder::Little) };
        for name in ["a.png", "a.R16", "a.raw", "a.EXR", "a.r32"] {
            check_writable(name).unwrap();
            let bytes = encode(name, width, height, &metres, range).unwrap();
            let heightmap = decode(name, &bytes, layout).unwrap();
            prop_assert_eq!((heightmap.width, heightmap.height), (width, height));
            match name {
                "a.EXR" | "a.r32" => prop_assert_eq!(&heightmap.samples, &metres),
                _ => prop_assert_eq!(heightmap.samples, fractions(&levels)),
            }
            prop_assert_eq!(stored_range(&bytes), (name == "a.png").then_some(range));
        }
    }
}

#[test]
fn levels_are_little_endian_rounded_and_clamped() {
    let bytes = encode("a.r16", 3, 1, &[-5.0, 257.6, 1e9], (0.0, 65535.0)).unwrap();
    assert_eq!(bytes, [0, 0, 2, 1, 255, 255]);
    assert_eq!(encode("a.r16", 1, 1, &[3.0], (3.0, 3.0)).unwrap(), [0, 0]);
}

#[test]
fn bad_arguments_are_refused() {
    let kind =
        |width, metres: &[f32], range| encode("a.png", width, 1, metres, range).unwrap_err().kind();
    assert_eq!(kind(0, &[], (0.0, 1.0)), ErrorKind::InvalidArgument);
    assert_eq!(kind(2, &[0.0], (0.0, 1.0)), ErrorKind::InvalidArgument);
    assert_eq!(kind(1, &[f32::NAN], (0.0, 1.0)), ErrorKind::InvalidArgument);
    assert_eq!(kind(1, &[0.0], (1.0, 0.0)), ErrorKind::InvalidArgument);
    assert_eq!(
        kind(1, &[0.0], (0.0, f32::INFINITY)),
        ErrorKind::InvalidArgument
    );
    assert_eq!(kind(MAX_SIDE + 1, &[], (0.0, 1.0)), ErrorKind::TooLarge);
    for name in ["a.tif", "a.hgt", "png", "a.png/b", ""] {
        assert_eq!(
            check_writable(name).unwrap_err().kind(),
            ErrorKind::UnknownFormat
        );
    }
}
