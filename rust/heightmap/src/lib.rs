//! Reads and writes heightmap files: bytes in, bytes out.

mod error;

pub use error::{Error, ErrorKind};

/// The most samples along either side of a heightmap.
pub const MAX_SIDE: usize = 16385;

/// The largest file that [`decode`] accepts: 2 GiB.
pub const MAX_FILE_BYTES: u64 = 2 << 30;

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

/// Reads a heightmap file.
pub fn decode(file_name: &str, _bytes: &[u8], _raw: RawLayout) -> Result<Heightmap, Error> {
    Err(unknown_format(file_name))
}

/// Writes heights in the format that the extension names.
pub fn encode(
    file_name: &str,
    _width: usize,
    _height: usize,
    _metres: &[f32],
    _range: (f32, f32),
) -> Result<Vec<u8>, Error> {
    Err(unknown_format(file_name))
}

/// Checks that [`encode`] knows the extension, before the heights are computed.
pub fn check_writable(file_name: &str) -> Result<(), Error> {
    Err(unknown_format(file_name))
}

fn unknown_format(file_name: &str) -> Error {
    ErrorKind::UnknownFormat
        .because("unknown format")
        .in_file(file_name)
}
