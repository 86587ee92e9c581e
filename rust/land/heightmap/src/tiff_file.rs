//! TIFF and GeoTIFF files: the first band of the first image.

use std::io::Cursor;

use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::{SampleFormat, Tag};
use tiff::{ColorType, TiffError};

use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};
use crate::survey::{geotiff, is_void_marker};
use crate::{MAX_FILE_BYTES, MAX_SIDE, colour, hgt_file};

pub(crate) type Reader<'a> = Decoder<Cursor<&'a [u8]>>;

/// Fails if the directory is at the file's end, where some tools put it.
pub(crate) fn size(start: &[u8]) -> Result<(usize, usize), Problem> {
    let (width, height) = Decoder::new(Cursor::new(start))?.dimensions()?;
    Ok((width as usize, height as usize))
}

/// Reads a strip or tile at a time, so that other bands are never held whole.
pub(crate) fn read(bytes: &[u8]) -> Result<Raster, Problem> {
    let mut reader = Decoder::new(Cursor::new(bytes))?;
    let (width, height) = reader.dimensions()?;
    let mut grid = Grid::zeroed(width as usize, height as usize)?;
    let colour = check_pixel_type(&mut reader)?;
    let sample_bytes = usize::from(colour.bit_depth() / 8);
    let bands = usize::from(colour.num_samples()) / reader.image_buffer_layout()?.planes;
    let no_data = no_data_value(&mut reader)?;
    let sample_format = reader.image_chunk_buffer_layout(0)?.sample_format;
    let mut values = match sample_format {
        SampleFormat::IEEEFP => Values::Floats,
        SampleFormat::Int => Values::Heights,
        _ if sample_bytes == 1 && bands >= 3 => Values::Colours,
        _ => Values::Levels {
            full_scale: (u64::MAX >> (64 - colour.bit_depth())) as f64,
        },
    };
    let place = geotiff::georeference(&mut reader, [grid.width, grid.height]);
    let scale_and_offset = geotiff::scale_and_offset(&mut reader);
    let stored_sizes = reader.get_tag_u64_vec(match reader.get_chunk_type() {
        ChunkType::Strip => Tag::StripByteCounts,
        ChunkType::Tile => Tag::TileByteCounts,
    })?;
    let (chunk_width, chunk_height) = reader.chunk_dimensions();
    if chunk_width as usize > 2 * MAX_SIDE {
        return Err(TiffError::LimitsExceeded.into());
    }
    // Raised only now: the default limits also bound the tags read above.
    let mut reader = reader.with_limits(whole_image_limits());

    let mut pixels = DecodingResult::U8(Vec::new());
    let across = width.div_ceil(chunk_width);
    let first_band_chunks = across * height.div_ceil(chunk_height);
    for (index, stored_size) in (0..first_band_chunks).zip(stored_sizes) {
        let left = (index % across * chunk_width) as usize;
        let top = (index / across * chunk_height) as usize;
        let (columns, rows) = reader.chunk_data_dimensions(index);
        let mut chunk = Chunk {
            grid: &mut grid,
            corner: (left, top),
            size: (columns as usize, rows as usize),
            stride: chunk_width as usize * bands,
            bands,
            no_data,
            has_alpha: matches!(colour, ColorType::RGBA(_)),
        };
        match stored_size {
            0 => chunk.fill_sparse(),
            _ => {
                // With the padding kept, a tile is inflated in one go. Read row by row, as
                // `read_chunk` does at the right edge, tiff 0.11 rejects some valid LZW tiles.
                reader.read_chunk_to_buffer(&mut pixels, index, chunk.stride * sample_bytes)?;
                chunk.fill(&pixels);
            }
        }
    }
    if place.cells.is_some() {
        grid.mark_voids(is_void_marker);
    }
    if let Some((scale, offset)) = scale_and_offset.filter(|_| values != Values::Colours) {
        grid.mark_voids(crate::grid::is_no_data);
        for sample in &mut grid.samples {
            let stored = match values {
                Values::Levels { full_scale } => (f64::from(*sample) * full_scale).round(),
                _ => f64::from(*sample),
            };
            *sample = (stored * scale + offset) as f32;
        }
        values = Values::Heights;
    }
    let mut raster = Raster::new(grid, values);
    raster.place = place;
    Ok(raster)
}

/// The part of the grid that one strip or tile covers.
struct Chunk<'a> {
    grid: &'a mut Grid,
    corner: (usize, usize),
    size: (usize, usize),
    /// Values in a decoded row, with the padding beyond the image's right edge.
    stride: usize,
    bands: usize,
    no_data: Option<f64>,
    has_alpha: bool,
}

