//! Moves a box among the blocks without a physics engine.

use glam::{BVec3, DVec3};

use crate::{BlockBox, EditedWorld, MAX_COORDINATE};

/// The most blocks along a side of the box, and of one motion.
pub const MAX_SWEPT_SIDE: f64 = 32.0;
/// Positions come back in 32 bits, so a box may start this far inside what it rests on.
const SKIN: f64 = 0.004;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sweep {
    pub motion: DVec3,
    /// The axes along which it was stopped.
    pub blocked: BVec3,
}

impl EditedWorld {
    /// Slides along what it meets. From the ground it climbs whatever is no higher than `step`. `None`
    /// if a number is out of range.
    pub fn sweep(&self, [min, max]: [DVec3; 2], motion: DVec3, step: f64) -> Option<Sweep> {
        let is_within = |it: DVec3, limit: f64| it.abs().cmple(DVec3::splat(limit)).all();
        let is_sane = [max - min, motion, DVec3::splat(step)]
            .iter()
            .all(|it| is_within(*it, MAX_SWEPT_SIDE));
        (is_sane && is_within(min, 2.0 * f64::from(MAX_COORDINATE))).then_some(())?;
        let slide = |moved: &mut DVec3, axis: usize, wanted: f64| {
            let free = self.free_way([min + *moved, max + *moved], axis, wanted);
            moved[axis] += free;
            free != wanted
        };
        let mut moved = DVec3::ZERO;
        let is_stopped = slide(&mut moved, 1, motion.y);
        let mut raised = moved;
        let mut blocked = BVec3::new(
            slide(&mut moved, 0, motion.x),
            is_stopped,
            slide(&mut moved, 2, motion.z),
        );
        if step > 0.0 && is_stopped && motion.y < 0.0 && (blocked.x || blocked.z) {
            let start = raised.y;
            slide(&mut raised, 1, step);
            let over = BVec3::new(
                slide(&mut raised, 0, motion.x),
                true,
                slide(&mut raised, 2, motion.z),
            );
            let drop = start - raised.y;
            slide(&mut raised, 1, drop);
            if raised.with_y(0.0).length_squared() > moved.with_y(0.0).length_squared() {
                (moved, blocked) = (raised, over);
            }
        }
        Some(Sweep {
            motion: moved,
            blocked,
        })
    }

    /// How much of `wanted` a box can move along one axis. It passes out of what it is inside.
    fn free_way(&self, [min, max]: [DVec3; 2], axis: usize, wanted: f64) -> f64 {
        if wanted == 0.0 {
            return 0.0;
        }
        // Far out, 32 bits are coarser.
        let skin = SKIN.max(min.abs().max_element() * 2e-7);
        let (mut low, mut high) = (min + skin, max - skin);
        (low[axis], high[axis]) = if wanted > 0.0 {
            (high[axis], max[axis] + wanted)
        } else {
            (min[axis] + wanted, low[axis])
        };
        let (palette, mut free) = (self.generated.palette(), wanted.abs());
        for at in BlockBox::spanning(low.floor().as_ivec3(), high.floor().as_ivec3()).positions() {
            let voxel = Some(self.voxel(at)).filter(|it| palette.is_solid(it.block));
            let boxes = voxel.map_or(&[][..], |voxel| {
                let model = palette.model(voxel, |offset| self.block(at + offset));
                model.map_or(&[[glam::Vec3::ZERO, glam::Vec3::ONE]][..], |it| &it.boxes)
            });
            for [start, end] in boxes
                .iter()
                .map(|ends| ends.map(|it| it.as_dvec3() + at.as_dvec3()))
            {
                let gap = if wanted > 0.0 {
                    start[axis] - max[axis]
                } else {
                    min[axis] - end[axis]
                };
                if start.cmplt(high).all() && end.cmpgt(low).all() && gap >= -skin {
                    free = free.min(gap);
                }
            }
        }
        free * wanted.signum()
    }
}
