//! Seeded terrain, and helpers that the tests share.

use proptest::test_runner::{Config, RngSeed};
use worldloom_heightmap::{
    CellUnit, Encoding, ErrorKind, Heightmap, Options, RawLayout, Sidecars, decode, decode_with,
};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// SplitMix64's finaliser.
pub fn hash(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

/// Five octaves of value noise, as 16-bit levels.
pub fn hills(width: usize, height: usize, seed: u64) -> Vec<u16> {
    let octave = |x: usize, y: usize, cell: usize| {
        let corner = |right, down| {
            let key = (cell << 40 | (x / cell + right) << 20 | (y / cell + down)) as u64;
            (hash(key ^ hash(seed)) % 1000) as f64 * cell as f64
        };
        let mix = |a: f64, b: f64, at: usize| a + (b - a) * (at % cell) as f64 / cell as f64;
        let row = |down| mix(corner(0, down), corner(1, down), x);
        mix(row(0), row(1), y)
    };
    grid(width, height, |x, y| {
        let octaves = [29, 13, 7, 3, 1].map(|cell| octave(x, y, cell));
        octaves.iter().sum::<f64>() as u16
    })
}

pub fn grid<T>(width: usize, height: usize, sample: impl Fn(usize, usize) -> T) -> Vec<T> {
    (0..width * height)
        .map(|index| sample(index % width, index / width))
        .collect()
}

pub fn fractions(levels: &[u16]) -> Vec<f32> {
    map(levels, |level| f32::from(level) / 65535.0)
}

pub fn metres(levels: &[u16]) -> Vec<f32> {
    map(levels, |level| f32::from(level) / 77.0 - 100.0)
}

pub fn map<T: Copy, U>(values: &[T], convert: impl Fn(T) -> U) -> Vec<U> {
    values.iter().copied().map(convert).collect()
}

pub fn to_bytes<T: Copy, const N: usize>(values: &[T], convert: fn(T) -> [u8; N]) -> Vec<u8> {
    values.iter().copied().flat_map(convert).collect()
}

#[track_caller]
pub fn read(name: &str, bytes: &[u8]) -> Heightmap {
    decode(name, bytes, RawLayout::default()).unwrap()
}

#[track_caller]
pub fn read_as(name: &str, bytes: &[u8], encoding: Encoding) -> Heightmap {
    let options = Options {
        encoding: Some(encoding),
        ..Options::default()
    };
    decode_with(name, bytes, &options).unwrap()
}

/// `sidecars` are the names and texts of the other files in the folder.
pub fn beside(name: &str, sidecars: &[(&str, &str)]) -> Options {
    let find = |wanted: &str| {
        let (_, text) = sidecars.iter().find(|(name, _)| *name == wanted)?;
        Some(text.as_bytes().to_vec())
    };
    Options {
        sidecars: Sidecars::of(name, find),
        ..Options::default()
    }
}

#[track_caller]
pub fn assert_near(actual: &[f32], expected: &[f32], tolerance: f32) {
    assert_eq!(actual.len(), expected.len());
    for (actual, expected) in actual.iter().zip(expected) {
        assert!(
            (actual - expected).abs() <= tolerance,
            "{actual} is not {expected}"
        );
    }
}

/// To a centimetre.
#[track_caller]
pub fn assert_cell_size(heightmap: &Heightmap, metres: [f32; 2], unit: CellUnit) {
    let size = heightmap.cell_size.unwrap();
    assert_near(&size.metres.map(|side| side as f32), &metres, 0.01);
    assert_eq!(size.unit, unit);
}

#[track_caller]
pub fn assert_doubts(heightmap: &Heightmap, phrase: &str) {
    let doubt = heightmap.doubt.as_deref().unwrap_or_default();
    assert!(doubt.contains(phrase), "{doubt:?}");
}

/// Asserts a refusal of this kind, whose message names the file and holds each phrase.
#[track_caller]
pub fn assert_refused(name: &str, bytes: &[u8], kind: ErrorKind, phrases: &[&str]) {
    let error = decode(name, bytes, RawLayout::default()).unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    for phrase in phrases.iter().chain([&name]) {
        assert!(error.to_string().contains(phrase), "{error}");
    }
}
