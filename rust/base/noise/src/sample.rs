//! What a kernel gives for one vector of positions.

use crate::lanes::Lanes;

/// A value and its change per cell along each axis.
///
/// Our kernels always work out the slope. Where nothing reads it, the compiler drops that work.
#[derive(Clone, Copy)]
pub struct Sample<L: Lanes, const D: usize> {
    pub value: L::Float,
    pub slope: [L::Float; D],
}

impl<L: Lanes, const D: usize> Sample<L, D> {
    #[inline(always)]
    pub fn flat(lanes: L, value: f32) -> Self {
        Self {
            value: lanes.float(value),
            slope: [lanes.float(0.0); D],
        }
    }

    #[inline(always)]
    pub fn plus(mut self, other: Self) -> Self {
        self.value = self.value + other.value;
        for axis in 0..D {
            self.slope[axis] = self.slope[axis] + other.slope[axis];
        }
        self
    }

    #[inline(always)]
    pub fn minus(mut self, other: Self) -> Self {
        self.value = self.value - other.value;
        for axis in 0..D {
            self.slope[axis] = self.slope[axis] - other.slope[axis];
        }
        self
    }

    #[inline(always)]
    pub fn scaled(mut self, factor: L::Float) -> Self {
        self.value = self.value * factor;
        for slope in &mut self.slope {
            *slope = *slope * factor;
        }
        self
    }
}
