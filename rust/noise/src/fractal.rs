//! Sums octaves over one tile.

use crate::Fractal;
use crate::kernel::Samples;
use crate::lanes::Lanes;
use crate::octave::OctaveStack;
use crate::tile::{ROWS, Rows, Tile};

/// Working memory for summing octaves, reused from tile to tile.
pub struct Accumulator<L: Lanes, const D: usize> {
    samples: Samples<L, D>,
    /// What earlier octaves pass on: their summed slopes if damped, a weight in `[0]` if ridged.
    carried: [Rows<L>; D],
}

/// A ridged octave gets its full weight where the one before is above 1 / this.
const RIDGE_GAIN: f32 = 2.0;

impl<L: Lanes, const D: usize> Accumulator<L, D> {
    #[inline(always)]
    pub fn new(lanes: L) -> Self {
        Self {
            samples: Samples::new(lanes),
            carried: [[lanes.float(0.0); ROWS]; D],
        }
    }

    /// Writes the fractal, from -1 to 1, to the tile's rows of `sums`.
    pub fn sum(
        &mut self,
        lanes: L,
        stack: &OctaveStack<D>,
        tile: &Tile<D>,
        warp: Option<&[Rows<L>; D]>,
        sums: &mut Rows<L>,
    ) {
        let sums = &mut sums[..tile.row_count];
        lanes.vectorize(
            #[inline(always)]
            || {
                self.start(lanes, stack.fractal, sums);
                for octave in &stack.octaves {
                    if stack.fractal == Fractal::Damped {
                        self.samples
                            .fill::<true>(lanes, stack.kind, octave, tile, warp);
                    } else {
                        self.samples
                            .fill::<false>(lanes, stack.kind, octave, tile, warp);
                    }
                    self.add_octave(lanes, stack, octave.amplitude, sums);
                }
                for sum in sums {
                    *sum = L::min(L::max(*sum, -1.0), 1.0);
                }
            },
        );
    }

    #[inline(always)]
    fn start(&mut self, lanes: L, fractal: Fractal, sums: &mut [L::Float]) {
        // Ridged and billow octaves run from 0 to 1, so they count double, starting from -1.
        let folded = matches!(fractal, Fractal::Ridged | Fractal::Billow);
        sums.fill(lanes.float(if folded { -1.0 } else { 0.0 }));
        match fractal {
            Fractal::Fbm | Fractal::Billow => {}
            Fractal::Ridged => self.carried[0][..sums.len()].fill(lanes.float(1.0)),
            Fractal::Damped => {
                for slopes in &mut self.carried {
                    slopes[..sums.len()].fill(lanes.float(0.0));
                }
            }
        }
    }

    #[inline(always)]
    fn add_octave(
        &mut self,
        lanes: L,
        stack: &OctaveStack<D>,
        amplitude: f32,
        sums: &mut [L::Float],
    ) {
        let rows = sums.iter_mut().zip(&self.samples.values);
        match stack.fractal {
            Fractal::Fbm => {
                for (sum, &value) in rows {
                    *sum = *sum + value * amplitude;
                }
            }
            Fractal::Billow => {
                for (sum, &value) in rows {
                    *sum = *sum + L::abs(value) * (2.0 * amplitude);
                }
            }
            // Musgrave's ridged multifractal.
            Fractal::Ridged => {
                for ((sum, &value), weight) in rows.zip(&mut self.carried[0]) {
                    let crest = lanes.float(1.0) - L::abs(value);
                    let height = crest * crest * *weight;
                    *weight = L::min(height * RIDGE_GAIN, 1.0);
                    *sum = *sum + height * (2.0 * amplitude);
                }
            }
            Fractal::Damped => {
                // Slopes count in full ranges per cell, and the range is 2.
                let damping = stack.damping / 4.0;
                for (row, (sum, &value)) in rows.enumerate() {
                    let mut divisor = lanes.float(1.0);
                    for axis in 0..D {
                        let slope = self.carried[axis][row];
                        divisor = divisor + slope * slope * damping;
                        self.carried[axis][row] = slope + self.samples.slopes[axis][row];
                    }
                    *sum = *sum + value * amplitude / divisor;
                }
            }
        }
    }
}
