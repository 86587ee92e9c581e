//! A place for a player to start.

use glam::{IVec2, IVec3, ivec2, ivec3};

use crate::{Block, EditedWorld};

/// The search looks at every `STEP`th column, out to `RINGS` of them.
const STEP: i32 = 4;
const RINGS: i32 = 128;

/// The room that a player needs, in metres.
const HEADROOM: f32 = 2.5;
const HALF_WIDTH: f32 = 0.5;

/// How far above the generated ground a floor that players built is looked for.
const MAX_CLIMB: i32 = 64;

impl EditedWorld {
    /// The air block to put a player's feet in, as near as may be to the column `near`: on dry,
    /// solid ground, with room to stand, and away from edges if there is such a place. `None` if
    /// there is no land within 512 blocks.
    pub fn spawn_point(&self, near: IVec2) -> Option<IVec3> {
        let bounds = self.generated.bounds();
        let near = near.clamp(
            ivec2(bounds.min.x, bounds.min.z),
            ivec2(bounds.max.x, bounds.max.z) - 1,
        );
        let mut fallback = None;
        for column in (0..=RINGS)
            .flat_map(ring)
            .map(|offset| near + offset * STEP)
        {
            if !bounds.contains(ivec3(column.x, bounds.min.y, column.y)) {
                continue;
            }
            for top in self.generated.generator.tops(column.x, column.y) {
                let Some(feet) = self.footing(ivec3(column.x, top.min(bounds.max.y), column.y))
                else {
                    continue;
                };
                if self.is_roomy(feet) {
                    return Some(feet);
                }
                fallback = fallback.or(Some(feet));
            }
        }
        fallback
    }

    /// `surface`, or the top of what players have built on it, if one can stand there.
    fn footing(&self, surface: IVec3) -> Option<IVec3> {
        let mut above = (0..MAX_CLIMB).map(|rise| surface + IVec3::Y * rise);
        let feet = above.find(|at| self.edit_at(*at).is_none_or(|it| self.is_empty(it.block)))?;
        (self.is_clear(feet) && self.is_solid(feet - IVec3::Y)).then_some(feet)
    }

    fn is_roomy(&self, feet: IVec3) -> bool {
        let reach = self.in_blocks(HALF_WIDTH);
        ring(1).all(|offset| {
            let offset = ivec3(offset.x, 0, offset.y);
            let is_floored =
                |at: IVec3| (1..=2 * reach).any(|drop| self.is_solid(at - IVec3::Y * drop));
            self.is_clear(feet + offset * reach + IVec3::Y * (reach - 1))
                && is_floored(feet + offset * 3 * reach)
        })
    }

    fn is_clear(&self, feet: IVec3) -> bool {
        (0..self.in_blocks(HEADROOM)).all(|rise| self.is_empty(self.block(feet + IVec3::Y * rise)))
    }

    fn is_empty(&self, block: Block) -> bool {
        self.generated.palette().is_walked_through(block)
    }

    fn is_solid(&self, position: IVec3) -> bool {
        self.generated.palette().is_solid(self.block(position))
    }

    fn in_blocks(&self, metres: f32) -> i32 {
        (metres / self.generated.settings().block_size).ceil() as i32
    }
}

/// The outline of the square that reaches `radius` from the origin.
fn ring(radius: i32) -> impl Iterator<Item = IVec2> {
    (-radius..=radius).flat_map(move |z| {
        let stride = if z.abs() == radius {
            1
        } else {
            2 * radius as usize
        };
        (-radius..=radius).step_by(stride).map(move |x| ivec2(x, z))
    })
}
