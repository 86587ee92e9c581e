//! Ready-made settings.

mod alpine;
mod archipelago;
mod canyon;
mod continent;
mod inhabited;
mod parts;
mod rolling_hills;
pub(crate) mod starter;

use crate::settings::TerrainSettings;

type Preset = (&'static str, fn() -> TerrainSettings);

const PRESETS: &[Preset] = &[
    ("default", TerrainSettings::default),
    ("alpine", alpine::settings),
    ("archipelago", archipelago::settings),
    ("canyon", canyon::settings),
    ("rolling_hills", rolling_hills::settings),
    ("continent", continent::settings),
    ("inhabited", inhabited::settings),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|(name, _)| *name)
}

/// The settings of the preset called `name`, in any letter case.
pub fn find(name: &str) -> Option<TerrainSettings> {
    let found = PRESETS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
    found.map(|(_, make)| make())
}
