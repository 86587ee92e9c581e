//! One piece in its place.

use glam::{Affine3A, Vec2, Vec3};
use worldloom_noise::Seed;

use crate::Bounds;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    /// An index into the rules.
    pub rule: usize,
    /// The middle of its foot.
    pub at: Vec2,
    /// Of its foot, above the floor.
    pub elevation: f32,
    pub facing: Vec2,
    /// Its width, height and depth.
    pub size: Vec3,
    /// The index of the piece that it was placed by.
    pub host: Option<usize>,
    /// The same for all of a room, so that its pieces match.
    pub taste: Seed,
    /// Its own.
    pub luck: Seed,
}

impl Piece {
    /// As one who looks at its front sees it.
    pub fn right(&self) -> Vec2 {
        -self.facing.perp()
    }

    pub fn back(&self) -> Vec2 {
        self.at - self.facing * self.size.z / 2.0
    }

    /// From a model whose front is towards +z.
    pub fn placement(&self) -> Affine3A {
        let level = |point: Vec2, y| [point.x, y, point.y];
        Affine3A::from_cols_array_2d(&[
            level(self.right(), 0.0),
            Vec3::Y.into(),
            level(self.facing, 0.0),
            level(self.at, self.elevation),
        ])
    }

    pub fn bounds(&self) -> Bounds {
        let half = (self.right().abs() * self.size.x + self.facing.abs() * self.size.z) / 2.0;
        Bounds::over(
            self.at - half,
            self.at + half,
            [self.elevation, self.elevation + self.size.y],
        )
    }

    /// The space before its front.
    pub fn front(&self, depth: f32, heights: [f32; 2]) -> Bounds {
        let (edge, half) = (
            self.at + self.facing * self.size.z / 2.0,
            self.right() * self.size.x / 2.0,
        );
        Bounds::over(edge - half, edge + half + self.facing * depth, heights)
    }
}
