//! From settings to blocks.
//!
//! All that depends only on x and z is worked out once for each [`Tile`] of columns. A box of any
//! size is then filled from the tiles under it: islands, layers, sea, caves, and last trees.

mod caves;
mod island_sites;
mod islands;
mod layers;
mod sea;
mod tile;
mod trees;

use std::ops::Range;
use std::sync::Arc;

use glam::{IVec2, IVec3, ivec2, ivec3};
use worldloom_noise::Seed;

use self::caves::Caves;
use self::islands::Tier;
use self::layers::Stratum;
use self::sea::Sea;
use self::tile::{NO_GROUND, SIDE, Tile, column_of, overlaps};
use self::trees::{MAX_CROWN_RADIUS, Species, Tree};
use crate::settings::WorldSettings;
use crate::{AIR, Block, BlockBox, Grid, MAX_COORDINATE, Opacity, Palette};
use worldloom_core::cache::Cache;

/// Enough for the ring that a view of 512 blocks is working on.
const CACHED_TILES: usize = 640;

pub struct Generator {
    strata: Vec<Stratum>,
    /// From the lowest up.
    tiers: Vec<Tier>,
    sea: Option<Sea>,
    caves: Option<Caves>,
    species: Vec<Species>,
    tiles: Cache<Tile, IVec2>,
}

impl Generator {
    pub fn new(settings: &WorldSettings) -> Self {
        let seed = Seed::new(settings.seed).derive("voxel");
        let tiers = settings
            .islands
            .iter()
            .enumerate()
            .filter(|(_, tier)| tier.enabled);
        let mut tiers: Vec<_> = tiers
            .map(|(index, tier)| Tier::new(index, tier, seed))
            .collect();
        tiers.sort_by(|a, b| a.settings.height.total_cmp(&b.settings.height));
        let rules = settings.trees.iter().filter(|rule| rule.enabled);
        Self {
            strata: layers::stack(&settings.layers, seed),
            tiers,
            sea: Sea::new(&settings.sea),
            caves: Caves::new(&settings.caves, seed),
            species: rules.map(|rule| Species::new(rule, seed)).collect(),
            tiles: Cache::new(CACHED_TILES),
        }
    }

    /// Generates `area` into a grid of air that holds it.
    pub fn fill(&self, area: BlockBox, grid: &mut Grid) {
        if area.is_empty() || area.min.y >= self.ceiling() {
            return;
        }
        let parts = self.parts(area);
        self.fill_land(
            area,
            parts.iter().map(|(tile, part)| (&**tile, *part)),
            grid,
        );
        trees::plant(&self.trees_in(area), area, grid);
    }

