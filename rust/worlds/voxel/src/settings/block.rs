//! The kinds of block.

use worldloom_art::BlockLook;
use worldloom_settings::{Asset, Color, choice, settings};

use super::MAX_BLOCK;
use crate::presets::ids;

choice! {
    /// The form of a block. With no turn, the back of each is towards -z.
    pub enum BlockShape as "SHAPE" {
        /// A whole block. Its state is left to your game.
        Cube = "cube",
        /// A cube that lies down when flipped, as a log does.
        Pillar = "pillar",
        /// The lower half of a block, or the upper one when flipped.
        Slab = "slab",
        /// Two steps that rise towards the back. Bodies meet a ramp, so they can walk up.
        Stairs = "stairs",
        /// A ramp that rises towards the back.
        Slope = "slope",
        /// A post, with rails to the fences and cubes beside it.
        Fence = "fence",
        /// A thin sheet that joins the panes and cubes beside it.
        Pane = "pane",
        /// Two crossed sheets that sway, for a plant. It is never solid.
        Cross = "cross",
        /// A stick that stands, or leans out from the back when flipped. It is never solid.
        Torch = "torch",
        /// A sheet against the back. It is never solid.
        Ladder = "ladder",
        /// Half of a door. The flipped half is the upper one, and shows the top texture.
        Door = "door",
    }
}

settings! {
    /// A kind of block: its id, how it looks and whether it is solid.
    pub struct BlockType as "VoxelWorldBlock", "block" {
        /// What layers, scripts and saves know it by, wherever it stands in the list. Each type
        /// needs its own. 0 is air.
        id: u32 = 100 => range(1, MAX_BLOCK).slider(1, 255);
        /// For your scripts and menus.
        name: String = "block".into();
        /// Whether bodies collide with it. A liquid is never solid.
        solid: bool = true;
        /// Whether what lies behind it shows through its textures' alpha.
        transparent: bool = false;
        /// Makes each pixel either clear or opaque, as for leaves. It then casts shadows and needs
        /// no sorting. It works with or without [member transparent].
        cutout: bool = false;
        /// A liquid is see-through and rippling, and bodies and rays pass through it. It stays where
        /// it is unless it has a [member flow_distance].
        liquid: bool = false;
        /// Its form. A liquid has none.
        shape: BlockShape = BlockShape::Cube;
        /// Your own form, in place of [member shape], with up to 4,096 triangles. A block is one unit
        /// wide, and the mesh rests on its floor with its origin over the middle. It keeps the colours
        /// and albedo textures of its materials unless this block has a texture.
        mesh: Option<Asset> = None => hint("Mesh").with_geometry();
        /// A scene that comes alive in the middle of each such block near a viewer, turned as the block
        /// is. Its root has the metadata `block_position`.
        scene: Option<Asset> = None => hint("PackedScene");
        /// The light that it gives. White reaches 15 blocks, and black is none.
        light_color: Color = Color([0.0; 3]) => range(0, 1);
        /// The built-in textures, used while all three of your own are empty.
        look: BlockLook = BlockLook::Stone => group("Look");
        /// Your own top, of any size and format. While empty, [member side_texture] is used.
        top_texture: Option<Asset> = None => hint("Texture2D");
        /// Your own sides. While empty, [member top_texture] is used.
        side_texture: Option<Asset> = None => hint("Texture2D");
        /// Your own bottom. While empty, the top is used.
        bottom_texture: Option<Asset> = None => hint("Texture2D");
        /// Multiplies the colours.
        tint: Color = Color([1.0; 3]) => range(0, 8);
        /// Whether its green parts take the [member VoxelWorldBiome.tint] of the place.
        takes_biome_tint: bool = false;
        /// Whether it drops when there is nothing under it, as sand does.
        falls: bool = false => group("Behaviour");
        /// Whether it goes when the block under it does, or when a liquid reaches it, as a plant does.
        needs_ground: bool = false;
        /// Whether the world sends [signal VoxelWorld.block_ticked] for it now and then.
        ticks: bool = false;
        /// A crossed plant is drawn smaller until its stage is one less than this.
        growth_stages: u32 = 1 => range(1, 16).only_if("shape", &["cross"]);
        /// How far it spreads over level ground. 0 does not flow.
        flow_distance: u32 = 0 => range(0, 15).unit("blocks").only_if("liquid", &[]);
        /// How many blocks it moves in a second.
        flow_speed: f32 = 5.0 => range(0.1, 10).only_if("liquid", &[]);
        /// Whether a gap between two of its sources becomes a source, so that lakes heal.
        renews: bool = false => only_if("liquid", &[]);
        /// The id of the block that hardens it from above or from the side, as water does lava. 0 is none.
        quenching_block: u32 = 0 => range(0, MAX_BLOCK).slider(0, 255).only_if("liquid", &[]);
        /// The id of what a source hardens into.
        quenched_block: u32 = ids::STONE.into() => range(1, MAX_BLOCK).slider(1, 255).only_if("quenching_block", &[]);
        /// The id of what the rest of it hardens into.
        quenched_flow_block: u32 = ids::COBBLE.into() => range(1, MAX_BLOCK).slider(1, 255).only_if("quenching_block", &[]);
    }
}
