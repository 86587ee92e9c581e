//! The light of a room's lamps, windows and fires, which is baked into its vertices. Without it, a room
//! in ambient light alone would be one flat colour.

use glam::Vec3;
use worldloom_floorplan::Room;

use super::Side;
use crate::Building;
use crate::model::Span;

/// What reaches every surface, in a building and underground.
const BOUNCED: [f32; 2] = [0.74, 0.44];
/// The square of the distance at which a light is half as strong.
const FALLOFFS: [f32; 2] = [16.0, 7.0];
/// The colour of what no fire lights, underground.
const GLOOM: Vec3 = Vec3::new(0.78, 0.86, 1.0);
/// Underground, vertices are at most this far apart, since the light changes quickly.
const SPACING: f32 = 1.0;

pub struct Light {
    /// Each with its strength.
    sources: Vec<(Vec3, f32)>,
    /// The colour of each source. Daylight has none.
    hues: Vec<Vec3>,
    lamps: Vec<Vec3>,
    is_buried: bool,
}

impl Building {
    pub(super) fn light(&self, room: &Room, lamps: &[Vec3], sides: &[Side]) -> Light {
        let (mut sources, mut hues) = (Vec::new(), Vec::new());
        for piece in self.furniture(room).iter().filter(|_| self.is_buried()) {
            if let Some(hue) = self.furniture_rules()[piece.rule].model.light() {
                sources.push((
                    piece
                        .placement()
                        .transform_point3(Vec3::new(0.0, 0.8 * piece.size.y, 0.3)),
                    0.62,
                ));
                hues.push(hue);
            }
        }
        for Side { face, holes, .. } in sides {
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
        Light {
            sources,
            hues,
            lamps: lamps.to_vec(),
            is_buried: self.is_buried(),
        }
    }
}

impl Light {
    pub fn lamps(&self) -> &[Vec3] {
        &self.lamps
    }

    /// Where a surface that spans `span` needs more vertices.
    pub fn cuts(&self, [low, high]: Span) -> impl Iterator<Item = f32> + use<> {
        let count = ((high - low) / SPACING).ceil() * f32::from(self.is_buried);
        (1..count as u32).map(move |cut| low + (high - low) * cut as f32 / count)
    }

    /// Up to 1.
    pub fn at(&self, point: Vec3, normal: Vec3) -> f32 {
        let kind = usize::from(self.is_buried);
        let from = |(source, strength): &(Vec3, f32)| {
            let offset = *source - point;
            let squared = offset.length_squared() + 0.01;
            let facing = (offset.dot(normal) / squared.sqrt()).max(0.0);
            strength * (0.25 + 0.75 * facing) / (1.0 + squared / FALLOFFS[kind])
        };
        (BOUNCED[kind] + self.sources.iter().map(from).sum::<f32>()).min(1.0)
    }

    /// `None` where the light is white.
    pub fn hue(&self, point: Vec3) -> Option<Vec3> {
        let weighed = self
            .sources
            .iter()
            .zip(&self.hues)
            .map(|((source, _), hue)| {
                hue.extend(1.0) * 3.0 / (1.0 + source.distance_squared(point) / 4.0)
            });
        let sum = weighed.fold(GLOOM.extend(1.0), |sum, it| sum + it);
        self.is_buried
            .then(|| sum.truncate() / sum.truncate().max_element())
    }
}
