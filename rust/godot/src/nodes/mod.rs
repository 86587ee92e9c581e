//! The classes that users see. Their methods convert arguments and call the other crates.

mod building;
mod editor;
mod navigation;
mod terrain;
mod track;
mod voxel;

use crate::framework::classes::{Registry, add_resource_property};
use crate::framework::streamer::ChunkStreamer;
use terrain::works::nodes::{TerrainPad, TerrainRiver, TerrainRoad};
use terrain::{TerrainDesign, TerrainGenerator};
use voxel::{VoxelWorld, VoxelWorldDesign};

pub fn register() {
    registry().register();
    add_resource_property::<TerrainGenerator, TerrainDesign>("Edits", "design");
    add_resource_property::<VoxelWorld, VoxelWorldDesign>("Edits", "design");
}

pub fn registry() -> Registry {
    Registry::default()
        .with::<TerrainGenerator>()
        .with::<TerrainPad>()
        .with::<TerrainRoad>()
        .with::<TerrainRiver>()
        .with::<VoxelWorld>()
        .with::<building::BuildingGenerator>()
        .with::<track::TrackGenerator2D>()
        .with::<navigation::TerrainNavigation>()
        .with::<ChunkStreamer>()
}
