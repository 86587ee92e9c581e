//! Landscapes that are more than a heightfield: caves, arches and floating islands.

use worldloom_art::{Ground, Model};
use worldloom_noise::Fractal;
use worldloom_volume::settings::{Arches, Caves, Hoodoos, Islands, Overhangs, Stratum};

use super::parts::*;
use crate::settings::*;

/// Green limestone hills, riddled with caves and veined with ores.
pub fn caverns() -> TerrainSettings {
    let buried = |surface: Surface| Surface {
        underground_only: true,
        ..surface
    };
    let ore = |name: &str, rgb: u32, roughness: f32| {
        let mut ore = buried(surface(name, Ground::Gravel).colored(rgb));
        ore.look.roughness = roughness;
        ore
    };
    let stratum =
        |surface: &str, [min_depth, max_depth]: [f32; 2], share: f32, vein_size: f32| Stratum {
            surface: surface.into(),
            min_depth,
            max_depth,
            share,
            vein_size,
        };
    TerrainSettings {
        layers: vec![
            relief(Fractal::Fbm, 1400.0, [-30.0, 110.0])
                .rough(0.36)
                .into(),
            relief(Fractal::Billow, 420.0, [0.0, 85.0])
                .rough(0.36)
                .into(),
        ],
        surfaces: vec![
            surface("grass", Ground::Grass),
            dry_grass(0x7a833c),
            surface("rock", Ground::Rock)
                .colored(0x8d877a)
                .slopes([38.0, 90.0], 8.0),
            buried(surface("dirt", Ground::Dirt)),
            buried(surface("sandstone", Ground::Sandstone).colored(0x96866e)),
            buried(surface("gravel", Ground::Gravel).colored(0x7c7468)),
            ore("coal", 0x262424, 0.6),
            ore("copper", 0x4f8878, 0.7),
            ore("gold", 0xe0ac2c, 0.45),
        ],
        vegetation: vec![
            scatter("conifer", Model::Conifer, 70.0, &["grass"])
                .masked(woods(420.0, 0.54))
                .clumped(0.3, 80.0)
                .seen_from(2500.0),
            scatter("oak", Model::Broadleaf, 4.0, &["grass"])
                .clumped(0.9, 150.0)
                .scaled(0.8, 1.4)
                .seen_from(1500.0),
            scatter("bush", Model::Bush, 20.0, &["grass"]).clumped(1.0, 60.0),
            scatter("rock", Model::Rock, 8.0, &[]).clumped(1.0, 40.0),
        ],
        details: vec![
            detail("grass", Model::GrassTuft, 2.5, &["grass"]),
            detail("flowers", Model::Flowers, 0.25, &["grass"]),
        ],
        volume: VolumeSettings {
            caves: Some(Caves {
                floor_surface: "gravel".into(),
                ..Caves::default()
            }),
            volumes: Vec::new(),
            strata: vec![
                stratum("sandstone", [20.0, 31.0], 1.0, 12.0),
                stratum("coal", [6.0, 45.0], 0.04, 14.0),
                stratum("copper", [18.0, 10_000.0], 0.025, 10.0),
                stratum("gold", [32.0, 10_000.0], 0.012, 8.0),
            ],
        },
        ..TerrainSettings::default()
    }
}

/// The canyon's desert, with arches, hoodoos and cliffs that overhang.
pub fn arches() -> TerrainSettings {
    let volumes = vec![
        Overhangs::default().into(),
        Arches::default().into(),
        Hoodoos::default().into(),
    ];
    TerrainSettings {
        volume: VolumeSettings {
            volumes,
            ..VolumeSettings::default()
        },
        ..super::canyon::settings()
    }
}

/// Wooded islands that float in three tiers, over a sea with low isles of its own.
pub fn sky_islands() -> TerrainSettings {
    let islands = Islands {
        height: 190.0,
        tiers: 3,
        tier_spacing: 150.0,
        spacing: 440.0,
        chance: 0.45,
        max_radius: 125.0,
        ..Islands::default()
    };
    TerrainSettings {
        layers: vec![
            relief(Fractal::Fbm, 1100.0, [-52.0, 56.0])
                .rough(0.42)
                .into(),
        ],
        surfaces: vec![
            surface("grass", Ground::Grass),
            dry_grass(0x7f8a3c),
            surface("sand", Ground::Sand).below(1.6, 1.2),
            surface("rock", Ground::Rock)
                .colored(0x8a7c6a)
                .slopes([38.0, 90.0], 8.0),
        ],
        vegetation: vec![
            scatter("oak", Model::Broadleaf, 45.0, &["grass"])
                .clumped(0.95, 110.0)
                .scaled(0.8, 1.4)
                .seen_from(2000.0),
            scatter("conifer", Model::Conifer, 50.0, &["grass"])
                .above(280.0, 60.0)
                .clumped(0.8, 70.0)
                .seen_from(2000.0),
            scatter("bush", Model::Bush, 25.0, &["grass"]).clumped(1.0, 60.0),
            scatter("rock", Model::Rock, 6.0, &[]),
        ],
        details: vec![
            detail("grass", Model::GrassTuft, 2.5, &["grass"]),
            detail("flowers", Model::Flowers, 0.4, &["grass"]),
        ],
        water: water(0x3aa8a0, 0x0f3a60, 9.0),
        volume: VolumeSettings {
            volumes: vec![islands.into()],
            ..VolumeSettings::default()
        },
        ..TerrainSettings::default()
    }
}
