//! Rectangles of the ground plane.

use glam::{DVec2, I64Vec2};

/// It includes its edges, unless a method says otherwise.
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

    pub fn sized(origin: [i64; 2], size: [i64; 2]) -> Self {
        let (origin, size) = (I64Vec2::from(origin), I64Vec2::from(size));
        Self::new(origin.as_dvec2(), (origin + size).as_dvec2())
    }

    /// The least area that holds `points`.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        let areas = points.into_iter().map(|point| Self::new(point, point));
        areas.fold(Self::EMPTY, Self::union)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    #[inline]
    pub fn grown(self, margin: f64) -> Self {
        Self::new(self.min - margin, self.max + margin)
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    #[inline]
    pub fn contains(self, point: DVec2) -> bool {
        self.overlaps(Self::new(point, point))
    }

    /// Leaves out the far edges, so that areas side by side share no point.
    #[inline]
    pub fn contains_half_open(self, point: impl Into<DVec2>) -> bool {
        let point = point.into();
        point.cmpge(self.min).all() && point.cmplt(self.max).all()
    }

    /// Cuts it into equal parts, with sides of at most `side`.
    pub fn blocks(self, side: f64) -> impl Iterator<Item = Self> {
        let cuts = |axis: usize| {
            let (min, max) = (self.min[axis], self.max[axis]);
            let count = ((max - min) / side).ceil().max(1.0) as usize;
            let cut = move |n: usize| min + (max - min) * n as f64 / count as f64;
            (1..=count).map(move |n| [cut(n - 1), if n == count { max } else { cut(n) }])
        };
        let columns = cuts(0);
        cuts(1).flat_map(move |[top, bottom]| {
            columns.clone().map(move |[left, right]| Self {
                min: DVec2::new(left, top),
                max: DVec2::new(right, bottom),
            })
        })
    }
}
