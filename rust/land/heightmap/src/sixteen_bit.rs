//! Maps metres onto 16-bit levels.

use crate::error::{ErrorKind, Problem};

/// The heights that levels 0 and 65535 stand for.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub lowest: f32,
    pub highest: f32,
}

impl Scale {
    pub(crate) fn new((lowest, highest): (f32, f32)) -> Result<Self, Problem> {
        if lowest.is_finite() && highest.is_finite() && lowest <= highest {
            return Ok(Self { lowest, highest });
        }
        Err(ErrorKind::InvalidArgument.because(format!(
            "the height range must be finite with its lowest first, not {lowest} to {highest}"
        )))
    }

    /// The nearest level. Flat ground has an empty range, and is level 0.
    pub(crate) fn level(self, metres: f32) -> u16 {
        let span = f64::from(self.highest) - f64::from(self.lowest);
        if span == 0.0 {
            return 0;
        }
        let fraction = (f64::from(metres) - f64::from(self.lowest)) / span;
        (fraction.clamp(0.0, 1.0) * f64::from(u16::MAX)).round() as u16
    }
}
