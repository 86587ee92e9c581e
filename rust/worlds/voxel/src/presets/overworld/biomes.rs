//! The sea, ten lowlands by their climate, and two heights above them.

use worldloom_settings::Color;

use crate::Block;
use crate::presets::ids::*;
use crate::settings::{Biome, Crown, PlantRule, TreeRule};

const SHORE: i64 = 58;
const FOOTHILLS: i64 = 140;
const SNOW_LINE: i64 = 186;

pub fn all() -> Vec<Biome> {
    let oaks = |density| trees(Crown::Round, [LOG, LEAVES], [6, 9], 7.0, density);
    let firs = |density| trees(Crown::Conical, [LOG, NEEDLES], [9, 15], 6.5, density);
    let grass = |density| plants(TALL_GRASS, density, 0);
    vec![
        Biome {
            max_height: SHORE - 1,
            ..anywhere("ocean")
        }
        .made_of(SAND, SAND, GRAVEL),
        lowland("plains", 0.52, 0.36, [1.0, 0.9, 0.95]).with(
            [oaks(0.04)],
            [
                plants(POPPY, 0.008, 7),
                plants(DAISY, 0.008, 7),
                grass(0.13),
            ],
        ),
        lowland("forest", 0.5, 0.62, [0.82, 0.86, 0.92]).with(
            [
                trees(Crown::Round, [BIRCH, LEAVES], [8, 11], 15.0, 0.5),
                oaks(0.8),
            ],
            [plants(FERN, 0.025, 9), grass(0.05)],
        ),
        lowland("meadow", 0.36, 0.45, [0.9, 0.92, 1.15]).with(
            [trees(Crown::Round, [LOG, BLOSSOM], [7, 10], 14.0, 0.2)],
            [plants(DAISY, 0.03, 9), plants(POPPY, 0.012, 5), grass(0.11)],
        ),
        lowland("taiga", 0.24, 0.64, [0.75, 0.78, 1.1])
            .with([firs(0.75)], [plants(FERN, 0.05, 0), grass(0.02)]),
        lowland("tundra", 0.1, 0.36, [0.85, 0.85, 1.2])
            .made_of(SNOW, STONE, STONE)
            .up_to(SNOW_LINE)
            .with([firs(0.1)], [plants(SHRUB, 0.003, 0)]),
        lowland("savanna", 0.74, 0.46, [1.45, 0.9, 1.05]).with(
            [trees(Crown::Flat, [LOG, LEAVES], [6, 9], 17.0, 0.3)],
            [grass(0.17)],
        ),
        lowland("desert", 0.78, 0.24, [1.6, 1.0, 1.1])
            .made_of(SAND, SANDSTONE, SANDSTONE)
            .up_to(SNOW_LINE)
            .with(
                [],
                [
                    PlantRule {
                        max_size: 3,
                        ..plants(CACTUS, 0.003, 0)
                    },
                    plants(SHRUB, 0.006, 0),
                ],
            ),
        Biome {
            soil_depth: 20,
            ..lowland("badlands", 0.98, 0.06, [1.6, 0.95, 1.1])
        }
        .made_of(RED_ROCK, RED_ROCK, RED_ROCK)
        .up_to(SNOW_LINE)
        .with([], [plants(SHRUB, 0.01, 0)]),
        lowland("jungle", 0.8, 0.76, [0.62, 0.9, 0.72]).with(
            [
                trees(Crown::Flat, [LOG, LEAVES], [15, 22], 15.0, 0.8),
                oaks(0.7),
            ],
            [plants(FERN, 0.1, 0), plants(LEAVES, 0.015, 5), grass(0.05)],
        ),
        Biome {
            max_height: 72,
            ..lowland("swamp", 0.56, 0.88, [0.95, 0.74, 0.8])
        }
        .made_of(GRASS, MUD, MUD)
        .with(
            [trees(Crown::Flat, [LOG, LEAVES], [5, 7], 11.0, 0.45)],
            [plants(REEDS, 0.07, 6), grass(0.06)],
        ),
        Biome {
            min_height: FOOTHILLS + 1,
            max_height: SNOW_LINE,
            tint: Color([0.95, 0.8, 1.15]),
            soil_depth: 1,
            ..anywhere("highlands")
        }
        .with([firs(0.16)], [grass(0.05)]),
        Biome {
            min_height: SNOW_LINE + 1,
            ..anywhere("peaks")
        }
        .made_of(SNOW, STONE, crate::AIR),
    ]
}

fn anywhere(name: &str) -> Biome {
    Biome {
        name: name.into(),
        ..Biome::default()
    }
}

fn lowland(name: &str, temperature: f32, moisture: f32, tint: [f32; 3]) -> Biome {
    Biome {
        temperature,
        moisture,
        min_height: SHORE,
        max_height: FOOTHILLS,
        tint: Color(tint),
        ..anywhere(name)
    }
}

fn trees(
    crown: Crown,
    blocks: [Block; 2],
    sizes: [u32; 2],
    spacing: f32,
    density: f32,
) -> TreeRule {
    TreeRule {
        crown,
        trunk_block: blocks[0].into(),
        leaf_block: blocks[1].into(),
        min_size: sizes[0],
        max_size: sizes[1],
        spacing,
        density,
        ..TreeRule::default()
    }
}

fn plants(block: Block, density: f32, patch_size: u32) -> PlantRule {
    PlantRule {
        block: block.into(),
        density,
        patch_size,
        ..PlantRule::default()
    }
}

impl Biome {
    fn up_to(self, max_height: i64) -> Self {
        Self { max_height, ..self }
    }

    fn made_of(self, top: Block, soil: Block, cliff: Block) -> Self {
        Self {
            top_block: top.into(),
            soil_block: soil.into(),
            cliff_block: cliff.into(),
            ..self
        }
    }

    fn with<const T: usize, const P: usize>(
        self,
        trees: [TreeRule; T],
        plants: [PlantRule; P],
    ) -> Self {
        let on_top = |rule| TreeRule {
            ground_block: self.top_block,
            ..rule
        };
        Self {
            trees: trees.map(on_top).into(),
            plants: plants.into(),
            ..self
        }
    }
}
