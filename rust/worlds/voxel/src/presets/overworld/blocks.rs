//! The types of every preset, which here flow, fall and take tints, and those that only this one has.

use worldloom_art::BlockLook as Look;
use worldloom_settings::Color;

use crate::Block;
use crate::presets::{blocks, ids};
use crate::settings::{BlockShape as Shape, BlockType};

const ADDED: &[(Block, &str, Look, Shape)] = &[
    (ids::GRAVEL, "gravel", Look::Gravel, Shape::Cube),
    (ids::SANDSTONE, "sandstone", Look::Sandstone, Shape::Cube),
    (ids::RED_ROCK, "red_rock", Look::RedRock, Shape::Cube),
    (ids::MUD, "mud", Look::Mud, Shape::Cube),
    (ids::PATH, "path", Look::Path, Shape::Cube),
    (ids::FARMLAND, "farmland", Look::Farmland, Shape::Cube),
    (ids::ICE, "ice", Look::Ice, Shape::Cube),
    (ids::LAVA, "lava", Look::Lava, Shape::Cube),
    (ids::OBSIDIAN, "obsidian", Look::Obsidian, Shape::Cube),
    (ids::GOLD, "gold", Look::Gold, Shape::Cube),
    (
        ids::MOSSY_COBBLE,
        "mossy_cobble",
        Look::MossyCobble,
        Shape::Cube,
    ),
    (ids::PLASTER, "plaster", Look::Plaster, Shape::Cube),
    (ids::BIRCH, "birch", Look::Birch, Shape::Pillar),
    (ids::CACTUS, "cactus", Look::Cactus, Shape::Cube),
    (ids::TALL_GRASS, "tall_grass", Look::TallGrass, Shape::Cross),
    (ids::REEDS, "reeds", Look::Reeds, Shape::Cross),
    (ids::WHEAT, "wheat", Look::Wheat, Shape::Cross),
    (ids::FERN, "fern", Look::Fern, Shape::Cross),
    (ids::SHRUB, "shrub", Look::Shrub, Shape::Cross),
    (ids::POPPY, "poppy", Look::Poppy, Shape::Cross),
    (ids::DAISY, "daisy", Look::Daisy, Shape::Cross),
    (ids::TORCH, "torch", Look::Torch, Shape::Torch),
    (ids::LAMP, "lamp", Look::Lamp, Shape::Cube),
    (ids::LADDER, "ladder", Look::Ladder, Shape::Ladder),
    (ids::DOOR, "door", Look::Door, Shape::Door),
    (ids::CHEST, "chest", Look::Chest, Shape::Cube),
    (ids::SLAB, "slab", Look::Planks, Shape::Slab),
    (ids::STAIRS, "stairs", Look::Planks, Shape::Stairs),
    (ids::STONE_SLAB, "stone_slab", Look::Cobble, Shape::Slab),
    (
        ids::STONE_STAIRS,
        "stone_stairs",
        Look::Cobble,
        Shape::Stairs,
    ),
    (ids::ROOF, "roof", Look::Tiles, Shape::Slope),
    (ids::FENCE, "fence", Look::Planks, Shape::Fence),
    (ids::PANE, "pane", Look::Glass, Shape::Pane),
];

pub fn all() -> Vec<BlockType> {
    let added = ADDED.iter().map(|&(id, name, look, shape)| BlockType {
        id: id.into(),
        name: name.into(),
        look,
        shape,
        solid: !matches!(shape, Shape::Cross | Shape::Torch | Shape::Ladder),
        needs_ground: shape == Shape::Cross,
        ..BlockType::default()
    });
    blocks()
        .into_iter()
        .chain(added)
        .map(with_behaviour)
        .collect()
}

fn with_behaviour(mut block: BlockType) -> BlockType {
    match block.id as Block {
        ids::GRASS | ids::LEAVES | ids::TALL_GRASS | ids::FERN => block.takes_biome_tint = true,
        ids::SAND | ids::GRAVEL => (block.falls, block.tint) = (true, Color([0.88, 0.86, 0.84])),
        // In the sun, a wide field of it would burn out.
        ids::SNOW => block.tint = Color([0.8, 0.81, 0.82]),
        ids::PLASTER => block.tint = Color([0.88; 3]),
        ids::LOG => block.shape = Shape::Pillar,
        ids::CACTUS => block.needs_ground = true,
        ids::WHEAT => (block.ticks, block.growth_stages) = (true, 8),
        ids::PANE => block.transparent = true,
        ids::TORCH => block.light_color = Color([0.93, 0.8, 0.67]),
        ids::LAMP => block.light_color = Color([1.0, 0.94, 0.86]),
        ids::WATER => (block.flow_distance, block.renews) = (7, true),
        ids::LAVA => {
            (block.liquid, block.solid) = (true, false);
            (block.flow_distance, block.flow_speed) = (3, 1.0);
            block.light_color = Color([1.0, 0.75, 0.5]);
            block.quenching_block = ids::WATER.into();
            block.quenched_block = ids::OBSIDIAN.into();
        }
        _ => {}
    }
    block
}
