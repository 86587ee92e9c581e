//! Tileable pixel art for blocks.

mod built;
mod canvas;
mod earth;
mod fittings;
mod herbs;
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
        /// Nearly white, to be given any colour by a tint.
        Plain = "plain",
        /// Loose grey pebbles.
        Gravel = "gravel",
        /// Pale, layered rock.
        Sandstone = "sandstone",
        /// Rusty, layered rock.
        RedRock = "red_rock",
        /// Dark, wet earth.
        Mud = "mud",
        /// Trodden earth.
        Path = "path",
        /// Furrows on dirt.
        Farmland = "farmland",
        /// Pale blue ice with cracks.
        Ice = "ice",
        /// Molten rock under a broken crust.
        Lava = "lava",
        /// Black, glassy rock.
        Obsidian = "obsidian",
        /// Stone with yellow nuggets.
        Gold = "gold",
        /// Rounded stones with moss.
        MossyCobble = "mossy_cobble",
        /// A whitewashed wall.
        Plaster = "plaster",
        /// Red roof tiles.
        Tiles = "tiles",
        /// White bark, with rings on the ends.
        Birch = "birch",
        /// Green ribs with spines.
        Cactus = "cactus",
        /// Blades of grass, for a crossed plant.
        TallGrass = "tall_grass",
        /// Stems with brown heads, for a crossed plant.
        Reeds = "reeds",
        /// Golden ears, for a crossed plant.
        Wheat = "wheat",
        /// Fronds, for a crossed plant.
        Fern = "fern",
        /// Dry twigs, for a crossed plant.
        Shrub = "shrub",
        /// Red flowers, for a crossed plant.
        Poppy = "poppy",
        /// White flowers, for a crossed plant.
        Daisy = "daisy",
        /// A burning stick, for the shape of a torch.
        Torch = "torch",
        /// Glowing panes in an iron frame.
        Lamp = "lamp",
        /// Rails and rungs with gaps.
        Ladder = "ladder",
        /// A wooden door. Its top is the upper half, which has a window.
        Door = "door",
        /// A wooden box with iron bands.
        Chest = "chest",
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
            (Self::Grass | Self::Snow | Self::Farmland, _) => side,
            (Self::Log | Self::Birch | Self::Door | Self::Chest, Side::Wall) => side,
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
            (Self::Plain, _) => built::plain(),
            (Self::Gravel, _) => earth::gravel(),
            (Self::Sandstone, _) => earth::strata(
                "sandstone",
                [0xb89f6c, 0xc6ad78, 0xd2bb86, 0xdcc793, 0xe5d3a3],
            ),
            (Self::RedRock, _) => earth::strata(
                "red rock",
                [0x84422a, 0x9a4f30, 0xac5e38, 0xbb7045, 0xcb8a5c],
            ),
            (Self::Mud, _) => {
                earth::soil("mud", [0x3d3226, 0x483b2c, 0x524433, 0x5c4d39, 0x675741])
            }
            (Self::Path, _) => {
                earth::soil("path", [0x8f7449, 0x9c8052, 0xa78b5b, 0xb19565, 0xbca171])
            }
            (Self::Ice, _) => earth::ice(),
            (Self::Lava, _) => earth::lava(),
            (Self::Obsidian, _) => earth::strata(
                "obsidian",
                [0x0f0c18, 0x171224, 0x201933, 0x2c2245, 0x463a66],
            ),
            (Self::Gold, _) => earth::ore("gold", [0xa87a14, 0xe8bd2e, 0xfff09a]),
            (Self::MossyCobble, _) => built::mossy(built::cobble()),
            (Self::Plaster, _) => built::plaster(),
            (Self::Tiles, _) => built::tiles(),
            (Self::Cactus, _) => plants::cactus(),
            (Self::TallGrass, _) => herbs::blades("tall grass", herbs::GRASS, 20),
            (Self::Reeds, _) => herbs::eared("reeds", herbs::GRASS, [0x4a2f1a, 0x6b4526], 5),
            (Self::Wheat, _) => herbs::eared("wheat", herbs::STRAW, [0xc79a35, 0xecc95e], 8),
            (Self::Fern, _) => herbs::fern(),
            (Self::Shrub, _) => herbs::shrub(),
            (Self::Poppy, _) => herbs::flowers("poppy", [0xb3201c, 0xe8402f], 0x2a1a1a),
            (Self::Daisy, _) => herbs::flowers("daisy", [0xdcdfe6, 0xffffff], 0xf2c12e),
            (Self::Torch, _) => fittings::torch(),
            (Self::Lamp, _) => fittings::lamp(),
            (Self::Ladder, _) => fittings::ladder(),
            (Self::Farmland, Side::Top) => earth::furrows(),
            (Self::Farmland, _) => earth::dirt(),
            (Self::Birch, Side::Wall) => plants::birch(),
            (Self::Birch, _) => plants::rings(),
            (Self::Door, _) => fittings::door(side == Side::Top),
            (Self::Chest, _) => fittings::chest(side == Side::Wall),
        };
        canvas.into_picture()
    }
}
