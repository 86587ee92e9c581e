//! Discs of the ground plane.

use glam::DVec2;

use crate::Area;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: DVec2,
    pub radius: f64,
}

impl Circle {
    pub fn area(self) -> Area {
        Area::around([self.centre]).grown(self.radius)
    }

    /// From its rim. It is negative inside.
    pub fn distance(self, point: DVec2) -> f64 {
        self.centre.distance(point) - self.radius
    }
}
