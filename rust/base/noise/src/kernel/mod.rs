//! One octave of each kind of noise, from -1 to 1.

pub mod cells;
mod gradient;
pub mod library;
pub mod perlin;
pub mod simplex;
#[cfg(test)]
mod tests;

use crate::NoiseKind;

/// The root mean square of a kind's slope per cell, measured in 2D.
pub fn typical_slope(kind: NoiseKind) -> f32 {
    match kind {
        NoiseKind::ClassicPerlin => 1.1,
        NoiseKind::Perlin => 1.3,
        NoiseKind::Simplex => 3.5,
        NoiseKind::Value | NoiseKind::FastValue => 1.2,
        NoiseKind::OpenSimplex => 2.5,
        NoiseKind::Worley => 1.6,
        NoiseKind::CellDistance | NoiseKind::CellEdge | NoiseKind::CellId => 1.0,
    }
}
