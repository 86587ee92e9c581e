//! A whole block game: continents, biomes, villages, light, flowing liquids and a horizon.

mod biomes;
mod blocks;

use super::ids;
use super::parts::level;
use crate::Block;
use crate::settings::{
    AnyLayer, AnyStructure, Dungeons, LandLayer, Ruins, Siting, VeinLayer, Villages, WorldSettings,
};

pub fn settings() -> WorldSettings {
    let mut settings = WorldSettings {
        layers: layers(),
        trees: Vec::new(),
        structures: structures(),
        blocks: blocks::all(),
        sky_light_enabled: true,
        horizon_enabled: true,
        ..WorldSettings::default()
    };
    settings.climate.biomes = biomes::all();
    settings.caves.cave_cutoff = 0.36;
    settings.caves.cave_max_height = 120;
    settings.caves.cave_liquid_block = ids::LAVA.into();
    settings
}

fn layers() -> Vec<AnyLayer> {
    let veins = |block: Block, max_height, frequency, length, thickness| VeinLayer {
        block: block.into(),
        max_height,
        frequency,
        length,
        thickness,
        ..VeinLayer::default()
    };
    vec![
        LandLayer::default().into(),
        veins(ids::COAL, 150, 4.0, 18, 2).into(),
        veins(ids::IRON, 70, 3.0, 14, 2).into(),
        veins(ids::GOLD, 36, 2.0, 10, 1).into(),
        veins(ids::DIAMOND, 18, 2.0, 5, 1).into(),
        level(ids::BEDROCK, 3.0).waving(2.0, 4.0, 1).into(),
    ]
}

fn structures() -> Vec<AnyStructure> {
    let village = Villages::default();
    let within = |name: &str, biomes: &[&str]| Siting {
        name: name.into(),
        biomes: biomes.iter().map(|it| it.to_string()).collect(),
        ..village.siting.clone()
    };
    vec![
        Villages {
            siting: within(
                "village",
                &["plains", "meadow", "savanna", "taiga", "tundra"],
            ),
            ..village.clone()
        }
        .into(),
        Villages {
            siting: within("desert village", &["desert"]),
            wall_block: ids::SANDSTONE.into(),
            frame_block: ids::RED_ROCK.into(),
            base_block: ids::SANDSTONE.into(),
            roof_block: ids::PLASTER.into(),
            path_block: ids::GRAVEL.into(),
            ..village.clone()
        }
        .into(),
        Dungeons::default().into(),
        Ruins::default().into(),
    ]
}
