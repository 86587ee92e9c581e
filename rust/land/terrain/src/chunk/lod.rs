//! Which level of detail is seen from how far.
//!
//! A chunk of level `n` is 32 × 32 squares of `2^n` metres. The shader slides each vertex towards
//! the next level as its distance grows, and the slide ends before the chunk is swapped for its
//! parent, so a swap changes nothing on screen.

use worldloom_stream::Tile;

/// The exponent of the quadtree's tiles of level 0.
pub const FINEST: u8 = 5;

/// Where the slide starts and ends, as shares of the distance at which a level is dropped.
const MORPH_WINDOW: [f32; 2] = [0.55, 0.9];

/// Names a chunk: the ground that it covers, and its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChunkKey {
    pub tile: Tile,
    pub level: u8,
}

impl ChunkKey {
    /// The chunk that draws a tile of the quadtree. The finest tiles only ever show as four
    /// siblings, so they share one chunk, and one draw call in each shadow pass.
    pub fn drawing(tile: Tile) -> Self {
        let level = tile.exponent - FINEST;
        Self {
            tile: if level == 0 { tile.parent() } else { tile },
            level,
        }
    }

    /// How far beyond its tile the ground has a part in the chunk.
    pub fn margin(self) -> f64 {
        (super::BORDER as i64 * texel(self.level)) as f64
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lod {
    /// A tile splits within this many of its sides. At least 2, or a chunk would span more than
    /// the two slides that its vertices hold.
    pub split_ratio: f32,
}

impl Lod {
    pub fn new(mesh_detail: f32) -> Self {
        Self {
            split_ratio: 2.0 * mesh_detail,
        }
    }

    /// The distances between which level 0 slides to level 1. They double with each level.
    pub fn morph_range(self) -> [f32; 2] {
        let parent_side = (2 << FINEST) as f32;
        MORPH_WINDOW.map(|share| share * self.split_ratio * parent_side)
    }

    /// The coarsest level that has any part in the ground that is drawn at `distance`.
    pub fn coarsest_at(self, distance: f32) -> u8 {
        let starts = (0..20).map(|level| self.morph_range()[0] * (1 << level) as f32);
        starts.take_while(|start| *start < distance).count() as u8
    }
}

/// The side of the squares that a level is shaded by: a quarter of its mesh's, but a metre at least.
pub fn texel(level: u8) -> i64 {
    1 << level.saturating_sub(2)
}
