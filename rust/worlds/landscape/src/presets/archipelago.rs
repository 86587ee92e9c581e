//! Tropical islands: green peaks, palm beaches and clear lagoons.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;

use super::parts::*;
use crate::settings::*;

pub fn settings() -> TerrainSettings {
    let islands = RadialMask {
        center: [420.0, 420.0],
        radius: 1050.0,
        falloff: 1.0,
        roughness: 0.55,
        spacing: 1500.0,
        invert: false,
    };
    // Presses the land near the sea level flat, into beaches and lagoons.
    let shelf = level(-1.5, 0.72).masked(HeightMask {
        min_height: -16.0,
        max_height: 17.0,
        blend_width: 30.0,
        invert: false,
    });
    TerrainSettings {
        layers: vec![
            relief(Fractal::Fbm, 900.0, [-62.0, 12.0]).into(),
            relief(Fractal::Ridged, 1500.0, [70.0, 400.0])
                .masked(islands)
                .into(),
            erosion(1.5, 0.3).into(),
            crags(70.0, 7.0).masked(above(110.0, 140.0)).into(),
            bumps(36.0, 1.6).into(),
            shelf.into(),
        ],
        surfaces: vec![
            surface("grass", Ground::Grass).colored(0x55752e),
            forest_floor().above(14.0, 8.0).masked(woods(260.0, 0.5)),
            surface("sand", Ground::Sand)
                .colored(0xd9c9a0)
                .below(2.6, 1.2),
            surface("wet_sand", Ground::Sand)
                .colored(0xbfae88)
                .below(0.3, 0.5)
                .ragged(0.2, 20.0),
            surface("reef", Ground::Gravel)
                .colored(0x5d6650)
                .below(-2.5, 2.0)
                .masked(patches(60.0, 0.58, 0.3)),
            surface("rock", Ground::Rock)
                .colored(0x6b655c)
                .slopes([48.0, 90.0], 8.0),
        ],
        vegetation: vec![
            scatter(
                "jungle_tree",
                Model::Broadleaf,
                150.0,
                &["grass", "forest_floor"],
            )
            .above(7.0, 10.0)
            .slopes([0.0, 49.0], 6.0)
            .masked(woods(260.0, 0.44))
            .clumped(0.2, 60.0)
            .tinted([0.75, 1.0, 0.7], [1.0, 1.1, 0.7])
            .seen_from(3600.0),
            scatter("palm", Model::Palm, 75.0, &[])
                .above(1.2, 1.0)
                .below(14.0, 1.5)
                .clumped(0.7, 70.0),
            scatter("bush", Model::Bush, 70.0, &["grass", "forest_floor"])
                .tinted([0.8, 1.05, 0.7], [1.05, 1.1, 0.7]),
            scatter("rock", Model::Rock, 6.0, &[]).clumped(1.0, 50.0),
        ],
        details: vec![
            detail("grass", Model::GrassTuft, 2.6, &["grass"])
                .tinted([0.9, 1.05, 0.85], [1.1, 1.08, 0.8]),
        ],
        water: water(0x2fc2b4, 0x0a4a78, 14.0),
        ..TerrainSettings::default()
    }
}
