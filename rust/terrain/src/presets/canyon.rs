//! A desert of banded sandstone: mesas, buttes and winding canyons.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;

use super::parts::*;
use crate::settings::*;

/// A level floor, then talus, a cliff, a bench, a second cliff and the tableland.
pub const MESA_PROFILE: &[(f32, f32)] = &[
    (0.0, 0.0),
    (0.42, 0.03),
    (0.49, 0.2),
    (0.505, 0.46),
    (0.555, 0.58),
    (0.57, 0.9),
    (0.6, 0.94),
    (1.0, 1.0),
];

pub fn settings() -> TerrainSettings {
    let mut wear = erosion(0.0, 0.7);
    (
        wear.erosion.gullies,
        wear.erosion.talus_angle,
        wear.erosion.weathering,
    ) = (0.7, 72.0, 0.6);
    (wear.erosion.base_level, wear.kept_detail) = (-100.0, 0.9);
    let red = [1.45, 1.0, 0.72];
    TerrainSettings {
        layers: vec![
            relief(Fractal::Fbm, 2200.0, [-8.0, 250.0])
                .rough(0.47)
                .curved(MESA_PROFILE)
                .into(),
            wear.into(),
            bumps(50.0, 2.0).into(),
        ],
        surfaces: vec![
            surface("sand", Ground::Sand).colored(0xc4905e),
            surface("dirt", Ground::Dirt)
                .colored(0xa26a44)
                .masked(patches(220.0, 0.5, 0.25)),
            surface("scrub", Ground::Grass)
                .colored(0x8c7f4a)
                .slopes([0.0, 10.0], 8.0)
                .masked(patches(310.0, 0.6, 0.25)),
            surface("wash", Ground::Sand)
                .colored(0xd2b088)
                .masked(trace(Trace::Flow, 0.6, 0.3)),
            surface("scree", Ground::Gravel)
                .colored(0x99603f)
                .slopes([17.0, 90.0], 10.0),
            surface("rock", Ground::Sandstone).slopes([38.0, 90.0], 8.0),
        ],
        vegetation: vec![
            scatter("juniper", Model::Bush, 22.0, &["dirt", "scrub", "scree"])
                .tinted([0.95, 0.9, 0.75], [1.3, 1.1, 0.8])
                .scaled(0.5, 1.5)
                .seen_from(900.0),
            scatter("cactus", Model::Cactus, 5.0, &["sand", "dirt", "scrub"]).below(60.0, 30.0),
            scatter("boulders", Model::Boulders, 5.0, &["scree"])
                .tinted(red, [1.3, 0.85, 0.6])
                .seen_from(500.0),
            scatter("rock", Model::Rock, 12.0, &[])
                .tinted(red, [1.3, 0.85, 0.6])
                .scaled(0.2, 1.1),
        ],
        details: vec![
            detail("dry_grass", Model::GrassTuft, 0.9, &["scrub"])
                .tinted([1.45, 1.1, 0.9], [1.8, 1.3, 1.1]),
            detail("tufts", Model::GrassTuft, 0.08, &["dirt", "sand"])
                .tinted([1.5, 1.15, 1.0], [1.9, 1.35, 1.2]),
        ],
        ..TerrainSettings::default()
    }
}
