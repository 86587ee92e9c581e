//! A terrain together with all that adds to it or takes from it.

use std::sync::Arc;

use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_terrain::Terrain;
use worldloom_terrain::edits::{Change, EditedArea};

use crate::caves::{CaveDetail, Entrance, Networks};
use crate::features::{Features, edits_in};
use crate::ground::Ground;
use crate::settings::{Operation, Volume, VolumeSettings};
use crate::shapes::{Source, source_of};
use crate::strata::Strata;
use crate::{Lattice, Samples};

/// What the settings generate. It is planned on the ground without edits or users' nodes, so that
/// nothing that a game does moves a cave or an arch.
pub struct Volumes {
    settings: VolumeSettings,
    land: Terrain,
    sources: Vec<Box<dyn Source>>,
    pub(crate) caves: Option<Networks>,
    pub strata: Arc<Strata>,
}

/// It is cheap to make, and has no caches of its own.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub terrain: &'a Terrain,
    pub volumes: &'a Volumes,
}

impl Volumes {
    pub fn new(settings: &VolumeSettings, terrain: &Terrain) -> Self {
        let (strata, seed) = (Strata::new(settings, terrain), terrain.settings().seed);
        let enabled = settings.volumes.iter().filter(|it| it.body().enabled);
        Self {
            sources: enabled
                .filter_map(|it| source_of(it, &strata, seed))
                .collect(),
            caves: (settings.caves.as_ref()).map(|caves| Networks::new(caves, &strata, seed)),
            settings: settings.clone(),
            land: terrain.as_generated(),
            strata: strata.into(),
        }
    }

    /// Whether it generates nothing.
    pub fn is_empty(&self) -> bool {
        self.sources.is_empty() && self.caves.is_none()
    }

    /// Whether it gives the same shapes and strata on the same heights.
    pub fn is_same(&self, other: &Self) -> bool {
        let inputs = |it: &Self| {
            let ground = it.land.settings();
            (!it.is_empty() || !it.settings.strata.is_empty())
                .then(|| (ground.seed, ground.water.level()))
        };
        self.settings == other.settings && inputs(self) == inputs(other)
    }

    /// How far from a change to the generated ground it may differ.
    pub fn influence(&self) -> f64 {
        let caves = self.caves.as_ref().map_or(0.0, Networks::influence);
        self.sources
            .iter()
            .map(|it| it.influence())
            .fold(caves, f64::max)
    }

    /// Settings that are allowed, but are unlikely to do what was meant.
    pub fn warnings(&self) -> Vec<String> {
        let settings = &self.settings;
        let names = (settings.strata.iter().map(|it| ("A stratum", &it.surface)))
            .chain(
                settings
                    .volumes
                    .iter()
                    .map(|it| ("A volume", &it.body().surface)),
            )
            .chain(
                settings
                    .caves
                    .iter()
                    .map(|it| ("The caves' floor", &it.floor_surface)),
            );
        let unknown =
            names.filter(|(_, name)| !name.is_empty() && self.strata.find(name).is_none());
        let warn = |(what, name)| {
            let known = self.strata.names().join(", ");
            format!(
                "{what} is made of the surface \"{name}\", but none has that name. The names are: {known}."
            )
        };
        unknown.map(warn).collect()
    }
}

impl Field<'_> {
    /// Whether it is the terrain's heightfield everywhere.
    pub fn is_heightfield(self) -> bool {
        self.volumes.is_empty()
            && self
                .terrain
                .edit_layers
                .iter()
                .all(|it| it.is_heightfield())
    }

    /// Whether there may be air under the ground anywhere.
    pub fn may_be_hollow(self) -> bool {
        let carves = |volume: &Volume| match volume {
            Volume::Expression(it) => it.layer.operation == Operation::Carve,
            Volume::Graph(it) => it.layer.operation == Operation::Carve,
            _ => false,
        };
        self.volumes.caves.is_some()
            || self.volumes.settings.volumes.iter().any(carves)
            || !self
                .terrain
                .edit_layers
                .iter()
                .all(|it| it.is_heightfield())
    }

    /// Volumes that follow the ground's shape change a little beyond where it does.
    pub fn widened(self, edit: EditedArea) -> EditedArea {
        const MARGIN: f64 = 16.0;
        match edit.change >= Change::Heights && !self.volumes.sources.is_empty() {
            true => EditedArea {
                area: edit.area.grown(MARGIN),
                ..edit
            },
            false => edit,
        }
    }

    /// The true field. The step of `lattice` must be 1.
    pub fn sample(self, lattice: Lattice) -> Samples {
        Cancel::never(|cancel| {
            let ground = Ground::exact(self.terrain, cancel);
            let features = self.gather(lattice.space().area(), 1, CaveDetail::Whole, cancel)?;
            Ok(features
                .reaching(lattice.space(), &ground)
                .sample(lattice, &ground))
        })
    }

    /// The mouths in `area` that nothing has been built over.
    pub fn entrances(self, area: Area, cancel: &Cancel) -> Result<Vec<Entrance>, Cancelled> {
        let Some(caves) = &self.volumes.caves else {
            return Ok(Vec::new());
        };
        caves.entrances(area, &self.volumes.land, self.terrain, cancel)
    }

    /// All that may matter over `area` to lattices of this `step`.
    pub(crate) fn gather(
        self,
        area: Area,
        step: i64,
        detail: CaveDetail,
        cancel: &Cancel,
    ) -> Result<Features, Cancelled> {
        let mut all = Vec::new();
        for source in &self.volumes.sources {
            all.extend(source.gather(area.grown(step as f64), step, &self.volumes.land, cancel)?);
        }
        all.extend(self.gather_hollows(area, detail, cancel)?.0);
        Ok(Features(all).over(area, step))
    }

    /// The caves and the edits alone.
    pub(crate) fn gather_hollows(
        self,
        area: Area,
        detail: CaveDetail,
        cancel: &Cancel,
    ) -> Result<Features, Cancelled> {
        let mut all = Vec::new();
        if let Some(caves) = &self.volumes.caves {
            all.extend(caves.gather(area, detail, &self.volumes.land, cancel)?);
        }
        all.extend(edits_in(self.terrain, &self.volumes.strata, area));
        Ok(Features(all))
    }

    pub(crate) fn gather_storeys(self, area: Area, cancel: &Cancel) -> crate::shapes::Found {
        let mut all = Vec::new();
        for source in self.volumes.sources.iter().filter(|it| it.has_topsoil()) {
            all.extend(source.gather(area, 1, &self.volumes.land, cancel)?);
        }
        Ok(all)
    }

    pub(crate) fn rough_cave_floor(
        self,
        point: glam::DVec2,
        cancel: &Cancel,
    ) -> Result<Option<f64>, Cancelled> {
        match &self.volumes.caves {
            Some(caves) => caves.floor_under(point, &self.volumes.land, cancel),
            None => Ok(None),
        }
    }

    /// The heights between which caves may lie under `area`.
    pub(crate) fn cave_span(
        self,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Option<[f64; 2]>, Cancelled> {
        let Some(caves) = &self.volumes.caves else {
            return Ok(None);
        };
        let all = caves.gather(area, CaveDetail::Whole, &self.volumes.land, cancel)?;
        Ok(crate::features::hull(
            all.iter().map(|it| it.bounds().heights()),
        ))
    }
}
