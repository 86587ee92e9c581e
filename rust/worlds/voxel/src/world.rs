//! A world with checked settings, before any edits.

use std::sync::Arc;

use glam::{IVec2, IVec3, Vec3Swizzles};
use worldloom_settings::{Problem, SharedScript};
use worldloom_stream::Cubes;

use crate::generate::{Generator, Site};
use crate::light::Digests;
use crate::settings::{AnyLayer, BlockShape, WorldSettings};
use crate::stored::{CACHED_CELLS, Stored};
use crate::{AIR, Block, BlockBox, Grid, MAX_COORDINATE, Palette, Voxel};
use worldloom_core::cache::Cache;
use worldloom_core::{Cancel, Cancelled};

/// Point queries generate and keep the cube of this side around them, as the next is likely near.
const BRICK: i32 = 8;
const CACHED_BRICKS: usize = 4096;
/// The most that one query may have to plan.
const MAX_SITES: f64 = 20_000.0;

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
    palette: Arc<Palette>,
    is_lit: bool,
    is_detailed: bool,
    pub(crate) cells: Cache<Stored, IVec3>,
    pub(crate) digests: Digests,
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
        let palette =
            Arc::new(Palette::new(&settings.blocks).map_err(|problem| problem.within("blocks"))?);
        if settings.horizon_enabled && !settings.chunk_size.is_power_of_two() {
            let cause = format!(
                "must be 4, 8, 16, 32 or 64 while horizon_enabled is on, but is {}",
                settings.chunk_size
            );
            return Err(Problem::new(cause).within("chunk_size"));
        }
        let is_lit = settings.sky_light_enabled || palette.any(|kind| kind.glows());
        let is_special = |kind: &crate::Kind| {
            kind.shape != BlockShape::Cube || kind.has_model() || kind.is_tinted || kind.is_loose()
        };
        Ok(Self {
            is_lit,
            is_detailed: is_lit || settings.horizon_enabled || palette.any(is_special),
            cells: Cache::new(CACHED_CELLS),
            digests: Digests::default(),
            bounds: match reach {
                Reach::Endless => BlockBox::new(-limit, limit),
                Reach::Bounded => BlockBox::new(IVec3::ZERO, settings.size.into()),
            },
            generator: Generator::new(&settings, palette.clone())?,
            palette,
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

    /// Whether its meshes carry light.
    pub fn is_lit(&self) -> bool {
        self.is_lit
    }

    /// Whether it has more than still cubes in an even light, and so needs the larger vertices.
    pub fn is_detailed(&self) -> bool {
        self.is_detailed
    }

    /// Whether any block that it generates has data.
    pub fn has_data(&self) -> bool {
        self.generator.has_site_data()
    }

    /// The name of the biome, if there are any.
    pub fn biome(&self, x: i32, z: i32) -> Option<&str> {
        let [x, z] = [x, z].map(|part| part.clamp(-MAX_COORDINATE, MAX_COORDINATE));
        self.generator.biome(x, z)
    }

    /// The structures that reach into `area`.
    pub fn sites(&self, area: BlockBox) -> Result<Vec<Arc<Site>>, Problem> {
        let area = area.intersection(self.bounds);
        let count = self.generator.site_count(area.size().xz());
        if count > MAX_SITES {
            let cause = format!(
                "has room for {count:.0} structures, and the most is {MAX_SITES}; make it smaller"
            );
            return Err(Problem::new(cause));
        }
        let mut sites = self
            .generator
            .sites_in(area.min.xz(), area.max.xz(), |_| !area.is_empty());
        sites.retain(|site| site.bounds.overlaps(area));
        Ok(sites)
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
        let layout = (a.chunk_size, a.block_size, a.horizon_enabled)
            != (b.chunk_size, b.block_size, b.horizon_enabled)
            || self.is_detailed != old.is_detailed;
        let has_same_blocks = (a.seed, self.bounds) == (b.seed, old.bounds)
            && (&a.layers, &a.islands, &a.trees) == (&b.layers, &b.islands, &b.trees)
            && (&a.sea, &a.caves, &a.climate) == (&b.sea, &b.caves, &b.climate)
            && (&a.structures, a.sky_light_enabled) == (&b.structures, b.sky_light_enabled);
        Changes {
            layout,
            chunks: layout || !has_same_blocks || !self.palette.has_same_shapes(&old.palette),
            textures: self.palette.sources() != old.palette.sources(),
        }
    }

    pub fn block(&self, position: IVec3) -> Block {
        self.voxel(position).block
    }

    pub fn voxel(&self, position: IVec3) -> Voxel {
        if !self.bounds.contains(position) {
            return Voxel::AIR;
        }
        self.brick_around(position).voxel(position)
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
        let keys = self.occupied().cubes(side);
        Cubes {
            side: f64::from(side) * f64::from(self.settings.block_size),
            occupied: [keys.min, keys.max - 1],
        }
    }

    /// Outside this, only an edit can give a block a face.
    pub fn occupied(&self) -> BlockBox {
        let mut occupied = self.bounds;
        let heights = self.generator.visible_heights(&self.palette);
        occupied.max.y = occupied.max.y.min(heights.end);
        // A bounded world shows its cut sides all the way down.
        if occupied.min.y < 0 {
            occupied.min.y = heights.start;
        }
        occupied
    }

    pub(crate) fn brick_around(&self, position: IVec3) -> Arc<Grid> {
        let key = position.div_euclid(IVec3::splat(BRICK));
        self.bricks
            .get(key, || self.generate(BlockBox::cube(key, BRICK)))
    }
}
