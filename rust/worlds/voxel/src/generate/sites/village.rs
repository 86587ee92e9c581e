//! Paths from a well, and the lots beside them.

use super::house::{self, Materials};
use super::plan::{Frame, Plan};
use crate::presets::ids;
use crate::settings::Villages;
use crate::voxel::STAGE;
use crate::{AIR, Block, BlockBox, Voxel};

/// How far a lot may reach beyond the end of a path.
pub const MARGIN: i32 = 18;
const MIN_HOUSES: usize = 4;
const SQUARE: i32 = 4;
/// From the middle of a path to the fronts beside it.
const SETBACK: i32 = 4;

struct Village<'a, 'b> {
    plan: &'a mut Plan<'b>,
    materials: Materials,
    path: Block,
    crop: Option<Block>,
    /// What paths and lots cover, at height 0.
    taken: Vec<BlockBox>,
}

pub fn plan(plan: &mut Plan, settings: &Villages) -> Option<()> {
    let or = |id: u32, fallback| plan.known(id).unwrap_or(fallback);
    let materials = Materials {
        wall: or(settings.wall_block, ids::PLANKS),
        frame: or(settings.frame_block, ids::LOG),
        base: or(settings.base_block, ids::COBBLE),
        roof: or(settings.roof_block, ids::BRICK),
    };
    let (path, crop) = (
        or(settings.path_block, ids::COBBLE),
        plan.known(settings.crop_block),
    );
    let (middle, radius) = (plan.frame, settings.radius as i32);
    let mut village = Village {
        plan,
        materials,
        path,
        crop,
        taken: Vec::new(),
    };
    village.square();
    let mut streets = Vec::new();
    for turn in 0..4 {
        let length = village.plan.dice.between(radius * 2 / 3, radius) - SQUARE;
        let main = village.street(
            middle.within([0; 3], turn).within([0, 0, -SQUARE], 0),
            length,
        );
        if let Some(fork) = main.get(radius as usize / 2) {
            let length = village.plan.dice.between(radius / 3, radius * 2 / 3);
            streets.push(village.street(fork.within([-1, 0, 0], 1), length));
        }
        streets.insert(0, main);
    }
    for street in &streets {
        village.line(street);
    }
    (plan.site.rooms.len() >= MIN_HOUSES).then_some(())
}

impl Village<'_, '_> {
    fn square(&mut self) {
        self.pave([-SQUARE; 2], [SQUARE; 2]);
        let (plan, base) = (&mut *self.plan, self.materials.base);
        plan.fill([-1, -3, -1], [1, 0, 1], base);
        plan.fill(
            [0, -2, 0],
            [0, 0, 0],
            plan.known(ids::WATER.into()).unwrap_or(AIR),
        );
        for [x, z] in [[-1, -1], [-1, 1], [1, -1], [1, 1]] {
            plan.fill(
                [x, 1, z],
                [x, 2, z],
                plan.fittings.fence.unwrap_or(self.materials.frame),
            );
        }
        plan.fill([-1, 3, -1], [1, 3, 1], plan.fittings.slab.unwrap_or(base));
        plan.clear_trees([-SQUARE; 2], [SQUARE; 2]);
        plan.site.entrance = plan.frame.at([0, 0, 3]);
    }

    /// Levels a rectangle at height 0.
    fn pave(&mut self, [left, back]: [i32; 2], [right, front]: [i32; 2]) {
        let [low, high] = self
            .plan
            .ground_between([left, back], [right, front])
            .unwrap_or([-3, 3]);
        self.plan.fill(
            [left, low.min(0) - 2, back],
            [right, -2, front],
            self.materials.base,
        );
        self.plan
            .fill([left, -1, back], [right, -1, front], self.path);
        self.plan
            .fill([left, 0, back], [right, high.max(0) + 2, front], AIR);
        self.taken.push(
            self.plan
                .frame
                .area([left, 0, back], [right, 0, front])
                .between(0..1),
        );
    }

