//! Coasts and mountain ranges across four biomes: meadow, forest, taiga and desert.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;

use super::canyon::MESA_PROFILE;
use super::parts::*;
use crate::settings::*;

pub fn settings() -> TerrainSettings {
    let land = relief(Fractal::Fbm, 7000.0, [-90.0, 150.0])
        .rough(0.45)
        .curved(&[
            (0.0, 0.0),
            (0.3, 0.22),
            (0.4, 0.35),
            (0.55, 0.5),
            (1.0, 1.0),
        ]);
    TerrainSettings {
        layers: vec![
            land.into(),
            erosion(1.2, 0.4).into(),
            crags(130.0, 18.0).masked(above(420.0, 400.0)).into(),
            bumps(44.0, 1.4).into(),
        ],
        surfaces: vec![
            surface("grass", Ground::Grass),
            surface("sand", Ground::Sand).below(1.8, 1.2),
        ],
        vegetation: Vec::new(),
        details: vec![detail(
            "grass",
            Model::GrassTuft,
            2.6,
            &["grass", "alpine_grass"],
        )],
        biomes: vec![meadow(), forest(), taiga(), desert()],
        climate: ClimateSettings {
            biome_size: 3600.0,
            biome_blend: 0.3,
            ..ClimateSettings::default()
        },
        water: water(0x36a39a, 0x0c3c5e, 9.0),
        ..TerrainSettings::default()
    }
}

fn rock() -> Surface {
    crag_rock().slopes([45.0, 90.0], 7.0)
}

/// Raises land, and leaves the sea bed alone.
fn inland(layer: NoiseLayer) -> Layer {
    layer.masked(above(22.0, 70.0)).into()
}

pub(super) fn meadow() -> Biome {
    Biome {
        name: "meadow".into(),
        temperature: 0.55,
        moisture: 0.48,
        mask: None,
        painted_only: false,
        layers: vec![inland(
            relief(Fractal::Fbm, 1300.0, [-20.0, 50.0]).rough(0.38),
        )],
        surfaces: vec![dry_grass(0x7f853c), rock()],
        vegetation: vec![
            scatter("oak", Model::Broadleaf, 60.0, &["grass"])
                .masked(woods(260.0, 0.63))
                .scaled(0.8, 1.45)
                .seen_from(3600.0),
            scatter("bush", Model::Bush, 20.0, &["grass"]).clumped(1.0, 60.0),
        ],
        details: vec![detail("flowers", Model::Flowers, 0.4, &["grass"])],
    }
}

fn forest() -> Biome {
    Biome {
        name: "forest".into(),
        temperature: 0.62,
        moisture: 0.78,
        mask: None,
        painted_only: false,
        layers: vec![inland(
            relief(Fractal::Fbm, 1900.0, [-40.0, 170.0]).rough(0.38),
        )],
        surfaces: vec![forest_floor().masked(woods(420.0, 0.48)), rock()],
        vegetation: vec![
            scatter("beech", Model::Broadleaf, 130.0, &["grass", "forest_floor"])
                .masked(woods(420.0, 0.42))
                .clumped(0.2, 60.0)
                .tinted([0.8, 0.95, 0.8], [1.25, 1.08, 0.7])
                .scaled(0.8, 1.45)
                .seen_from(3600.0),
            scatter("undergrowth", Model::Bush, 50.0, &["grass", "forest_floor"]),
        ],
        details: Vec::new(),
    }
}

pub(super) fn taiga() -> Biome {
    Biome {
        name: "taiga".into(),
        temperature: 0.22,
        moisture: 0.55,
        mask: None,
        painted_only: false,
        layers: vec![inland(
            relief(Fractal::Fbm, 2800.0, [0.0, 950.0])
                .rough(0.45)
                .curved(&[(0.0, 0.0), (0.35, 0.1), (0.6, 0.5), (1.0, 1.0)]),
        )],
        surfaces: vec![
            surface("alpine_grass", Ground::Grass)
                .colored(0x6f7546)
                .above(260.0, 120.0)
                .ragged(1.0, 200.0),
            surface("scree", Ground::Gravel)
                .above(430.0, 100.0)
                .ragged(1.2, 160.0),
            rock(),
            surface("snow", Ground::Snow)
                .above(470.0, 100.0)
                .slopes([0.0, 53.0], 8.0)
                .ragged(1.0, 120.0),
        ],
        vegetation: vec![
            scatter("spruce", Model::Conifer, 190.0, &["grass", "alpine_grass"])
                .below(400.0, 140.0)
                .slopes([0.0, 47.0], 6.0)
                .masked(woods(420.0, 0.46))
                .clumped(0.3, 60.0)
                .scaled(0.7, 1.45)
                .seen_from(3600.0),
            scatter("rock", Model::Rock, 12.0, &[]).clumped(0.9, 70.0),
        ],
        details: Vec::new(),
    }
}

pub(super) fn desert() -> Biome {
    let red = [1.45, 1.0, 0.72];
    Biome {
        name: "desert".into(),
        temperature: 0.74,
        moisture: 0.26,
        mask: None,
        painted_only: false,
        layers: vec![inland(
            relief(Fractal::Fbm, 1500.0, [0.0, 150.0])
                .rough(0.47)
                .curved(MESA_PROFILE),
        )],
        surfaces: vec![
            surface("sand", Ground::Sand).colored(0xbb9464),
            surface("dirt", Ground::Dirt)
                .colored(0xa5784c)
                .masked(patches(220.0, 0.52, 0.7)),
            // Strata lie level only where the ground is steep enough to be textured from the side.
            surface("rock", Ground::Sandstone).slopes([43.0, 90.0], 5.0),
        ],
        vegetation: vec![
            scatter("cactus", Model::Cactus, 6.0, &["sand", "dirt"]).above(4.0, 2.0),
            scatter("red_rock", Model::Rock, 10.0, &[])
                .tinted(red, [1.3, 0.85, 0.6])
                .scaled(0.2, 1.3),
        ],
        details: vec![
            detail("tufts", Model::GrassTuft, 0.15, &["dirt"])
                .tinted([1.25, 1.0, 1.05], [1.6, 1.2, 1.3]),
        ],
    }
}
