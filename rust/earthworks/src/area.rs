//! Rectangles of the ground plane.

use glam::DVec2;

/// Includes its edges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub min: DVec2,
    pub max: DVec2,
}

impl Area {
    /// Overlaps nothing.
    pub const EMPTY: Self = Self::new(DVec2::INFINITY, DVec2::NEG_INFINITY);

    pub const fn new(min: DVec2, max: DVec2) -> Self {
        Self { min, max }
    }

    /// The least area that holds `points`.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        let areas = points.into_iter().map(|point| Self::new(point, point));
        areas.fold(Self::EMPTY, Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    pub fn grown(self, margin: f64) -> Self {
        Self::new(self.min - margin, self.max + margin)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    pub fn contains(self, point: DVec2) -> bool {
        self.overlaps(Self::new(point, point))
    }
}
