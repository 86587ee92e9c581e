//! SRTM tiles: big-endian signed metres with no header.

use crate::MAX_SIDE;
use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};
use crate::raw::shape;
use crate::survey::{Axes, Cells};

/// Tiles at 3 and 1 arc-seconds, and their half-width forms from high latitudes.
const STANDARD_SIZES: [(usize, usize); 4] = [(1201, 1201), (3601, 3601), (601, 1201), (1801, 3601)];

pub(crate) fn read(file_name: &str, bytes: &[u8]) -> Result<Raster, Problem> {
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
    let mut raster = Raster::new(grid, Values::Heights);
    raster.place.axes = Some(Axes::Degrees);
    raster.place.cells = south_edge(file_name).map(|south| Cells {
        size: [width, height].map(|count| 1.0 / (count - 1) as f64),
        centre: Some([0.0, south + 0.5]),
    });
    Ok(raster)
}

/// A tile is one degree square, and only its name, such as N37W122, says where.
fn south_edge(file_name: &str) -> Option<f64> {
    let name = file_name.rsplit(['/', '\\']).next()?.to_ascii_uppercase();
    name.as_bytes().windows(7).find_map(|place| {
        let [
            side @ (b'N' | b'S'),
            tens,
            ones,
            b'E' | b'W',
            longitude @ ..,
        ] = place
        else {
            return None;
        };
        let mut digits = [tens, ones].into_iter().chain(longitude);
        digits.all(u8::is_ascii_digit).then(|| {
            let degrees = f64::from((tens - b'0') * 10 + (ones - b'0'));
            if *side == b'S' { -degrees } else { degrees }
        })
    })
}

/// The height that a stored value means, or NaN for SRTM's void marker.
pub(crate) fn metres(stored: i16) -> f32 {
    match stored {
        i16::MIN => f32::NAN,
        _ => stored.into(),
    }
}
