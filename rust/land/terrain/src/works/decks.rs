//! What a body stands on, where a bridge may lie above the ground.

use glam::{Vec2, Vec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel};
use worldloom_earthworks::{Facing, structures};

use super::pavings;
use crate::Terrain;
use crate::terrain::sane;

/// No face of a bridge is farther than this from the slice that it belongs to.
const REACH: f64 = 20.0;
/// Feet may have sunk in this far.
const TOLERANCE: f32 = 0.3;

/// The top of a structure.
pub struct Deck {
    pub height: f32,
    pub surface: &'static str,
}

impl Terrain {
    /// The highest one above the ground that is at or below `y`.
    pub fn deck_under(&self, [x, y, z]: [f64; 3]) -> Option<Deck> {
        let area = Area::around([sane([x, z]).into()]).grown(REACH);
        let works = Cancel::never(|cancel| self.works_in(area, cancel));
        // Piers are not stood on, so they need no ground.
        let Ok(mesh) = structures(&works, area, |_| {
            Ok::<_, std::convert::Infallible>(f32::MAX)
        });
        let deck = |corners: &[u32; 3]| {
            let first = corners[0] as usize;
            (mesh.normals[first][1] > 0.5).then_some(())?;
            let triangle = corners.map(|it| Vec3::from(mesh.positions[it as usize]));
            let height = height_in(triangle, Vec2::splat(REACH as f32))?;
            let facing = mesh.uv2s[first][0].round() as usize;
            let is_paved = facing <= Facing::Cobbles as usize;
            let surface = if is_paved {
                &pavings()[facing].name
            } else {
                "stone"
            };
            (height <= y as f32 + TOLERANCE).then_some(Deck { height, surface })
        };
        let decks = mesh.indices.as_chunks().0.iter().filter_map(deck);
        let highest = decks.max_by(|a, b| a.height.total_cmp(&b.height));
        highest.filter(|deck| deck.height >= self.height(x, z))
    }
}

fn height_in([a, b, c]: [Vec3; 3], point: Vec2) -> Option<f32> {
    let share = |from: Vec3, to: Vec3| (from.xz() - point).perp_dot(to.xz() - point);
    let shares = Vec3::new(share(b, c), share(c, a), share(a, b));
    let shares = shares / shares.element_sum();
    (shares.cmpge(Vec3::splat(-1e-4)).all()).then(|| shares.dot(Vec3::new(a.y, b.y, c.y)))
}
