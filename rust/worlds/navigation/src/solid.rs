//! Collision shapes as triangles, and those of them that one tile is baked from.

use std::f32::consts::TAU;
use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3, Vec3Swizzles, vec3};

use crate::hull::hull;

pub type Triangle = [Vec3; 3];

/// Round shapes become prisms with this many sides.
const SIDES: usize = 8;

pub struct Solid {
    triangles: Vec<Triangle>,
    corners: [Vec3; 2],
    /// Only the ground is left out under water; a bridge or a pier above it stays.
    is_ground: bool,
}

/// A shape in the terrain's space, measured from a [`zero_near`](crate::zero_near) it.
#[derive(Clone)]
pub struct Placed {
    solid: Arc<Solid>,
    placement: Affine3A,
    pub square: Square,
}

/// A range of x and z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Square {
    pub min: Vec2,
    pub max: Vec2,
}

impl Solid {
    pub fn of_triangles(triangles: Vec<Triangle>) -> Self {
        let widen = |[min, max]: [Vec3; 2], point: &Vec3| [min.min(*point), max.max(*point)];
        let points = triangles.iter().flatten();
        Self {
            corners: points.fold([Vec3::MAX, Vec3::MIN], widen),
            triangles,
            is_ground: false,
        }
    }

    pub fn convex(points: &[Vec3]) -> Self {
        Self::of_triangles(hull(points))
    }

    pub fn cuboid(size: Vec3) -> Self {
        Self::convex(&corners_of([-size / 2.0, size / 2.0]))
    }

    /// Upright, and around its middle.
    pub fn cylinder(radius: f32, height: f32) -> Self {
        let corner = |index: usize| {
            let rim = Vec2::from_angle((index / 2) as f32 * TAU / SIDES as f32) * radius;
            vec3(rim.x, height * ((index % 2) as f32 - 0.5), rim.y)
        };
        Self::convex(&(0..2 * SIDES).map(corner).collect::<Vec<_>>())
    }

    /// Rows of heights a metre apart, around their middle. Those that are not numbers are holes.
    pub fn ground(width: usize, heights: &[f32]) -> Self {
        let depth = heights.len() / width.max(1);
        let middle = vec3(width as f32 - 1.0, 0.0, depth as f32 - 1.0) / 2.0;
        let point = |x: usize, z: usize| vec3(x as f32, heights[z * width + x], z as f32) - middle;
        let cells = (1..depth).flat_map(|z| (1..width).map(move |x| (x, z)));
        let triangles = cells.flat_map(|(x, z)| {
            let [a, b, c, d] =
                [(x - 1, z - 1), (x, z - 1), (x - 1, z), (x, z)].map(|(x, z)| point(x, z));
            [[a, b, c], [b, d, c]]
        });
        let whole = triangles.filter(|triangle| triangle.iter().all(|point| point.is_finite()));
        Self {
            is_ground: true,
            ..Self::of_triangles(whole.collect())
        }
    }
}

impl Placed {
    /// `None` if it has no faces, or no finite place.
    pub fn new(solid: Arc<Solid>, placement: Affine3A) -> Option<Self> {
        let corners = corners_of(solid.corners).map(|corner| placement.transform_point3(corner));
        let is_sound = !solid.triangles.is_empty() && corners.iter().all(|at| at.is_finite());
        is_sound.then(|| Self {
            square: Square::around(&corners),
            solid,
            placement,
        })
    }

    #[must_use]
    pub fn moved(&self, by: Vec2) -> Self {
        Self {
            solid: self.solid.clone(),
            placement: Affine3A::from_translation(vec3(by.x, 0.0, by.y)) * self.placement,
            square: self.square.moved(by),
        }
    }
}

impl Square {
    #[must_use]
    pub fn moved(self, by: Vec2) -> Self {
        Self {
            min: self.min + by,
            max: self.max + by,
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    #[must_use]
    pub fn joined(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// The axis of a `Vec3` that each side lies across, and where: the least first on each axis.
    pub(crate) fn borders(self) -> [(usize, f32); 4] {
        [
            (0, self.min.x),
            (0, self.max.x),
            (2, self.min.y),
            (2, self.max.y),
        ]
    }

    pub(crate) fn around(points: &[Vec3]) -> Self {
        let points = || points.iter().map(|point| point.xz());
        Self {
            min: points().fold(Vec2::MAX, Vec2::min),
            max: points().fold(Vec2::MIN, Vec2::max),
        }
    }
}

/// The triangles that reach into `square`, but for ground whose middle `is_flooded`.
pub fn gather<'a>(
    shapes: impl Iterator<Item = &'a Placed>,
    square: Square,
    is_flooded: impl Fn(Vec2) -> bool,
) -> Vec<Triangle> {
    let mut gathered = Vec::new();
    for shape in shapes.filter(|shape| shape.square.overlaps(square)) {
        let is_mirrored = shape.placement.matrix3.determinant() < 0.0;
        for triangle in &shape.solid.triangles {
            let [a, b, c] = triangle.map(|point| shape.placement.transform_point3(point));
            let is_drowned = || shape.solid.is_ground && is_flooded((a + b + c).xz() / 3.0);
            if Square::around(&[a, b, c]).overlaps(square) && !is_drowned() {
                gathered.push(if is_mirrored { [a, c, b] } else { [a, b, c] });
            }
        }
    }
    gathered
}

fn corners_of(ends: [Vec3; 2]) -> [Vec3; 8] {
    std::array::from_fn(|n| vec3(ends[n & 1].x, ends[n >> 1 & 1].y, ends[n >> 2].z))
}
