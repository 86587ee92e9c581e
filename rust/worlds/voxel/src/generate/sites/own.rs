//! A user's structure, seated on the ground.

use std::sync::Arc;

use glam::{IVec3, Vec3Swizzles, ivec3};

use super::plan::Plan;
use crate::generate::FarBox;
use crate::horizon::Outline;
use crate::settings::OwnStructure;
use crate::structure::{Pose, Structure};
use crate::voxel::Orientation;
use crate::{AIR, Block, BlockBox, Grid, Palette};

/// A foundation goes no deeper.
pub const MAX_FOOTING: i32 = 32;

pub struct Pattern {
    pub structure: Structure,
    /// Its shape in small cubes and in large ones.
    outlines: [Vec<FarBox>; 2],
}

pub struct Placed {
    pattern: Arc<Pattern>,
    pose: Pose,
}

impl Pattern {
    pub fn new(structure: Structure) -> Self {
        let least = structure.size().max_element() / 16;
        let outlines = [2, 8].map(|side| {
            let mut outline = Outline::new(side.max(least));
            let blocks = structure
                .area()
                .positions()
                .map(|at| (at, structure.voxel(at).block));
            blocks
                .filter(|it| it.1 != AIR)
                .for_each(|(at, block)| outline.add(at, block));
            outline.boxes()
        });
        Self {
            structure,
            outlines,
        }
    }
}

impl Placed {
    /// Its air clears the land only over its floor, so that a tree leaves the hill beside it.
    pub fn build(&self, part: BlockBox, palette: &Palette, grid: &mut Grid) {
        let structure = &self.pattern.structure;
        for at in self.pose.area.intersection(part).positions() {
            let own = self.pose.inside(at);
            let voxel = structure.voxel(own);
            if voxel.block != AIR || structure.voxel(own.with_y(0)).block != AIR {
                grid.set(at, palette.oriented(voxel, self.pose.orientation));
            }
        }
    }

    pub fn data(&self) -> impl Iterator<Item = (IVec3, Arc<[u8]>)> {
        self.pattern
            .structure
            .data()
            .map(|(at, data)| (self.pose.outside(at), data.clone()))
    }
}

pub fn plan(plan: &mut Plan, settings: &OwnStructure, pattern: &Arc<Pattern>) {
    let (structure, middle) = (&pattern.structure, plan.frame.origin);
    let orientation = match settings.turns {
        true => Orientation::new(plan.frame.orientation.turns.into(), plan.dice.one_in(2)),
        false => Orientation::default(),
    };
    let half = orientation.apply(structure.size()).abs() / 2;
    let pose = Pose::new(
        structure.size(),
        middle - ivec3(half.x, settings.sink as i32, half.z),
        orientation,
    );
    for (x, z) in pose
        .area
        .columns()
        .filter(|_| settings.foundation_block != 0)
    {
        let foot = ivec3(x, pose.area.min.y, z);
        let ground = plan.survey.dry_top(foot.xz()).unwrap_or(foot.y - 4);
        if structure.voxel(pose.inside(foot)).block != AIR {
            // One block more bridges the mouth of a cave.
            let footing = BlockBox::of(foot)
                .between((ground.min(foot.y) - 1).max(foot.y - MAX_FOOTING)..foot.y);
            plan.add(footing, (settings.foundation_block as Block).into(), None);
        }
    }
    let moved = |it: &FarBox| FarBox {
        area: BlockBox::spanning(pose.outside(it.area.min), pose.outside(it.area.max - 1)),
        ..*it
    };
    let site = &mut plan.site;
    site.outlines = pattern
        .outlines
        .each_ref()
        .map(|outline| outline.iter().map(moved).collect());
    site.bounds = site.bounds.including(pose.area);
    site.clearings.push(pose.area);
    site.placed = Some(Placed {
        pattern: pattern.clone(),
        pose,
    });
}
