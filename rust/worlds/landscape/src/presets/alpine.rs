//! High mountains: forested valleys, scree, bare crags and snow.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;

use super::parts::*;
use crate::settings::*;

pub fn settings() -> TerrainSettings {
    TerrainSettings {
        layers: vec![
            relief(Fractal::Fbm, 4600.0, [-42.0, 930.0])
                .rough(0.42)
                .curved(&[
                    (0.0, -0.04),
                    (0.28, 0.02),
                    (0.42, 0.13),
                    (0.62, 0.52),
                    (1.0, 1.0),
                ])
                .into(),
            relief(Fractal::Ridged, 2300.0, [-70.0, 290.0])
                .masked(above(340.0, 760.0))
                .into(),
            erosion(1.5, 0.25).into(),
            crags(190.0, 17.0).masked(above(560.0, 500.0)).into(),
            bumps(40.0, 2.2).into(),
        ],
        surfaces: vec![
            surface("grass", Ground::Grass),
            dry_grass(0x74803a),
            forest_floor().below(300.0, 60.0).masked(woods(500.0, 0.51)),
            surface("alpine_grass", Ground::Grass)
                .colored(0x77784a)
                .above(330.0, 120.0)
                .ragged(1.0, 200.0),
            surface("scree", Ground::Gravel)
                .above(450.0, 100.0)
                .ragged(1.2, 160.0),
            surface("stream_bed", Ground::Gravel)
                .above(150.0, 100.0)
                .masked(trace(Trace::Flow, 0.7, 0.3)),
            crag_rock().slopes([50.0, 90.0], 6.0),
            crag_rock()
                .above(330.0, 160.0)
                .slopes([40.0, 90.0], 7.0)
                .ragged(1.0, 140.0),
            surface("snow", Ground::Snow)
                .above(540.0, 110.0)
                .slopes([0.0, 53.0], 8.0)
                .ragged(1.0, 120.0),
            surface("shore", Ground::Gravel).below(0.5, 0.7),
        ],
        vegetation: vec![
            scatter(
                "spruce",
                Model::Conifer,
                220.0,
                &["grass", "forest_floor", "alpine_grass"],
            )
            .below(410.0, 140.0)
            .slopes([0.0, 52.0], 6.0)
            .masked(woods(500.0, 0.46))
            .clumped(0.3, 60.0)
            .scaled(0.7, 1.45)
            .seen_from(3600.0),
            scatter("bush", Model::Bush, 25.0, &["grass", "alpine_grass"]),
            scatter("rock", Model::Rock, 14.0, &[]).clumped(0.9, 70.0),
        ],
        details: vec![
            detail("grass", Model::GrassTuft, 2.6, &["grass", "alpine_grass"]),
            detail("flowers", Model::Flowers, 0.3, &["grass"]),
        ],
        water: WaterSettings {
            wave_height: 0.06,
            foam_depth: 0.15,
            ..water(0x3d8f86, 0x0e3a47, 9.0)
        },
        ..TerrainSettings::default()
    }
}
