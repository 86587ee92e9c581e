//! Tileable pixel art for blocks.

mod built;
mod canvas;
mod earth;
mod plants;

use worldloom_settings::choice;

use crate::Picture;

/// The side of every built-in block texture, in pixels.
pub const BLOCK_TEXTURE_SIZE: usize = 32;

choice! {
    /// A built-in set of block textures.
    pub enum BlockLook as "LOOK" {
        /// Turf that hangs over the edges of dirt.
        Grass = "grass",
        /// Brown earth with pebbles.
        Dirt = "dirt",
        /// Grey, layered rock.
        Stone = "stone",
        /// Stone with black lumps.
        Coal = "coal",
        /// Stone with rusty nuggets.
        Iron = "iron",
        /// Stone with pale blue crystals.
        Diamond = "diamond",
        /// Dark, shattered rock.
        Bedrock = "bedrock",
        /// Pale, rippled sand.
        Sand = "sand",
        /// See-through blue ripples.
        Water = "water",
        /// Bark, with rings on the ends.
        Log = "log",
        /// Green leaves with gaps.
        Leaves = "leaves",
        /// Wooden boards.
        Planks = "planks",
        /// A clear pane in a thin frame.
        Glass = "glass",
        /// Red bricks and mortar.
        Brick = "brick",
        /// Rounded grey stones.
        Cobble = "cobble",
        /// Snow on stone.
        Snow = "snow",
        /// Dark conifer needles with gaps.
        Needles = "needles",
        /// Pink blossom with gaps.
        Blossom = "blossom",
        /// A purple chequer, which also stands in for ids that have no type.
        Unknown = "unknown",
    }
}

/// Which of a block's three textures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Top,
    Wall,
    Bottom,
}

impl Side {
    pub const ALL: [Self; 3] = [Self::Top, Self::Wall, Self::Bottom];
}

impl BlockLook {
    /// The first side that has the same texture as `side`, so that equal textures are kept once.
    pub fn first_alike(self, side: Side) -> Side {
        match (self, side) {
            (Self::Grass | Self::Snow, _) | (Self::Log, Side::Wall) => side,
            _ => Side::Top,
        }
    }

    /// In sRGB, with opacity in alpha.
    pub fn picture(self, side: Side) -> Picture {
        let canvas = match (self, side) {
            (Self::Grass, Side::Top) => plants::turf(),
            (Self::Grass, Side::Wall) => earth::capped(earth::dirt(), &plants::turf()),
            (Self::Grass | Self::Dirt, _) => earth::dirt(),
            (Self::Snow, Side::Top) => earth::snow(),
            (Self::Snow, Side::Wall) => earth::capped(earth::stone(), &earth::snow()),
            (Self::Snow | Self::Stone, _) => earth::stone(),
            (Self::Coal, _) => earth::ore("coal", [0x1c1d22, 0x2c2e35, 0x50535e]),
            (Self::Iron, _) => earth::ore("iron", [0x8f5a3a, 0xc58a5e, 0xecc39c]),
            (Self::Diamond, _) => earth::ore("diamond", [0x1f8fa6, 0x55d6e0, 0xd6fcff]),
            (Self::Bedrock, _) => earth::bedrock(),
            (Self::Sand, _) => earth::sand(),
            (Self::Water, _) => earth::water(),
            (Self::Log, Side::Wall) => plants::bark(),
            (Self::Log, _) => plants::rings(),
            (Self::Leaves, _) => plants::leaves([0x2c5a26, 0x3a732c, 0x4c8a33, 0x66a23e]),
            (Self::Needles, _) => plants::needles(),
            (Self::Blossom, _) => plants::leaves([0xb85c85, 0xd97fa3, 0xeda1bd, 0xfbcfdd]),
            (Self::Planks, _) => built::planks(),
            (Self::Glass, _) => built::glass(),
            (Self::Brick, _) => built::brick(),
            (Self::Cobble, _) => built::cobble(),
            (Self::Unknown, _) => built::chequer(),
        };
        canvas.into_picture()
    }
}