    /// Every block that `area` might hold, found without looking at any of them.
    pub fn candidates(&self, area: BlockBox) -> Vec<Block> {
        if area.is_empty() || area.min.y >= self.ceiling() {
            return vec![AIR];
        }
        let mut all = Vec::new();
        for (tile, part) in self.parts(area) {
            let (mut blocks, heights) = (vec![AIR], part.heights());
            for (tier, spans) in self.tiers.iter().zip(&tile.islands) {
                if overlaps(&spans.heights, &heights) {
                    blocks.extend(tier.blocks());
                }
            }
            for (stratum, surface) in self.strata.iter().zip(&tile.surfaces) {
                stratum.update_candidates(surface, &heights, &mut blocks);
            }
            if let Some(sea) = &self.sea {
                sea.update_candidates(&tile, &heights, &mut blocks);
            }
            if self
                .caves
                .as_ref()
                .is_some_and(|caves| caves.may_open(&tile, &heights))
            {
                blocks.push(AIR);
            }
            all.extend(blocks);
        }
        all.extend(self.trees_in(area).iter().flat_map(Tree::blocks));
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The heights outside which no block shows a face.
    pub fn visible_heights(&self, palette: &Palette) -> Range<i32> {
        let is_opaque = |stratum: &Stratum| palette.opacity(stratum.block) == Opacity::Opaque;
        let endless = || self.strata.iter().filter(|stratum| stratum.is_endless());
        let is_speckled = endless().any(|stratum| {
            stratum.is_scattered() && (stratum.may_replace(AIR) || !endless().all(is_opaque))
        });
        if is_speckled {
            return -MAX_COORDINATE..self.ceiling();
        }
        let lows = (self.strata.iter().map(Stratum::lowest_edge))
            .chain(self.tiers.iter().map(|tier| tier.heights().start))
            .chain(self.sea.iter().map(|sea| sea.level))
            .chain(self.caves.iter().map(|caves| caves.heights.start));
        lows.min().map_or(0, |low| low - 1 - sea::SHORE_DEPTH)..self.ceiling()
    }

    /// The height just above the ground that the layers lay; far down if they lay none.
    pub fn ground(&self, x: i32, z: i32) -> i32 {
        self.tile_at(x, z).ground.top(column_of(x, z))
    }

    /// The height just above the ground and above each island in a column, from the lowest up.
    pub fn tops(&self, x: i32, z: i32) -> Vec<i32> {
        self.tile_at(x, z).tops(column_of(x, z)).collect()
    }

    /// For each layer that is on: its index in the settings, and its surface in a column.
    pub fn layer_tops(&self, x: i32, z: i32) -> Vec<(usize, i32)> {
        let tile = self.tile_at(x, z);
        let surfaces = self.strata.iter().zip(&tile.surfaces);
        surfaces
            .map(|(stratum, surface)| (stratum.index, surface.top(column_of(x, z))))
            .collect()
    }

    /// For each tier that is on: its index in the settings, and what it fills of a column.
    pub fn island_spans(&self, x: i32, z: i32) -> Vec<(usize, Range<i32>)> {
        let tile = self.tile_at(x, z);
        let tiers = self.tiers.iter().zip(&tile.islands);
        tiers
            .map(|(tier, spans)| (tier.index, spans.at(column_of(x, z))))
            .collect()
    }

    /// All is air from this height up.
    fn ceiling(&self) -> i32 {
        let builders = self
            .strata
            .iter()
            .filter(|stratum| stratum.may_replace(AIR));
        let tops = (builders.map(|stratum| stratum.surface_limits[1]))
            .chain(self.tiers.iter().map(|tier| tier.heights().end))
            .chain(self.sea.iter().map(|sea| sea.level));
        let tallest_tree = self.species.iter().map(Species::max_size).max();
        tops.max().unwrap_or(0) + tallest_tree.unwrap_or(0)
    }

    fn fill_land<'a>(
        &self,
        area: BlockBox,
        parts: impl Iterator<Item = (&'a Tile, BlockBox)> + Clone,
        grid: &mut Grid,
    ) {
        for (tile, part) in parts.clone() {
            for (tier, spans) in self.tiers.iter().zip(&tile.islands) {
                tier.fill(spans, part, grid);
            }
            for (stratum, surface) in self.strata.iter().zip(&tile.surfaces) {
                stratum.fill(surface, part, grid);
            }
            if let Some(sea) = &self.sea {
                sea.fill(tile, part, grid);
            }
        }
        if let Some(caves) = &self.caves {
            caves.carve(area, parts, grid);
        }
    }

    /// Each tile under `area`, with the part of `area` that is over it.
    fn parts(&self, area: BlockBox) -> Vec<(Arc<Tile>, BlockBox)> {
        let part = |(x, z)| {
            let mut column = BlockBox::cube(ivec3(x, 0, z), SIDE);
            (column.min.y, column.max.y) = (area.min.y, area.max.y);
            (
                self.tile_at(column.min.x, column.min.z),
                area.intersection(column),
            )
        };
        area.cubes(SIDE).columns().map(part).collect()
    }

    /// In an order that does not depend on `area`, since it settles whose leaves go where.
    fn trees_in(&self, area: BlockBox) -> Vec<Tree> {
        let mut found = Vec::new();
        if !self.species.is_empty() {
            for (tile, _) in self.parts(area.grown(MAX_CROWN_RADIUS)) {
                found.extend(
                    tile.trees
                        .iter()
                        .filter(|tree| tree.bounds().overlaps(area)),
                );
            }
        }
        found
    }

    fn tile_at(&self, x: i32, z: i32) -> Arc<Tile> {
        let key = ivec2(x, z).div_euclid(IVec2::splat(SIDE));
        self.tiles.get(key, || self.make_tile(key * SIDE))
    }

    fn make_tile(&self, origin: IVec2) -> Tile {
        let mut tile = Tile::new(origin, &self.strata, self.sea.as_ref());
        let sea_level = self.sea.as_ref().map_or(NO_GROUND, |sea| sea.level);
        let mut floor: Vec<i32> = tile.ground.tops().map(|top| top.max(sea_level)).collect();
        tile.islands = self
            .tiers
            .iter()
            .map(|tier| tier.spans(origin, &mut floor))
            .collect();
        let stands_on = |root: IVec3, block: Block| {
            let area = BlockBox::spanning(root - IVec3::Y, root);
            let mut grid = Grid::filled(area, AIR);
            self.fill_land(area, [(&tile, area)].into_iter(), &mut grid);
            grid.blocks() == [block, AIR]
        };
        let mut trees = Vec::new();
        for species in &self.species {
            species.sow(origin, &tile, stands_on, &mut trees);
        }
        tile.trees = trees;
        tile
    }
}
