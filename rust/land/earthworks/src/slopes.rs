//! Joins the slopes that lead from several shapes back to the ground.

use crate::geometry::ease;

/// The strongest fill and the strongest cut at one place. Each slope's pull is divided by the
/// square of how far out on it the place is, relative to the nearest, so at a shape's edge only
/// that shape counts. Nothing is summed, so the order does not matter.
#[derive(Clone, Copy, Default)]
pub struct Slopes {
    fill: f64,
    cut: f64,
    closeness: f64,
}

impl Slopes {
    /// `out` runs from 0 at the shape's edge to 1 at the foot of its slope, and `rise` is how far
    /// the shape lies above the ground.
    #[inline]
    pub fn add(&mut self, out: f64, rise: f64) {
        if out >= 1.0 {
            return;
        }
        let closeness = 1.0 / (out * out).max(1e-12);
        let pull = (1.0 - ease(out)) * closeness * rise;
        self.fill = self.fill.max(pull);
        self.cut = self.cut.max(-pull);
        self.closeness = self.closeness.max(closeness);
    }

    pub fn apply(self, ground: f64) -> f64 {
        match self.closeness > 0.0 {
            true => ground + (self.fill - self.cut) / self.closeness,
            false => ground,
        }
    }
}

/// The width of a slope, which is never quite upright.
pub fn run(width: f32) -> f64 {
    f64::from(width).max(0.01)
}
