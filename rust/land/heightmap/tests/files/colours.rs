//! Map tiles that code height in colour.

use worldloom_heightmap::*;

use crate::fixtures::*;

const SIDE: usize = 64;

pub fn terrain_rgb(metres: &[f32]) -> Vec<[u8; 3]> {
    map(metres, |metres| {
        digits((f64::from(metres) + 10000.0) * 10.0)
    })
}

fn terrarium(metres: &[f32]) -> Vec<[u8; 3]> {
    map(metres, |metres| {
        digits((f64::from(metres) + 32768.0) * 256.0)
    })
}

fn digits(code: f64) -> [u8; 3] {
    let [_, digits @ ..] = (code.round() as u32).to_be_bytes();
    digits
}

fn png<const N: usize>(pixels: &[[u8; N]]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, SIDE as u32, SIDE as u32);
    encoder.set_color([png::ColorType::Rgb, png::ColorType::Rgba][N - 3]);
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(pixels.as_flattened()).unwrap();
    writer.finish().unwrap();
    bytes
}

pub fn webp(width: usize, pixels: &[[u8; 3]]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let [width, height] = [width, pixels.len() / width].map(|side| side as u32);
    image_webp::WebPEncoder::new(&mut bytes)
        .encode(
            pixels.as_flattened(),
            width,
            height,
            image_webp::ColorType::Rgb8,
        )
        .unwrap();
    bytes
}

fn land(lowest: f32, relief: f32) -> Vec<f32> {
    map(&fractions(&hills(SIDE, SIDE, 3)), |it| lowest + it * relief)
}

#[test]
fn tiles_give_their_metres_from_the_sea_to_the_peaks() {
    for heights in [
        land(-900.0, 1500.0),
        land(200.0, 900.0),
        land(5000.0, 3000.0),
    ] {
        for (pixels, encoding, step) in [
            (terrain_rgb(&heights), Encoding::TerrainRgb, 0.1),
            (terrarium(&heights), Encoding::Terrarium, 0.004),
        ] {
            for bytes in [png(&pixels), webp(SIDE, &pixels)] {
                let heightmap = read("tile", &bytes);
                assert_eq!((heightmap.encoding, heightmap.doubt), (encoding, None));
                assert_near(&heightmap.samples, &heights, step);
            }
        }
    }
}

#[test]
fn transparent_pixels_are_filled() {
    let mut pixels = map(&terrain_rgb(&[350.0; SIDE * SIDE]), |[r, g, b]| {
        [r, g, b, 255]
    });
    pixels[..500].fill([255, 255, 255, 0]);
    assert_near(
        &read("a.png", &png(&pixels)).samples,
        &[350.0; SIDE * SIDE],
        0.01,
    );
}

#[test]
fn a_lowland_terrarium_tile_is_read_with_a_doubt() {
    let heights = land(2.0, 100.0);
    let heightmap = read("a.png", &png(&terrarium(&heights)));
    assert_near(&heightmap.samples, &heights, 0.004);
    assert_doubts(&heightmap, "Terrarium");
    assert_doubts(
        &read("a.png", &png(&terrarium(&[0.0; SIDE * SIDE]))),
        "Terrarium",
    );
}

#[test]
fn an_ambiguous_tile_is_refused_until_its_encoding_is_stated() {
    let heights = land(-6000.0, 2000.0);
    let bytes = png(&terrain_rgb(&heights));
    assert_refused(
        "a.png",
        &bytes,
        ErrorKind::Ambiguous,
        &["terrain_rgb", "fraction"],
    );
    assert_near(
        &read_as("a.png", &bytes, Encoding::TerrainRgb).samples,
        &heights,
        0.1,
    );
}

#[test]
fn other_pictures_give_their_red_channel() {
    // Within the reds that Terrarium uses.
    let reds = map(&land(100.0, 50.0), |level| level as u8);
    let expected = map(&reds, |red| f32::from(red) / 255.0);
    for (pixels, is_doubted) in [
        (map(&reds, |red| [red; 3]), false),
        (map(&reds, |red| [red, 0, 0]), false),
        (map(&reds, |red| [red, red / 2, 255 - red]), true),
    ] {
        let heightmap = read("a.png", &png(&pixels));
        assert_eq!(
            (heightmap.unit, heightmap.doubt.is_some()),
            (Unit::Fraction, is_doubted)
        );
        assert_eq!(heightmap.samples, expected);
    }
}

#[test]
fn a_colour_code_is_refused_for_a_grey_file() {
    let options = Options {
        encoding: Some(Encoding::Terrarium),
        ..Options::default()
    };
    let bytes = encode("a.png", 1, 1, &[0.0], (0.0, 1.0)).unwrap();
    let error = decode_with("a.png", &bytes, &options).unwrap_err();
    assert!(error.to_string().contains("8-bit colour"), "{error}");
}