impl Chunk<'_> {
    fn fill(&mut self, pixels: &DecodingResult) {
        match pixels {
            DecodingResult::U8(pixels) if self.bands >= 3 => self.copy_colours(pixels),
            DecodingResult::U8(pixels) => self.copy(pixels, u8::MAX.into(), f64::from),
            DecodingResult::U16(pixels) => self.copy(pixels, u16::MAX.into(), f64::from),
            DecodingResult::U32(pixels) => self.copy(pixels, u32::MAX.into(), f64::from),
            DecodingResult::U64(pixels) => self.copy(pixels, u64::MAX as f64, |v| v as f64),
            DecodingResult::I8(pixels) => self.copy(pixels, 1.0, f64::from),
            // SRTM conversions often keep the void marker and lose the tag that declares it.
            DecodingResult::I16(pixels) => self.copy(pixels, 1.0, |v| hgt_file::metres(v).into()),
            DecodingResult::I32(pixels) => self.copy(pixels, 1.0, f64::from),
            DecodingResult::I64(pixels) => self.copy(pixels, 1.0, |v| v as f64),
            DecodingResult::F16(pixels) => self.copy(pixels, 1.0, f64::from),
            DecodingResult::F32(pixels) => {
                // The tag is decimal text, which matches only once rounded as the samples were.
                self.no_data = self.no_data.map(|value| f64::from(value as f32));
                self.copy(pixels, 1.0, f64::from);
            }
            DecodingResult::F64(pixels) => self.copy(pixels, 1.0, f64::from),
        }
    }

    /// GDAL omits chunks that hold only the no-data value, or only zeros if there is none.
    fn fill_sparse(&mut self) {
        let sample = self.no_data.map_or(0.0, |_| f32::NAN);
        (0..self.size.1).for_each(|y| self.row_mut(y).fill(sample));
    }

    fn copy<T: Copy>(&mut self, pixels: &[T], full_scale: f64, widen: impl Fn(T) -> f64) {
        let (bands, no_data) = (self.bands, self.no_data);
        for y in 0..self.size.1 {
            let row = &pixels[y * self.stride..][..self.size.0 * bands];
            for (sample, pixel) in self.row_mut(y).iter_mut().zip(row.chunks_exact(bands)) {
                *sample = match widen(pixel[0]) {
                    value if Some(value) == no_data => f32::NAN,
                    value => (value / full_scale) as f32,
                };
            }
        }
    }

    fn copy_colours(&mut self, pixels: &[u8]) {
        let (bands, no_data) = (self.bands, self.no_data);
        let channels = if self.has_alpha { 4 } else { 3 };
        for y in 0..self.size.1 {
            let row = &pixels[y * self.stride..][..self.size.0 * bands];
            for (sample, pixel) in self.row_mut(y).iter_mut().zip(row.chunks_exact(bands)) {
                *sample = match Some(pixel[0].into()) == no_data {
                    true => f32::NAN,
                    false => colour::pack(&pixel[..channels]),
                };
            }
        }
    }

    fn row_mut(&mut self, y: usize) -> &mut [f32] {
        &mut self.grid.row_mut(self.corner.1 + y)[self.corner.0..][..self.size.0]
    }
}

fn check_pixel_type(reader: &mut Reader) -> Result<ColorType, Problem> {
    let colour = reader.colortype()?;
    let is_grey_or_rgb = matches!(
        colour,
        ColorType::Gray(_) | ColorType::Multiband { .. } | ColorType::RGB(_) | ColorType::RGBA(_)
    );
    if !is_grey_or_rgb || !matches!(colour.bit_depth(), 8 | 16 | 32 | 64) {
        return Err(unsupported(format_args!("{colour:?} pixels")));
    }
    // The tiff crate drops unnamed bands before it undoes the predictor, which garbles the rest.
    let bands = reader.find_tag_unsigned(Tag::SamplesPerPixel)?.unwrap_or(1);
    let predictor: u16 = reader.find_tag_unsigned(Tag::Predictor)?.unwrap_or(1);
    if colour.num_samples() != bands && predictor != 1 {
        return Err(unsupported("RGB with extra bands and a predictor"));
    }
    Ok(colour)
}

fn no_data_value(reader: &mut Reader) -> Result<Option<f64>, Problem> {
    let Some(tag) = reader.find_tag(Tag::GdalNodata)? else {
        return Ok(None);
    };
    Ok(tag.into_string()?.trim().parse().ok())
}

/// Many writers store the whole image as one strip.
fn whole_image_limits() -> Limits {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = MAX_FILE_BYTES as usize;
    limits.intermediate_buffer_size = MAX_FILE_BYTES as usize;
    limits
}

fn unsupported(detail: impl std::fmt::Display) -> Problem {
    ErrorKind::UnknownFormat.because(format!(
        "this kind of TIFF cannot be read ({detail}); save it as 8, 16 or 32-bit grey, \
         uncompressed or with Deflate, LZW or PackBits"
    ))
}

impl From<TiffError> for Problem {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::UnsupportedError(detail) => unsupported(detail),
            TiffError::LimitsExceeded => {
                ErrorKind::TooLarge.because("a strip, tile or tag of the TIFF is too large to read")
            }
            error => Self::damaged("TIFF", error),
        }
    }
}
