//! Where structures stand.
//!
//! Each rule divides the world into squares that hold at most one, whole. A site is planned from a
//! survey of the land and kept, so every chunk that it reaches builds its own part of the same plan.

mod dungeon;
mod house;
mod own;
mod plan;
mod ruin;
mod village;

use std::sync::Arc;

use glam::{IVec2, IVec3, Vec3Swizzles, ivec3};
use worldloom_core::cache::Cache;
use worldloom_noise::Seed;
use worldloom_settings::Problem;

pub use self::plan::Site;
use self::plan::{Dice, Fittings, Plan};
use super::Generator;
use super::columns::Columns;
use crate::settings::{AnyStructure, WorldSettings};
use crate::structure::{MAX_VOLUME, Structure};

const CACHED_SITES: usize = 4096;
/// How many places of a square are tried.
const TRIES: i64 = 4;

pub struct Sites {
    /// Those that are on.
    rules: Vec<Rule>,
    /// How far any reaches above the ground, and under it.
    pub height: i32,
    pub depth: i32,
    /// Whether any block of theirs has data.
    pub has_data: bool,
    fittings: Fittings,
    planned: Cache<Option<Arc<Site>>, (usize, IVec2)>,
}

pub struct Rule {
    settings: AnyStructure,
    own: Arc<own::Pattern>,
    /// How far it reaches from its middle, and how much of that must be even ground.
    reach: i32,
    seat: i32,
    spacing: i32,
    seed: Seed,
}

impl Sites {
    pub fn new(settings: &WorldSettings, seed: Seed) -> Result<Self, Problem> {
        let mut sites = Self {
            rules: Vec::new(),
            height: 0,
            depth: 0,
            has_data: false,
            fittings: Fittings::of(&settings.blocks),
            planned: Cache::new(CACHED_SITES),
        };
        let mut volume = 0;
        for (index, rule) in settings
            .structures
            .iter()
            .enumerate()
            .filter(|it| it.1.siting().enabled)
        {
            let structure = match rule {
                AnyStructure::Own(it) => Structure::from_text(&it.data)
                    .map_err(|cause| Problem::new(cause).within("data").at(index))?,
                _ => Structure::default(),
            };
            let (size, siting) = (structure.size(), rule.siting());
            volume += structure.area().volume();
            if volume > MAX_VOLUME {
                return Err(Problem::new(format!(
                    "may hold at most {MAX_VOLUME} blocks together"
                )));
            }
            let (reach, seat, height, depth) = match rule {
                AnyStructure::Own(_) if structure.block_count() == 0 => continue,
                AnyStructure::Own(it) => {
                    let half = size.xz().max_element() / 2;
                    (
                        half + 1,
                        half,
                        size.y - it.sink as i32,
                        it.sink as i32 + own::MAX_FOOTING,
                    )
                }
                AnyStructure::Ruins(_) => (ruin::REACH, ruin::REACH, 16, 1),
                AnyStructure::Villages(it) => (it.radius as i32 + village::MARGIN, 22, 24, 8),
                AnyStructure::Dungeons(it) => (dungeon::REACH, 3, 8, it.depth as i32 + 2),
            };
            sites.height = sites.height.max(height);
            sites.depth = sites.depth.max(depth);
            sites.has_data |= structure.has_data();
            let namesakes = settings.structures[..index]
                .iter()
                .filter(|it| it.siting().name == siting.name);
            sites.rules.push(Rule {
                settings: rule.clone(),
                own: Arc::new(own::Pattern::new(structure)),
                reach,
                seat,
                spacing: (siting.spacing as i32).max(2 * reach + 2),
                seed: seed
                    .derive("structures")
                    .derive(&siting.name)
                    .with(namesakes.count() as i64),
            });
        }
        Ok(sites)
    }
}

impl Rule {
    /// Whether it is large enough to show among samples `step` apart.
    pub fn is_seen_at(&self, step: i32) -> bool {
        let size = (2 * self.seat).max(self.own.structure.size().y);
        step <= size && 2 * step <= self.spacing
    }
}

impl Generator {
    /// The structures of the `wanted` rules that reach into a rectangle, by rule.
    pub fn sites_in(
        &self,
        min: IVec2,
        max: IVec2,
        is_wanted: impl Fn(&Rule) -> bool,
    ) -> Vec<Arc<Site>> {
        let rules = self
            .sites
            .rules
            .iter()
            .enumerate()
            .filter(|it| is_wanted(it.1));
        rules
            .flat_map(|(index, _)| self.sites_of(index, min, max))
            .collect()
    }

