//! Files that are misnamed, cut short or corrupted.

use exr::prelude::{Encoding, FlatSamples};
use tiff::encoder::{Compression, DeflateLevel, colortype};
use worldloom_heightmap::{ErrorKind, RawLayout, decode, encode};

use crate::fixtures::*;
use crate::{archives, colours, exr_files, png_files, tiff_files};

fn files_with_headers() -> Vec<(&'static str, Vec<u8>)> {
    let levels = hills(40, 30, 1);
    let written = |name| {
        (
            name,
            encode(name, 40, 30, &metres(&levels), (-100.0, 800.0)).unwrap(),
        )
    };
    let deflate = Compression::Deflate(DeflateLevel::Fast);
    let channel = FlatSamples::F32(metres(&hills(70, 40, 1)));
    vec![
        written("a.png"),
        written("a.exr"),
        (
            "a.webp",
            colours::webp(40, &colours::terrain_rgb(&metres(&levels))),
        ),
        ("interlaced.png", png_files::interlaced_png(40, 30, &levels)),
        (
            "piz.exr",
            exr_files::exr(vec![("R", channel)], Encoding::SMALL_FAST_LOSSLESS),
        ),
        (
            "tiled.tif",
            tiff_files::tiled_tiff(40, 30, &levels, |_| true),
        ),
        (
            "strips.tif",
            tiff_files::tiff::<colortype::Gray32Float>(&metres(&levels), deflate, Some("-9999")),
        ),
    ]
}

#[test]
fn content_overrules_the_extension() {
    for (name, bytes) in files_with_headers() {
        for wrong_name in ["b.png", "b.r16", "b.hgt", "b.dat", "b"] {
            assert_eq!(read(wrong_name, &bytes), read(name, &bytes));
        }
    }
}

#[test]
fn other_files_are_explained() {
    use ErrorKind::*;
    assert_refused("a.txt", b"hello", UnknownFormat, &["PNG", ".hgt"]);
    assert_refused("a.png", b"hello", Corrupt, &["signature"]);
    assert_refused("a.r16", b"", Corrupt, &["empty"]);
    assert_refused("a.png", b"\xff\xd8\xff\xe0", UnknownFormat, &["JPEG"]);
    assert_refused("a.hgt", b"PK\x03\x04 tile", Corrupt, &["zip", "cut short"]);
    assert_refused("a.7z", b"7z\xbc\xaf\x27\x1c", UnknownFormat, &["unpack"]);
    assert_refused("a.laz", b"LASF\0\0", UnknownFormat, &["point cloud"]);
    assert_refused("a.zip", b"<!DOCTYPE html>", UnknownFormat, &["web page"]);
    assert_refused(
        "a.exr",
        b"version https://git-lfs.github.com",
        UnknownFormat,
        &["LFS"],
    );
}

#[test]
fn files_cut_short_are_corrupt() {
    for (name, bytes) in files_with_headers() {
        for length in (1..bytes.len() - 8).step_by(53) {
            assert_refused(name, &bytes[..length], ErrorKind::Corrupt, &["cut short"]);
        }
    }
}

#[test]
fn mutated_files_give_an_error_or_a_whole_heightmap() {
    let mut files = files_with_headers();
    let headerless = to_bytes(&hills(24, 24, 1), u16::to_be_bytes);
    files.extend(["a.raw", "a.r32", "a.hgt"].map(|name| (name, headerless.clone())));
    let text = b"ncols 40\nnrows 9\nxllcorner 5\nyllcorner 7\ncellsize 2\n";
    let text = [&text[..], "1.5 -20 3e2 4\n".repeat(90).as_bytes()].concat();
    let points = grid(9, 9, |x, y| format!("{x} {y} {}\n", x * y)).concat();
    let members = [("a.asc", &text[..]), ("a.prj", &headerless[..])];
    files.extend([
        ("a.zip", archives::zip(&members)),
        ("a.tar", archives::tar(&members)),
        ("a.xyz", points.into_bytes()),
        ("a.asc", text),
    ]);
    for (name, original) in files {
        for seed in 0..400 {
            let mut bytes = original.clone();
            for edit in 0..=seed % 3 {
                let random = hash(seed * 3 + edit);
                // Headers and directories sit at the two ends.
                let offset = (random >> 16) as usize % [300, bytes.len()][seed as usize % 2];
                let from_end = bytes.len() - 1 - offset;
                bytes[if random & 256 == 0 { offset } else { from_end }] = random as u8;
            }
            if let Ok(heightmap) = decode(name, &bytes, RawLayout::default()) {
                assert_eq!(heightmap.samples.len(), heightmap.width * heightmap.height);
                assert!(heightmap.samples.iter().all(|sample| sample.is_finite()));
            }
        }
    }
}

#[test]
fn tiny_headerless_files_are_handled_without_a_panic() {
    let bytes = to_bytes(&hills(10, 10, 1), u16::to_le_bytes);
    for name in ["a.raw", "a.r32", "a.hgt"] {
        for length in 0..bytes.len() {
            if let Err(error) = decode(name, &bytes[..length], RawLayout::default()) {
                assert!(
                    !error.to_string().contains("stopped the decoder"),
                    "{error}"
                );
            }
        }
    }
}
