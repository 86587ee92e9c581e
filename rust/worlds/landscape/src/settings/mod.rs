//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

mod biome;
mod generator;
mod spawn;
mod vegetation;

pub use biome::*;
pub use generator::*;
pub use spawn::*;
pub use vegetation::*;
pub use worldloom_building::settings::RoomSpawnRule;
pub use worldloom_rivers::DrainageSettings;
use worldloom_settings::check_order;
pub use worldloom_terrain::settings::*;
pub use worldloom_volume::settings::VolumeSettings;
