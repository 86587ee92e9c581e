//! Ready-made settings.

pub(crate) mod basic;
mod blocks;
mod flat;
mod floating_islands;
mod overworld;
mod parts;

pub use blocks::{blocks, ids};

use worldloom_settings::Presets;

use crate::settings::WorldSettings;

pub const PRESETS: Presets<WorldSettings> = Presets(&[
    ("basic", WorldSettings::default),
    ("floating_islands", floating_islands::settings),
    ("flat", flat::settings),
    ("overworld", overworld::settings),
]);
