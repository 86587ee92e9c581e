//! A world with checked settings, before any edits.

use std::sync::Arc;

use glam::{IVec2, IVec3, Vec3Swizzles};
use worldloom_settings::{Problem, SharedScript};
use worldloom_stream::Cubes;

use crate::generate::Generator;
use crate::settings::{AnyLayer, WorldSettings};
use crate::{AIR, Block, BlockBox, Grid, MAX_COORDINATE, Palette};
use worldloom_core::cache::Cache;
use worldloom_core::{Cancel, Cancelled};

/// Point queries generate and keep the cube of this side around them, as the next is likely near.
const BRICK: i32 = 8;
const CACHED_BRICKS: usize = 4096;

/// How far a world reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Endless,
    /// From the origin to the `size` in its settings.
    Bounded,
}

/// Never changes once made, so workers and the main thread share it freely.
pub struct World {
    settings: WorldSettings,
    bounds: BlockBox,
    palette: Palette,
    pub(crate) generator: Generator,
    bricks: Cache<Grid, IVec3>,
}

/// What must be made again after a change of settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Changes {
    /// Chunk keys and positions mean something else, so loaded chunks cannot stand in.
    pub layout: bool,
    /// Meshes and collision.
    pub chunks: bool,
    pub textures: bool,
}

impl World {
    /// As many blocks as the cache holds.
    pub const MAX_PREPARED: f64 = (CACHED_BRICKS as i32 * BRICK.pow(3)) as f64;

    /// Checks the rules that join several Resources.
    pub fn new(settings: WorldSettings, reach: Reach) -> Result<Self, Problem> {
        crate::objects::check(&settings)?;
        let limit = IVec3::splat(MAX_COORDINATE);
        Ok(Self {
            bounds: match reach {
                Reach::Endless => BlockBox::new(-limit, limit),
                Reach::Bounded => BlockBox::new(IVec3::ZERO, settings.size.into()),
            },
            palette: Palette::new(&settings.blocks).map_err(|problem| problem.within("blocks"))?,
            generator: Generator::new(&settings),
            bricks: Cache::new(CACHED_BRICKS),
            settings,
        })
    }

    pub fn settings(&self) -> &WorldSettings {
        &self.settings
    }

    /// Says which script layers are left out, and why.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |layer: &AnyLayer| match layer {
            AnyLayer::Script(it) if it.enabled => SharedScript::warning(&it.script),
            _ => None,
        };
        self.settings.layers.iter().filter_map(warning).collect()
    }

    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// Outside this, all is air and nothing can be edited.
    pub fn bounds(&self) -> BlockBox {
        self.bounds
    }

    pub fn reach(&self) -> Reach {
        if self.bounds.min == IVec3::ZERO {
            Reach::Bounded
        } else {
            Reach::Endless
        }
    }

    pub fn chunk_size(&self) -> i32 {
        self.settings.chunk_size as i32
    }

    pub fn changes_since(&self, old: &World) -> Changes {
        let (a, b) = (&self.settings, &old.settings);
        let layout = (a.chunk_size, a.block_size) != (b.chunk_size, b.block_size);
        let has_same_blocks = (a.seed, self.bounds) == (b.seed, old.bounds)
            && (&a.layers, &a.islands, &a.trees) == (&b.layers, &b.islands, &b.trees)
            && (&a.sea, &a.caves) == (&b.sea, &b.caves);
        Changes {
            layout,
            chunks: layout || !has_same_blocks || !self.palette.has_same_shapes(&old.palette),
            textures: self.palette.sources() != old.palette.sources(),
        }
    }

    pub fn block(&self, position: IVec3) -> Block {
        if !self.bounds.contains(position) {
            return AIR;
        }
        self.brick_around(position).get(position)
    }

    /// Fills the cache that [`block`](Self::block) reads.
    pub fn prepare(&self, area: BlockBox, cancel: &Cancel) -> Result<(), Cancelled> {
        for brick in area.intersection(self.bounds).cubes(BRICK).positions() {
            cancel.check()?;
            self.brick_around(brick * BRICK);
        }
        Ok(())
    }

    /// Roughly the top of the generated ground.
    pub fn surface_height(&self, column: IVec2) -> i32 {
        let [low, high] = [self.bounds.min, self.bounds.max - 1].map(Vec3Swizzles::xz);
        let column = column.max(low).min(high);
        let top = self.generator.tops(column.x, column.y).into_iter().next();
        top.unwrap_or(0)
    }

    /// Takes two bytes for each block of `area`, so the caller limits its size.
    pub fn generate(&self, area: BlockBox) -> Grid {
        let mut grid = Grid::filled(area, AIR);
        self.generator
            .fill(area.intersection(self.bounds), &mut grid);
        grid
    }

    /// Every block that a chunk-sized `area` might hold, found without generating it.
    pub fn candidates(&self, area: BlockBox) -> Vec<Block> {
        let inside = area.intersection(self.bounds);
        let mut blocks = self.generator.candidates(inside);
        if inside != area && !blocks.contains(&AIR) {
            blocks.push(AIR);
        }
        blocks
    }

    /// The lattice of cubes of `side` blocks, in metres, for choosing chunks or collision pieces.
    pub fn cubes(&self, side: i32) -> Cubes {
        let mut occupied = self.bounds;
        let heights = self.generator.visible_heights(&self.palette);
        occupied.max.y = occupied.max.y.min(heights.end);
        // A bounded world shows its cut sides all the way down.
        if occupied.min.y < 0 {
            occupied.min.y = heights.start;
        }
        let keys = occupied.cubes(side);
        Cubes {
            side: f64::from(side) * f64::from(self.settings.block_size),
            occupied: [keys.min, keys.max - 1],
        }
    }

    pub(crate) fn brick_around(&self, position: IVec3) -> Arc<Grid> {
        let key = position.div_euclid(IVec3::splat(BRICK));
        self.bricks
            .get(key, || self.generate(BlockBox::cube(key, BRICK)))
    }
}
