//! The light of a room's lamps and windows, which is baked into its vertices. Without it, a room in
//! ambient light alone would be one flat colour.

use glam::Vec3;

use crate::face::Face;
use crate::openings::Hole;

/// What reaches every surface.
const BOUNCED: f32 = 0.74;

pub struct Light {
    /// Each with its strength.
    sources: Vec<(Vec3, f32)>,
    lamps: Vec<Vec3>,
}

impl Light {
    pub fn new(lamps: &[Vec3], faces: &[(Face, Vec<Hole>)]) -> Self {
        let mut sources = Vec::new();
        for (face, holes) in faces {
            for hole in holes.iter().filter(|hole| hole.kind.is_glazed()) {
                let middle = face
                    .axes
                    .at(hole.middle(), (hole.y[0] + hole.y[1]) / 2.0, 0.0);
                let area = hole.width() * (hole.y[1] - hole.y[0]);
                sources.push((middle, (0.14 * area).min(0.3)));
            }
        }
        let strength = if sources.is_empty() { 0.3 } else { 0.16 };
        sources.extend(lamps.iter().map(|lamp| (lamp - Vec3::Y * 0.5, strength)));
        let lamps = lamps.to_vec();
        Self { sources, lamps }
    }

    pub fn lamps(&self) -> &[Vec3] {
        &self.lamps
    }

    /// From [`BOUNCED`] to 1.
    pub fn at(&self, point: Vec3, normal: Vec3) -> f32 {
        let from = |(source, strength): &(Vec3, f32)| {
            let offset = *source - point;
            let squared = offset.length_squared() + 0.01;
            let facing = (offset.dot(normal) / squared.sqrt()).max(0.0);
            strength * (0.25 + 0.75 * facing) / (1.0 + squared / 16.0)
        };
        (BOUNCED + self.sources.iter().map(from).sum::<f32>()).min(1.0)
    }
}
