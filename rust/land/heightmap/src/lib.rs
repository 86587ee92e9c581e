//! Reads and writes heightmap files: bytes in, bytes out.

#![forbid(unsafe_code)]

mod archive;
mod bil_file;
mod colour;
mod encoding;
mod error;
mod exr_file;
mod format;
mod grid;
mod hgt_file;
mod png_file;
mod raster;
mod raw;
mod sidecars;
mod sixteen_bit;
mod survey;
mod text;
mod tiff_file;
mod voids;
mod webp_file;

use std::panic::{UnwindSafe, catch_unwind};

pub use encoding::Encoding;
use error::Problem;
pub use error::{Error, ErrorKind};
use format::{Format, Output};
use raw::SampleType;
pub use sidecars::{MAX_SIDECAR_BYTES, Sidecars};
use sixteen_bit::Scale;
pub use survey::{CellSize, CellUnit};
use text::{asc_file, xyz_file};

/// The most samples along either side of a heightmap.
pub const MAX_SIDE: usize = 16385;

/// The largest file that [`decode`] accepts, packed or unpacked: 2 GiB.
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
    /// What the file's values were taken to mean. `samples` are already converted to `unit`.
    pub encoding: Encoding,
    /// Why a guessed encoding may be wrong, as a clause for a message.
    pub doubt: Option<String>,
    pub cell_size: Option<CellSize>,
    /// See [`stored_range`].
    pub stored_range: Option<(f32, f32)>,
}

/// What the caller knows about a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub raw: RawLayout,
    /// Guessed if `None`. Messages call it `encoding`.
    pub encoding: Option<Encoding>,
    /// For a caller with no range to spread fractions over: values that can be metres are.
    pub prefers_metres: bool,
    /// Those beside the file. An archive's own are used instead.
    pub sidecars: Sidecars,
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

/// [`decode_with`], for a file that has no sidecars and whose encoding is to be guessed.
pub fn decode(file_name: &str, bytes: &[u8], raw: RawLayout) -> Result<Heightmap, Error> {
    let options = Options {
        raw,
        ..Options::default()
    };
    decode_with(file_name, bytes, &options)
}

/// Reads a PNG, TIFF, EXR, WebP, raw (.r16, .raw, .r32), SRTM (.hgt), ESRI (.asc, .bil, .flt) or
/// XYZ file, or the one such file in a .zip, .gz or .tar.gz.
///
/// A signature in the content overrides the extension. Missing samples are filled from their
/// surroundings.
pub fn decode_with(file_name: &str, bytes: &[u8], options: &Options) -> Result<Heightmap, Error> {
    contain_panic(|| read(file_name, bytes, options)).map_err(|problem| problem.in_file(file_name))
}

/// Refuses a file of `length` bytes that its first [`START_BYTES`] show to be too large, so that
/// the rest need not be read. Any other fault is left for [`decode`].
pub fn check_size(file_name: &str, start: &[u8], length: u64) -> Result<(), Error> {
    refuse_if_too_large(file_name, start, length).map_err(|problem| problem.in_file(file_name))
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

fn refuse_if_too_large(file_name: &str, start: &[u8], length: u64) -> Result<(), Problem> {
    match contain_panic(|| measure(file_name, start, length)) {
        Err(problem) if problem.is_too_large() => Err(problem),
        _ => Ok(()),
    }
}

fn measure(file_name: &str, start: &[u8], length: u64) -> Result<(), Problem> {
    grid::check_file_size(length)?;
    let (width, height) = match Format::of(archive::without_gz(file_name), start)? {
        Format::Png => png_file::size(start)?,
        Format::Tiff => tiff_file::size(start)?,
        Format::Exr => exr_file::size(start)?,
        Format::Asc => asc_file::size(start)?,
        Format::Webp | Format::Xyz | Format::Bil | Format::Flt => return Ok(()),
        Format::Hgt => return raw::check_length(length, SampleType::U16),
        Format::Raw(extension) => return raw::check_length(length, extension.widest_sample()),
    };
    grid::check_sides(width, height, ErrorKind::Corrupt)
}

fn read(file_name: &str, bytes: &[u8], options: &Options) -> Result<Heightmap, Problem> {
    grid::check_file_size(bytes.len() as u64)?;
    let as_it_is = |name| read_unpacked(name, bytes, options, &options.sidecars);
    match archive::unpack(file_name, bytes) {
        None => as_it_is(archive::without_gz(file_name)),
        Some(Ok(file)) => match &file.sidecars {
            Some(sidecars) => read_unpacked(&file.name, &file.bytes, options, sidecars)
                .map_err(|problem| problem.within(&file.name)),
            None => read_unpacked(&file.name, &file.bytes, options, &options.sidecars),
        },
        // Raw samples can start as an archive does.
        Some(Err(problem)) if problem.is_corrupt() => as_it_is(file_name).map_err(|_| problem),
        Some(Err(problem)) => Err(problem),
    }
}

fn read_unpacked(
    file_name: &str,
    bytes: &[u8],
    options: &Options,
    sidecars: &Sidecars,
) -> Result<Heightmap, Problem> {
    grid::check_file_size(bytes.len() as u64)?;
    let header = sidecars.header.as_deref();
    let raster = Format::of(file_name, bytes).and_then(|format| match format {
        Format::Png => png_file::read(bytes),
        Format::Tiff => tiff_file::read(bytes),
        Format::Exr => exr_file::read(bytes),
        Format::Webp => webp_file::read(bytes),
        Format::Hgt => hgt_file::read(file_name, bytes),
        Format::Raw(extension) => raw::read(bytes, extension, options.raw),
        Format::Asc => asc_file::read(bytes),
        Format::Xyz => xyz_file::read(bytes),
        Format::Bil => bil_file::read(bytes, header, false),
        Format::Flt => bil_file::read(bytes, header, true),
    });
    // Short signatures can occur in raw samples, so they only explain a failure.
    let mut raster = raster.map_err(|problem| format::explain_foreign(bytes).unwrap_or(problem))?;
    let counts = [raster.grid.width, raster.grid.height];
    raster.place.complete(sidecars, counts);
    let stored_range = stored_range(bytes);
    let prefers_metres = options.prefers_metres && stored_range.is_none();
    Ok(Heightmap {
        stored_range,
        ..raster.finish(options.encoding, prefers_metres)?
    })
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
