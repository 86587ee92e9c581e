//! From settings to blocks.
//!
//! All that depends only on x and z is worked out once for each [`Tile`] of columns. A box of any
//! size is then filled from the tiles under it: islands, layers, biomes, sea, caves, trees, plants, and
//! last structures.

mod biomes;
mod caves;
mod columns;
mod far;
mod island_sites;
mod islands;
mod land;
mod layers;
mod scripted;
mod sea;
mod sites;
mod stack;
mod survey;
mod tile;
mod trees;
mod veins;
mod volume;

use std::ops::Range;
use std::sync::Arc;

use glam::{IVec2, IVec3, Vec2, Vec3, ivec2, ivec3};
use worldloom_noise::Seed;
use worldloom_settings::Problem;

use self::biomes::{Biomes, MAX_PLANT_SIZE};
use self::caves::Caves;
pub use self::columns::Columns;
pub use self::far::{FarBox, FarLand, Span};
use self::islands::{Spans, Tier};
use self::sea::Sea;
pub use self::sites::Site;
use self::sites::Sites;
use self::stack::{Kind, Step, Trace};
use self::tile::{NO_GROUND, SIDE, Tile, column_of, overlaps};
use self::trees::{MAX_CROWN_RADIUS, Species, Tree};
use crate::settings::WorldSettings;
use crate::{AIR, Block, BlockBox, Grid, MAX_COORDINATE, Opacity, Palette};
use worldloom_core::cache::Cache;

/// Enough for the ring that a view of 512 blocks is working on.
const CACHED_TILES: usize = 640;

pub struct Generator {
    steps: Vec<Step>,
    /// From the lowest up.
    tiers: Vec<Tier>,
    sea: Option<Sea>,
    caves: Option<Caves>,
    species: Vec<Species>,
    biomes: Option<Biomes>,
    sites: Sites,
    palette: Arc<Palette>,
    tiles: Cache<Tile, IVec2>,
}

