//! Comparisons that take one instruction, and that agree on every processor about the sign of
//! zero. `f32::min` and `f32::max` promise neither.

#[inline(always)]
pub fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// 0 up to `low`, 1 from `high` on, and linear between them.
#[inline(always)]
pub fn ramp(value: f32, [low, high]: [f32; 2]) -> f32 {
    min(max((value - low) / (high - low), 0.0), 1.0)
}
