mod blobs;
mod creatures;
mod data;
mod diffs;
mod edits;
mod flows;
mod generation;
mod horizon;
mod islands;
mod light;
mod meshing;
mod overworld;
mod queries;
mod rules;
mod settings;
mod shapes;
mod spawns;
mod structures;
mod vox;

use std::sync::Arc;

use glam::{IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::settings::WorldSettings;
use worldloom_voxel::{BlockBox, EditedWorld, Reach, World, presets::PRESETS};

fn preset(name: &str) -> WorldSettings {
    PRESETS.find(name).unwrap()
}

fn endless(settings: WorldSettings) -> EditedWorld {
    EditedWorld::new(Arc::new(World::new(settings, Reach::Endless).unwrap()))
}

/// The blocks of `overworld` on level ground, whose top block is at height 31.
fn yard() -> WorldSettings {
    WorldSettings {
        blocks: preset("overworld").blocks,
        sky_light_enabled: true,
        ..preset("flat")
    }
}

fn fill(world: &mut EditedWorld, from: [i32; 3], to: [i32; 3], block: u16) {
    world
        .fill_box(BlockBox::spanning(from.into(), to.into()), block)
        .unwrap();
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
