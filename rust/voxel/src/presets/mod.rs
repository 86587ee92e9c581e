//! Ready-made settings.

pub(crate) mod basic;
mod blocks;
mod flat;
mod floating_islands;
mod parts;

pub use blocks::{blocks, ids};

use crate::settings::WorldSettings;

type Preset = (&'static str, fn() -> WorldSettings);

const PRESETS: &[Preset] = &[
    ("basic", WorldSettings::default),
    ("floating_islands", floating_islands::settings),
    ("flat", flat::settings),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|(name, _)| *name)
}

/// The settings of the preset called `name`, in any letter case.
pub fn find(name: &str) -> Option<WorldSettings> {
    let found = PRESETS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
    found.map(|(_, make)| make())
}