    /// How many squares [`sites_in`](Self::sites_in) would look at, roughly.
    pub fn site_count(&self, size: IVec2) -> f64 {
        let count =
            |rule: &Rule| (size.as_dvec2() / f64::from(rule.spacing) + 1.0).element_product();
        self.sites.rules.iter().map(count).sum()
    }

    pub fn has_site_data(&self) -> bool {
        self.sites.has_data
    }

    fn sites_of(&self, rule: usize, min: IVec2, max: IVec2) -> Vec<Arc<Site>> {
        let spacing = IVec2::splat(self.sites.rules[rule].spacing);
        let [first, last] = [min, max - 1].map(|corner| corner.div_euclid(spacing));
        let squares =
            (first.y..=last.y).flat_map(|z| (first.x..=last.x).map(move |x| IVec2::new(x, z)));
        let planned = squares.filter_map(|it| {
            (*self
                .sites
                .planned
                .get((rule, it), || self.find_site(rule, it)))
            .clone()
        });
        planned
            .filter(|it| it.bounds.min.xz().cmplt(max).all() && it.bounds.max.xz().cmpgt(min).all())
            .collect()
    }

    fn find_site(&self, index: usize, square: IVec2) -> Option<Arc<Site>> {
        let rule = &self.sites.rules[index];
        let seed = rule.seed.at(square.x.into(), square.y.into());
        let attempt = |number| {
            let mut dice = Dice(seed.with(number));
            let offset = [(); 2].map(|()| dice.between(rule.reach, rule.spacing - rule.reach - 1));
            let site = self.plan_site(
                rule,
                self.seat(rule, square * rule.spacing + IVec2::from(offset))?,
                dice,
            )?;
            let [min, max] = [site.bounds.min, site.bounds.max].map(Vec3Swizzles::xz);
            let mut earlier = (0..index).flat_map(|other| self.sites_of(other, min, max));
            earlier
                .all(|other| !other.bounds.overlaps(site.bounds))
                .then(|| Arc::new(site))
        };
        (seed.unit() < rule.settings.siting().chance).then(|| (0..TRIES).find_map(attempt))?
    }

    /// The place over the ground in `column`, if the land there suits the rule.
    fn seat(&self, rule: &Rule, column: IVec2) -> Option<IVec3> {
        let (siting, step) = (rule.settings.siting(), (rule.seat + 1) / 2);
        let survey = self.survey(Columns::new(column - 2 * step, step.max(1), 5));
        let tops: Vec<i32> = (0..25)
            .map(|it| survey.dry_top(survey.columns.at(it)))
            .collect::<Option<_>>()?;
        let (top, unevenness) = (
            survey.dry_top(column)?,
            tops.iter().max()? - tops.iter().min()?,
        );
        let biome = self
            .biomes
            .as_ref()
            .zip(survey.spot(survey.columns.nearest(column)));
        let is_listed = biome.is_some_and(|(all, spot)| {
            siting
                .biomes
                .contains(&all.all[usize::from(spot.biome)].name)
        });
        let suits = (siting.biomes.is_empty() || is_listed)
            && unevenness <= siting.max_unevenness as i32
            && (siting.min_height..=siting.max_height).contains(&top.into());
        suits.then_some(ivec3(column.x, top, column.y))
    }

    fn plan_site(&self, rule: &Rule, middle: IVec3, dice: Dice) -> Option<Site> {
        let step = if let AnyStructure::Dungeons(_) = rule.settings {
            3
        } else {
            1
        };
        let side = (2 * rule.reach / step + 1) as usize;
        let survey = self.survey(Columns::new(middle.xz() - rule.reach, step, side));
        let name = rule.settings.siting().name.clone();
        let mut plan = Plan::new(
            name,
            middle,
            dice,
            &survey,
            &self.palette,
            self.sites.fittings,
        );
        match &rule.settings {
            AnyStructure::Own(it) => own::plan(&mut plan, it, &rule.own),
            AnyStructure::Ruins(it) => ruin::plan(&mut plan, it),
            AnyStructure::Villages(it) => village::plan(&mut plan, it)?,
            AnyStructure::Dungeons(it) => dungeon::plan(&mut plan, it)?,
        }
        Some(plan.site)
    }
}
