//! Settlements as a stage of the earthworks.

mod blocks;
mod detail;
mod furniture;
mod gardens;
mod shapes;

use std::sync::Arc;

use glam::{DVec2, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_core::cache::Cache;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Ground, Works, WorksSource};
use worldloom_noise::Seed;
use worldloom_settlement::{Land, Region, Settlement, Settlements, Spot, square_of_points};

use crate::Landscape;
use crate::settings::TerrainSettings;
pub use blocks::{BlockId, BuildingId, House, TownBlocks};
pub use detail::{DetailReach, LoadedDetail, WantedDetail, choose_detail};
pub use furniture::Furniture;
pub use shapes::{pad_of, road_of, square_of};
use worldloom_terrain::height::Stack;

/// Enough for a view of 8 km at the default spacing.
const KEPT_TOWNS: usize = 256;
/// No shape reaches farther than this out of its region.
const OVERREACH: f64 = 48.0;

pub struct Town {
    pub region: Region,
    pub plan: Settlement,
    highways: Arc<Works>,
    /// All that freezing it replaces.
    built: Arc<Works>,
}

/// A circle that the user has taken over. No settlement that reaches into it is built.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frozen {
    pub centre: DVec2,
    pub radius: f64,
}

/// Plans the towns of one land, and keeps those used most recently.
pub struct Planner {
    pub settlements: Settlements,
    towns: Cache<Option<Arc<Town>>>,
}

pub(crate) struct Towns {
    planner: Arc<Planner>,
    frozen: Vec<Frozen>,
}

struct Surveyed<'a>(&'a dyn Ground);

impl Towns {
    /// Adds their stage after `stages`. Those of `previous` are kept, with their caches, if they
    /// would be the same.
    pub fn add_to(
        stages: &mut Vec<Arc<dyn WorksSource>>,
        settings: &TerrainSettings,
        stack: &Stack,
        previous: Option<&Landscape>,
    ) -> Option<Arc<Self>> {
        let own = settings.settlement_settings.as_ref()?;
        let is_same = |old: &&Landscape| {
            let before = old.sources();
            old.settings().settlement_settings == settings.settlement_settings
                && old.stack.is_same(stack)
                && old.settings().water.level() == settings.water.level()
                && before.len() == stages.len() + 1
                && stages.iter().zip(before).all(|(a, b)| Arc::ptr_eq(a, b))
        };
        let towns = previous
            .filter(is_same)
            .and_then(|old| old.towns.clone())
            .unwrap_or_else(|| {
                let old = previous.and_then(|old| old.towns.as_ref());
                Arc::new(Self {
                    planner: Arc::new(Planner {
                        settlements: Settlements::new(own, Seed::new(settings.seed)),
                        towns: Cache::new(KEPT_TOWNS),
                    }),
                    frozen: old.map_or_else(Vec::new, |old| old.frozen.clone()),
                })
            });
        stages.push(towns.clone());
        Some(towns)
    }

    fn is_frozen(&self, town: &Town) -> bool {
        let plan = &town.plan;
        (self.frozen.iter())
            .any(|it| it.centre.distance(plan.position.xz()) < it.radius + plan.radius)
    }
}

impl Planner {
    /// The first and the last of the regions that `area` overlaps.
    pub fn regions(&self, area: Area) -> [Region; 2] {
        [area.min, area.max].map(|corner| self.settlements.region_at(corner))
    }

    pub fn regions_in(&self, area: Area) -> impl Iterator<Item = Region> + use<> {
        let [first, last] = self.regions(area);
        (first[1]..=last[1]).flat_map(move |z| (first[0]..=last[0]).map(move |x| [x, z]))
    }

