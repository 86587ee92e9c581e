//! What GeoTIFF's tags say of the cells and the heights.

use std::io::Cursor;

use tiff::encoder::colortype::{ColorType, Gray16, Gray32Float};
use tiff::encoder::{TiffEncoder, TiffValue};
use tiff::tags::Tag;
use worldloom_heightmap::*;

use crate::fixtures::*;

const HEIGHTS: [f32; 4] = [100.0, 200.0, 300.0, 1000.0];

/// Each is a key and its value.
const UTM: &[[u16; 2]] = &[[1024, 1], [3072, 32633]];
const DEGREES: &[[u16; 2]] = &[[1024, 2]];
const WEB_MERCATOR: &[[u16; 2]] = &[[1024, 1], [3072, 3857]];
const FEET: &[[u16; 2]] = &[[1024, 1], [3076, 9003]];
const FEET_BOTH_WAYS: &[[u16; 2]] = &[[1024, 1], [3076, 9002], [4099, 9002]];

fn geotiff<C: ColorType>(
    data: &[C::Inner],
    cell: [f64; 2],
    north: f64,
    keys: &[[u16; 2]],
    metadata: &str,
) -> Vec<u8>
where
    [C::Inner]: TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = encoder.new_image::<C>(2, 2).unwrap();
    let mut directory = vec![1, 1, 0, keys.len() as u16];
    directory.extend(keys.iter().flat_map(|&[key, value]| [key, 0, 1, value]));
    let (scale, tie) = ([cell[0], cell[1], 0.0], [0.0, 0.0, 0.0, 10.0, north, 0.0]);
    let tags = image.encoder();
    tags.write_tag::<&[f64]>(Tag::ModelPixelScaleTag, &scale)
        .unwrap();
    tags.write_tag::<&[f64]>(Tag::ModelTiepointTag, &tie)
        .unwrap();
    tags.write_tag::<&[u16]>(Tag::GeoKeyDirectoryTag, &directory)
        .unwrap();
    tags.write_tag(Tag::Unknown(42112), metadata).unwrap();
    image.write_data(data).unwrap();
    bytes.into_inner()
}

#[test]
fn the_cell_size_is_in_metres_on_the_ground_and_leaves_the_heights_alone() {
    for (cell, north, keys, metres, unit) in [
        ([0.5, 2.0], 5e6, UTM, [0.5, 2.0], CellUnit::Metres),
        (
            [1.0 / 3600.0; 2],
            60.0,
            DEGREES,
            [15.5, 30.95],
            CellUnit::Degrees,
        ),
        // At 60 degrees north.
        (
            [10.0; 2],
            8_399_738.0,
            WEB_MERCATOR,
            [5.0; 2],
            CellUnit::Metres,
        ),
        ([10.0; 2], 5e5, FEET, [3.048; 2], CellUnit::Feet),
        ([25.0; 2], 5e5, &[], [25.0; 2], CellUnit::Unknown),
    ] {
        let heightmap = read(
            "a.tif",
            &geotiff::<Gray32Float>(&HEIGHTS, cell, north, keys, ""),
        );
        assert_cell_size(&heightmap, metres, unit);
        assert_eq!(heightmap.samples, HEIGHTS);
        assert_eq!(heightmap.doubt.is_some(), unit == CellUnit::Feet);
    }
}

#[test]
fn declared_feet_and_scales_are_applied() {
    let feet = geotiff::<Gray32Float>(&HEIGHTS, [1.0; 2], 5e5, FEET_BOTH_WAYS, "");
    assert_near(
        &read("a.tif", &feet).samples,
        &[30.48, 60.96, 91.44, 304.8],
        1e-4,
    );

    let metadata = r#"<Item name="OFFSET" sample="0" role="offset">-50</Item>
        <Item name="SCALE" sample="0" role="scale">0.1</Item>"#;
    let scaled = read(
        "a.tif",
        &geotiff::<Gray16>(&[0, 5, 1000, 60000], [1.0; 2], 5e6, UTM, metadata),
    );
    assert_eq!(scaled.unit, Unit::Metres);
    assert_near(&scaled.samples, &[-50.0, -49.5, 50.0, 5950.0], 1e-3);
}

#[test]
fn an_unsigned_survey_stays_a_fraction_with_a_doubt_unless_metres_are_preferred() {
    let levels = map(&HEIGHTS, |height| height as u16);
    let bytes = geotiff::<Gray16>(&levels, [1.0; 2], 5e6, UTM, "");
    let heightmap = read("a.tif", &bytes);
    assert_eq!(heightmap.samples, fractions(&levels));
    assert_doubts(&heightmap, "may be metres");
    let options = Options {
        prefers_metres: true,
        ..Options::default()
    };
    assert_eq!(
        decode_with("a.tif", &bytes, &options).unwrap().samples,
        HEIGHTS
    );
}

#[test]
fn a_world_file_gives_a_picture_its_cell_size() {
    let bytes = encode("a.png", 2, 2, &HEIGHTS, (0.0, 1000.0)).unwrap();
    assert_eq!(read("a.png", &bytes).cell_size, None);
    let options = beside("a.png", &[("a.pgw", "5\n0\n0\n-4\n500000\n4100000\n")]);
    let heightmap = decode_with("a.png", &bytes, &options).unwrap();
    assert_cell_size(&heightmap, [5.0, 4.0], CellUnit::Unknown);
}
