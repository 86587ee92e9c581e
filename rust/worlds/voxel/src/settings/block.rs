//! The kinds of block.

use worldloom_art::BlockLook;
use worldloom_settings::{Asset, Color, settings};

use super::MAX_BLOCK;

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
        /// A liquid is see-through and rippling, and bodies and rays pass through it. It does not
        /// flow.
        liquid: bool = false;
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
    }
}
