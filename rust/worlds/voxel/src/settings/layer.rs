//! The layers that lay the ground.

use worldloom_noise::Fractal;
use worldloom_settings::{choice, settings};

use super::{MAX_BLOCK, MAX_HEIGHT};
use crate::presets::ids;
use crate::{AIR, Block};

choice! {
    /// What a layer's height is measured from.
    pub enum Anchor as "ANCHOR" {
        /// Height 0.
        Zero = "zero",
        /// The top of the ground that earlier layers laid, so that soil follows the hills.
        Ground = "ground",
    }
}

choice! {
    /// What a layer's block may take the place of.
    pub enum Replaces as "REPLACES" {
        /// Air too, so the layer can raise the ground.
        Anything = "anything",
        /// Any block but air, those of islands included.
        Ground = "ground",
        /// Only [member host_block], as ore does stone.
        Host = "host",
    }
}

impl Replaces {
    #[inline]
    pub fn allows(self, block: Block, host: u32) -> bool {
        match self {
            Self::Anything => true,
            Self::Ground => block != AIR,
            Self::Host => u32::from(block) == host,
        }
    }
}

settings! {
    /// A noise surface, and the block that is laid from there downwards.
    ///
    /// Each layer is laid over those before it: grass first, then dirt from one block lower, then
    /// stone. All lengths are in blocks.
    pub struct Layer as "VoxelWorldLayer", "layer" {
        /// A layer that is off has no effect and costs nothing.
        enabled: bool = true;
        /// The [member VoxelWorldBlock.id] of the block that it lays. 0 clears to air.
        block: u32 = ids::STONE.into() => range(0, MAX_BLOCK).slider(0, 255);
        /// What the block may take the place of.
        replaces: Replaces = Replaces::Anything;
        /// The id of the only block that it replaces.
        host_block: u32 = ids::STONE.into() => range(0, MAX_BLOCK).slider(0, 255).only_if("replaces", &["host"]);
        /// The chance that each block appears. Ores have about 0.01.
        probability: f32 = 1.0 => range(0, 1);
        /// While [member probability] is below 1, blocks come in clumps about this wide.
        clump_size: u32 = 1 => range(1, 16);
        /// What [member height_offset] is measured from.
        anchor: Anchor = Anchor::Zero => group("Surface");
        /// The middle height of the surface. The highest block lies just under the surface.
        height_offset: f32 = 64.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-128, 256);
        /// The farthest that the noise moves the surface up or down.
        height_scale: f32 = 16.0 => range(0, MAX_HEIGHT).slider(0, 128);
        /// How far down from the surface it reaches. 0 is without end.
        thickness: u32 = 0 => range(0, 2 * MAX_HEIGHT).slider(0, 128);
        /// The width of the largest hills.
        scale: f32 = 128.0 => range(1, 1e6).slider(1, 1024);
        /// How many ever finer copies of the noise are added.
        octaves: u32 = 4 => range(1, 16);
        /// Each octave's height relative to the one before. Higher is rougher.
        persistence: f32 = 0.5 => range(0, 2);
        /// How the octaves are combined.
        fractal: Fractal = Fractal::Fbm;
        /// Picks another pattern. Layers with equal noise settings run parallel, wherever they
        /// stand in the list.
        seed_offset: i64 = 0;
    }
}
