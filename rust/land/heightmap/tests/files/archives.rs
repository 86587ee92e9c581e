//! Compressed downloads.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};
use worldloom_heightmap::*;

use crate::fixtures::*;
use crate::text_files::{GRID, HEIGHTS};

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, data) in files {
        let builder = archive.new_file(*name);
        let builder = builder.compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, config) = builder.start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
        writer.write_all(data).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

pub fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (name, data) in files {
        let mut header = [0; 512];
        let size = format!("{:011o}", data.len());
        for (start, field) in [(0, *name), (124, &size), (156, "0"), (257, "ustar")] {
            header[start..][..field.len()].copy_from_slice(field.as_bytes());
        }
        bytes.extend(header.iter().chain(*data));
        bytes.resize(bytes.len().next_multiple_of(512), 0);
    }
    bytes
}

fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_grid_is_found_among_a_downloads_other_files() {
    let preview = encode("a.png", 1, 1, &[0.0], (0.0, 1.0)).unwrap();
    let files = [
        ("readme.txt", &b"Open data, 2021"[..]),
        ("tile/preview.png", &preview),
        ("tile/SU12_MSK.asc", b"ncols 1\nnrows 1\n0"),
        ("tile/SU12_DTM.asc", GRID.as_bytes()),
        ("tile/SU12_DTM.PRJ", br#"PROJCS["Grid",UNIT["Meter",1.0]]"#),
        ("__MACOSX/tile/._SU12_DTM.asc", b"\0\x05\x16\x07"),
    ];
    for (name, bytes) in [
        ("a.zip", zip(&files)),
        ("a.tar", tar(&files)),
        ("a.tgz", gzip(&tar(&files))),
    ] {
        let heightmap = read(name, &bytes);
        assert_eq!(heightmap.samples, HEIGHTS);
        assert_cell_size(&heightmap, [2.5; 2], CellUnit::Metres);
    }
}

#[test]
fn an_srtm_tile_is_placed_by_its_name_however_it_is_packed() {
    let tile = to_bytes(&grid(1201, 1201, |x, y| (x + y) as i16), i16::to_be_bytes);
    for (name, bytes) in [
        ("download.zip", zip(&[("N44E006.hgt", &tile)])),
        ("N44E006.hgt.gz", gzip(&tile)),
        // A browser has unpacked it.
        ("N44E006.hgt.gz", tile),
    ] {
        let heightmap = read(name, &bytes);
        assert_eq!(heightmap.samples[1201 * 5 + 7], 12.0);
        assert_cell_size(&heightmap, [66.27, 92.6], CellUnit::Degrees);
    }
}

#[test]
fn an_archive_of_several_grids_or_none_lists_them() {
    let several = zip(&[("a.asc", GRID.as_bytes()), ("b.asc", GRID.as_bytes())]);
    assert_refused("a.zip", &several, ErrorKind::Ambiguous, &["a.asc, b.asc"]);
    let nested = zip(&[("inner.zip", &several)]);
    assert_refused(
        "a.zip",
        &nested,
        ErrorKind::UnknownFormat,
        &["inner.zip", "unpack"],
    );
}

#[test]
fn a_broken_download_is_refused() {
    let grid = GRID.as_bytes();
    for (name, bytes) in [("a.zip", zip(&[("a.asc", grid)])), ("a.asc.gz", gzip(grid))] {
        for length in 4..bytes.len() {
            assert_refused(name, &bytes[..length], ErrorKind::Corrupt, &["cut short"]);
        }
    }
}

#[test]
fn a_packed_grid_past_the_limit_is_refused_from_its_start() {
    let text = "ncols 20000\nnrows 20000\n".to_owned() + &"0 ".repeat(8 << 20);
    let mut overlong = gzip(&to_bytes(
        &grid(1 << 20, 1, |x, _| hash(x as u64) as u32),
        u32::to_le_bytes,
    ));
    *overlong.last_mut().unwrap() = 0xc0;
    for (name, bytes) in [
        ("a.zip", zip(&[("a.asc", text.as_bytes())])),
        ("a.asc.gz", gzip(text.as_bytes())),
        ("a.xyz.gz", overlong),
    ] {
        let memory = allocation_counter::measure(|| {
            assert_refused(name, &bytes, ErrorKind::TooLarge, &["limit"]);
        });
        assert!(memory.bytes_max < 4 << 20, "{name}: {memory:?}");
    }
}

#[test]
fn a_decompression_bomb_is_stopped_early() {
    let bomb = gzip(&vec![0; 1 << 20]).repeat(4000);
    let memory = allocation_counter::measure(|| {
        assert_refused("a.r32.gz", &bomb, ErrorKind::TooLarge, &["bomb"]);
    });
    assert!(memory.bytes_max < 1 << 30, "{memory:?}");
}
