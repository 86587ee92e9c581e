//! The block types that every preset has.

use worldloom_art::BlockLook;

use crate::Block;
use crate::settings::BlockType;

/// The ids of the built-in types. Saves hold them, so they never change.
pub mod ids {
    use crate::Block;

    pub const GRASS: Block = 1;
    pub const DIRT: Block = 2;
    pub const STONE: Block = 3;
    pub const COAL: Block = 4;
    pub const IRON: Block = 5;
    pub const DIAMOND: Block = 6;
    pub const BEDROCK: Block = 7;
    pub const SAND: Block = 8;
    pub const WATER: Block = 9;
    pub const LOG: Block = 10;
    pub const LEAVES: Block = 11;
    pub const PLANKS: Block = 12;
    pub const GLASS: Block = 13;
    pub const BRICK: Block = 14;
    pub const COBBLE: Block = 15;
    pub const SNOW: Block = 16;
    pub const NEEDLES: Block = 17;
    pub const BLOSSOM: Block = 18;

    // Only `overworld` has these.
    pub const GRAVEL: Block = 19;
    pub const SANDSTONE: Block = 20;
    pub const RED_ROCK: Block = 21;
    pub const MUD: Block = 22;
    pub const PATH: Block = 23;
    pub const FARMLAND: Block = 24;
    pub const ICE: Block = 25;
    pub const LAVA: Block = 26;
    pub const OBSIDIAN: Block = 27;
    pub const GOLD: Block = 28;
    pub const MOSSY_COBBLE: Block = 29;
    pub const PLASTER: Block = 30;
    pub const BIRCH: Block = 31;
    pub const CACTUS: Block = 32;
    pub const TALL_GRASS: Block = 33;
    pub const REEDS: Block = 34;
    pub const WHEAT: Block = 35;
    pub const FERN: Block = 36;
    pub const SHRUB: Block = 37;
    pub const POPPY: Block = 38;
    pub const DAISY: Block = 39;
    pub const TORCH: Block = 40;
    pub const LAMP: Block = 41;
    pub const LADDER: Block = 42;
    pub const DOOR: Block = 43;
    pub const CHEST: Block = 44;
    pub const SLAB: Block = 45;
    pub const STAIRS: Block = 46;
    pub const STONE_SLAB: Block = 47;
    pub const STONE_STAIRS: Block = 48;
    pub const ROOF: Block = 49;
    pub const FENCE: Block = 50;
    pub const PANE: Block = 51;
}

const LOOKS: &[(Block, BlockLook)] = &[
    (ids::GRASS, BlockLook::Grass),
    (ids::DIRT, BlockLook::Dirt),
    (ids::STONE, BlockLook::Stone),
    (ids::COAL, BlockLook::Coal),
    (ids::IRON, BlockLook::Iron),
    (ids::DIAMOND, BlockLook::Diamond),
    (ids::BEDROCK, BlockLook::Bedrock),
    (ids::SAND, BlockLook::Sand),
    (ids::WATER, BlockLook::Water),
    (ids::LOG, BlockLook::Log),
    (ids::LEAVES, BlockLook::Leaves),
    (ids::PLANKS, BlockLook::Planks),
    (ids::GLASS, BlockLook::Glass),
    (ids::BRICK, BlockLook::Brick),
    (ids::COBBLE, BlockLook::Cobble),
    (ids::SNOW, BlockLook::Snow),
    (ids::NEEDLES, BlockLook::Needles),
    (ids::BLOSSOM, BlockLook::Blossom),
];

pub fn blocks() -> Vec<BlockType> {
    let block = |&(id, look): &(Block, BlockLook)| {
        let cutout = matches!(id, ids::LEAVES | ids::NEEDLES | ids::BLOSSOM);
        BlockType {
            id: id.into(),
            name: look.name().into(),
            solid: id != ids::WATER,
            transparent: cutout || matches!(id, ids::WATER | ids::GLASS),
            cutout,
            liquid: id == ids::WATER,
            look,
            ..BlockType::default()
        }
    };
    LOOKS.iter().map(block).collect()
}
