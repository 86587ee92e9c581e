//! Where a town's fences and lamp posts stand, and what collides with them.

use glam::{DVec2, DVec3, Vec3};
use worldloom_settlement::Building;
use worldloom_settlement::furniture::{FENCE_HEIGHT, FENCE_PAINTS, LAMP_HEIGHT};

use crate::Landscape;

/// Relative to an origin, and on the ground.
#[derive(Default)]
pub struct Furniture {
    /// The feet of each panel's posts, and its colour.
    pub panels: Vec<([Vec3; 2], [f32; 3])>,
    pub lamps: Vec<Vec3>,
}

impl Furniture {
    pub fn new<'a>(
        terrain: &Landscape,
        origin: DVec3,
        buildings: impl Iterator<Item = &'a Building>,
        lamps: &[DVec2],
    ) -> Self {
        let feet = |points: &[DVec2]| {
            let heights = terrain.heights_at(&Vec::from_iter(points.iter().map(DVec2::to_array)));
            let foot = |(point, y): (&DVec2, f32)| {
                (DVec3::new(point.x, y.into(), point.y) - origin).as_vec3()
            };
            Vec::from_iter(points.iter().zip(heights).map(foot))
        };
        let mut panels = Vec::new();
        for building in buildings {
            let color =
                FENCE_PAINTS[(building.design.number + building.design.style) % FENCE_PAINTS.len()];
            panels.extend(
                feet(&building.fence_posts())
                    .windows(2)
                    .map(|posts| ([posts[0], posts[1]], color)),
            );
        }
        Self {
            panels,
            lamps: feet(lamps),
        }
    }

    /// The corners of triangles to collide with: a sheet for each panel, and a cross for each lamp.
    pub fn faces(&self) -> Vec<Vec3> {
        let fences = self.panels.iter().map(|(feet, _)| (*feet, FENCE_HEIGHT));
        let cross = |foot: &Vec3| {
            [Vec3::X, Vec3::Z].map(|way| ([foot - way * 0.08, foot + way * 0.08], LAMP_HEIGHT))
        };
        let sheet = |([a, b], height): ([Vec3; 2], f32)| {
            let up = Vec3::Y * height;
            [a, b, b + up, a, b + up, a + up]
        };
        fences
            .chain(self.lamps.iter().flat_map(cross))
            .flat_map(sheet)
            .collect()
    }
}
