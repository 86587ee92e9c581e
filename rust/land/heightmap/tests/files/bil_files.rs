//! Binary grids with a .hdr file.

use worldloom_heightmap::*;

use crate::fixtures::*;

const HEIGHTS: [i16; 6] = [310, 311, -2, 1200, 313, 314];

fn read_with(name: &str, bytes: &[u8], header: &str) -> Result<Heightmap, Error> {
    decode_with(name, bytes, &beside(name, &[("a.hdr", header)]))
}

#[test]
fn each_dialect_gives_the_heights_and_the_cell_size() {
    let floats = map(&HEIGHTS, f32::from);
    let two_bands = map(&HEIGHTS, |height| [height, 9]).concat();
    for (name, bytes, header) in [
        (
            "a.bil",
            to_bytes(&HEIGHTS, i16::to_be_bytes),
            "BYTEORDER M\nLAYOUT BIL\nNROWS 2\nNCOLS 3\nNBITS 16\nXDIM 30\nYDIM 30",
        ),
        (
            "a.bip",
            to_bytes(&two_bands, i16::to_le_bytes),
            "LAYOUT BIP\nNROWS 2\nNCOLS 3\nNBANDS 2\nNBITS 16\nPIXELTYPE SIGNEDINT\nXDIM 30",
        ),
        (
            "a.flt",
            to_bytes(&floats, f32::to_le_bytes),
            "ncols 3\r\nnrows 2\r\ncellsize 30\r\nNODATA_value -9999\r\nbyteorder LSBFIRST\r\n",
        ),
        (
            "a.bsq",
            to_bytes(&floats, f32::to_be_bytes),
            "ENVI\nsamples = 3\nlines   = 2\ndata type = 4\ninterleave = bsq\nbyte order = 1\n\
             map info = {Arbitrary, 1, 1, 500000, 4100000, 30, 30}",
        ),
    ] {
        let heightmap = read_with(name, &bytes, header).unwrap();
        assert_eq!(
            (heightmap.width, &heightmap.samples),
            (3, &floats),
            "{name}"
        );
        assert_cell_size(&heightmap, [30.0; 2], CellUnit::Unknown);
    }
}

#[test]
fn a_missing_or_wrong_header_is_named() {
    let bytes = to_bytes(&HEIGHTS, i16::to_le_bytes);
    assert_refused("a.bil", &bytes, ErrorKind::UnknownFormat, &[".hdr"]);
    let error = read_with("a.bil", &bytes, "NROWS 3\nNCOLS 3\nNBITS 16").unwrap_err();
    assert!(error.to_string().contains("calls for 18 bytes"), "{error}");
}
