//! The sea and its shores.

use worldloom_settings::settings;

use super::{MAX_BLOCK, MAX_HEIGHT};
use crate::presets::ids;

settings! {
    /// Water at one level.
    pub struct SeaSettings {
        /// Whether water fills the open space below [member sea_level]. Caves stay dry.
        sea_enabled: bool = true;
        /// The height of the water's surface, in blocks.
        sea_level: i64 = 60 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(0, 256).only_if("sea_enabled", &[]);
        /// The id of the water.
        sea_block: u32 = ids::WATER.into() => range(1, MAX_BLOCK).slider(1, 255).only_if("sea_enabled", &[]);
        /// The id of the block that covers beaches and the sea bed. 0 leaves them as they are.
        shore_block: u32 = ids::SAND.into() => range(0, MAX_BLOCK).slider(0, 255).only_if("sea_enabled", &[]);
        /// How many blocks above the water the beaches reach.
        shore_height: u32 = 1 => range(0, 64).only_if("sea_enabled", &[]);
    }
}
