//! Small curves and directions.

use glam::{Vec2, Vec3};

/// The turn in radians that spreads any number of leaves or branches evenly around a stem.
pub const GOLDEN_ANGLE: f32 = 2.399_963;

pub fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Rises smoothly from 0 at `from` to 1 at `to`, which may be the smaller.
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

pub fn heading(angle: f32) -> Vec2 {
    let (sin, cos) = libm::sincosf(angle);
    Vec2::new(cos, sin)
}

/// The level direction that is `angle` from +z, towards +x.
pub fn bearing(angle: f32) -> Vec3 {
    let (sin, cos) = libm::sincosf(angle);
    Vec3::new(sin, 0.0, cos)
}

/// A point on a quadratic Bézier curve.
pub fn bezier([start, control, end]: [Vec3; 3], along: f32) -> Vec3 {
    start
        .lerp(control, along)
        .lerp(control.lerp(end, along), along)
}

/// Unlike `f32::floor`, this is not a library call on processors without SSE4.1.
pub fn floor(value: f32) -> i32 {
    let truncated = value as i32;
    truncated - i32::from(truncated as f32 > value)
}
