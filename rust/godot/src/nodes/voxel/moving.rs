//! The arguments and answers of the queries that move creatures.

use godot::prelude::*;
use worldloom_voxel::{EditedWorld, MAX_PATH_SEARCH, MAX_SWEPT_SIDE, Walker};

use super::queries::{in_blocks, side};
use crate::framework::convert;
use crate::framework::failure::Failure;

pub fn sweep(
    world: &EditedWorld,
    bounds: Aabb,
    motion: Vector3,
    step: f64,
) -> Result<VarDictionary, Failure> {
    let min = in_blocks(world, bounds.abs().position);
    let swept = world.sweep(
        [min, min + in_blocks(world, bounds.abs().size)],
        in_blocks(world, motion),
        step / side(world),
    );
    let swept = swept.ok_or_else(|| {
        Failure::invalid(format!(
            "bounds, motion and step_height must be finite and at most {MAX_SWEPT_SIDE} blocks along each \
             axis, but are {bounds}, {motion} and {step}"
        ))
    })?;
    Ok(vdict! {
        "motion" => convert::vector(swept.motion * side(world)),
        "on_floor" => swept.blocked.y && motion.y < 0.0,
        "on_ceiling" => swept.blocked.y && motion.y > 0.0,
        "on_wall" => swept.blocked.x || swept.blocked.z,
    })
}

pub fn walker(arguments: [i64; 4]) -> Result<Walker, Failure> {
    let limits = [
        ("height", 1, 16),
        ("max_climb", 0, 16),
        ("max_drop", 0, 64),
        ("max_search", 1, MAX_PATH_SEARCH as i64),
    ];
    for (value, (name, least, most)) in arguments.into_iter().zip(limits) {
        if !(least..=most).contains(&value) {
            return Err(Failure::invalid(format!(
                "{name}: must be from {least} to {most}, but is {value}"
            )));
        }
    }
    let [height, max_climb, max_drop, max_search] = arguments.map(|it| it as i32);
    Ok(Walker {
        height,
        max_climb,
        max_drop,
        max_search: max_search as usize,
    })
}
