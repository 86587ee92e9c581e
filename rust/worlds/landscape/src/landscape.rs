//! Puts the ground together with its rivers, towns and plants.

use std::ops::Deref;
use std::sync::Arc;

use worldloom_core::Area;
use worldloom_earthworks::WorksSource;
use worldloom_rivers::Rivers;
use worldloom_settings::Problem;
use worldloom_terrain::Terrain;
use worldloom_terrain::edits::{Brush, EditedArea, GroundEdits, Tool, check_name, distinct};
use worldloom_terrain::works::Sketch;
use worldloom_volume::{Field, Volumes};

use crate::directing::Directions;
use crate::rivers::rivers;
use crate::rows::Rows;
use crate::scatter::Rules;
use crate::settings::{GroundSettings, TerrainSettings};
use crate::spawns::{SitePlanner, Spawns};
use crate::towns::Towns;

/// Never changes once made, so workers and the main thread share it freely. A clone is cheap.
///
/// It answers questions about the ground as its [`Terrain`] does.
#[derive(Clone)]
pub struct Landscape {
    ground: Terrain,
    settings: Arc<TerrainSettings>,
    pub(crate) volumes: Arc<Volumes>,
    pub(crate) rules: Arc<Rules>,
    pub(crate) rivers: Option<Arc<Rivers>>,
    /// The stage after the rivers, if it has settlements.
    pub(crate) towns: Option<Arc<Towns>>,
    /// The last of the ground's stages, if it has rules for sites.
    pub(crate) sites: Option<Arc<SitePlanner>>,
    pub(crate) spawns: Arc<Spawns>,
    pub(crate) rule_warnings: Arc<[String]>,
    pub(crate) directions: Arc<Directions>,
    pub(crate) rows: Arc<Rows>,
}

/// What must be built again after a change of settings. Each implies those after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Changes {
    pub heights: bool,
    pub surfaces: bool,
    pub plants: bool,
}

impl Changes {
    pub const ALL: Self = Self {
        heights: true,
        surfaces: true,
        plants: true,
    };
}

impl Landscape {
    /// Checks the rules that join several Resources. Work cached by `previous` is kept where the
    /// settings allow.
    pub fn new(settings: TerrainSettings, previous: Option<&Self>) -> Result<Self, Problem> {
        let directions = previous.map(|it| it.directions.clone()).unwrap_or_default();
        Self::build(settings, directions, previous)
    }

    pub(crate) fn build(
        settings: TerrainSettings,
        directions: Arc<Directions>,
        previous: Option<&Self>,
    ) -> Result<Self, Problem> {
        let (mut found_rivers, mut towns, mut sites) = (None, None, None);
        let (applied, warnings) = crate::own_rules::apply(&settings);
        let ground = GroundSettings {
            stamps: directions.stamps.clone(),
            clearings: directions.zones(|it| it.forbids_plants),
            ..applied.ground()
        };
        let ground = Terrain::new(ground, previous.map(Self::deref), |stack| {
            found_rivers = rivers(&settings, &directions, stack, previous);
            let mut stages =
                Vec::from_iter(found_rivers.clone().map(|it| it as Arc<dyn WorksSource>));
            towns = Towns::add_to(&mut stages, &settings, &directions, stack, previous);
            sites = SitePlanner::add_to(&mut stages, &settings, &directions, stack, previous);
            stages
        })?;
        let rules = Rules::new(&applied, ground.surfaces())?;
        let landscape = Self {
            spawns: Spawns::new(&settings, &rules).into(),
            sites,
            volumes: Volumes::new(&settings.volume, &ground).into(),
            rules: rules.into(),
            rule_warnings: warnings.into(),
            ground,
            settings: settings.into(),
            rivers: found_rivers,
            towns,
            directions,
            rows: previous.map(|it| it.rows.clone()).unwrap_or_default(),
        };
        landscape.sites.iter().for_each(|it| it.survey(&landscape));
        Ok(landscape)
    }

    pub fn settings(&self) -> &TerrainSettings {
        &self.settings
    }

    /// The whole solid: the ground with its caves, volumes, digs and holes.
    pub fn field(&self) -> Field<'_> {
        Field {
            terrain: &self.ground,
            volumes: &self.volumes,
        }
    }

    /// `old` is the landscape that was passed to [`new`](Self::new), or one before it.
    pub fn changes_since(&self, old: &Self) -> Changes {
        let heights = !self.has_same_heights(old) || !self.volumes.is_same(&old.volumes);
        let surfaces = heights || !self.has_same_surfaces(old);
        Changes {
            heights,
            surfaces,
            plants: surfaces || !self.rules.is_same(&old.rules),
        }
    }

    /// The same settings and directives with another seed, but without generated rivers, towns and sites.
    pub fn reseeded(&self, seed: i64) -> Result<Self, Problem> {
        let mut settings = TerrainSettings {
            seed,
            settlement_settings: None,
            spawns: Vec::new(),
            ..self.settings().clone()
        };
        settings.drainage.rivers_enabled = false;
        Self::build(settings, self.directions.clone(), None)
    }

    /// See [`Terrain::with_edits`].
    pub fn with_edits(&self, edit_layers: [GroundEdits; 2]) -> Self {
        self.on(self.ground.with_edits(edit_layers))
    }

    /// See [`Terrain::with_sources`].
    pub fn with_sources(&self, stages: Vec<Arc<dyn WorksSource>>) -> Self {
        self.on(self.ground.with_sources(stages))
    }

    /// See [`Terrain::with_nodes`].
    pub fn with_nodes(&self, sketches: Vec<(i64, Sketch)>) -> (Self, Vec<Area>) {
        let (ground, areas) = self.ground.with_nodes(sketches);
        (self.on(ground), areas)
    }

    /// As [`Terrain::apply_brush`], and refuses to paint plants that no rule has.
    pub fn apply_brush(
        &self,
        edits: &mut GroundEdits,
        brush: Brush,
        tool: Tool,
        strength: f64,
    ) -> Result<Option<EditedArea>, Problem> {
        if let Tool::PaintVegetation(name) | Tool::EraseVegetation(name) = tool
            && !name.is_empty()
        {
            check_name("rule", name, &self.vegetation_names())?;
        }
        self.ground.apply_brush(edits, brush, tool, strength)
    }

    /// The names of the enabled rules for trees and for grass, each once.
    pub fn vegetation_names(&self) -> Vec<&str> {
        let scatter = self.scatter_rules().iter().map(|rule| &rule.settings.name);
        distinct(scatter.chain(self.detail_rules().iter().map(|rule| &rule.settings.name)))
    }

    /// The greatest distance at which one tree or rock keeps another away.
    pub fn widest_spacing(&self) -> f32 {
        let spacings = self.scatter_rules().iter().map(|it| it.settings.spacing);
        spacings.fold(0.0, f32::max)
    }

    /// The same rivers, towns and plants on a changed copy of its ground.
    pub(crate) fn on(&self, ground: Terrain) -> Self {
        Self {
            ground,
            settings: self.settings.clone(),
            volumes: self.volumes.clone(),
            rules: self.rules.clone(),
            rivers: self.rivers.clone(),
            towns: self.towns.clone(),
            sites: self.sites.clone(),
            spawns: self.spawns.clone(),
            rule_warnings: self.rule_warnings.clone(),
            directions: self.directions.clone(),
            rows: self.rows.clone(),
        }
    }
}

impl Deref for Landscape {
    type Target = Terrain;

    fn deref(&self) -> &Terrain {
        &self.ground
    }
}
