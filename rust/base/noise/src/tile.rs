//! The unit of work: up to [`ROWS`] vectors of positions.

use crate::lanes::{Lanes, MAX_LANES};

/// More rows spread each octave's set-up further, but take longer to clear for a small request.
pub const ROWS: usize = 32;

/// The most positions in a [`Positions::Points`].
pub const MAX_POINTS: usize = 128;

/// One vector for each row of a tile.
pub type Rows<L> = [<L as Lanes>::Float; ROWS];

/// Positions to sample, with the noise's offset already added.
pub struct Tile<'a, const D: usize> {
    pub positions: Positions<'a, D>,
    pub row_count: usize,
}

/// Entries beyond those in use are padding: vector kernels sample them and nothing reads the result.
#[derive(Clone, Copy)]
pub enum Positions<'a, const D: usize> {
    /// Each lane has an x and each row has the other coordinates, so `rows[0]` is unused.
    Grid {
        xs: &'a [f64; MAX_LANES],
        width: usize,
        rows: &'a [[f64; ROWS]; D],
    },
    /// Unrelated positions, row after row.
    Points {
        axes: &'a [[f64; MAX_POINTS]; D],
        count: usize,
    },
}

impl<const D: usize> Tile<'_, D> {
    /// The position in one lane of one row, or `None` for padding.
    pub fn position<L: Lanes>(&self, row: usize, lane: usize) -> Option<[f64; D]> {
        match self.positions {
            Positions::Grid { xs, width, rows } => (lane < width).then(|| {
                std::array::from_fn(|axis| if axis == 0 { xs[lane] } else { rows[axis][row] })
            }),
            Positions::Points { axes, count } => {
                let index = row * L::LEN + lane;
                (index < count).then(|| axes.each_ref().map(|axis| axis[index]))
            }
        }
    }
}
