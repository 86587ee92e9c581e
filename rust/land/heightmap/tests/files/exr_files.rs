use std::io::Cursor;

use exr::prelude::*;
use worldloom_heightmap::{ErrorKind, Unit};

use crate::fixtures::{assert_refused, fractions, hills, map, metres, read};

const SIZE: (usize, usize) = (70, 40);

pub fn exr(channels: Vec<(&str, FlatSamples)>, encoding: Encoding) -> Vec<u8> {
    let channels = channels
        .into_iter()
        .map(|(name, samples)| AnyChannel::new(name, samples));
    let attributes = LayerAttributes::default().with_position(Vec2(-5, 9));
    let layer = Layer::new(
        SIZE,
        attributes,
        encoding,
        AnyChannels::sort(channels.collect()),
    );
    let mut bytes = Cursor::new(Vec::new());
    Image::from_layer(layer)
        .write()
        .to_buffered(&mut bytes)
        .unwrap();
    bytes.into_inner()
}

fn zeros() -> FlatSamples {
    FlatSamples::F16(vec![f16::ZERO; SIZE.0 * SIZE.1])
}

#[test]
fn heights_come_from_y_or_r_or_the_only_channel() {
    let samples = metres(&hills(SIZE.0, SIZE.1, 1));
    let heights = || FlatSamples::F32(samples.clone());
    for encoding in [
        Encoding::UNCOMPRESSED,
        Encoding::FAST_LOSSLESS,
        Encoding::SMALL_FAST_LOSSLESS,
    ] {
        for channels in [
            vec![("height", heights())],
            vec![("A", zeros()), ("R", zeros()), ("Y", heights())],
            vec![("B", zeros()), ("G", zeros()), ("R", heights())],
            vec![("Pass.G", zeros()), ("Pass.R", heights())],
        ] {
            let heightmap = read("a.exr", &exr(channels, encoding));
            assert_eq!((heightmap.width, heightmap.unit), (SIZE.0, Unit::Metres));
            assert_eq!(heightmap.samples, samples);
        }
    }
}

#[test]
fn half_floats_widen_exactly() {
    let halves = map(&fractions(&hills(SIZE.0, SIZE.1, 1)), f16::from_f32);
    let bytes = exr(
        vec![("Y", FlatSamples::F16(halves.clone()))],
        Encoding::SMALL_LOSSLESS,
    );
    let heightmap = read("a.exr", &bytes);
    assert_eq!(heightmap.unit, Unit::Fraction);
    assert_eq!(heightmap.samples, map(&halves, f16::to_f32));
}

#[test]
fn unknown_channels_are_listed() {
    let bytes = exr(vec![("U", zeros()), ("V", zeros())], Encoding::UNCOMPRESSED);
    assert_refused(
        "a.exr",
        &bytes,
        ErrorKind::UnknownFormat,
        &["U, V", "Y or R"],
    );
}

#[test]
fn a_dwa_block_that_overstates_its_size_is_refused() {
    let encoding = Encoding {
        compression: Compression::DWAB(None),
        ..Encoding::UNCOMPRESSED
    };
    let mut bytes = exr(vec![("A", zeros()), ("Y", zeros())], encoding);
    assert_eq!(read("a.exr", &bytes).width, SIZE.0);

    // The only block follows its own offset, and starts with its row and length.
    let is_own_offset = |&at: &usize| bytes[at - 8..at] == (at as u64).to_le_bytes();
    let sizes = (8..bytes.len()).find(is_own_offset).unwrap() + 8;
    for field in 1..10 {
        bytes[sizes + 8 * field + 5] = 1;
        assert_refused("a.exr", &bytes, ErrorKind::Corrupt, &["overstates"]);
        bytes[sizes + 8 * field + 5] = 0;
    }
}
