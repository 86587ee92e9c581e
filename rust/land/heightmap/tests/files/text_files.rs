//! ESRI ASCII grids and XYZ files.

use worldloom_heightmap::*;

use crate::fixtures::*;

pub const GRID: &str = "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4100000\ncellsize 2.5\n\
                        NODATA_value -9999\n310.5 311 -2.25\n1200 313 314\n";
pub const HEIGHTS: [f32; 6] = [310.5, 311.0, -2.25, 1200.0, 313.0, 314.0];

const POINTS: &str =
    "600 95 310.5\n605 95 311\n610 95 -2.25\n600 90 1200\n605 90 313\n610 90 314\n";

/// The text as other tools and locales save it.
fn spellings(text: &str) -> Vec<Vec<u8>> {
    let texts = [
        text.to_owned(),
        text.to_uppercase(),
        text.trim_end().to_owned(),
        text.replace('\n', "\r\n") + "\x1a",
        text.replace('\n', "\r"),
        text.replace('\n', "  \n\n "),
        text.replace(' ', "\t"),
        text.replace(' ', ","),
        text.replace('.', ","),
        text.replace('.', ",").replace(' ', ";"),
        text.replace("1200", "1.2e+03"),
        text.replace('-', "\u{2212}"),
        text.replace(' ', "\u{a0}"),
        format!("\u{feff}{text}"),
        format!("# A survey\nTile 7 of the county\n{text}"),
    ];
    let wide = Vec::from_iter(format!("\u{feff}{text}").encode_utf16());
    let mut files = Vec::from(texts.map(String::into_bytes));
    files.extend([
        to_bytes(&wide, u16::to_le_bytes),
        to_bytes(&wide, u16::to_be_bytes),
    ]);
    files
}

#[test]
fn every_spelling_gives_the_same_survey() {
    for (name, text, cell) in [
        ("a.asc", GRID, 2.5),
        ("a.txt", GRID, 2.5),
        ("a.xyz", POINTS, 5.0),
    ] {
        for bytes in spellings(text) {
            let shown = String::from_utf8_lossy(&bytes);
            let heightmap = decode(name, &bytes, RawLayout::default()).expect(&shown);
            assert_eq!(
                (heightmap.width, &heightmap.samples[..]),
                (3, &HEIGHTS[..]),
                "{shown}"
            );
            assert_eq!((heightmap.unit, &heightmap.doubt), (Unit::Metres, &None));
            assert_cell_size(&heightmap, [cell; 2], CellUnit::Unknown);
        }
    }
}

#[test]
fn rows_may_be_wrapped_and_cells_oblong() {
    let text = GRID
        .replace("311 ", "311\n")
        .replace("cellsize 2.5", "dx 2\ndy 3");
    let heightmap = read("a.asc", text.as_bytes());
    assert_eq!(heightmap.samples, HEIGHTS);
    assert_cell_size(&heightmap, [2.0, 3.0], CellUnit::Unknown);
}

#[test]
fn missing_heights_are_filled() {
    for (declared, marker) in [
        ("NODATA_value -1", "-1.0"),
        ("", "-9999"),
        ("nodata_value nan", "nan"),
    ] {
        let text = format!("ncols 2\nnrows 2\n{declared}\n{marker} 7\n7 7\n");
        assert_eq!(read("a.asc", text.as_bytes()).samples, [7.0; 4]);
    }
    assert_eq!(read("a.xyz", b"0 0 7\n1 0 7\n0 1 7\n").samples, [7.0; 4]);
}

#[test]
fn cells_in_degrees_and_feet_become_metres() {
    let text = "ncols 1\nnrows 1\nxllcorner 10\nyllcorner 45\ncellsize 0.000833333333\n5";
    assert_cell_size(
        &read("a.asc", text.as_bytes()),
        [65.71, 92.61],
        CellUnit::Degrees,
    );

    let feet =
        r#"PROJCS["Plane",GEOGCS["NAD83",UNIT["Degree",0.01745]],UNIT["Foot_US",0.3048006]]"#;
    let options = beside("a.asc", &[("a.prj", feet)]);
    let heightmap = decode_with("a.asc", GRID.as_bytes(), &options).unwrap();
    assert_cell_size(&heightmap, [0.762; 2], CellUnit::Feet);
    assert_doubts(&heightmap, "may be feet");
}

#[test]
fn points_may_come_in_any_order_and_north_first() {
    let reversed = Vec::from_iter(POINTS.lines().rev()).join("\n");
    assert_eq!(read("a.xyz", reversed.as_bytes()).samples, HEIGHTS);
    let north_first = b"Northing,Easting,Z\n1,0,1\n1,1,2\n0,0,3\n0,1,4";
    assert_eq!(read("a.csv", north_first).samples, [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn a_comma_that_may_set_thousands_apart_is_doubted() {
    assert_doubts(
        &read("a.asc", b"ncols 2\nnrows 1\n1,204 998\n"),
        "\"1,204\" on line 3",
    );
    assert_doubts(
        &read("a.xyz", b"0 0 998\n1 0 1,204\n0 1 7\n1 1 7"),
        "\"1,204\" on line 2",
    );
}

#[test]
fn a_fault_is_named_with_its_line() {
    use ErrorKind::*;
    for (from, to, kind, phrase) in [
        ("313", "3l3", Corrupt, "line 8 has \"3l3\""),
        (" 314\n", "", Corrupt, "5 of 3 x 2"),
        ("314", "314 315", Corrupt, "line 8 goes on"),
        (
            "ncols 3\nnrows 2",
            "ncols 2\nnrows 3",
            Corrupt,
            "line 7 has 3 heights",
        ),
        ("nrows 2\n", "", Corrupt, "no nrows"),
        ("cellsize 2.5", "cellsize 0", Corrupt, "cellsize must be"),
        ("ncols 3", "ncols 16386", TooLarge, "16385"),
    ] {
        assert_refused("a.asc", GRID.replace(from, to).as_bytes(), kind, &[phrase]);
    }
    for (from, to, kind, phrase) in [
        ("605 90 313", "605 90", Corrupt, "line 5"),
        ("605 90", "610 90", Corrupt, "second height"),
        ("605 90", "605.01 90", UnknownFormat, "regular grid"),
    ] {
        assert_refused(
            "a.xyz",
            POINTS.replace(from, to).as_bytes(),
            kind,
            &[phrase],
        );
    }
}
