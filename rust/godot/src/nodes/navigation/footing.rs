//! Where the regions stand in a scene with a moving origin.
//!
//! Neighbouring regions join only if their border vertices are equal after the engine has transformed
//! them. So all have one transform, and their vertices are measured from one point near the scene's zero.

use glam::{DAffine3, DVec2, Vec3Swizzles};
use godot::prelude::*;
use worldloom_navigation::zero_near;

use crate::framework::{convert, origin};

/// Every mesh is handed to the engine again when that point changes, so it may be this far off.
const MAX_DRIFT: f64 = 6144.0;

#[derive(Default)]
pub struct Footing {
    /// In the terrain's space.
    pub zero: DVec2,
    /// The terrain's global transform; `None` until there is an origin.
    terrain: Option<DAffine3>,
}

impl Footing {
    /// Returns whether the regions must be placed again.
    pub fn follow(&mut self, terrain: &Gd<Node3D>) -> bool {
        let is_needed = self.terrain.is_some() || origin::offset_of(terrain).is_some();
        let Some(inverse) = is_needed.then(|| origin::exact_inverse(terrain)).flatten() else {
            return false;
        };
        let middle = inverse.translation.xz();
        if (middle - self.zero).abs().max_element() > MAX_DRIFT {
            self.zero = zero_near(middle);
        }
        let transform = Some(origin::exact_transform(terrain));
        std::mem::replace(&mut self.terrain, transform) != transform
    }

    /// For a region whose vertices are measured from `zero`.
    pub fn place(&self, region: &mut Gd<Node3D>, zero: DVec2) {
        if let Some(terrain) = self.terrain {
            let global = terrain * DAffine3::from_translation(zero.extend(0.0).xzy());
            region.set_as_top_level(true);
            region.set_transform(convert::transform(global.as_affine3a()));
        }
    }
}
