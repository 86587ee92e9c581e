//! An endless world's settlements, planned when first asked for.

use std::sync::Arc;

use glam::{Affine3A, DVec2, DVec3, Vec3A};
use worldloom_core::cache::Cache;
use worldloom_core::{Area, Cancel, Cancelled, Circle};
use worldloom_noise::Seed;

use crate::country::{Layout, SIDES, Survey, TownSite, highways};
use crate::settings::RoadPaving;
use crate::{
    Catalogue, Design, DesignId, Field, Land, PlacedTown, Plot, Prop, Road, SettlementSettings,
    town,
};

/// Each takes about 100 kB.
const KEPT_SURVEYS: usize = 192;
/// A survey sees this far beyond its region.
const SURVEY_MARGIN: f64 = 48.0;

/// The column and row of a square of the world, which has at most one settlement.
pub type Region = [i64; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Settlement {
    pub name: String,
    /// The name of its kind; empty if it has none.
    pub kind: String,
    pub street_paving: RoadPaving,
    /// The middle of its square.
    pub position: DVec3,
    /// No building lies farther from `position`.
    pub radius: f64,
    pub square: Plot,
    /// Its halves of the highways to its neighbours, then its streets.
    pub roads: Vec<Road>,
    pub buildings: Vec<Building>,
    pub lamps: Vec<DVec2>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Building {
    pub design: DesignId,
    /// Holds all of it but its front steps. It faces its street.
    pub plot: Plot,
    /// Of the level ground under it.
    pub height: f64,
    /// What its fence goes round, if it has one.
    pub garden: Option<Plot>,
    /// From each front door to the edge of the street.
    pub paths: Vec<Road>,
    /// How much lower the neighbour against its left side stands, and the one against its right.
    pub steps: [f64; 2],
    pub has_hedge: bool,
    /// Its pavement, and the soil of its fields.
    pub surfacing: Vec<Road>,
    /// These are the ones that it is the nearest building to.
    pub fields: Vec<Field>,
    pub props: Vec<Prop>,
}

impl Settlement {
    pub fn roads_and_paths(&self) -> impl Iterator<Item = &Road> {
        let paths = self.buildings.iter().flat_map(|building| &building.paths);
        self.roads.iter().chain(paths)
    }
}

impl Building {
    /// From its design's frame to the world, less `origin`.
    pub fn transform_from(&self, origin: DVec3) -> Affine3A {
        let level = |direction: DVec2| Vec3A::new(direction.x as f32, 0.0, direction.y as f32);
        let position = DVec3::new(self.plot.centre.x, self.height, self.plot.centre.y) - origin;
        let (right, facing) = (level(self.plot.right()), level(self.plot.facing));
        Affine3A::from_cols(right, Vec3A::Y, facing, position.as_vec3a())
    }
}

/// Any number of threads may use it at once.
pub struct Settlements {
    settings: Arc<SettlementSettings>,
    seed: Seed,
    layout: Layout,
    catalogue: Arc<Catalogue>,
    /// No settlement or highway is generated in these.
    townless: Vec<Circle>,
    surveys: Cache<Survey>,
}

impl Settlements {
    /// Plans nothing yet.
    pub fn new(settings: &SettlementSettings, seed: Seed) -> Self {
        let seed = seed.derive("settlements");
        Self {
            settings: settings.clone().into(),
            seed,
            layout: Layout::new(settings.spacing),
            catalogue: Catalogue::new(settings, seed).into(),
            townless: Vec::new(),
            surveys: Cache::new(KEPT_SURVEYS),
        }
    }

    /// The same on land that has changed within `touched`, and with none in `townless`.
    pub fn after(&self, touched: &[Area], townless: Vec<Circle>) -> Self {
        let is_kept = |region: &Region| {
            !touched
                .iter()
                .any(|it| it.overlaps(self.area_of(*region).grown(SURVEY_MARGIN)))
        };
        Self {
            settings: self.settings.clone(),
            catalogue: self.catalogue.clone(),
            surveys: self.surveys.copy_of(is_kept),
            townless,
            ..*self
        }
    }

    pub fn shared_settings(&self) -> &Arc<SettlementSettings> {
        &self.settings
    }

    pub fn settings(&self) -> &SettlementSettings {
        &self.settings
    }

    pub fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    /// A settlement lies within its region, and so do the middle lines of its roads.
    pub fn region_at(&self, point: DVec2) -> Region {
        self.layout.region_at(point)
    }

    pub fn area_of(&self, region: Region) -> Area {
        self.layout.area_of(region)
    }

    /// # Panics
    /// If `building` was planned with other settings.
    pub fn design_of(&self, building: &Building) -> &Design {
        let design = self.catalogue.design(building.design);
        design.expect("a lot only gets a design that can be built")
    }

    /// Plans a region's settlement, if it has room for one. The caller keeps the result. `land` must
    /// be the same in every call.
    pub fn plan(
        &self,
        region: Region,
        land: &dyn Land,
        cancel: &Cancel,
    ) -> Result<Option<Settlement>, Cancelled> {
        let own = self.surveys(&[region], land, cancel)?.remove(0);
        let Some(site) = own.site else {
            return Ok(None);
        };
        let mut roads = Vec::new();
        if self.settings.highways_enabled {
            let around = SIDES.map(|[x, z]| [region[0] + x, region[1] + z]);
            let around = self.surveys(&around, land, cancel)?;
            let neighbours = [0, 1, 2, 3].map(|side| &*around[side]);
            roads = highways(land, &self.settings, &own, neighbours, cancel)?;
        }
        let place = (site, self.seed_of(region));
        town::plan(land, &self.settings, &self.catalogue, place, roads, cancel).map(Some)
    }

    /// `settings` are those that the town's own give.
    pub fn plan_placed(
        &self,
        town: &PlacedTown,
        settings: &SettlementSettings,
        land: &dyn Land,
        cancel: &Cancel,
    ) -> Result<Settlement, Cancelled> {
        let middle = land.at_points(&[town.circle.centre.round().as_i64vec2().into()], cancel)?[0];
        let site = TownSite::at(town.circle, middle.top().into());
        let seed = self.seed.derive("placed").with(town.settings.seed_offset);
        let mut plan = town::plan(
            land,
            settings,
            &self.catalogue,
            (site, seed),
            Vec::new(),
            cancel,
        )?;
        plan.name = match town.settings.town_name.as_str() {
            "" => crate::names::name(settings, seed.with(town.number.into())),
            own => own.into(),
        };
        Ok(plan)
    }

    fn surveys(
        &self,
        regions: &[Region],
        land: &dyn Land,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Survey>>, Cancelled> {
        self.surveys.get_all(regions, cancel, |region| {
            let area = self.area_of(region).grown(SURVEY_MARGIN);
            let townless = Vec::from_iter(
                self.townless
                    .iter()
                    .copied()
                    .filter(|it| it.area().overlaps(area)),
            );
            Survey::new(
                land,
                &self.settings,
                region,
                self.seed_of(region),
                &townless,
                cancel,
            )
        })
    }

    fn seed_of(&self, [x, z]: Region) -> Seed {
        self.seed.at(x, z)
    }
}
