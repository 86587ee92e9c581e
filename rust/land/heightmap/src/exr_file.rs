//! OpenEXR files.

use std::collections::HashSet;
use std::io::Cursor;

use exr::block::UncompressedBlock;
use exr::block::chunk::CompressedBlock;
use exr::block::lines::LineRef;
use exr::meta::header::Header;
use exr::prelude::{
    Compression, Encoding, Error, Image, SampleType, SpecificChannels, Vec2, WritableImage, f16,
};

use crate::MAX_FILE_BYTES;
use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};

pub(crate) fn size(start: &[u8]) -> Result<(usize, usize), Problem> {
    let reader = exr::block::read(Cursor::new(start), false)?;
    let (layer, _) = find_heights(reader.headers())?;
    Ok(reader.headers()[layer].layer_size.into())
}

/// Reads a block at a time, so that other channels and mipmaps are never held whole.
pub(crate) fn read(bytes: &[u8]) -> Result<Raster, Problem> {
    let reader = exr::block::read(Cursor::new(bytes), false)?;
    let (layer, channel) = find_heights(reader.headers())?;
    let header = reader.headers()[layer].clone();
    let mut grid = Grid::zeroed(header.layer_size.width(), header.layer_size.height())?;
    check_block_size(&header)?;

    let meta_data = reader.meta_data().clone();
    let chunks = reader.filter_chunks(false, |_, _, block| {
        block.layer == layer && block.level == Vec2(0, 0)
    })?;
    let mut corners_seen = HashSet::new();
    for chunk in chunks {
        let chunk = chunk?;
        if chunk.layer_index != layer {
            return Err(Problem::damaged("EXR", "a block is in the wrong layer"));
        }
        check_dwa_sizes(&header, &chunk.compressed_block)?;
        let block = UncompressedBlock::decompress_chunk(chunk, &meta_data, false)?;
        if block.index.level != Vec2(0, 0) || !corners_seen.insert(block.index.pixel_position) {
            return Err(Problem::damaged("EXR", "a block is out of place"));
        }
        for line in block.lines(&header.channels) {
            if line.location.channel == channel {
                copy_line(line, header.channels.list[channel].sample_type, &mut grid)?;
            }
        }
    }
    Ok(Raster::new(grid, Values::Floats))
}

/// Writes one losslessly compressed float channel, named Y so that viewers show it as grey.
pub(crate) fn write(width: usize, height: usize, metres: &[f32]) -> Result<Vec<u8>, Problem> {
    let channels = SpecificChannels::build()
        .with_channel::<f32>("Y")
        .with_pixel_fn(|Vec2(x, y)| (metres[y * width + x],));
    let mut bytes = Cursor::new(Vec::new());
    Image::from_encoded_channels((width, height), Encoding::SMALL_LOSSLESS, channels)
        .write()
        .non_parallel()
        .to_buffered(&mut bytes)
        .map_err(|error| {
            ErrorKind::InvalidArgument.because(format!("cannot write the EXR ({error})"))
        })?;
    Ok(bytes.into_inner())
}

/// The layer and channel indices of Y, else of R, else of a channel that is alone in its layer.
fn find_heights(headers: &[Header]) -> Result<(usize, usize), Problem> {
    let mut names = Vec::new();
    let mut candidates = Vec::new();
    for (layer, header) in headers.iter().enumerate() {
        for (channel, description) in header.channels.list.iter().enumerate() {
            let name = description.name.to_string();
            let preference = match name.as_str() {
                "Y" => Some(0),
                "R" => Some(1),
                // Compositors prefix the pass, as in "ViewLayer.Combined.R".
                name if name.ends_with(".R") => Some(2),
                _ => (header.channels.list.len() == 1).then_some(3),
            };
            candidates.extend(preference.map(|preference| (preference, layer, channel)));
            names.push(name);
        }
    }
    match candidates.into_iter().min() {
        Some((_, layer, channel)) => Ok((layer, channel)),
        None => Err(unsupported(&format!(
            "its channels are {}",
            names.join(", ")
        ))),
    }
}

fn check_block_size(header: &Header) -> Result<(), Problem> {
    let Vec2(columns, rows) = header.max_block_pixel_size();
    let block_bytes = (columns as u64)
        .saturating_mul(rows as u64)
        .saturating_mul(header.channels.bytes_per_pixel as u64);
    if block_bytes > MAX_FILE_BYTES {
        return Err(ErrorKind::TooLarge.because(format!(
            "the EXR's blocks of {columns} x {rows} pixels are too large to read"
        )));
    }
    Ok(())
}

/// The exr crate allocates whatever a DWA block's leading sizes say, and an allocation that fails
/// aborts the process.
fn check_dwa_sizes(header: &Header, block: &CompressedBlock) -> Result<(), Problem> {
    const SIZE_FIELDS: usize = 10;
    let stored = match block {
        _ if !matches!(
            header.compression,
            Compression::DWAA(_) | Compression::DWAB(_)
        ) =>
        {
            return Ok(());
        }
        CompressedBlock::ScanLine(block) => &block.compressed_pixels_le,
        CompressedBlock::Tile(block) => &block.compressed_pixels_le,
        _ => return Ok(()),
    };
    let tile = header.get_block_data_indices(block)?;
    let Vec2(columns, rows) = header.get_absolute_block_pixel_coordinates(tile)?.size;
    let pixel_bytes = header.channels.bytes_per_pixel;
    let is_uncompressed = stored.len() == columns * rows * pixel_bytes;
    // Generous: sections are padded to 8 x 8 cells, and run-length coding can expand them.
    let limit = 4 * (columns as u64 + 8) * (rows as u64 + 8) * pixel_bytes as u64;
    let mut sizes = stored.as_chunks().0.iter().take(SIZE_FIELDS);
    if !is_uncompressed && sizes.any(|&size| u64::from_le_bytes(size) > limit) {
        return Err(Problem::damaged("EXR", "a block overstates its size"));
    }
    Ok(())
}

fn copy_line(line: LineRef, sample_type: SampleType, grid: &mut Grid) -> Result<(), Problem> {
    let Vec2(left, y) = line.location.position;
    let samples = &mut grid.row_mut(y)[left..][..line.location.sample_count];
    match sample_type {
        SampleType::F32 => line.read_samples_into_slice(samples)?,
        SampleType::F16 => {
            for (sample, half) in samples.iter_mut().zip(line.read_samples::<f16>()) {
                *sample = half?.to_f32();
            }
        }
        SampleType::U32 => return Err(unsupported("its channel holds integers")),
    }
    Ok(())
}

fn unsupported(detail: &str) -> Problem {
    ErrorKind::UnknownFormat.because(format!(
        "this kind of EXR cannot be read ({detail}); save it with a half or float channel \
         named Y or R, and ZIP or PIZ compression"
    ))
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::NotSupported(detail) => unsupported(&detail),
            error => Self::damaged("EXR", error),
        }
    }
}
