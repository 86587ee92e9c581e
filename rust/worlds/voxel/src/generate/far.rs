//! What the generator tells the horizon.

use glam::{IVec2, Vec3, Vec3Swizzles};
use worldloom_noise::Seed;

use super::Generator;
use super::columns::{Columns, ease};
use super::survey::Survey;
use crate::{Block, BlockBox};

/// With samples farther apart than this, woods are a canopy and not single trees.
const MAX_TREE_STEP: i32 = 4;

/// What one sheet of the land fills of a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub bottom: i32,
    pub top: i32,
    /// Its top block, and what its cliffs show.
    pub blocks: [Block; 2],
}

/// A tree or a part of a building.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FarBox {
    pub area: BlockBox,
    /// Its top and its sides.
    pub blocks: [Block; 2],
}

pub struct FarLand {
    pub columns: Columns,
    /// The ground, and then each tier of islands. Each has an entry for each column.
    pub sheets: Vec<Vec<Option<Span>>>,
    /// Its height and its block.
    pub sea: Option<(i32, Block)>,
    pub tints: Vec<Vec3>,
    /// Each with the block at its root.
    pub trees: Vec<(glam::IVec3, Vec<FarBox>)>,
    pub buildings: Vec<FarBox>,
}

impl Generator {
    /// Trees and buildings are those from `min` to `max`.
    pub fn far_land(&self, columns: Columns, [min, max]: [IVec2; 2]) -> FarLand {
        let survey = self.survey(columns);
        let spots = Vec::from_iter((0..columns.count()).map(|index| survey.spot(index)));
        let ground = |index| {
            let (top, blocks) = (survey.ground(index)?, survey.blocks(index, spots[index]));
            Some(Span {
                bottom: i32::MIN,
                top,
                blocks,
            })
        };
        let mut sheets = vec![Vec::from_iter((0..columns.count()).map(ground))];
        for (tier, spans) in self.tiers.iter().zip(&survey.islands) {
            let [turf, _, stone] = tier.blocks();
            let span = |it: std::ops::Range<i32>| Span {
                bottom: it.start,
                top: it.end,
                blocks: [turf, stone],
            };
            sheets.push(
                (0..columns.count())
                    .map(|it| Some(spans.at(it)).filter(|it| !it.is_empty()).map(span))
                    .collect(),
            );
        }
        let sites = self.sites_in(min, max, |rule| rule.is_seen_at(columns.step));
        let is_here =
            |it: &&FarBox| it.area.min.xz().cmpge(min).all() && it.area.min.xz().cmplt(max).all();
        let mut land = FarLand {
            columns,
            sheets,
            sea: self.sea.as_ref().map(|sea| (sea.level, sea.water)),
            tints: (0..columns.count())
                .map(|index| survey.tint(index))
                .collect(),
            trees: Vec::new(),
            buildings: sites
                .iter()
                .flat_map(|site| site.outline(columns.step).iter().filter(is_here).copied())
                .collect(),
        };
        let biomes = Vec::from_iter(
            spots
                .iter()
                .map(|spot| spot.map(|it| usize::from(it.biome))),
        );
        let is_free = |root| !sites.iter().any(|site| site.keeps_clear(root));
        self.add_woods(&mut land, &survey, &biomes, [min, max], is_free);
        land
    }

    fn add_woods(
        &self,
        land: &mut FarLand,
        survey: &Survey,
        biomes: &[Option<usize>],
        [min, max]: [IVec2; 2],
        is_free: impl Fn(glam::IVec3) -> bool,
    ) {
        let (columns, sea_level) = (survey.columns, land.sea.map_or(i32::MIN, |sea| sea.0));
        for (number, species) in (0..).zip(&self.species) {
            let suits = |index: usize| {
                species
                    .biome
                    .is_none_or(|biome| biomes[index] == Some(biome))
            };
            let bears = |span: &Span| {
                u32::from(span.blocks[0]) == species.rule.ground_block && span.top >= sea_level
            };
            if !(0..columns.count()).any(suits) {
                continue;
            }
            if columns.step <= MAX_TREE_STEP {
                species.for_each_place(min, max, |column, tree_at| {
                    let index = columns.nearest(column);
                    let spans = land
                        .sheets
                        .iter()
                        .filter_map(|sheet| sheet[index].filter(|it| suits(index) && bears(it)));
                    for tree in spans
                        .filter_map(|span| tree_at(span.top))
                        .filter(|it| is_free(it.root))
                    {
                        let parts = tree.outline(columns.step).into_iter();
                        land.trees.push((
                            tree.root,
                            parts
                                .map(|(area, block)| FarBox {
                                    area,
                                    blocks: [block; 2],
                                })
                                .collect(),
                        ));
                    }
                });
                continue;
            }
            let canopy = species.canopy(columns);
            for index in (0..columns.count()).filter(|it| suits(*it)) {
                let column = columns.at(index);
                let seed = Seed::new(number).at(column.x.into(), column.y.into());
                // A wide sample stands for many trees, so a lone one must not fill it.
                let chance = if columns.step > 8 {
                    ease(0.1, 0.6, canopy[index])
                } else {
                    canopy[index]
                };
                for span in land
                    .sheets
                    .iter_mut()
                    .filter_map(|sheet| sheet[index].as_mut())
                {
                    let root = glam::ivec3(column.x, span.top, column.y);
                    if seed.unit() < chance
                        && bears(span)
                        && species.grows_at(span.top)
                        && is_free(root)
                    {
                        span.top += species.rule.min_size as i32 - 1 + (seed.bits() % 3) as i32;
                        span.blocks = [species.rule.leaf_block as Block; 2];
                    }
                }
            }
        }
    }
}
