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
