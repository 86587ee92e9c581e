//! A village house. Its door is at the origin, and it reaches back from there.

use super::plan::Plan;
use crate::presets::ids;
use crate::settings::BlockShape;
use crate::voxel::FLIPPED;
use crate::{AIR, Block, Voxel};

pub struct Materials {
    pub wall: Block,
    pub frame: Block,
    pub base: Block,
    pub roof: Block,
}

/// `width` counts from the door to a side wall, and `depth` is even.
pub fn plan(plan: &mut Plan, materials: &Materials, [width, depth]: [i32; 2], ground: i32) {
    let eaves = if plan.dice.one_in(4) { 6 } else { 3 };
    plan.fill(
        [-width, ground.min(0) - 2, -depth],
        [width, 0, 0],
        materials.base,
    );
    plan.fill([-width, 1, -depth], [width, eaves, 0], materials.wall);
    plan.fill([1 - width, 0, 1 - depth], [width - 1, eaves, -1], AIR);
    plan.fill([1 - width, -1, 1 - depth], [width - 1, -1, -1], ids::PLANKS);
    for [x, z] in [[-width, 0], [width, 0], [-width, -depth], [width, -depth]] {
        plan.fill([x, 0, z], [x, eaves, z], materials.frame);
    }
    let pane = plan.fittings.pane.or(plan.known(ids::GLASS.into()));
    for y in (1..eaves).step_by(3) {
        let across = (1 - width..width).filter(|x| x % 2 == 0);
        let windows = across.flat_map(|x| [[x, y, -depth], [x, y, 0]]);
        let sides = (2..depth)
            .step_by(2)
            .flat_map(|z| [[-width, y, -z], [width, y, -z]]);
        windows.chain(sides).for_each(|at| plan.put(at, pane, 0));
    }
    plan.fill([0, 0, 0], [0, 1, 0], AIR);
    plan.put([0, 0, 0], plan.fittings.door, 2);
    plan.put([0, 1, 0], plan.fittings.door, 2 | FLIPPED);
    plan.hang_torch([1, 2, 1], 0);
    plan.hang_torch([1, 2, 1 - depth], 0);
    plan.put([1 - width, 0, 1 - depth], plan.known(ids::CHEST.into()), 0);
    plan.site.rooms.push(plan.frame.at([0, 0, -2]));
    plan.show(
        [-width, ground.min(0) - 2, -depth],
        [width, eaves - 1, 0],
        [materials.wall; 2],
    );

    let (door, is_across) = (plan.frame, plan.dice.one_in(2));
    plan.frame = door.within([0, eaves, -depth / 2], is_across.into());
    let halves = if is_across {
        [depth / 2, width]
    } else {
        [width, depth / 2]
    };
    match plan.palette.kind(materials.roof).shape {
        BlockShape::Slope | BlockShape::Stairs => pitched_roof(plan, materials, halves),
        _ => flat_roof(plan, materials, halves),
    }
    plan.frame = door;
}

/// Its ridge runs along z.
fn pitched_roof(plan: &mut Plan, materials: &Materials, [span, length]: [i32; 2]) {
    for rise in 0..=span {
        let x = span + 1 - rise;
        if rise > 0 {
            plan.fill(
                [1 - x, rise, -length],
                [x - 1, rise, length],
                materials.wall,
            );
            plan.fill([1 - x, rise, 1 - length], [x - 1, rise, length - 1], AIR);
        }
        for (x, turn) in [(-x, 3), (x, 1)] {
            plan.fill(
                [x, rise, -length - 1],
                [x, rise, length + 1],
                Voxel::new(materials.roof, turn),
            );
        }
        if rise % 2 == 0 {
            plan.show(
                [-x, rise, -length - 1],
                [x, (rise + 1).min(span), length + 1],
                [materials.roof; 2],
            );
        }
    }
    plan.fill(
        [0, span, -length - 1],
        [0, span, length + 1],
        Voxel::new(materials.frame, FLIPPED),
    );
    if let Some(slab) = plan.fittings.slab {
        plan.fill([0, span + 1, -length - 1], [0, span + 1, length + 1], slab);
    }
}

fn flat_roof(plan: &mut Plan, materials: &Materials, [span, length]: [i32; 2]) {
    plan.fill([-span, 0, -length], [span, 0, length], materials.frame);
    plan.fill(
        [1 - span, 0, 1 - length],
        [span - 1, 0, length - 1],
        materials.roof,
    );
    for x in (-span..=span).step_by(2) {
        [-length, length]
            .into_iter()
            .for_each(|z| plan.put([x, 1, z], Some(materials.wall), 0));
    }
    plan.show(
        [-span, 0, -length],
        [span, 0, length],
        [materials.roof, materials.frame],
    );
}
