//! The properties of the `VoxelWorld` node.

use worldloom_settings::{Asset, settings};
use worldloom_stream::CollisionSettings;

use super::{
    AnyLayer, AnyStructure, BiomeSettings, BlockType, CaveSettings, IslandTier, SeaSettings,
    SpawnRule, TreeRule,
};
use crate::presets;

settings! {
    /// What a block world is made from: all that presets and settings files hold.
    pub struct WorldSettings as "VoxelWorldSettings", "voxel" {
        /// The same seed and settings give the same world on every machine.
        seed: i64 = 0;
        /// The world runs from the node's origin this many blocks along each axis, unless a
        /// [ChunkStreamer] child makes it endless. Outside it, all is air.
        size: [i32; 3] = [256, 256, 256] => range(1, 65536).slider(16, 1024);
        /// The world starts as air and islands, and each layer in turn lays its block.
        layers: Vec<AnyLayer> = presets::basic::layers() => range(0, 32).implying_first_type();
        /// Tiers of floating islands.
        islands: Vec<IslandTier> = Vec::new() => range(0, 8);
        /// The kinds of tree.
        trees: Vec<TreeRule> = presets::basic::trees() => range(0, 8);
        /// Your own structures, and ruins, villages and dungeons. Where two would overlap, the earlier stays.
        structures: Vec<AnyStructure> = Vec::new() => range(0, 32);
        /// The kinds of block. An id that has none is kept, and drawn as a solid purple chequer.
        blocks: Vec<BlockType> = presets::blocks() => range(0, 1024);
        /// The side of a block. It scales the world and changes none of its blocks.
        block_size: f32 = 1.0 => range(0.01, 100).slider(0.1, 4).unit("m");
        /// The side of the cubes that are meshed and drawn as one, in blocks. Smaller ones are
        /// quicker to edit, and larger ones need fewer draw calls. It changes no block.
        chunk_size: u32 = 32 => range(4, 64);
        /// Whether the sun and the sky light only what they can reach, so that caves and rooms are dark.
        sky_light_enabled: bool = false;
        /// Draws the land beyond [member detail_distance] coarsely, out to the whole of a [ChunkStreamer]'s
        /// view distance. [member chunk_size] must then be 4, 8, 16, 32 or 64.
        horizon_enabled: bool = false;
        climate: BiomeSettings = BiomeSettings::default() => group("Biomes");
        sea: SeaSettings = SeaSettings::default() => group("Sea");
        caves: CaveSettings = CaveSettings::default() => group("Caves");
        /// Your own scenes among the blocks, which come alive near viewers. Presets leave them as they are.
        spawns: Vec<SpawnRule> = Vec::new() => group("Objects");
    }
}

settings! {
    /// How a block world is drawn and collided with.
    pub struct DisplaySettings {
        /// Replaces the material of opaque blocks. A [ShaderMaterial] is given the uniforms of
        /// [code]addons/worldloom/shaders/voxel.gdshader[/code], so start from a copy of that. Any
        /// other material gets normals, UVs in blocks, and ambient occlusion as vertex colours.
        material: Option<Asset> = None => hint("Material").group("Rendering");
        /// As [member material], for cut-out blocks and [code]voxel_cutout.gdshader[/code].
        cutout_material: Option<Asset> = None => hint("Material");
        /// As [member material], for liquids, glass and [code]voxel_blended.gdshader[/code].
        blended_material: Option<Asset> = None => hint("Material");
        /// How much corners and creases are darkened.
        ambient_occlusion: f32 = 0.7 => range(0, 1);
        /// How bright a place is that no light reaches.
        min_light: f32 = 0.012 => range(0, 1);
        /// Keeps the pixels of textures crisp up close. Turn it off for painted or photographed ones.
        pixelated: bool = true;
        /// All block textures take the size of the largest, up to this.
        max_texture_size: u32 = 256 => range(16, 1024).unit("px");
        /// Limits a [ChunkStreamer]'s view distance while there is no horizon. Every block is then
        /// drawn in full, so time and memory grow with the square of this.
        max_view_distance: u32 = 512 => range(16, 2048).unit("blocks");
        /// With a horizon, every block is drawn at least this far. The horizon grows finer with it.
        detail_distance: u32 = 144 => range(64, 512).unit("blocks").only_if("horizon_enabled", &[]);
        /// Keeps every chunk that has been loaded, drawn and solid, however far the viewers go. Memory
        /// then grows as they travel.
        keep_visited_chunks: bool = false;
        /// Whether opaque and cut-out blocks cast shadows.
        cast_shadows: bool = true;
        /// The render layers of the blocks.
        render_layers: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_RENDER");
        collision: CollisionSettings = CollisionSettings::default() => group("Collision");
        /// Limits a [ChunkStreamer]'s collision distance. Without a streamer, a world of up to
        /// 256 × 256 blocks across is solid all over, and a larger one this far from the camera.
        max_collision_distance: u32 = 40 => range(8, 256).unit("blocks");
        /// A block's [member VoxelWorldBlock.scene] is alive within this distance of a viewer.
        block_scene_distance: u32 = 32 => range(4, 256).unit("blocks").group("Simulation");
        /// Whether liquids flow, blocks fall and [signal block_ticked] is sent. They never do in the
        /// editor, or on a client of a [WorldloomSync], which gets them from its server.
        simulation_enabled: bool = true;
        /// Blocks move within this distance of a viewer. Farther ones wait, and go on when one comes.
        simulation_distance: u32 = 96 => range(16, 256).unit("blocks");
        /// About the most blocks that change in a tenth of a second. The rest wait their turn.
        max_moving_blocks: u32 = 16_384 => range(16, 1 << 20).slider(256, 65_536);
        /// The mean time between two [signal block_ticked] for one block.
        random_tick_interval: f32 = 30.0 => range(0.1, 86_400).slider(1, 300).unit("s");
        /// Saves this often, and on leaving the tree, to the folder that was last saved or loaded.
        /// 0 is never.
        autosave_interval: f32 = 0.0 => range(0, 86_400).slider(0, 600).unit("s").group("Saves");
    }
}

settings! {
    /// A world of blocks, made from a seed and a list of layers, with caves, trees, floating
    /// islands and collision. Players can dig and build in it.
    ///
    /// It builds its [member size] in the background when it enters the tree, and again whenever a
    /// setting changes. Add a [ChunkStreamer] child to make it endless. Block (x, y, z) starts at
    /// that position times [member block_size], in this node's local space.
    pub struct GeneratorSettings as "VoxelWorld", "voxel_world" {
        world: WorldSettings = WorldSettings::default();
        display: DisplaySettings = DisplaySettings::default();
    }
}
