//! Reads and writes heightmap files: bytes in, bytes out.

mod error;
mod exr_file;
mod format;
mod grid;
mod hgt_file;
mod png_file;
mod raw;
mod sixteen_bit;
mod tiff_file;
mod voids;

use std::panic::{UnwindSafe, catch_unwind};

use error::Problem;
pub use error::{Error, ErrorKind};
use format::{Format, Output};
use raw::SampleType;
use sixteen_bit::Scale;

/// The most samples along either side of a heightmap.
pub const MAX_SIDE: usize = 16385;

/// The largest file that [`decode`] accepts: 2 GiB.
pub const MAX_FILE_BYTES: u64 = 2 << 30;

/// How much of a file [`check_size`] needs to see.
pub const START_BYTES: u64 = 1 << 20;

/// A grid of finite heights.
#[derive(Clone, Debug, PartialEq)]
pub struct Heightmap {
    pub width: usize,
    pub height: usize,
    /// Row by row from the top left: pixel (x, y) is `samples[y * width + x]`.
    pub samples: Vec<f32>,
    pub unit: Unit,
}

/// What the samples of a [`Heightmap`] measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// 0 to 1 of a range that the caller supplies.
    Fraction,
    Metres,
}

/// What the user knows about a headerless file. The rest is worked out from the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RawLayout {
    /// Samples in a row. Messages call it `raw_width`.
    pub width: Option<usize>,
    /// Messages call it `raw_byte_order`.
    pub byte_order: Option<ByteOrder>,
}

/// Which end of a sample comes first in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

/// Reads a PNG, TIFF, EXR, raw (.r16, .raw, .r32) or SRTM (.hgt) file.
///
/// A signature in the content overrides the extension. Colour images give their red channel, and
/// missing samples are filled from their surroundings. Only raw files use `raw`.
pub fn decode(file_name: &str, bytes: &[u8], raw: RawLayout) -> Result<Heightmap, Error> {
    contain_panic(|| read(file_name, bytes, raw)).map_err(|problem| problem.in_file(file_name))
}

/// Refuses a file of `length` bytes that its first [`START_BYTES`] show to be too large, so that
/// the rest need not be read. Any other fault is left for [`decode`].
pub fn check_size(file_name: &str, start: &[u8], length: u64) -> Result<(), Error> {
    match contain_panic(|| measure(file_name, start, length)) {
        Err(problem) if problem.is_too_large() => Err(problem.in_file(file_name)),
        _ => Ok(()),
    }
}

/// Writes heights in the format that the extension names.
///
/// PNG, .r16 and .raw spread `range` (lowest, highest) over 0 to 65535 and clamp to it. EXR and
/// .r32 hold the metres exactly and ignore it. Raw files are little-endian.
pub fn encode(
    file_name: &str,
    width: usize,
    height: usize,
    metres: &[f32],
    range: (f32, f32),
) -> Result<Vec<u8>, Error> {
    write(file_name, width, height, metres, range).map_err(|problem| problem.in_file(file_name))
}

/// Checks that [`encode`] knows the extension, before the heights are computed.
pub fn check_writable(file_name: &str) -> Result<(), Error> {
    match Output::of(file_name) {
        Ok(_) => Ok(()),
        Err(problem) => Err(problem.in_file(file_name)),
    }
}

/// The range in metres that [`encode`] noted in a PNG, or `None` for any other file.
pub fn stored_range(bytes: &[u8]) -> Option<(f32, f32)> {
    contain_panic(|| Ok(png_file::stored_range(bytes))).ok()?
}

fn measure(file_name: &str, start: &[u8], length: u64) -> Result<(), Problem> {
    grid::check_file_size(length)?;
    let (width, height) = match Format::of(file_name, start)? {
        Format::Png => png_file::size(start)?,
        Format::Tiff => tiff_file::size(start)?,
        Format::Exr => exr_file::size(start)?,
        Format::Hgt => return raw::check_length(length, SampleType::U16),
        Format::Raw(extension) => return raw::check_length(length, extension.widest_sample()),
    };
    grid::check_sides(width, height, ErrorKind::Corrupt)
}

fn read(file_name: &str, bytes: &[u8], raw: RawLayout) -> Result<Heightmap, Problem> {
    grid::check_file_size(bytes.len() as u64)?;
    let heightmap = Format::of(file_name, bytes).and_then(|format| match format {
        Format::Png => png_file::read(bytes),
        Format::Tiff => tiff_file::read(bytes),
        Format::Exr => exr_file::read(bytes),
        Format::Hgt => hgt_file::read(bytes),
        Format::Raw(extension) => raw::read(bytes, extension, raw),
    });
    // Short signatures can occur in raw samples, so they only explain a failure.
    heightmap.map_err(|problem| format::explain_foreign(bytes).unwrap_or(problem))
}

fn write(
    file_name: &str,
    width: usize,
    height: usize,
    metres: &[f32],
    range: (f32, f32),
) -> Result<Vec<u8>, Problem> {
    let output = Output::of(file_name)?;
    grid::check_heights(width, height, metres)?;
    match output {
        Output::Png => png_file::write(width, height, metres, Scale::new(range)?),
        Output::Exr => exr_file::write(width, height, metres),
        Output::R16 => Ok(raw::write_levels(metres, Scale::new(range)?)),
        Output::R32 => Ok(raw::write_floats(metres)),
    }
}

/// The image libraries can panic on damaged files.
fn contain_panic<T>(work: impl FnOnce() -> Result<T, Problem> + UnwindSafe) -> Result<T, Problem> {
    catch_unwind(work).unwrap_or_else(|_| {
        Err(ErrorKind::Corrupt.because("the file is damaged in a way that stopped the decoder"))
    })
}
