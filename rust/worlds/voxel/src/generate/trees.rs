//! Where trees stand, and their blocks.

use std::ops::Range;

use glam::{IVec2, IVec3, ivec3};
use worldloom_noise::{Noise2, NoiseSpec, PoissonDisk, Seed};

use super::columns::Columns;
use super::tile::{SIDE, Tile, column_of};
use crate::settings::{Crown, TreeRule};
use crate::{AIR, Block, BlockBox, Grid};

/// The farthest that leaves lie from their trunk.
pub const MAX_CROWN_RADIUS: i32 = 6;

/// A rule that is ready to be sown.
pub struct Species {
    /// The only one that it grows in.
    pub biome: Option<usize>,
    pub rule: TreeRule,
    points: PoissonDisk,
    woods: Noise2,
}

#[derive(Clone, Copy)]
pub struct Tree {
    /// The lowest block of the trunk.
    pub root: IVec3,
    size: i32,
    crown: Crown,
    trunk: Block,
    leaves: Block,
    seed: Seed,
}

impl Species {
    pub fn new(rule: &TreeRule, biome: Option<usize>, seed: Seed) -> Self {
        let seed = seed
            .derive("trees")
            .with(rule.leaf_block.into())
            .with(rule.seed_offset);
        let spec = NoiseSpec {
            scale: [rule.forest_scale.into(); 2],
            octaves: 2,
            ..NoiseSpec::default()
        };
        Self {
            biome,
            rule: rule.clone(),
            points: PoissonDisk::new(rule.spacing.into(), seed),
            woods: Noise2::new(&spec, seed),
        }
    }

    pub fn max_size(&self) -> i32 {
        self.rule.max_size as i32
    }

    /// Adds the trees that are rooted in a tile. `stands_on` tells whether a position is air
    /// above a given block.
    pub fn sow(
        &self,
        origin: IVec2,
        tile: &Tile,
        stands_on: impl Fn(IVec3, Block) -> bool,
        trees: &mut Vec<Tree>,
    ) {
        let cover = tile.cover.as_ref().zip(self.biome);
        if cover.is_some_and(|(cover, biome)| cover.present >> biome & 1 == 0) {
            return;
        }
        self.for_each_place(origin, origin + SIDE, |IVec2 { x, y: z }, tree_at| {
            if cover.is_some_and(|(cover, biome)| cover.biome(x, z) != biome) {
                return;
            }
            for tree in tile.tops(column_of(x, z)).filter_map(tree_at) {
                let is_crowded = |other: &Tree| (other.root - tree.root).abs().max_element() < 3;
                if !trees.iter().any(is_crowded)
                    && !tile.sites.iter().any(|site| site.keeps_clear(tree.root))
                    && stands_on(tree.root, self.rule.ground_block as Block)
                {
                    trees.push(tree);
                }
            }
        });
    }

    /// Visits the columns where one may stand, each with what gives its tree on ground of some height.
    pub fn for_each_place(
        &self,
        min: IVec2,
        max: IVec2,
        mut visit: impl FnMut(IVec2, &dyn Fn(i32) -> Option<Tree>),
    ) {
        let rule = &self.rule;
        self.points.for_each(
            min.as_dvec2().into(),
            max.as_dvec2().into(),
            |point, seed| {
                let [x, z] = point.map(|part| part.floor() as i32);
                visit(IVec2::new(x, z), &|y| {
                    // The horizon knows a height only roughly, and still finds the same trees in a biome.
                    let seed = if self.biome.is_some() {
                        seed
                    } else {
                        seed.with(y.into())
                    };
                    let sizes = u64::from(rule.max_size.saturating_sub(rule.min_size) + 1);
                    let grows = self.grows_at(y)
                        && seed.unit() < self.chance(self.woods.at(point[0], point[1]));
                    grows.then(|| Tree {
                        root: ivec3(x, y, z),
                        size: rule.min_size as i32 + (seed.with(0).bits() % sizes) as i32,
                        crown: rule.crown,
                        trunk: rule.trunk_block as Block,
                        leaves: rule.leaf_block as Block,
                        seed,
                    })
                });
            },
        );
    }

    pub fn grows_at(&self, height: i32) -> bool {
        (self.rule.min_height..=self.rule.max_height).contains(&height.into())
    }

    /// The share of the ground that its crowns would cover at each column.
    pub fn canopy(&self, columns: Columns) -> Vec<f32> {
        let radius = crown_radius(
            self.rule.crown,
            (self.rule.min_size + self.rule.max_size) as i32 / 2,
        );
        let most = std::f32::consts::PI * radius * radius * self.points.points_per_area() as f32;
        columns
            .sample(&self.woods)
            .into_iter()
            .map(|woods| most * self.chance(woods).min(1.0))
            .collect()
    }

