//! Whether floats are a picture from 0 to 1, or metres.

use tiff::encoder::{Compression, colortype};
use worldloom_heightmap::*;

use crate::fixtures::*;
use crate::tiff_files::tiff;

fn ramp(lowest: f32, highest: f32) -> Vec<f32> {
    let levels = hills(40, 30, 1);
    let [least, most] = [levels.iter().min(), levels.iter().max()].map(|it| *it.unwrap());
    map(&levels, |level| {
        lowest + (highest - lowest) * f32::from(level - least) / f32::from(most - least)
    })
}

fn in_each_format(samples: &[f32]) -> [Heightmap; 3] {
    let written = |name| {
        // Data this odd does not show a raw file's shape.
        let mut options = Options::default();
        options.raw.width = (name == "a.r32").then_some(40);
        let bytes = encode(name, 40, 30, samples, (0.0, 1.0)).unwrap();
        decode_with(name, &bytes, &options).unwrap()
    };
    let tiff = tiff::<colortype::Gray32Float>(samples, Compression::Lzw, None);
    [written("a.exr"), written("a.r32"), read("a.tif", &tiff)]
}

#[test]
fn a_picture_may_overshoot_at_either_end_and_keeps_its_peaks() {
    for (lowest, highest) in [(0.0, 1.005), (0.0, 1.045), (-0.02, 0.9), (-0.03, 1.08)] {
        let samples = ramp(lowest, highest);
        for heightmap in in_each_format(&samples) {
            assert_eq!((heightmap.unit, heightmap.doubt), (Unit::Fraction, None));
            assert_eq!(heightmap.samples, samples);
        }
    }
}

#[test]
fn values_that_could_be_either_are_metres_with_a_doubt() {
    let mut one_hot_pixel = ramp(0.1, 1.0);
    one_hot_pixel[77] = 9.0;
    for samples in [ramp(0.0, 1.4), ramp(-1.0, 1.0), one_hot_pixel] {
        for heightmap in in_each_format(&samples) {
            assert_eq!(heightmap.unit, Unit::Metres);
            assert_doubts(&heightmap, "may be fractions");
        }
    }
    for heightmap in in_each_format(&ramp(0.0, 12.0)) {
        assert_eq!((heightmap.unit, heightmap.doubt), (Unit::Metres, None));
    }
}

#[test]
fn with_no_range_to_spread_over_a_picture_is_metres_with_a_doubt() {
    let bytes = encode("a.exr", 40, 30, &ramp(0.0, 1.02), (0.0, 1.0)).unwrap();
    let options = Options {
        prefers_metres: true,
        ..Options::default()
    };
    let heightmap = decode_with("a.exr", &bytes, &options).unwrap();
    assert_eq!(heightmap.unit, Unit::Metres);
    assert_doubts(&heightmap, "may be fractions");
}

#[test]
fn a_stated_encoding_overrules_the_guess() {
    let samples = ramp(0.0, 1.4);
    let bytes = encode("a.exr", 40, 30, &samples, (0.0, 1.0)).unwrap();
    let fraction = read_as("a.exr", &bytes, Encoding::Fraction);
    assert_eq!((fraction.unit, fraction.doubt), (Unit::Fraction, None));
    let feet = read_as("a.exr", &bytes, Encoding::Feet);
    assert_near(&feet.samples, &map(&samples, |feet| feet * 0.3048), 1e-6);

    let png = encode("a.png", 2, 1, &[120.0, 4807.0], (0.0, 65535.0)).unwrap();
    assert_eq!(
        read_as("a.png", &png, Encoding::Metres).samples,
        [120.0, 4807.0]
    );
}
