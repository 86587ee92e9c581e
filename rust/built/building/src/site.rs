//! What a building needs of the ground.

use glam::{IVec2, Vec2, Vec3Swizzles, vec2};

use crate::Building;
use crate::measures::{OUTER, SLAB};

/// The ground keeps this far under a floor, so that the two are never drawn in the same plane.
const CLEARANCE: f32 = 0.03;

/// In the node's space, along x and z.
#[derive(Clone, Debug, PartialEq)]
pub struct Grounds {
    /// The rectangle around the walls and the steps.
    pub yard: [Vec2; 4],
    /// The height of the yard: 0, unless the ground floor is at that height too.
    pub level: f32,
    /// The middle lines of the outer walls.
    pub outline: Vec<Vec2>,
    pub courtyards: Vec<Vec<Vec2>>,
    /// The height of the ground under a basement.
    pub pit: Option<f32>,
}

impl Building {
    /// The yard reaches `margin` beyond the walls and the steps.
    pub fn site(&self, margin: f32) -> Grounds {
        let (plan, frame) = (&*self.plan, &self.plan.frame);
        let steps = self.all_entrances().into_iter().map(|it| it.position.xz());
        let points = plan.outline.iter().map(|it| frame.metres(*it)).chain(steps);
        let widen = |(min, max): (Vec2, Vec2), point| (min.min(point), max.max(point));
        let (min, max) = points.fold((Vec2::MAX, Vec2::MIN), widen);
        let (min, max) = (min - OUTER - margin, max + OUTER + margin);
        let ring = |corners: &Vec<IVec2>| {
            Vec::from_iter(corners.iter().map(|it| frame.to_node(frame.metres(*it))))
        };
        Grounds {
            yard: [min, vec2(max.x, min.y), max, vec2(min.x, max.y)].map(|it| frame.to_node(it)),
            level: (plan.elevation(0) - CLEARANCE).min(0.0),
            outline: ring(&plan.outline),
            courtyards: plan.courtyards.iter().map(ring).collect(),
            pit: plan.storey(-1).map(|basement| basement.elevation - SLAB),
        }
    }
}
