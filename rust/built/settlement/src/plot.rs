//! Turned rectangles, and distances on the ground plane.

use glam::DVec2;

/// A rectangle of ground. Its own x runs along its front, and its own z out through the front.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plot {
    pub centre: DVec2,
    /// The direction of its own z, of unit length.
    pub facing: DVec2,
    pub half_size: DVec2,
}

impl Plot {
    /// The direction of its own x.
    pub fn right(&self) -> DVec2 {
        -self.facing.perp()
    }

    pub fn to_world(&self, own: DVec2) -> DVec2 {
        self.centre + self.right() * own.x + self.facing * own.y
    }

    pub fn to_own(&self, point: DVec2) -> DVec2 {
        let offset = point - self.centre;
        DVec2::new(offset.dot(self.right()), offset.dot(self.facing))
    }

    /// In order around it, the front two first.
    pub fn corners(&self) -> [DVec2; 4] {
        [[-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]]
            .map(|signs| self.to_world(self.half_size * DVec2::from(signs)))
    }

    #[must_use]
    pub fn grown(self, margin: f64) -> Self {
        Self {
            half_size: self.half_size + margin,
            ..self
        }
    }

    /// From the centre to a corner.
    pub fn reach(&self) -> f64 {
        self.half_size.length()
    }

    /// 0 inside it.
    pub fn distance(&self, point: DVec2) -> f64 {
        let outside = self.to_own(point).abs() - self.half_size;
        outside.max(DVec2::ZERO).length()
    }

    pub fn overlaps(&self, other: &Plot) -> bool {
        let extent = |plot: &Plot, axis: DVec2| {
            let along = DVec2::new(plot.right().dot(axis), plot.facing.dot(axis));
            along.abs().dot(plot.half_size)
        };
        let offset = other.centre - self.centre;
        offset.abs().max_element() < (self.half_size + other.half_size).element_sum()
            && [self.right(), self.facing, other.right(), other.facing]
                .into_iter()
                .all(|axis| offset.dot(axis).abs() < extent(self, axis) + extent(other, axis))
    }
}

/// How far along the segment, from 0 to 1, it is nearest to `point`.
pub(crate) fn nearest_share(point: DVec2, [start, end]: [DVec2; 2]) -> f64 {
    let run = end - start;
    ((point - start).dot(run) / run.length_squared().max(1e-12)).clamp(0.0, 1.0)
}

/// `direction` turned by a small `angle` in radians, without trigonometry.
pub(crate) fn nudged(direction: DVec2, angle: f64) -> DVec2 {
    (direction + direction.perp() * angle).normalize()
}
