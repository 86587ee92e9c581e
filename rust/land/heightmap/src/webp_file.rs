//! WebP files, in which many servers send their map tiles.

use std::io::Cursor;

use image_webp::{DecodingError, WebPDecoder};

use crate::colour;
use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};

pub(crate) fn read(bytes: &[u8]) -> Result<Raster, Problem> {
    let mut decoder = WebPDecoder::new(Cursor::new(bytes))?;
    let (width, height) = decoder.dimensions();
    let mut grid = Grid::zeroed(width as usize, height as usize)?;
    // One level of red is 256 m or more in a coded tile.
    if decoder.is_lossy() {
        return Err(ErrorKind::UnknownFormat.because(
            "this WebP was saved with loss, which garbles heights; use a lossless one or a PNG",
        ));
    }
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    let mut pixels = vec![0; grid.samples.len() * channels];
    decoder.read_image(&mut pixels)?;
    for (sample, pixel) in grid.samples.iter_mut().zip(pixels.chunks_exact(channels)) {
        *sample = colour::pack(pixel);
    }
    Ok(Raster::new(grid, Values::Colours))
}

impl From<DecodingError> for Problem {
    fn from(error: DecodingError) -> Self {
        Self::damaged("WebP", error)
    }
}