    /// Runs towards the back of `start` for as long as the ground lets it. Gives its middle at each step.
    fn street(&mut self, start: Frame, length: i32) -> Vec<Frame> {
        let mut steps = Vec::new();
        self.plan.frame = start;
        for step in 1..=length {
            let ahead = self
                .plan
                .ground_between([-1, -1], [1, -1])
                .and(self.plan.ground(0, -1));
            let Some(rise) = ahead.filter(|rise| rise.abs() <= 3) else {
                break;
            };
            let bend = if step % 7 == 0 {
                self.plan.dice.between(-1, 1)
            } else {
                0
            };
            self.plan.frame = self.plan.frame.within([bend, rise.clamp(-1, 1), -1], 0);
            self.pave([-1, 0], [1, 0]);
            if step % 4 == 1 {
                self.plan.clear_trees([0, -3], [0, 0]);
                self.plan.show([-1, -2, -3], [1, -1, 0], [self.path; 2]);
            }
            steps.push(self.plan.frame);
        }
        steps
    }

    fn line(&mut self, street: &[Frame]) {
        for turn in [1, 3] {
            let mut step = self.plan.dice.between(2, 5) as usize;
            while let Some(place) = street.get(step) {
                self.plan.frame = place.within([0; 3], turn).within([0, 0, -SETBACK], 0);
                step += if self.lot().is_some() {
                    self.plan.dice.between(9, 13) as usize
                } else {
                    2
                };
            }
        }
    }

    fn lot(&mut self) -> Option<()> {
        let (width, depth) = (
            self.plan.dice.between(2, 4),
            2 * self.plan.dice.between(3, 4),
        );
        let lot = self
            .plan
            .frame
            .area([-width - 1, 0, -depth - 1], [width + 1, 0, 1])
            .between(0..1);
        let ground = self
            .plan
            .ground_between([-width - 1, -depth - 1], [width + 1, 1])?;
        (ground[0] >= -4 && ground[1] <= 3 && !self.taken.iter().any(|it| it.overlaps(lot)))
            .then_some(())?;
        self.plan
            .fill([-width - 1, 0, -depth - 1], [width + 1, 4, 1], AIR);
        self.pave([0, 1], [0, SETBACK - 2]);
        self.taken.push(lot);
        self.plan.clear_trees([-width, -depth], [width, 0]);
        match self.crop.filter(|_| width > 2 && self.plan.dice.one_in(3)) {
            Some(crop) => self.field(crop, [width, depth], ground[0]),
            None => house::plan(self.plan, &self.materials, [width, depth], ground[0]),
        }
        Some(())
    }

    fn field(&mut self, crop: Block, [width, depth]: [i32; 2], ground: i32) {
        let plan = &mut *self.plan;
        let [soil, water] =
            [ids::FARMLAND, ids::WATER].map(|id| plan.known(id.into()).unwrap_or(ids::DIRT));
        plan.fill(
            [-width, ground.min(-1) - 1, -depth],
            [width, -1, 0],
            self.materials.base,
        );
        plan.fill([1 - width, -1, 1 - depth], [width - 1, -1, -1], soil);
        plan.fill([0, -1, 1 - depth], [0, -1, -2], water);
        for x in (-width..=width).filter(|x| *x != 0) {
            let ripest = i32::from(plan.palette.kind(crop).growth_stages) - 1;
            let stage = plan.dice.between(ripest * 2 / 3, ripest) as u8;
            match plan.fittings.fence {
                _ if x.abs() < width => plan.fill(
                    [x, 0, 1 - depth],
                    [x, 0, -1],
                    Voxel::new(crop, stage * STAGE),
                ),
                Some(fence) => plan.fill([x, 0, -depth], [x, 0, 0], fence),
                None => {}
            }
        }
        if let Some(fence) = plan.fittings.fence {
            plan.fill([-width, 0, -depth], [width, 0, -depth], fence);
            plan.put([width, 1, 0], plan.fittings.torch, 0);
        }
        plan.show([-width, -2, -depth], [width, 0, 0], [crop; 2]);
    }
}
