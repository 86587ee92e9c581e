//! SRTM tiles: big-endian signed metres with no header.

use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raw::shape;
use crate::{Heightmap, MAX_SIDE, Unit};

/// Tiles at 3 and 1 arc-seconds, and their half-width forms from high latitudes.
const STANDARD_SIZES: [(usize, usize); 4] = [(1201, 1201), (3601, 3601), (601, 1201), (1801, 3601)];

pub(crate) fn read(bytes: &[u8]) -> Result<Heightmap, Problem> {
    let (pairs, _) = bytes.as_chunks();
    let sample = |index: usize| metres(i16::from_be_bytes(pairs[index]));
    let standard = STANDARD_SIZES
        .into_iter()
        .find(|(width, height)| 2 * width * height == bytes.len());
    let side = pairs.len().isqrt();
    // A tile that was cut short can be left with a square number of samples.
    let is_square = || {
        2 * side * side == bytes.len()
            && (side > MAX_SIDE || shape::find_width(pairs.len(), sample) == Ok(side))
    };
    let Some((width, height)) = standard.or_else(|| is_square().then_some((side, side))) else {
        return Err(ErrorKind::Corrupt.because(format!(
            "the file has {} bytes, so it is cut short or not an SRTM tile; expected a square of \
             16-bit samples, usually 2884802 bytes (1201 x 1201) or 25934402 (3601 x 3601)",
            bytes.len()
        )));
    };
    let mut grid = Grid::zeroed(width, height)?;
    for (index, slot) in grid.samples.iter_mut().enumerate() {
        *slot = sample(index);
    }
    grid.finish(Unit::Metres)
}

/// The height that a stored value means, or NaN for SRTM's void marker.
pub(crate) fn metres(stored: i16) -> f32 {
    match stored {
        i16::MIN => f32::NAN,
        _ => stored.into(),
    }
}
