//! A desert of banded sandstone: mesas, buttes and winding canyons.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;

use super::parts::*;
use crate::settings::*;

/// A level floor, then talus, a cliff, a bench, a second cliff and the tableland.
pub const MESA_PROFILE: &[(f32, f32)] = &[
    (0.0, 0.0),
    (0.42, 0.03),
    (0.5, 0.22),
    (0.516, 0.52),
    (0.57, 0.62),
    (0.587, 0.93),
    (0.62, 0.96),
    (1.0, 1.0),
];

pub fn settings() -> TerrainSettings {
    let mut wear = erosion(0.0, 0.7);
    (
        wear.erosion.gullies,
        wear.erosion.talus_angle,
        wear.erosion.weathering,
    ) = (0.35, 80.0, 0.5);
    (wear.erosion.base_level, wear.kept_detail) = (-100.0, 1.0);
    wear.mix.strength = 0.6;
    let red = [1.45, 1.0, 0.72];
    TerrainSettings {
        layers: vec![
            relief(Fractal::Fbm, 1500.0, [-8.0, 175.0])
                .rough(0.46)
                .curved(MESA_PROFILE)
                .into(),
            wear.into(),
            bumps(50.0, 2.0).into(),
        ],
        surfaces: vec![
            surface("sand", Ground::Sand).colored(0xb98657),
            surface("dirt", Ground::Dirt)
                .colored(0xa5714a)
                .masked(patches(220.0, 0.5, 0.7)),
            surface("scrub", Ground::Grass)
                .colored(0x9a8250)
                .slopes([0.0, 10.0], 8.0)
                .masked(patches(310.0, 0.62, 0.6)),
            surface("wash", Ground::Sand)
                .colored(0xc69c70)
                .masked(trace(Trace::Flow, 0.6, 0.3)),
            surface("scree", Ground::Gravel)
                .colored(0x946a4e)
                .slopes([17.0, 90.0], 10.0),
            surface("rock", Ground::Sandstone).slopes([43.0, 90.0], 8.0),
        ],
        vegetation: vec![
            scatter("juniper", Model::Bush, 22.0, &["dirt", "scrub", "scree"])
                .tinted([0.9, 0.8, 1.1], [1.2, 0.95, 1.5])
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
                .tinted([1.2, 1.0, 1.05], [1.6, 1.2, 1.3]),
            detail("tufts", Model::GrassTuft, 0.08, &["dirt", "sand"])
                .tinted([1.25, 1.0, 1.05], [1.6, 1.2, 1.3]),
        ],
        ..TerrainSettings::default()
    }
}
