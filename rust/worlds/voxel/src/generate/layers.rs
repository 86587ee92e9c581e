//! Lays each layer's block under its surface.

use std::ops::Range;

use worldloom_noise::{Noise2, NoiseSpec, Seed};

use super::columns::Columns;
use super::tile::{MAX_SURFACE, Surface, column_of, floor, overlaps};
use crate::settings::{Anchor, Layer, Replaces};
use crate::{AIR, Block, BlockBox, Grid};

/// The share of a clump's cube that is filled.
const CLUMP_FILL: f32 = 0.6;

/// A layer that is ready to be laid.
pub struct Stratum {
    pub settings: Layer,
    pub block: Block,
    /// The lowest and highest that its surface can be.
    pub surface_limits: [f32; 2],
    follows_ground: bool,
    noise: Option<Noise2>,
    scatter_seed: Seed,
}

fn height(layer: &Layer, base: f32, noise: f32) -> f32 {
    (base + (layer.height_offset + layer.height_scale * noise)).clamp(-MAX_SURFACE, MAX_SURFACE)
}

impl Stratum {
    /// `ground` is the lowest and the highest that the ground so far can be.
    pub fn new(layer: &Layer, ground: Option<[f32; 2]>, seed: Seed) -> Self {
        let base = ground.filter(|_| layer.anchor == Anchor::Ground);
        let [low, high] = base.unwrap_or_default();
        let spec = NoiseSpec {
            fractal: layer.fractal,
            scale: [layer.scale.into(); 2],
            octaves: layer.octaves,
            persistence: layer.persistence,
            ..NoiseSpec::default()
        };
        let seed = seed.derive("layers").with(layer.seed_offset);
        Self {
            settings: layer.clone(),
            block: layer.block as Block,
            surface_limits: [height(layer, low, -1.0), height(layer, high, 1.0)],
            follows_ground: base.is_some(),
            noise: (layer.height_scale > 0.0).then(|| Noise2::new(&spec, seed)),
            scatter_seed: seed.derive("scatter").with(layer.block.into()),
        }
    }

    pub fn is_endless(&self) -> bool {
        self.settings.thickness == 0
    }

    pub fn is_scattered(&self) -> bool {
        self.settings.probability < 1.0
    }

    pub fn raises_ground(&self) -> bool {
        self.may_replace(AIR) && !self.is_scattered() && self.block != AIR
    }

    #[inline]
    pub fn may_replace(&self, block: Block) -> bool {
        self.settings
            .replaces
            .allows(block, self.settings.host_block)
    }

    /// The lowest height at which it can start or end.
    pub fn lowest_edge(&self) -> i32 {
        floor(self.surface_limits[0]) - self.settings.thickness as i32
    }

    /// Its surface over a square of columns that has `ground` so far.
    pub fn heights(&self, columns: Columns, ground: &[f32]) -> Vec<f32> {
        let noise = self.noise.as_ref();
        let mut values = noise.map_or_else(|| vec![0.0; columns.count()], |it| columns.sample(it));
        for (value, &ground) in values.iter_mut().zip(ground) {
            let base = if self.follows_ground { ground } else { 0.0 };
            *value = height(&self.settings, base, *value);
        }
        values
    }

    pub fn update_candidates(
        &self,
        surface: &Surface,
        heights: &Range<i32>,
        blocks: &mut Vec<Block>,
    ) {
        if !self.reaches(surface, heights) || !blocks.iter().any(|&block| self.may_replace(block)) {
            return;
        }
        let everywhere = self.span(surface.highest).start..surface.lowest;
        if !self.is_scattered()
            && everywhere.start <= heights.start
            && heights.end <= everywhere.end
        {
            blocks.retain(|&block| !self.may_replace(block));
        }
        blocks.push(self.block);
    }

    /// `part` lies over the tile that `surface` is from.
    pub fn fill(&self, surface: &Surface, part: BlockBox, grid: &mut Grid) {
        if !self.reaches(surface, &part.heights()) {
            return;
        }
        if self.is_scattered() {
            return self.scatter(surface, part, grid);
        }
        for (x, z) in part.columns() {
            let span = self.span(surface.top(column_of(x, z)));
            let blocks =
                grid.column_mut(x, z, span.start.max(part.min.y)..span.end.min(part.max.y));
            if self.settings.replaces == Replaces::Anything {
                blocks.fill(self.block);
            } else {
                for block in blocks {
                    *block = if self.may_replace(*block) {
                        self.block
                    } else {
                        *block
                    };
                }
            }
        }
    }

    /// Picks cubes of a lattice and then blocks in those, so that few blocks are hashed.
    fn scatter(&self, surface: &Surface, mut part: BlockBox, grid: &mut Grid) {
        part.min.y = part.min.y.max(self.span(surface.lowest).start);
        part.max.y = part.max.y.min(surface.highest);
        let (side, probability) = (self.settings.clump_size as i32, self.settings.probability);
        let fill = if side == 1 {
            1.0
        } else {
            CLUMP_FILL.max(probability)
        };
        let (clumps, clump_chance) = (part.cubes(side), probability / fill);
        for (x, z) in clumps.columns() {
            let column_seed = self.scatter_seed.at(x.into(), z.into());
            for y in clumps.heights() {
                let seed = column_seed.with(y.into());
                if seed.unit() >= clump_chance {
                    continue;
                }
                for at in BlockBox::cube([x, y, z].into(), side)
                    .intersection(part)
                    .positions()
                {
                    let block = grid.get_mut(at);
                    if self.may_replace(*block)
                        && self
                            .span(surface.top(column_of(at.x, at.z)))
                            .contains(&at.y)
                        && seed.at(at.x.into(), at.z.into()).with(at.y.into()).unit() < fill
                    {
                        *block = self.block;
                    }
                }
            }
        }
    }

    fn reaches(&self, surface: &Surface, heights: &Range<i32>) -> bool {
        overlaps(&(self.span(surface.lowest).start..surface.highest), heights)
    }

    #[inline]
    pub fn span(&self, top: i32) -> Range<i32> {
        match self.settings.thickness {
            0 => i32::MIN..top,
            thickness => top - thickness as i32..top,
        }
    }
}
