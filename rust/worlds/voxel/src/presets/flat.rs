//! Level ground to build on.

use super::ids;
use super::parts::{beneath, level};
use crate::settings::WorldSettings;

pub fn settings() -> WorldSettings {
    let mut settings = WorldSettings {
        layers: [
            level(ids::GRASS, 32.0),
            beneath(ids::DIRT, 1.0),
            beneath(ids::STONE, 4.0),
        ]
        .map(Into::into)
        .into(),
        trees: Vec::new(),
        ..WorldSettings::default()
    };
    settings.sea.sea_enabled = false;
    settings.caves.caves_enabled = false;
    settings
}
