//! Files past a limit are refused from their first bytes, with no memory taken for their samples.

use std::io::Cursor;

use tiff::encoder::TiffEncoder;
use tiff::tags::Tag;
use worldloom_heightmap::*;

const SIDE: u32 = MAX_SIDE as u32;

fn png_start(side: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    drop(png::Encoder::new(&mut bytes, side, side).write_header());
    bytes
}

fn tiff_start(side: u32) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut directory = encoder.image_directory().unwrap();
    for (tag, value) in [
        (Tag::ImageWidth, side),
        (Tag::ImageLength, side),
        (Tag::RowsPerStrip, side),
        (Tag::StripOffsets, 200),
        (Tag::StripByteCounts, 1),
    ] {
        directory.write_tag(tag, value).unwrap();
    }
    (directory.write_tag(Tag::PhotometricInterpretation, 1u16)).unwrap();
    directory.finish().unwrap();
    bytes.into_inner()
}

fn exr_start(side: u32) -> Vec<u8> {
    let mut bytes = encode("a.exr", 1, 1, &[0.0], (0.0, 1.0)).unwrap();
    let end_of =
        |name: &[u8]| bytes.windows(name.len()).position(|it| it == name).unwrap() + name.len();
    let (count, window) = (end_of(b"chunkCount"), end_of(b"dataWindow\0box2i\0"));
    // Renames an optional attribute that would contradict the new size.
    bytes[count - 1] = b'_';
    // After its length, and the least x and y.
    let greatest = &mut bytes[window + 12..][..8];
    greatest.copy_from_slice([(side - 1).to_le_bytes(); 2].as_flattened());
    bytes
}

#[test]
fn a_header_past_the_limit_takes_no_memory() {
    for start in [png_start, tiff_start, exr_start] {
        assert_eq!(check_size("a", &start(SIDE), 1 << 30), Ok(()));
        for bytes in [SIDE + 1, 1_000_000].map(start) {
            let memory = allocation_counter::measure(|| {
                let error = decode("a", &bytes, RawLayout::default()).unwrap_err();
                assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
                assert_eq!(check_size("a", &bytes, 1 << 30), Err(error));
            });
            assert!(memory.bytes_max < 1 << 20, "{memory:?}");
        }
    }
}

#[test]
fn a_headerless_file_is_judged_by_its_length() {
    let samples = u64::from(SIDE * SIDE);
    for (name, size) in [("a.r16", 2), ("a.hgt", 2), ("a.r32", 4), ("a.raw", 4)] {
        assert_eq!(check_size(name, &[0; 8], samples * size), Ok(()));
        let error = check_size(name, &[0; 8], (samples + 1) * size).unwrap_err();
        assert!(error.to_string().contains("16385 x 16385"), "{error}");
    }
    assert!(check_size("a.png", &png_start(1), MAX_FILE_BYTES + 1).is_err());
}

#[test]
fn a_strip_of_too_many_rows_takes_no_memory() {
    let layout = RawLayout {
        width: Some(1),
        byte_order: Some(ByteOrder::Little),
    };
    let bytes = vec![7; 4 << 20];
    let memory = allocation_counter::measure(|| {
        let error = decode("a.r16", &bytes, layout).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
    });
    assert!(memory.bytes_max < 1 << 20, "{memory:?}");
}
