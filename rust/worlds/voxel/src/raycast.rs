//! The first block along a ray, whether or not its chunk is loaded.

use glam::{DVec3, IVec3};

use crate::{AIR, Block, EditedWorld, MAX_COORDINATE, Opacity};

/// Longer rays are cut to this many blocks.
pub const MAX_RAY_LENGTH: f64 = 4096.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub position: IVec3,
    pub block: Block,
    /// Of the face that was hit, so `position + normal` is where a new block goes. Zero if the
    /// ray started in the block.
    pub normal: IVec3,
    /// From the ray's origin, in blocks.
    pub distance: f64,
}

impl EditedWorld {
    /// `None` also if the ray has no direction or is not finite.
    pub fn raycast(
        &self,
        origin: DVec3,
        direction: DVec3,
        length: f64,
        hits_liquids: bool,
    ) -> Option<Hit> {
        let direction = direction.try_normalize()?;
        if !origin
            .abs()
            .cmplt(DVec3::splat(2.0 * f64::from(MAX_COORDINATE)))
            .all()
            || length.is_nan()
        {
            return None;
        }
        // Steps to whichever border comes next (Amanatides and Woo, 1987).
        let mut position = origin.floor().as_ivec3();
        let step = direction.signum().as_ivec3();
        let (mut normal, mut distance) = (IVec3::ZERO, 0.0);
        while distance <= length.min(MAX_RAY_LENGTH) {
            let block = self.block(position);
            let is_liquid = self.generated.palette().opacity(block) == Opacity::Liquid;
            if block != AIR && (hits_liquids || !is_liquid) {
                return Some(Hit {
                    position,
                    block,
                    normal,
                    distance,
                });
            }
            let borders = (position + step.max(IVec3::ZERO)).as_dvec3();
            let crossings = ((borders - origin) / direction).abs();
            let crossings = DVec3::select(direction.cmpeq(DVec3::ZERO), DVec3::INFINITY, crossings);
            let axis = crossings.min_position();
            position[axis] += step[axis];
            (normal, distance) = (IVec3::AXES[axis] * -step[axis], crossings[axis]);
        }
        None
    }
}
