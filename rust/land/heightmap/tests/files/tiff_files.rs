use std::io::Cursor;

use tiff::encoder::colortype::{self, ColorType};
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder, TiffValue};
use tiff::tags::Tag;
use worldloom_heightmap::{ErrorKind, Unit};

use crate::fixtures::*;

const WIDTH: usize = 40;
const HEIGHT: usize = 30;

pub fn tiff<C: ColorType>(
    data: &[C::Inner],
    compression: Compression,
    no_data: Option<&str>,
) -> Vec<u8>
where
    [C::Inner]: TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes)
        .unwrap()
        .with_compression(compression);
    let mut image = encoder.new_image::<C>(WIDTH as u32, HEIGHT as u32).unwrap();
    image.rows_per_strip(7).unwrap();
    if let Some(no_data) = no_data {
        image.encoder().write_tag(Tag::GdalNodata, no_data).unwrap();
    }
    image.write_data(data).unwrap();
    bytes.into_inner()
}

/// A 16-bit file of LZW tiles. A tile for which `keep` is false is left out, as GDAL does.
pub fn tiled_tiff(width: usize, height: usize, levels: &[u16], keep: fn(usize) -> bool) -> Vec<u8> {
    use tiff::encoder::compression::{CompressionAlgorithm, Lzw};
    const TILE: usize = 32;
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut directory = encoder.image_directory().unwrap();
    let (mut offsets, mut sizes) = (Vec::new(), Vec::new());
    for (left, top) in grid(width.div_ceil(TILE), height.div_ceil(TILE), |x, y| {
        (x * TILE, y * TILE)
    }) {
        let tile = grid(TILE, TILE, |x, y| match (left + x, top + y) {
            (x, y) if x < width && y < height => levels[y * width + x],
            _ => 0,
        });
        let mut packed = Vec::new();
        if keep(offsets.len()) {
            Lzw.write_to(&mut packed, &to_bytes(&tile, u16::to_ne_bytes))
                .unwrap();
        }
        offsets.push(directory.write_data(&packed[..]).unwrap() as u32);
        sizes.push(packed.len() as u32);
    }
    for (tag, value) in [
        (Tag::ImageWidth, width),
        (Tag::ImageLength, height),
        (Tag::BitsPerSample, 16),
        (Tag::Compression, 5),
        (Tag::PhotometricInterpretation, 1),
        (Tag::TileWidth, TILE),
        (Tag::TileLength, TILE),
    ] {
        directory.write_tag(tag, value as u16).unwrap();
    }
    directory.write_tag(Tag::TileOffsets, &offsets[..]).unwrap();
    directory
        .write_tag(Tag::TileByteCounts, &sizes[..])
        .unwrap();
    directory.write_tag(Tag::GdalNodata, "65535").unwrap();
    directory.finish().unwrap();
    bytes.into_inner()
}

#[track_caller]
fn assert_reads<C: ColorType>(data: &[C::Inner], expected: &[f32], unit: Unit)
where
    [C::Inner]: TiffValue,
{
    use Compression::*;
    for compression in [Uncompressed, Lzw, Packbits, Deflate(DeflateLevel::Fast)] {
        let heightmap = read("a.TIFF", &tiff::<C>(data, compression, None));
        assert_eq!((heightmap.width, heightmap.unit), (WIDTH, unit));
        assert_eq!(heightmap.samples, expected);
    }
}

#[test]
fn unsigned_samples_are_fractions() {
    let levels = hills(WIDTH, HEIGHT, 1);
    let expected = fractions(&levels);
    assert_reads::<colortype::Gray16>(&levels, &expected, Unit::Fraction);
    let wide = map(&levels, |level| u32::from(level) * 65537);
    assert_reads::<colortype::Gray32>(&wide, &expected, Unit::Fraction);
    let rgb = map(&levels, |level| [level, 1, 2]).concat();
    assert_reads::<colortype::RGB16>(&rgb, &expected, Unit::Fraction);
    let bytes = map(&levels, |level| (level >> 8) as u8);
    assert_reads::<colortype::Gray8>(
        &bytes,
        &map(&bytes, |v| f32::from(v) / 255.0),
        Unit::Fraction,
    );
}

#[test]
fn signed_samples_are_metres() {
    let signed = map(&hills(WIDTH, HEIGHT, 1), |level| (level / 8) as i16 - 3000);
    let expected = map(&signed, f32::from);
    assert_reads::<colortype::GrayI16>(&signed, &expected, Unit::Metres);
    assert_reads::<colortype::GrayI32>(&map(&signed, i32::from), &expected, Unit::Metres);
}

#[test]
fn floats_are_metres_or_fractions_by_their_range() {
    let levels = hills(WIDTH, HEIGHT, 1);
    for (samples, unit) in [
        (metres(&levels), Unit::Metres),
        (fractions(&levels), Unit::Fraction),
    ] {
        assert_reads::<colortype::Gray32Float>(&samples, &samples, unit);
        assert_reads::<colortype::Gray64Float>(&map(&samples, f64::from), &samples, unit);
    }
}

#[test]
fn no_data_is_filled_and_does_not_decide_the_unit() {
    for (marker, tag) in [
        (-9999.9, Some("-9999.9")),
        (f32::NAN, Some("nan")),
        (f32::MIN, None),
    ] {
        let samples = grid(
            WIDTH,
            HEIGHT,
            |x, y| if x < 9 && y > 3 { marker } else { 0.25 },
        );
        let heightmap = read(
            "a.tif",
            &tiff::<colortype::Gray32Float>(&samples, Compression::Lzw, tag),
        );
        assert_eq!(heightmap.unit, Unit::Fraction);
        assert_eq!(heightmap.samples, [0.25; WIDTH * HEIGHT]);
    }
}

#[test]
fn tiles_that_overhang_the_edges_are_cropped() {
    for width in 33..=64 {
        let levels = hills(width, 70, 1);
        let heightmap = read("a.tif", &tiled_tiff(width, 70, &levels, |_| true));
        assert_eq!(heightmap.samples, fractions(&levels));
    }
}

#[test]
fn omitted_tiles_are_filled() {
    let levels = [500; 70 * 70];
    let heightmap = read("a.tif", &tiled_tiff(70, 70, &levels, |tile| tile % 2 == 1));
    assert!(
        heightmap
            .samples
            .iter()
            .all(|sample| (sample * 65535.0).round() == 500.0)
    );
}

#[test]
fn other_colour_models_are_refused_with_advice() {
    let bytes = tiff::<colortype::CMYK8>(&[0; WIDTH * HEIGHT * 4], Compression::Lzw, None);
    assert_refused("a.tif", &bytes, ErrorKind::UnknownFormat, &["CMYK", "grey"]);
}
