//! How a track is cut into chunks.

use std::ops::RangeInclusive;

use crate::settings::TrackSettings;

/// A chunk is the whole number of samples that comes nearest to this width.
const CHUNK_WIDTH: u32 = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    pub chunk_width: f64,
    /// Where the ground begins and ends. Both are samples, or infinite.
    pub ends: [f64; 2],
}

impl Layout {
    pub(crate) fn new(settings: &TrackSettings, is_endless: bool) -> Self {
        let spacing = settings.sample_spacing;
        let whole = |x: f32| (f64::from(x) / f64::from(spacing)).ceil() * f64::from(spacing);
        Self {
            chunk_width: ((CHUNK_WIDTH + spacing / 2) / spacing * spacing).into(),
            ends: match is_endless {
                true => [f64::NEG_INFINITY, f64::INFINITY],
                false => [
                    -whole(settings.run_off),
                    whole(settings.length + settings.run_off),
                ],
            },
        }
    }

    /// Where a chunk's ground begins and ends. The first is its origin.
    pub fn span(&self, chunk: i64) -> [f64; 2] {
        [chunk, chunk + 1]
            .map(|edge| (edge as f64 * self.chunk_width).clamp(self.ends[0], self.ends[1]))
    }

    /// The chunks that have ground from `from` to `to`. On a bounded track these may be infinite.
    pub fn chunks(&self, from: f64, to: f64) -> RangeInclusive<i64> {
        let chunk = |x: f64| (x / self.chunk_width).floor() as i64;
        chunk(from.max(self.ends[0]))..=chunk(to.min(self.ends[1] - 1.0))
    }
}
