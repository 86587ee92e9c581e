//! A roof's triangles, with edits that keep them joined edge to edge.

use glam::DVec2;

use crate::outline::{thickness, turn};

/// The slope that rises from one edge of the eaves.
pub struct Plane {
    pub eave: [DVec2; 2],
    /// Of unit length.
    pub uphill: DVec2,
}

impl Plane {
    pub fn new(eave: [DVec2; 2]) -> Self {
        let uphill = (eave[1] - eave[0]).normalize().perp();
        Self { eave, uphill }
    }

    /// The level distance from the eave's line.
    pub fn run(&self, point: DVec2) -> f64 {
        self.uphill.dot(point - self.eave[0])
    }
}

/// A vertex exactly as the mesh will hold it.
#[derive(Clone, Copy)]
pub struct Point {
    pub at: DVec2,
    pub height: f64,
}

impl Point {
    pub fn new(at: DVec2, height: f64) -> Self {
        let height = f64::from(height as f32);
        Self { at, height }
    }

    pub fn position(self) -> [f64; 3] {
        [self.at.x, self.height, self.at.y]
    }
}

#[derive(Clone, Copy)]
pub struct Triangle {
    /// Turning left in the plan.
    pub corners: [usize; 3],
    pub plane: usize,
}

impl Triangle {
    pub fn sides(self) -> [[usize; 2]; 3] {
        let [a, b, c] = self.corners;
        [[a, b], [b, c], [c, a]]
    }

    fn opposite(self, side: [usize; 2]) -> Option<usize> {
        let index = self.sides().iter().position(|&own| own == side)?;
        Some(self.corners[(index + 2) % 3])
    }
}

/// Replaces some triangles with others that have the same border.
pub struct Edit {
    pub removed: Vec<usize>,
    pub added: Vec<Triangle>,
}

pub struct Surface {
    pub planes: Vec<Plane>,
    /// The first ones, one for each plane, are on the eaves and never change.
    pub points: Vec<Point>,
    /// A removed triangle leaves its place empty.
    pub slots: Vec<Option<Triangle>>,
    /// The tangent of the pitch.
    pub slope: f64,
    /// The slots of the triangles around each point.
    fans: Vec<Vec<usize>>,
}

impl Surface {
    pub fn new(planes: Vec<Plane>, points: Vec<Point>, all: Vec<Triangle>, slope: f64) -> Self {
        let mut surface = Self {
            fans: points.iter().map(|_| Vec::with_capacity(8)).collect(),
            slots: vec![None; all.len()],
            planes,
            points,
            slope,
        };
        for (slot, triangle) in all.into_iter().enumerate() {
            surface.put(slot, triangle);
        }
        surface
    }

    pub fn triangles(&self) -> impl Iterator<Item = Triangle> {
        self.slots.iter().flatten().copied()
    }

    /// The slot and the triangle that has this side, in this direction, and its third corner.
    pub fn beside(&self, side: [usize; 2]) -> Option<(usize, Triangle, usize)> {
        let fan = side.map(|point| &self.fans[point]);
        let smaller = fan[usize::from(fan[1].len() < fan[0].len())];
        smaller.iter().find_map(|&slot| {
            let triangle = self.slots[slot]?;
            Some((slot, triangle, triangle.opposite(side)?))
        })
    }

    /// Swaps the diagonal of the two triangles at a side. Both take the plane of the one on its left.
    pub fn flip(&self, [a, b]: [usize; 2]) -> Option<Edit> {
        let (left, Triangle { plane, .. }, c) = self.beside([a, b])?;
        let (right, _, d) = self.beside([b, a])?;
        (c != d && !self.are_joined(c, d)).then(|| Edit {
            removed: vec![left, right],
            added: Vec::from([[a, d, c], [d, b, c]].map(|corners| Triangle { corners, plane })),
        })
    }

    /// Merges an inner point into a neighbour.
    pub fn merge(&self, [from, into]: [usize; 2]) -> Option<Edit> {
        if self.is_on_eaves(from) {
            return None;
        }
        // With a third neighbour in common, the merge would pinch the surface.
        let neighbours = self.fan(from).flat_map(|triangle| {
            let leaving = triangle.sides().into_iter().find(|side| side[0] == from);
            leaving.map(|side| side[1])
        });
        let common = neighbours.filter(|&point| self.are_joined(point, into));
        let kept = self.fan(from).filter(|t| !t.corners.contains(&into));
        let moved = |Triangle { corners, plane }| Triangle {
            corners: corners.map(|point| if point == from { into } else { point }),
            plane,
        };
        (common.count() == 2).then(|| Edit {
            removed: self.fans[from].clone(),
            added: kept.map(moved).collect(),
        })
    }

    /// The edit that will undo one that is about to be applied.
    pub fn inverse(&self, edit: &Edit) -> Edit {
        Edit {
            removed: edit.removed.clone(),
            added: edit.removed.iter().filter_map(|&s| self.slots[s]).collect(),
        }
    }

    pub fn apply(&mut self, edit: Edit) {
        for &slot in &edit.removed {
            for point in self.slots[slot].take().into_iter().flat_map(|t| t.corners) {
                self.fans[point].retain(|&other| other != slot);
            }
        }
        for (slot, triangle) in edit.removed.into_iter().zip(edit.added) {
            self.put(slot, triangle);
        }
    }

    pub fn fan(&self, point: usize) -> impl Iterator<Item = Triangle> {
        self.fans[point].iter().filter_map(|&slot| self.slots[slot])
    }

    pub fn fan_size(&self, point: usize) -> usize {
        self.fans[point].len()
    }

    pub fn is_on_eaves(&self, point: usize) -> bool {
        point < self.planes.len()
    }

    pub fn thickness(&self, triangle: Triangle) -> f64 {
        let [a, b, c] = triangle.corners.map(|point| self.points[point].at);
        thickness(a, b, c)
    }

    /// The triangle's gradient as a share of the slope, unless it is flipped or has no area.
    pub fn gradient(&self, triangle: Triangle) -> Option<DVec2> {
        let [a, b, c] = triangle.corners.map(|point| self.points[point]);
        let area = turn(a.at, b.at, c.at);
        let sum = (b.at - a.at) * (c.height - a.height) - (c.at - a.at) * (b.height - a.height);
        (area > 0.0).then(|| sum.perp() / (area * self.slope))
    }

    /// How far the triangle's corners are from its plane, measured level.
    pub fn misfit(&self, triangle: Triangle) -> f64 {
        let plane = &self.planes[triangle.plane];
        let points = triangle.corners.map(|point| self.points[point]);
        let misfits = points.map(|point| (plane.run(point.at) - point.height / self.slope).abs());
        misfits.into_iter().fold(0.0, f64::max)
    }

    fn are_joined(&self, a: usize, b: usize) -> bool {
        self.beside([a, b]).is_some() || self.beside([b, a]).is_some()
    }

    fn put(&mut self, slot: usize, triangle: Triangle) {
        self.slots[slot] = Some(triangle);
        for point in triangle.corners {
            self.fans[point].push(slot);
        }
    }
}