    fn chance(&self, woods: f32) -> f32 {
        let density = self.rule.density;
        let contrast = 6.0 * density * (1.0 - density);
        // A few stand alone in the clearings.
        (density + contrast * woods).max(0.1 * density)
    }
}

fn crown_radius(crown: Crown, size: i32) -> f32 {
    let radius = match crown {
        Crown::Round => 0.9 + 0.3 * size as f32,
        Crown::Conical => 1.2 + 0.19 * size as f32,
        Crown::Flat => 2.6 + 0.2 * size as f32,
    };
    radius.min(MAX_CROWN_RADIUS as f32 + 0.5)
}

/// Trees take only air. All trunks come first, so that no crown cuts through one.
pub fn plant(trees: &[Tree], area: BlockBox, grid: &mut Grid) {
    for tree in trees {
        let trunk = BlockBox::spanning(tree.root, tree.root + IVec3::Y * (tree.size - 3));
        for position in trunk.intersection(area).positions() {
            let block = grid.get_mut(position);
            *block = if *block == AIR { tree.trunk } else { *block };
        }
    }
    for tree in trees {
        let bounds = tree.bounds().intersection(area);
        for y in bounds.heights() {
            let Some(squared_radius) = tree.squared_radius_at(y - tree.root.y) else {
                continue;
            };
            for (x, z) in bounds.columns() {
                let position = ivec3(x, y, z);
                if tree.has_leaf(position - tree.root, squared_radius) && grid.get(position) == AIR
                {
                    *grid.get_mut(position) = tree.leaves;
                }
            }
        }
    }
}

impl Tree {
    pub fn blocks(&self) -> [Block; 2] {
        [self.trunk, self.leaves]
    }

    pub fn bounds(&self) -> BlockBox {
        let reach = self.radius() as i32;
        BlockBox::spanning(
            self.root - ivec3(reach, 0, reach),
            self.root + ivec3(reach, self.size - 1, reach),
        )
    }

    fn radius(&self) -> f32 {
        crown_radius(self.crown, self.size)
    }

    /// A trunk and a box or two that look like it from afar, in a size that suits samples `step` apart.
    pub fn outline(&self, step: i32) -> Vec<(BlockBox, Block)> {
        let part = |share: f32, heights: Range<i32>, block| {
            let width = ((2.0 * share * self.radius()) as i32).max(1);
            let corner = self.root - width / 2;
            (
                BlockBox::new(corner, corner + width)
                    .between(self.root.y + heights.start..self.root.y + heights.end),
                block,
            )
        };
        let (size, leaves) = (self.size, self.leaves);
        let mut parts = match self.crown {
            Crown::Round => vec![
                part(0.85, size * 2 / 5..size - 1, leaves),
                part(0.5, size - 1..size, leaves),
            ],
            Crown::Conical => vec![
                part(0.7, 2..size * 3 / 5, leaves),
                part(0.33, size * 3 / 5..size - 1, leaves),
            ],
            Crown::Flat => vec![part(0.85, size - 3..size - 1, leaves)],
        };
        match step {
            ..=2 => parts.push(part(0.0, -1..parts[0].0.min.y - self.root.y, self.trunk)),
            _ => parts.truncate(1 + usize::from(self.crown == Crown::Conical)),
        }
        parts
    }

    /// Of the crown at a height above the root, if it has leaves there.
    fn squared_radius_at(&self, height: i32) -> Option<f32> {
        let (radius, from_top) = (self.radius(), self.size - 1 - height);
        match self.crown {
            Crown::Round => {
                let layers = (self.size * 3 + 2) / 5;
                // Widest below the middle, like a real crown.
                let upward = 1.0 - 1.75 * (from_top as f32 + 0.5) / layers as f32;
                (from_top < layers).then_some(radius * radius * (1.0 - upward * upward))
            }
            Crown::Conical => {
                let cone = 0.6 + (radius - 0.6) * from_top as f32 / (self.size - 3).max(1) as f32;
                let tier = if from_top % 2 == 1 { 0.62 * cone } else { cone };
                (height >= 2).then_some(tier * tier)
            }
            Crown::Flat => [0.35, 1.0, 0.55]
                .get(from_top as usize)
                .map(|share| share * radius * radius),
        }
    }

    fn has_leaf(&self, offset: IVec3, squared_radius: f32) -> bool {
        let squared = (offset.x * offset.x + offset.z * offset.z) as f32;
        let is_core = self.crown == Crown::Conical || squared <= 0.7 * squared_radius;
        let is_kept = || {
            self.seed
                .at(offset.x.into(), offset.z.into())
                .with(offset.y.into())
                .unit()
                < 0.7
        };
        squared <= squared_radius && (is_core || is_kept())
    }
}
