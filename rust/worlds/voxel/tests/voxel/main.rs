mod blobs;
mod diffs;
mod edits;
mod generation;
mod islands;
mod meshing;
mod queries;
mod rules;
mod settings;
mod spawns;

use std::sync::Arc;

use glam::{IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::{EditedWorld, Reach, World, presets::PRESETS};

fn preset(name: &str) -> WorldSettings {
    PRESETS.find(name).unwrap()
}

fn endless(settings: WorldSettings) -> EditedWorld {
    EditedWorld::new(Arc::new(World::new(settings, Reach::Endless).unwrap()))
}

/// From 0 up to but not including `count`.
fn roll(seed: Seed, count: i32) -> i32 {
    (seed.bits() % count as u64) as i32
}

/// Within `reach` of the origin along each axis.
fn point(seed: Seed, reach: i32) -> IVec3 {
    let part = |axis| roll(seed.with(axis), 2 * reach) - reach;
    ivec3(part(0), part(1), part(2))
}

const NEIGHBOURS: [IVec3; 6] = [
    IVec3::NEG_X,
    IVec3::X,
    IVec3::NEG_Y,
    IVec3::Y,
    IVec3::NEG_Z,
    IVec3::Z,
];
