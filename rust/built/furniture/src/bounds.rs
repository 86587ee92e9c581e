//! Boxes that are square to the room.

use glam::{Vec2, Vec3, Vec3Swizzles};

/// Boxes that share less than this only touch.
const TOUCH: f32 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    /// Over the rectangle with these opposite corners, between two heights.
    pub fn over(a: Vec2, b: Vec2, [bottom, top]: [f32; 2]) -> Self {
        let (low, high) = (a.min(b), a.max(b));
        Self {
            min: Vec3::new(low.x, bottom, low.y),
            max: Vec3::new(high.x, top, high.y),
        }
    }

    /// Wider and deeper on each side, but no higher.
    #[must_use]
    pub fn grown(self, by: f32) -> Self {
        let by = Vec3::new(by, 0.0, by);
        Self {
            min: self.min - by,
            max: self.max + by,
        }
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        // Most pairs are told apart by the first test.
        other.max.x - self.min.x > TOUCH
            && self.max.x - other.min.x > TOUCH
            && (self.max.min(other.max) - self.min.max(other.min)).min_element() > TOUCH
    }

    /// As seen from above.
    pub fn distance(self, point: Vec2) -> f32 {
        point.clamp(self.min.xz(), self.max.xz()).distance(point)
    }
}
