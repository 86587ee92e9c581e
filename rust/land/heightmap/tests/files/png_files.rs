use png::{BitDepth, ColorType, Encoder, chunk};
use worldloom_heightmap::{ErrorKind, MAX_SIDE, Unit};

use crate::fixtures::*;

fn png(size: (u32, u32), colour: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, size.0, size.1);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        encoder.set_palette(&[255, 255, 255, 51, 51, 51, 0, 0, 0][..]);
        encoder.set_trns(&[0][..]);
    }
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(data).unwrap();
    writer.finish().unwrap();
    bytes
}

/// The png crate cannot interlace, so this lays out the passes and a stored zlib block itself.
pub fn interlaced_png(width: usize, height: usize, levels: &[u16]) -> Vec<u8> {
    const PASS_OF_PIXEL: [&[u8; 8]; 8] = [
        b"16462646",
        b"77777777",
        b"56565656",
        b"77777777",
        b"36463646",
        b"77777777",
        b"56565656",
        b"77777777",
    ];
    let mut rows = Vec::new();
    for pass in b'1'..=b'7' {
        for y in 0..height {
            let in_pass = (0..width).filter(|x| PASS_OF_PIXEL[y % 8][x % 8] == pass);
            let row: Vec<u16> = in_pass.map(|x| levels[y * width + x]).collect();
            if !row.is_empty() {
                rows.push(0);
                rows.extend(to_bytes(&row, u16::to_be_bytes));
            }
        }
    }
    let (low, high) = rows.iter().fold((1, 0), |(low, high), &byte| {
        let low = (low + u32::from(byte)) % 65521;
        (low, (high + low) % 65521)
    });
    let length = rows.len() as u16;
    let lengths = to_bytes(&[length, !length], u16::to_le_bytes);
    let adler = (high << 16 | low).to_be_bytes();
    let zlib = [&[0x78, 1, 1][..], &lengths, &rows, &adler].concat();

    let mut info = png::Info::with_size(width as u32, height as u32);
    info.bit_depth = BitDepth::Sixteen;
    info.interlaced = true;
    let mut bytes = Vec::new();
    let encoder = Encoder::with_info(&mut bytes, info).unwrap();
    let mut writer = encoder.write_header().unwrap();
    writer.write_chunk(chunk::IDAT, &zlib).unwrap();
    drop(writer);
    bytes
}

#[test]
fn every_colour_type_gives_its_first_channel_exactly() {
    use ColorType::*;
    let levels = grid(256, 256, |x, y| (y * 256 + x) as u16);
    for colour in [Grayscale, GrayscaleAlpha, Rgb, Rgba] {
        let pixel = |&level| [level, 1, 2, 3].into_iter().take(colour.samples());
        let channels: Vec<u16> = levels.iter().flat_map(pixel).collect();
        let data = to_bytes(&channels, u16::to_be_bytes);
        let heightmap = read("a.png", &png((256, 256), colour, BitDepth::Sixteen, &data));
        assert_eq!(heightmap.unit, Unit::Fraction);
        assert_eq!(heightmap.samples, fractions(&levels));

        let data = map(&channels, |channel| channel as u8);
        let heightmap = read("a.png", &png((256, 256), colour, BitDepth::Eight, &data));
        assert_eq!(
            heightmap.samples,
            map(&levels, |v| (v % 256) as f32 / 255.0)
        );
    }
}

#[test]
fn low_depths_and_palettes_span_the_whole_range() {
    for (colour, depth, data, expected) in [
        (ColorType::Grayscale, BitDepth::One, 0b1000_0000, [1.0, 0.0]),
        (
            ColorType::Grayscale,
            BitDepth::Two,
            0b0111_0000,
            [1.0 / 3.0, 1.0],
        ),
        (ColorType::Grayscale, BitDepth::Four, 0x3f, [0.2, 1.0]),
        (ColorType::Indexed, BitDepth::Four, 0x01, [1.0, 0.2]),
    ] {
        assert_eq!(
            read("a.png", &png((2, 1), colour, depth, &[data])).samples,
            expected
        );
    }
}

#[test]
fn interlaced_files_of_any_size_are_reassembled() {
    for (width, height) in grid(11, 11, |x, y| (x + 1, y + 1)) {
        let levels = hills(width, height, 1);
        let heightmap = read("a.png", &interlaced_png(width, height, &levels));
        assert_eq!(heightmap.samples, fractions(&levels));
    }
}

#[test]
fn the_side_limit_is_inclusive() {
    let row = |width| {
        png(
            (width as u32, 1),
            ColorType::Grayscale,
            BitDepth::Eight,
            &vec![0; width],
        )
    };
    assert_eq!(read("a.png", &row(MAX_SIDE)).width, MAX_SIDE);
    assert_refused(
        "a.png",
        &row(MAX_SIDE + 1),
        ErrorKind::TooLarge,
        &["16386", "16385"],
    );
}
