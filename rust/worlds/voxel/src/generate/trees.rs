//! Where trees stand, and their blocks.

use glam::{IVec2, IVec3, ivec3};
use worldloom_noise::{Noise2, NoiseSpec, PoissonDisk, Seed};

use super::tile::{SIDE, Tile, column_of};
use crate::settings::{Crown, TreeRule};
use crate::{AIR, Block, BlockBox, Grid};

/// The farthest that leaves lie from their trunk.
pub const MAX_CROWN_RADIUS: i32 = 6;

/// A rule that is ready to be sown.
pub struct Species {
    rule: TreeRule,
    points: PoissonDisk,
    woods: Noise2,
}

#[derive(Clone, Copy)]
pub struct Tree {
    /// The lowest block of the trunk.
    root: IVec3,
    size: i32,
    crown: Crown,
    trunk: Block,
    leaves: Block,
    seed: Seed,
}

impl Species {
    pub fn new(rule: &TreeRule, seed: Seed) -> Self {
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
        let rule = &self.rule;
        let [min, max] = [origin, origin + SIDE].map(|corner| corner.as_dvec2().into());
        self.points.for_each(min, max, |point, seed| {
            let [x, z] = point.map(|part| part.floor() as i32);
            let contrast = 6.0 * rule.density * (1.0 - rule.density);
            let chance = rule.density + contrast * self.woods.at(point[0], point[1]);
            for y in tile.tops(column_of(x, z)) {
                let (root, seed) = (ivec3(x, y, z), seed.with(y.into()));
                let is_crowded = |other: &Tree| (other.root - root).abs().max_element() < 3;
                // A few stand alone in the clearings.
                if seed.unit() < chance.max(0.1 * rule.density)
                    && (rule.min_height..=rule.max_height).contains(&y.into())
                    && !trees.iter().any(is_crowded)
                    && stands_on(root, rule.ground_block as Block)
                {
                    let sizes = u64::from(rule.max_size.saturating_sub(rule.min_size) + 1);
                    trees.push(Tree {
                        root,
                        size: rule.min_size as i32 + (seed.with(0).bits() % sizes) as i32,
                        crown: rule.crown,
                        trunk: rule.trunk_block as Block,
                        leaves: rule.leaf_block as Block,
                        seed,
                    });
                }
            }
        });
    }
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
        let radius = match self.crown {
            Crown::Round => 0.9 + 0.3 * self.size as f32,
            Crown::Conical => 1.2 + 0.19 * self.size as f32,
        };
        radius.min(MAX_CROWN_RADIUS as f32 + 0.5)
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
