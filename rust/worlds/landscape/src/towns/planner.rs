//! Plans the towns of one land, generated and placed, and keeps those used most recently.

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::cache::Cache;
use worldloom_core::{Area, Cancel, Cancelled, Circle};
use worldloom_earthworks::{Ground, Works};
use worldloom_noise::Seed;
use worldloom_settlement::{PlacedTown, Region, SettlementSettings, Settlements};

use super::surveyed::Surveyed;
use super::{Town, shapes};
use crate::directing::{Directions, differing};

/// Enough for a view of 8 km at the default spacing.
const KEPT_TOWNS: usize = 256;
/// No shape reaches farther than this out of its region, or out of its placed town.
pub(crate) const OVERREACH: f64 = 48.0;
/// A placed town has a region of its own in this column, which lies beyond the world.
const PLACED: i64 = 1 << 30;

pub struct Planner {
    pub settlements: Settlements,
    /// Without this there are only the placed towns.
    pub generates: bool,
    pub(super) biomes: Vec<String>,
    directions: Arc<Directions>,
    towns: Cache<Option<Arc<Town>>>,
}

impl Planner {
    pub(super) fn new(
        settings: Option<&SettlementSettings>,
        seed: i64,
        biomes: Vec<String>,
        directions: &Arc<Directions>,
    ) -> Self {
        let settlements = Settlements::new(&settings.cloned().unwrap_or_default(), Seed::new(seed));
        Self {
            settlements: settlements.after(&[], directions.townless()),
            generates: settings.is_some(),
            biomes,
            directions: directions.clone(),
            towns: Cache::new(KEPT_TOWNS),
        }
    }

    /// The planner of the same land with other `directions`, unless none of its towns can differ.
    pub(super) fn after(&self, directions: &Arc<Directions>) -> Option<Self> {
        let changed = self.changed_areas(directions);
        (!changed.is_empty()).then(|| {
            let is_kept = |region: &Region| {
                !changed
                    .iter()
                    .any(|it| it.grown(-1.0).overlaps(self.area_of(*region)))
            };
            Self {
                settlements: self
                    .settlements
                    .after(&self.touched(directions), directions.townless()),
                generates: self.generates,
                biomes: self.biomes.clone(),
                directions: directions.clone(),
                towns: self.towns.copy_of(is_kept),
            }
        })
    }

    /// Where towns may differ under other `directions`.
    pub(crate) fn changed_areas(&self, directions: &Directions) -> Vec<Area> {
        let (old, new) = (&self.directions.towns, &directions.towns);
        let reach = |town: &PlacedTown| town.circle.area().grown(OVERREACH);
        let stamped = self.directions.stamped_areas(directions);
        let is_stamped = |town: &&PlacedTown| stamped.iter().any(|it| it.overlaps(reach(town)));
        let mut areas = Vec::from_iter(
            differing(old, new)
                .chain(new.iter().filter(is_stamped))
                .map(reach),
        );
        for touched in self
            .touched(directions)
            .into_iter()
            .filter(|_| self.generates)
        {
            // Highways lead to the four neighbours.
            let [first, last] = self.regions(touched.grown(OVERREACH));
            for [x, z] in [[1, 0], [0, 1]] {
                let corners = [[first[0] - x, first[1] - z], [last[0] + x, last[1] + z]];
                areas.push(self.area_of(corners[0]).union(self.area_of(corners[1])));
            }
        }
        areas
    }

    /// Where the land of generated towns differs under other `directions`.
    fn touched(&self, directions: &Directions) -> Vec<Area> {
        let [old, new] = [&self.directions, directions].map(Directions::townless);
        let circles = differing(&old, &new).map(|it| it.area());
        circles
            .chain(self.directions.stamped_areas(directions))
            .collect()
    }

    /// The first and the last of the squares that `area` overlaps.
    pub fn regions(&self, area: Area) -> [Region; 2] {
        [area.min, area.max].map(|corner| self.settlements.region_at(corner))
    }

    /// Those whose towns may reach into `area`.
    pub fn regions_in(&self, area: Area) -> impl Iterator<Item = Region> + use<> {
        let [first, last] = if self.generates {
            self.regions(area)
        } else {
            [[1; 2], [0; 2]]
        };
        let placed = self
            .directions
            .towns
            .iter()
            .filter(|it| it.circle.area().overlaps(area));
        let squares =
            (first[1]..=last[1]).flat_map(move |z| (first[0]..=last[0]).map(move |x| [x, z]));
        squares.chain(Vec::from_iter(placed.map(region_of)))
    }

    /// The region of the town that a building at `point` would belong to.
    pub fn region_at(&self, point: DVec2) -> Option<Region> {
        let placed = self
            .directions
            .towns
            .iter()
            .find(|it| it.circle.distance(point) < 0.0);
        (placed.map(region_of)).or(self.generates.then(|| self.settlements.region_at(point)))
    }

    pub fn distance_to(&self, region: Region, point: DVec2) -> f64 {
        let Area { min, max } = self.area_of(region);
        point.clamp(min, max).distance(point)
    }

    pub(super) fn placed(&self) -> &[PlacedTown] {
        &self.directions.towns
    }

    /// In no fixed order.
    pub(super) fn towns(
        &self,
        regions: Vec<Region>,
        ground: &dyn Ground,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Town>>, Cancelled> {
        let mut towns = Vec::new();
        let plan = |region| Ok(self.plan(region, ground, cancel)?.map(Arc::new));
        (self.towns).visit_all(regions, cancel, plan, |_, town| {
            towns.extend(Option::clone(town))
        })?;
        Ok(towns)
    }

    fn plan(
        &self,
        region: Region,
        ground: &dyn Ground,
        cancel: &Cancel,
    ) -> Result<Option<Town>, Cancelled> {
        let (land, shared) = (
            Surveyed(ground, &self.biomes),
            self.settlements.shared_settings(),
        );
        let (plan, settings) = match self.placed_in(region) {
            Some(town) => {
                let settings = Arc::new(town.settings.over(shared));
                (
                    Some(
                        self.settlements
                            .plan_placed(town, &settings, &land, cancel)?,
                    ),
                    settings,
                )
            }
            None if self.generates && region[0] != PLACED => (
                self.settlements.plan(region, &land, cancel)?,
                shared.clone(),
            ),
            None => return Ok(None),
        };
        Ok(plan.map(|plan| {
            let settings = match plan.street_paving == settings.street_paving {
                true => settings,
                false => Arc::new(SettlementSettings {
                    street_paving: plan.street_paving,
                    styles: Vec::new(),
                    ..SettlementSettings::clone(&settings)
                }),
            };
            let [highways, built] = shapes::of(&plan, &settings);
            Town {
                region,
                plan,
                settings,
                highways: Works::new(highways).into(),
                built: Works::of_town(built).into(),
            }
        }))
    }

    fn placed_in(&self, region: Region) -> Option<&PlacedTown> {
        self.directions
            .towns
            .iter()
            .find(|it| region_of(it) == region)
    }

    fn area_of(&self, region: Region) -> Area {
        let circle = self.placed_in(region).map(|it| it.circle);
        circle.map_or_else(|| self.settlements.area_of(region), Circle::area)
    }
}

fn region_of(town: &PlacedTown) -> Region {
    [PLACED, town.number.into()]
}