impl Generator {
    pub fn new(settings: &WorldSettings, palette: Arc<Palette>) -> Result<Self, Problem> {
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
        let biomes = Biomes::new(settings, seed);
        let rules = settings.trees.iter().filter(|rule| rule.enabled);
        let mut species = Vec::from_iter(rules.map(|rule| Species::new(rule, None, seed)));
        for (index, biome) in biomes.iter().flat_map(|it| it.all.iter().enumerate()) {
            let rules = (0..).zip(&biome.trees).filter(|(_, rule)| rule.enabled);
            let seed = seed.derive(&biome.name);
            species.extend(
                rules.map(|(place, rule)| Species::new(rule, Some(index), seed.with(place))),
            );
        }
        Ok(Self {
            steps: stack::stack(&settings.layers, seed, settings.seed),
            tiers,
            sea: Sea::new(&settings.sea),
            caves: Caves::new(&settings.caves, seed),
            sites: Sites::new(settings, seed).map_err(|problem| problem.within("structures"))?,
            tiles: Cache::new(CACHED_TILES),
            species,
            biomes,
            palette,
        })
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
        for (tile, part) in &parts {
            if let Some((biomes, cover)) = self.biomes.as_ref().zip(tile.cover.as_ref()) {
                let land_at = |at| self.land_in(tile, BlockBox::of(at)).get(at);
                biomes.plant(tile, cover, *part, land_at, grid);
            }
            tile.sites
                .iter()
                .for_each(|site| site.build(*part, &self.palette, grid));
        }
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
            for (step, trace) in self.steps.iter().zip(&tile.traces) {
                step.kind.update_candidates(trace, part, &mut blocks);
            }
            if let Some((biomes, cover)) = self.biomes.as_ref().zip(tile.cover.as_ref()) {
                biomes.update_candidates(&tile, cover, &heights, &mut blocks);
            }
            if let Some(sea) = &self.sea {
                sea.update_candidates(&tile, &heights, &mut blocks);
            }
            if let Some(caves) = self
                .caves
                .as_ref()
                .filter(|it| it.may_open(&tile, &heights))
            {
                blocks.push(AIR);
                blocks.extend((heights.start < caves.liquid.1).then_some(caves.liquid.0));
            }
            // Air and an id that no type can have stand for all.
            if tile.sites.iter().any(|site| site.bounds.overlaps(part)) {
                blocks.extend([AIR, Block::MAX]);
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
        let is_opaque = |block| palette.opacity(block) == Opacity::Opaque;
        let is_deep_opaque = self.steps.iter().all(|step| match &step.kind {
            Kind::Stratum(it) => !it.is_endless() || is_opaque(it.block),
            Kind::Volume(it) => it.heights.start > -MAX_COORDINATE || is_opaque(it.block),
            Kind::Land(it) => is_opaque(it.block),
            Kind::Scripted(_) | Kind::Veins(_) => true,
        });
        let is_speckled = self.steps.iter().any(|step| {
            matches!(&step.kind, Kind::Stratum(it) if it.is_endless() && it.is_scattered() && (it.may_replace(AIR) || !is_deep_opaque))
        });
        if is_speckled {
            return -MAX_COORDINATE..self.ceiling();
        }
        let lows = (self.steps.iter().map(|step| step.kind.lowest_edge()))
            .chain(self.tiers.iter().map(|tier| tier.heights().start))
            .chain(self.sea.iter().map(|sea| sea.level))
            .chain(self.caves.iter().map(|caves| caves.heights.start));
        lows.min()
            .map_or(0, |low| low - 1 - sea::SHORE_DEPTH.max(self.sites.depth))
            ..self.ceiling()
    }

    /// All is air from this height up, in the columns of `area`.
    pub fn top_over(&self, area: BlockBox) -> i32 {
        let area = area.between(-MAX_COORDINATE..MAX_COORDINATE);
        let mut tops = Vec::from_iter(self.trees_in(area).iter().map(|tree| tree.bounds().max.y));
        tops.extend(self.sea.iter().map(|sea| sea.level));
        for (tile, _) in self.parts(area) {
            for (step, trace) in self.steps.iter().zip(&tile.traces) {
                let is_scripted = matches!(step.kind, Kind::Scripted(_));
                let ceiling = step.kind.ceiling();
                tops.extend(ceiling.map(|top| {
                    if is_scripted {
                        top
                    } else {
                        trace.surface.highest
                    }
                }));
            }
            tops.extend(
                tile.cover
                    .iter()
                    .map(|_| tile.ground.highest + MAX_PLANT_SIZE),
            );
            tops.extend(
                tile.islands
                    .iter()
                    .filter(|it| !it.heights.is_empty())
                    .map(|it| it.heights.end),
            );
            tops.extend(tile.sites.iter().map(|site| site.bounds.max.y));
        }
        tops.into_iter().fold(NO_GROUND, i32::max)
    }

    pub fn biome(&self, x: i32, z: i32) -> Option<&str> {
        let biomes = self.biomes.as_ref()?;
        Some(&biomes.all[self.tile_at(x, z).cover.as_ref()?.biome(x, z)].name)
    }

    /// Gives the tint of any point of `area`, by its x and z from the least corner.
    pub fn tints(&self, area: BlockBox) -> impl Fn(Vec2) -> Vec3 + use<> {
        let (keys, parts) = (
            area.cubes(SIDE),
            self.biomes.as_ref().map(|_| self.parts(area)),
        );
        let (start, last) = (area.min - keys.min * SIDE, keys.size() - 1);
        move |point| {
            let point = point + ivec2(start.x, start.z).as_vec2();
            let key = (point.as_ivec2() / SIDE).clamp(IVec2::ZERO, ivec2(last.x, last.z));
            let tile = parts
                .as_ref()
                .map(|it| &it[(key.y * (last.x + 1) + key.x) as usize].0);
            let cover = tile.and_then(|tile| tile.cover.as_ref());
            cover.map_or(Vec3::ONE, |cover| {
                cover.tint(point - (key * SIDE).as_vec2())
            })
        }
    }

    /// The height just above the ground that the layers lay; far down if they lay none.
    pub fn ground(&self, x: i32, z: i32) -> i32 {
        self.tile_at(x, z).ground.top(column_of(x, z))
    }

    /// The height just above the ground and above each island in a column, from the lowest up.
    pub fn tops(&self, x: i32, z: i32) -> Vec<i32> {
        self.tile_at(x, z).tops(column_of(x, z)).collect()
    }

    /// For each layer that has a surface: its index in the settings, its block, and its top and
    /// bottom in a column.
    pub fn layer_edges(&self, x: i32, z: i32) -> Vec<(usize, Block, [Option<i32>; 2])> {
        let edges = |(step, trace): (&Step, &Trace)| {
            let top = trace.surface.top(column_of(x, z));
            match &step.kind {
                Kind::Stratum(it) => {
                    let bottom = (!it.is_endless()).then(|| top - it.settings.thickness as i32);
                    Some((step.index, it.block, [Some(top), bottom]))
                }
                Kind::Volume(it) if it.raises_ground() => Some((
                    step.index,
                    it.block,
                    [(top != NO_GROUND).then_some(top), None],
                )),
                Kind::Land(it) => Some((step.index, it.block, [Some(top), None])),
                _ => None,
            }
        };
        self.steps
            .iter()
            .zip(&self.tile_at(x, z).traces)
            .filter_map(edges)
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
        let tops = (self.steps.iter().filter_map(|step| step.kind.ceiling()))
            .chain(self.tiers.iter().map(|tier| tier.heights().end))
            .chain(self.sea.iter().map(|sea| sea.level));
        tops.max().unwrap_or(0) + self.headroom()
    }

    /// The height of the tallest thing that stands on the land.
    pub fn headroom(&self) -> i32 {
        let tallest_tree = self.species.iter().map(Species::max_size).max();
        let tallest_plant = self.biomes.as_ref().map(|_| MAX_PLANT_SIZE);
        tallest_tree
            .max(tallest_plant)
            .unwrap_or(0)
            .max(self.sites.height)
    }

    /// The lowest and highest that each layer reaches whose blocks a survey misses.
    pub fn unsurveyed_heights(&self) -> impl Iterator<Item = i32> {
        let ends = |step: &Step| match &step.kind {
            Kind::Scripted(it) => Some([it.heights.start, it.heights.end]),
            Kind::Stratum(it) if it.is_scattered() => {
                step.kind.ceiling().map(|top| [it.lowest_edge(), top])
            }
            _ => None,
        };
        self.steps.iter().filter_map(ends).flatten()
    }

    /// Before trees, plants and structures. `area` lies over `tile`.
    fn land_in(&self, tile: &Tile, area: BlockBox) -> Grid {
        let mut grid = Grid::filled(area, AIR);
        self.fill_land(area, [(tile, area)].into_iter(), &mut grid);
        grid
    }

    fn islands_over(&self, columns: Columns, ground: impl Iterator<Item = i32>) -> Vec<Spans> {
        let sea_level = self.sea.as_ref().map_or(NO_GROUND, |sea| sea.level);
        let ground = ground.take_while(|_| !self.tiers.is_empty());
        let mut floor = Vec::from_iter(ground.map(|top| top.max(sea_level)));
        self.tiers
            .iter()
            .map(|tier| tier.spans(columns, &mut floor))
            .collect()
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
        }
        for (place, step) in self.steps.iter().enumerate() {
            step.kind.fill(place, area, parts.clone(), grid);
        }
        for (tile, part) in parts.clone() {
            if let Some((biomes, cover)) = self.biomes.as_ref().zip(tile.cover.as_ref()) {
                biomes.dress(tile, cover, part, grid);
            }
        }
        if let Some(sea) = &self.sea {
            parts
                .clone()
                .for_each(|(tile, part)| sea.fill(tile, part, grid));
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
        let (mut tile, ground) = Tile::new(origin, &self.steps, self.sea.as_ref());
        tile.islands =
            self.islands_over(Columns::new(origin, 1, SIDE as usize), tile.ground.tops());
        tile.cover = self
            .biomes
            .as_ref()
            .map(|biomes| biomes.cover(origin, &ground));
        tile.sites = self.sites_in(origin, origin + SIDE, |_| true);
        let stands_on = |root: IVec3, block: Block| {
            self.land_in(&tile, BlockBox::spanning(root - IVec3::Y, root))
                .blocks()
                == [block, AIR]
        };
        let mut trees = Vec::new();
        for species in &self.species {
            species.sow(origin, &tile, stands_on, &mut trees);
        }
        tile.trees = trees;
        tile
    }
}
