//! Upright frames of reference, in which parts are described as if they faced +z.

use glam::{Affine3A, Vec2, Vec3};
use worldloom_floorplan::Frame;

/// From the lower value to the higher.
pub type Span = [f32; 2];

/// Seen from the front, x runs to the right, y up and z towards the viewer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes {
    pub origin: Vec3,
    pub right: Vec3,
    pub out: Vec3,
}

impl Axes {
    pub const BUILDING: Self = Self {
        origin: Vec3::ZERO,
        right: Vec3::X,
        out: Vec3::Z,
    };

    /// At a point of the plan, facing along `out`.
    pub fn new(point: Vec2, height: f32, out: Vec2) -> Self {
        Self {
            origin: Vec3::new(point.x, height, point.y),
            // Subtracting never gives a negative zero.
            right: Vec3::new(out.y, 0.0, 0.0 - out.x),
            out: Vec3::new(out.x, 0.0, out.y),
        }
    }

    /// Those in which a grid's cells are square.
    pub fn of_grid(grid: &Frame) -> Self {
        Self::new(grid.origin, 0.0, grid.x_axis.perp() + 0.0)
    }

    /// `inner`, which counts from these.
    #[must_use]
    pub fn carrying(self, inner: Self) -> Self {
        let turned = |way: Vec3| self.right * way.x + self.out * way.z;
        match self == Self::BUILDING {
            true => inner,
            false => Self {
                origin: self.affine().transform_point3(inner.origin),
                right: turned(inner.right),
                out: turned(inner.out),
            },
        }
    }

    #[inline]
    pub fn at(&self, x: f32, y: f32, z: f32) -> Vec3 {
        self.origin + self.right * x + Vec3::Y * y + self.out * z
    }

    #[must_use]
    pub fn moved(self, x: f32, y: f32, z: f32) -> Self {
        Self {
            origin: self.at(x, y, z),
            ..self
        }
    }

    /// Turned to face what was its right.
    #[must_use]
    pub fn turned(self) -> Self {
        Self {
            right: -self.out,
            out: self.right,
            ..self
        }
    }

    #[must_use]
    pub fn reversed(self) -> Self {
        self.turned().turned()
    }

    pub fn affine(self) -> Affine3A {
        let columns = [self.right, Vec3::Y, self.out, self.origin];
        Affine3A::from_cols_array_2d(&columns.map(Vec3::into))
    }
}
