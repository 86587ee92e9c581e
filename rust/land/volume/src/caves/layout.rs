//! What a network of caves is made of.

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::Area;

use super::Entrance;
use crate::Space;

/// How far the middle of a hollow is above its floor, as a share of its radius.
pub const LIFT: f32 = 0.45;
/// The noise on the walls is clamped to this.
pub const MAX_NOISE: f32 = 0.7;

#[derive(Default)]
pub struct Network {
    pub hollows: Vec<Hollow>,
    pub formations: Vec<Formation>,
    pub portals: Vec<Portal>,
    pub entrances: Vec<Entrance>,
}

/// A stretch of passage, or a lobe of a cavern: a capsule with its bottom cut off by a floor.
#[derive(Clone, Copy)]
pub struct Hollow {
    /// On the floor.
    pub ends: [DVec3; 2],
    pub radii: [f32; 2],
    /// It is this many times as high as a round one.
    pub squash: f32,
    /// What the noise on its walls is multiplied by.
    pub roughness: f32,
    /// Whether it can be seen from outside.
    pub is_entry: bool,
}

/// A hollow as one column meets it.
pub struct Section {
    /// How far the column is from its middle line.
    pub out: f32,
    pub radius: f32,
    pub floor: f64,
}

/// A stalagmite under a stalactite, which may have met.
#[derive(Clone, Copy)]
pub struct Formation {
    pub foot: DVec3,
    pub height: f32,
    pub radius: f32,
    /// The share of the radius that is left halfway up. Below 0 there is a gap.
    pub waist: f32,
}

/// The rock that stands out from the hill round a mouth.
#[derive(Clone, Copy)]
pub struct Portal {
    pub mouth: DVec3,
    pub direction: DVec2,
    pub middle: DVec3,
    pub radius: f32,
}

impl Hollow {
    pub fn section(&self, point: DVec2) -> Section {
        let [start, end] = self.ends;
        let (along, offset) = ((end - start).xz(), point - start.xz());
        let share = offset.dot(along) / along.length_squared().max(1e-9);
        let nearest = share.clamp(0.0, 1.0);
        Section {
            out: offset.distance(along * nearest) as f32,
            radius: self.radii[0] + (self.radii[1] - self.radii[0]) * nearest as f32,
            // It slopes on past the ends, or the next stretch would cut a step into this one.
            floor: start.y + (end.y - start.y) * share,
        }
    }

    pub fn radius(&self) -> f32 {
        self.radii[0].max(self.radii[1])
    }

    /// From the floor to the roof.
    pub fn height(&self) -> f32 {
        self.radius() * (1.0 + LIFT) * self.squash
    }

    pub fn bounds(&self) -> Space {
        let (line, bumps) = (Space::around(self.ends), self.roughness * MAX_NOISE);
        let reach = f64::from(self.radius() + bumps);
        // Its floor is blended with those of its neighbours.
        let heights = [
            line.min.y - 3.5,
            line.max.y + f64::from(self.height() + bumps) + 2.0,
        ];
        Space::over(line.area().grown(reach), heights)
    }
}

impl Formation {
    pub fn bounds(&self) -> Space {
        let heights = [
            self.foot.y - 2.0,
            self.foot.y + f64::from(self.height) + 4.0,
        ];
        Space::over(
            Area::around([self.foot.xz()]).grown(f64::from(2.0 * self.radius)),
            heights,
        )
    }
}

impl Portal {
    pub const ROUGHNESS: f32 = 3.0;

    pub fn bounds(&self) -> Space {
        Space::around([self.middle]).grown((self.radius + Self::ROUGHNESS * MAX_NOISE).into())
    }
}
