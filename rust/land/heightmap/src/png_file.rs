//! PNG files.

use std::io::{Cursor, Write};

use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, EncodingError, Transformations};

use crate::colour;
use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};
use crate::sixteen_bit::Scale;

/// The text chunk that holds the metres of black and of white, with a space between.
const RANGE_KEYWORD: &str = "Height range in metres";

/// The (x, y) of a pass's first pixel, and the (x, y) steps between its pixels.
type Pass = ((usize, usize), (usize, usize));

const SINGLE_PASS: &[Pass] = &[((0, 0), (1, 1))];
const ADAM7_PASSES: &[Pass] = &[
    ((0, 0), (8, 8)),
    ((4, 0), (8, 8)),
    ((0, 4), (4, 8)),
    ((2, 0), (4, 4)),
    ((0, 2), (2, 4)),
    ((1, 0), (2, 2)),
    ((0, 1), (1, 2)),
];

pub(crate) fn size(start: &[u8]) -> Result<(usize, usize), Problem> {
    let (width, height) = Decoder::new(Cursor::new(start)).read_header_info()?.size();
    Ok((width as usize, height as usize))
}

/// Reads row by row, so that a colour image is never held whole.
pub(crate) fn read(bytes: &[u8]) -> Result<Raster, Problem> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    let passes = match header.interlaced {
        true => ADAM7_PASSES,
        false => SINGLE_PASS,
    };
    let (width, height) = (header.width as usize, header.height as usize);
    let mut grid = Grid::zeroed(width, height)?;

    let mut reader = decoder.read_info()?;
    let (channels, depth) = reader.output_color_type();
    let pixel_bytes = channels.samples() * depth as usize / 8;
    let values = match depth {
        BitDepth::Sixteen => Values::Levels {
            full_scale: 65535.0,
        },
        _ if channels.samples() >= 3 => Values::Colours,
        _ => Values::Levels { full_scale: 255.0 },
    };
    for &((left, top), (step_x, step_y)) in passes.iter().filter(|((left, _), _)| *left < width) {
        for y in (top..height).step_by(step_y) {
            let row = reader
                .next_row()?
                .ok_or_else(|| Problem::damaged("PNG", "rows are missing"))?;
            let samples = grid.row_mut(y)[left..].iter_mut().step_by(step_x);
            for (sample, pixel) in samples.zip(row.data().chunks_exact(pixel_bytes)) {
                *sample = match values {
                    Values::Colours => colour::pack(pixel),
                    _ => first_channel(pixel, depth),
                };
            }
        }
    }
    // The last checksum comes after the last row.
    reader.finish()?;
    Ok(Raster::new(grid, values))
}

pub(crate) fn stored_range(bytes: &[u8]) -> Option<(f32, f32)> {
    let reader = Decoder::new(Cursor::new(bytes)).read_info().ok()?;
    let chunks = &reader.info().uncompressed_latin1_text;
    let chunk = chunks.iter().find(|chunk| chunk.keyword == RANGE_KEYWORD)?;
    let (lowest, highest) = chunk.text.split_once(' ')?;
    let scale = Scale::new((lowest.parse().ok()?, highest.parse().ok()?)).ok()?;
    Some((scale.lowest, scale.highest))
}

pub(crate) fn write(
    width: usize,
    height: usize,
    metres: &[f32],
    scale: Scale,
) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(ColorType::Grayscale);
    encoder.set_depth(BitDepth::Sixteen);
    let range = format!("{} {}", scale.lowest, scale.highest);
    encoder.add_text_chunk(RANGE_KEYWORD.to_owned(), range)?;
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    for row in metres.chunks(width) {
        let levels = row.iter().map(|&metres| scale.level(metres));
        let row_bytes: Vec<u8> = levels.flat_map(u16::to_be_bytes).collect();
        stream.write_all(&row_bytes).map_err(EncodingError::from)?;
    }
    stream.finish()?;
    writer.finish()?;
    Ok(bytes)
}

fn first_channel(pixel: &[u8], depth: BitDepth) -> f32 {
    match depth {
        BitDepth::Sixteen => f32::from(u16::from_be_bytes([pixel[0], pixel[1]])) / 65535.0,
        _ => f32::from(pixel[0]) / 255.0,
    }
}

impl From<DecodingError> for Problem {
    fn from(error: DecodingError) -> Self {
        Self::damaged("PNG", error)
    }
}

impl From<EncodingError> for Problem {
    fn from(error: EncodingError) -> Self {
        ErrorKind::InvalidArgument.because(format!("cannot write the PNG ({error})"))
    }
}
