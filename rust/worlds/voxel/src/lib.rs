//! Block worlds as a pure function of settings and position, plus sparse edits.
//!
//! ```
//! use std::sync::Arc;
//!
//! use glam::ivec3;
//! use worldloom_voxel::{AIR, EditedWorld, Reach, World, settings::WorldSettings};
//!
//! let generated = World::new(WorldSettings::default(), Reach::Endless)?;
//! let mut world = EditedWorld::new(Arc::new(generated));
//! let changed = world.set_block(ivec3(-5, 40, 9), AIR)?;
//! for key in changed.cubes_showing(world.generated.chunk_size()).positions() {
//!     let meshes = world.build_chunk(key).meshes;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Everything here is measured in blocks: block (x, y, z) fills the cube from there to
//! (x + 1, y + 1, z + 1). Only [`World::cubes`] knows the size of a block in metres.

#![forbid(unsafe_code)]

mod block_box;
mod block_data;
mod chunk;
pub mod collision;
mod cut_out;
mod difference;
mod edited;
pub mod edits;
pub mod flow;
mod generate;
mod grid;
pub mod horizon;
pub mod light;
pub mod mesher;
mod objects;
mod palette;
mod path;
mod placing;
pub mod presets;
pub mod preview;
mod raycast;
pub mod settings;
pub mod shapes;
mod spawn;
mod stored;
pub mod structure;
mod sweep;
pub mod texture;
pub mod voxel;
mod world;

pub use block_box::BlockBox;
pub use block_data::Content;
pub use chunk::Chunk;
pub use difference::Difference;
pub use edited::EditedWorld;
pub use generate::Site;
pub use grid::{Grid, PackedGrid};
pub use objects::BlockObjects;
pub use palette::{Flow, Kind, Opacity, Palette};
pub use path::{MAX_PATH_SEARCH, Walker};
pub use placing::{MAX_BLAST_RADIUS, Removed};
pub use raycast::{Hit, MAX_RAY_LENGTH};
pub use sweep::{MAX_SWEPT_SIDE, Sweep};
pub use voxel::Voxel;
pub use world::{Changes, Reach, World};

/// A block's id.
pub type Block = u16;

pub const AIR: Block = 0;

/// The highest id. Saves hold an id plus 1.
pub const MAX_BLOCK: Block = Block::MAX - 1;

/// An endless world ends this many blocks from the origin.
pub const MAX_COORDINATE: i32 = 1 << 28;