    /// In no fixed order.
    fn towns(
        &self,
        regions: Vec<Region>,
        ground: &dyn Ground,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Town>>, Cancelled> {
        let plan = |region| {
            let plan = self.settlements.plan(region, &Surveyed(ground), cancel)?;
            Ok(plan.map(|plan| {
                let [highways, built] = shapes::of(&plan, self.settlements.settings())
                    .map(|shapes| Works::new(shapes).into());
                Arc::new(Town {
                    region,
                    plan,
                    highways,
                    built,
                })
            }))
        };
        let mut towns = Vec::new();
        (self.towns).visit_all(regions, cancel, plan, |_, town| {
            towns.extend(Option::clone(town))
        })?;
        Ok(towns)
    }
}

impl WorksSource for Towns {
    fn works(
        &self,
        area: Area,
        ground: &dyn Ground,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Works>>, Cancelled> {
        let regions = self.planner.regions_in(area.grown(OVERREACH)).collect();
        let mut works = Vec::new();
        for town in self.planner.towns(regions, ground, cancel)? {
            let all = [
                Some(&town.highways),
                Some(&town.built).filter(|_| !self.is_frozen(&town)),
            ];
            works.extend(
                all.into_iter()
                    .flatten()
                    .filter(|it| it.reach().overlaps(area))
                    .cloned(),
            );
        }
        Ok(works)
    }
}

impl Land for Surveyed<'_> {
    fn at_points(&self, points: &[[i64; 2]], cancel: &Cancel) -> Result<Vec<Spot>, Cancelled> {
        let points = positions(points);
        self.spots(&points, self.0.heights(&points, cancel)?, cancel)
    }

    fn on_square(
        &self,
        origin: [i64; 2],
        step: i64,
        side: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let detail = if step > 4 { step } else { 1 };
        let heights = self.0.grid(origin, [side; 2], step, detail, cancel)?;
        self.spots(
            &positions(&square_of_points(origin, step, side)),
            heights,
            cancel,
        )
    }
}

impl Surveyed<'_> {
    fn spots(
        &self,
        points: &[DVec2],
        heights: Vec<f32>,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let spot = |(level, height): (Option<f32>, f32)| Spot {
            height,
            water_depth: level.map_or(0.0, |level| (level - height).max(0.0)),
        };
        Ok(self
            .0
            .water_levels(points, cancel)?
            .into_iter()
            .zip(heights)
            .map(spot)
            .collect())
    }
}

fn positions(points: &[[i64; 2]]) -> Vec<DVec2> {
    Vec::from_iter(
        points
            .iter()
            .map(|point| DVec2::from(point.map(|part| part as f64))),
    )
}

impl Landscape {
    /// `None` if it has no settlements. Another terrain with the same one has the same towns.
    pub fn planner(&self) -> Option<&Arc<Planner>> {
        Some(&self.towns.as_ref()?.planner)
    }

    /// The towns of `regions` in their order, the frozen ones too.
    pub fn towns(
        &self,
        regions: Vec<Region>,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Town>>, Cancelled> {
        let Some(planner) = self.planner() else {
            return Ok(Vec::new());
        };
        let mut towns = planner.towns(
            regions,
            &self.ground_under(self.sources().len() - 1),
            cancel,
        )?;
        towns.sort_by_key(|town| [town.region[1], town.region[0]]);
        Ok(towns)
    }

    pub fn has_same_towns(&self, other: &Self) -> bool {
        self.towns.as_ref().map(Arc::as_ptr) == other.towns.as_ref().map(Arc::as_ptr)
    }

    pub(crate) fn town_warnings(&self) -> impl Iterator<Item = String> {
        let problems = self
            .planner()
            .into_iter()
            .flat_map(|it| it.settlements.catalogue().problems());
        problems.map(|problem| {
            format!(
                "A style is left out. {}",
                problem.within("settlement_settings")
            )
        })
    }

    pub fn is_frozen(&self, town: &Town) -> bool {
        self.towns
            .as_ref()
            .is_some_and(|towns| towns.is_frozen(town))
    }

    /// The same world with these circles frozen, unless that would change nothing.
    pub fn with_frozen(&self, frozen: &[Frozen]) -> Option<Self> {
        let old = self.towns.as_ref().filter(|towns| towns.frozen != frozen)?;
        let towns = Arc::new(Towns {
            planner: old.planner.clone(),
            frozen: frozen.to_vec(),
        });
        let mut stages = self.sources().to_vec();
        *stages.last_mut()? = towns.clone();
        let mut terrain = self.with_sources(stages);
        terrain.towns = Some(towns);
        Some(terrain)
    }
}
