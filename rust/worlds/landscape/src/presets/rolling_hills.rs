//! Gentle country: flower meadows, broadleaf woods and small lakes.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;

use super::parts::*;
use crate::settings::*;

pub fn settings() -> TerrainSettings {
    let mut wear = erosion(0.5, 0.5);
    (wear.erosion.gullies, wear.erosion.talus_angle) = (0.4, 28.0);
    TerrainSettings {
        layers: vec![
            relief(Fractal::Fbm, 1700.0, [-62.0, 118.0])
                .rough(0.36)
                .into(),
            wear.into(),
            bumps(48.0, 1.1).into(),
        ],
        surfaces: vec![
            surface("grass", Ground::Grass),
            dry_grass(0x7f853c),
            surface("lush_grass", Ground::Grass)
                .colored(0x56732f)
                .masked(trace(Trace::Flow, 0.5, 1.2)),
            forest_floor().masked(woods(480.0, 0.62)),
            surface("rock", Ground::Rock).slopes([38.0, 90.0], 6.0),
            surface("shore", Ground::Sand)
                .colored(0x9c8f6c)
                .below(0.6, 0.8),
        ],
        vegetation: vec![
            scatter("oak", Model::Broadleaf, 130.0, &[])
                .above(1.5, 2.0)
                .masked(woods(480.0, 0.57))
                .clumped(0.2, 60.0)
                .tinted([0.85, 0.95, 0.8], [1.2, 1.1, 0.75])
                .scaled(0.8, 1.45)
                .seen_from(3600.0),
            scatter("lone_oak", Model::Broadleaf, 0.9, &[])
                .above(1.5, 2.0)
                .scaled(0.9, 1.5)
                .seen_from(2000.0),
            scatter("bush", Model::Bush, 22.0, &[])
                .above(1.0, 1.0)
                .clumped(1.0, 60.0),
            scatter("rock", Model::Rock, 2.5, &[]).clumped(1.0, 40.0),
        ],
        details: vec![
            detail("grass", Model::GrassTuft, 3.0, &["grass", "lush_grass"]),
            detail("flowers", Model::Flowers, 0.45, &["grass"]),
        ],
        water: WaterSettings {
            wave_height: 0.05,
            foam_depth: 0.12,
            ..water(0x4a8672, 0x16394a, 4.0)
        },
        ..TerrainSettings::default()
    }
}
