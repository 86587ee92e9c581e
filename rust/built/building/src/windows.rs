//! The windows, as a plan lists them.

use glam::{Vec2, Vec3};

use crate::Building;
use crate::face::Face;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub room: usize,
    /// On the wall's middle line.
    pub middle: Vec3,
    /// Its width and height.
    pub size: Vec2,
    pub outwards: Vec3,
}

impl Building {
    /// From the lowest floor up.
    pub fn windows(&self) -> Vec<Window> {
        let (plan, mut windows) = (&*self.plan, Vec::new());
        for wall in &plan.walls {
            let Some((side, room)) = wall
                .outside()
                .and_then(|it| Some((it, wall.sides[1 - it].room()?)))
            else {
                continue;
            };
            let face = Face::new(&plan.frame, wall, side, plan.elevation(wall.floor));
            windows.extend(
                self.holes(wall, &face)
                    .iter()
                    .filter(|it| it.is_window())
                    .map(|hole| Window {
                        room,
                        middle: face
                            .axes
                            .at(hole.middle(), hole.y[0].midpoint(hole.y[1]), 0.0),
                        size: Vec2::new(hole.width(), hole.y[1] - hole.y[0]),
                        outwards: face.axes.out,
                    }),
            );
        }
        windows
    }
}
