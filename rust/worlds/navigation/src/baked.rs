//! A mesh as the engine has baked it, on its way to becoming a [`Patch`].

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::clearance::keep_clear;
use crate::{NavigationSettings, Patch, Square, Triangle};

/// Convex polygons, which reach beyond their tile.
pub struct Baked(pub Vec<Vec<Vec3>>);

impl Baked {
    /// The part within `square`, kept clear of the `solids` that it was baked from.
    pub fn finish(
        &self,
        solids: &[Triangle],
        square: Square,
        settings: &NavigationSettings,
    ) -> Patch {
        let (mut vertices, mut faces) = (Vec::new(), Vec::new());
        let mut known = FxHashMap::default();
        for polygon in &self.0 {
            let index_of = |corner: &Vec3| {
                let key = corner.to_array().map(f32::to_bits);
                *known.entry(key).or_insert_with(|| {
                    vertices.push(*corner);
                    vertices.len() - 1
                })
            };
            let corners: Vec<usize> = polygon.iter().map(index_of).collect();
            let fan = corners.get(1..).unwrap_or_default().windows(2);
            faces.extend(fan.map(|pair| [corners[0], pair[0], pair[1]]));
        }
        if !vertices.is_empty() {
            keep_clear(&mut vertices, &faces, solids, square, settings);
        }
        let corners = |face: &[usize; 3]| face.map(|vertex| vertices[vertex]).to_vec();
        Patch::new(square, faces.iter().map(corners))
    }
}
