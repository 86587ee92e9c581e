//! An endless world's settlements, planned when first asked for.

use std::sync::Arc;

use glam::{Affine3A, DVec2, DVec3, Vec3A};
use worldloom_core::cache::Cache;
use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::Seed;

use crate::country::{Layout, SIDES, Survey, highways};
use crate::{Catalogue, Design, DesignId, Land, Plot, Road, SettlementSettings, town};

/// Each takes about 100 kB.
const KEPT_SURVEYS: usize = 192;

/// The column and row of a square of the world, which has at most one settlement.
pub type Region = [i64; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Settlement {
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
    settings: SettlementSettings,
    seed: Seed,
    layout: Layout,
    catalogue: Catalogue,
    surveys: Cache<Survey>,
}

impl Settlements {
    /// Plans nothing yet.
    pub fn new(settings: &SettlementSettings, seed: Seed) -> Self {
        let seed = seed.derive("settlements");
        Self {
            settings: settings.clone(),
            seed,
            layout: Layout::new(settings.spacing),
            catalogue: Catalogue::new(&settings.styles, seed),
            surveys: Cache::new(KEPT_SURVEYS),
        }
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

    /// From `point` to the nearest part of `region`.
    pub fn distance_to(&self, region: Region, point: DVec2) -> f64 {
        self.layout.distance_to(region, point)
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

    fn surveys(
        &self,
        regions: &[Region],
        land: &dyn Land,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Survey>>, Cancelled> {
        self.surveys.get_all(regions, cancel, |region| {
            Survey::new(land, &self.settings, region, self.seed_of(region), cancel)
        })
    }

    fn seed_of(&self, [x, z]: Region) -> Seed {
        self.seed.at(x, z)
    }
}
