//! What the fuzzer feeds, and the valid files that it starts from. A target panics on a fault.

#![forbid(unsafe_code)]

mod edits;
mod heightmaps;
mod peers;
mod rules;
mod settings;
mod structures;
mod world_file;

use std::error::Error;
use std::fs;
use std::path::Path;

pub struct Target {
    name: &'static str,
    pub run: fn(&[u8]),
    seeds: fn() -> Vec<Vec<u8>>,
}

const TARGETS: &[Target] = &[
    heightmaps::RAW,
    edits::TERRAIN_BLOB,
    edits::VOXEL_BLOB,
    edits::DESIGN,
    peers::DIFF,
    peers::CHANGES,
    peers::SESSION,
    rules::EXPRESSION,
    rules::GRAPH,
    settings::TERRAIN,
    settings::VOXEL,
    settings::BUILDING,
    settings::DUNGEON,
    settings::GEOJSON,
    settings::TRACK,
    structures::VOX,
    structures::STRUCTURE,
    world_file::WORLD,
];

/// The target that a corpus folder is named after, whose seeds are then in it. `path` may also be
/// a file in such a folder.
pub fn prepare(path: &Path) -> Result<&'static Target, Box<dyn Error>> {
    let corpus = path.parent().filter(|_| path.is_file()).unwrap_or(path);
    let Some(target) = TARGETS.iter().find(|target| corpus.ends_with(target.name)) else {
        let names = Vec::from_iter(TARGETS.iter().map(|target| target.name)).join(", ");
        return Err(format!("the first argument must be a folder named one of {names}").into());
    };
    fs::create_dir_all(corpus)?;
    for (index, seed) in (target.seeds)().iter().enumerate() {
        fs::write(corpus.join(format!("seed-{index}")), seed)?;
    }
    Ok(target)
}
