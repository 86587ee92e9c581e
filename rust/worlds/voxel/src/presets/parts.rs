//! Layers that several presets use.

use super::ids;
use crate::Block;
use crate::settings::{Anchor, Layer, Replaces};

/// `block` from `height` downwards.
pub fn level(block: Block, height: f32) -> Layer {
    Layer {
        block: block.into(),
        height_offset: height,
        height_scale: 0.0,
        ..Layer::default()
    }
}

/// `block` from `depth` under the ground downwards.
pub fn beneath(block: Block, depth: f32) -> Layer {
    Layer {
        anchor: Anchor::Ground,
        ..level(block, -depth)
    }
}

/// Clumps of `block` in the stone between two heights.
pub fn ore(block: Block, [low, high]: [u32; 2], probability: f32, clump_size: u32) -> Layer {
    Layer {
        replaces: Replaces::Host,
        host_block: ids::STONE.into(),
        probability,
        clump_size,
        thickness: high - low,
        ..level(block, high as f32)
    }
}

impl Layer {
    pub(super) fn waving(self, height_scale: f32, scale: f32, octaves: u32) -> Self {
        Self {
            height_scale,
            scale,
            octaves,
            seed_offset: self.block.into(),
            ..self
        }
    }
}
