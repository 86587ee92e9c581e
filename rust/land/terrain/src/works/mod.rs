//! Earthworks: the stages of shapes between the layer stack and brush edits.

mod cover;
mod decks;
mod lines;
mod nodes;
mod route;
mod sketch;

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::Area;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Ground, Places, Works, WorksSource, shape_ground, waters};

use crate::Terrain;
use crate::height::{Precision, Stack};
use crate::settings::GroundSettings;
use crate::sites::Sites;
use crate::stamps::Stamps;
use crate::surface::Cells;
pub(crate) use cover::bed_distance;
pub use cover::pavings;
pub use nodes::Fitted;
use nodes::Nodes;
pub use sketch::{Sketch, Spline};

#[derive(Clone, Default)]
pub(crate) struct Earthworks {
    /// Rivers and lakes, then roads and pads.
    pub generated: Vec<Arc<dyn WorksSource>>,
    nodes: Arc<Nodes>,
    /// Those that lie on top of erosion.
    stamps: Stamps,
    sea: Option<f32>,
}

/// The ground up to some stage.
#[derive(Clone, Copy)]
struct Stages<'a> {
    stack: &'a Stack,
    stamps: Option<&'a Stamps>,
    generated: &'a [Arc<dyn WorksSource>],
    nodes: Option<&'a Nodes>,
    sea: Option<f32>,
}

impl Earthworks {
    /// `generated` is in the order of the stages. A source of `previous` that is passed again keeps
    /// its caches, and what was built from it.
    pub fn new(
        settings: &GroundSettings,
        stack: &Stack,
        generated: Vec<Arc<dyn WorksSource>>,
        previous: Option<&Terrain>,
    ) -> Self {
        let mut works = Self {
            generated,
            nodes: previous.map_or_else(Arc::default, |old| old.works.nodes.clone()),
            stamps: Stamps::new(
                &settings.stamps,
                false,
                settings.seed,
                previous.map(|old| &old.works.stamps),
            ),
            sea: settings.water.level(),
        };
        if previous.is_some_and(|old| !(old.stack.is_same(stack) && old.works.is_same(&works))) {
            works.nodes = nodes::link(nodes::sketches(&works.nodes), &[]);
        }
        works
    }

    pub fn is_empty(&self) -> bool {
        self.generated.is_empty() && self.nodes.is_empty()
    }

    /// Whether all but the nodes is the same. Those report their changes as areas.
    pub fn is_same(&self, other: &Self) -> bool {
        let address = |source: &Arc<dyn WorksSource>| Arc::as_ptr(source).cast::<()>();
        let [own, others] = [self, other].map(|works| works.generated.iter().map(address));
        own.eq(others)
            && self.stamps == other.stamps
            && (self.sea == other.sea || (self.is_empty() && other.is_empty()))
    }
}

impl Stages<'_> {
    fn under(self, stage: usize) -> Self {
        Self {
            generated: &self.generated[..stage],
            stamps: self
                .stamps
                .filter(|_| self.generated.get(stage).is_none_or(|it| it.sees_stamps())),
            nodes: None,
            ..self
        }
    }

    /// The shapes of each stage that reach into `area`.
    fn by_stage(self, area: Area, cancel: &Cancel) -> Result<Vec<Vec<Arc<Works>>>, Cancelled> {
        if !area.overlaps(area) {
            return Ok(Vec::new());
        }
        let mut stages = Vec::new();
        for (stage, source) in self.generated.iter().enumerate() {
            stages.push(source.works(area, &self.under(stage), cancel)?);
        }
        let near = self.nodes.into_iter().flat_map(|nodes| nodes.near(area));
        let resolved = near.map(|node| Ok(node.fit(self, cancel)?.works.clone()));
        stages.push(resolved.collect::<Result<_, _>>()?);
        Ok(stages)
    }

    fn fill(
        self,
        sites: &Sites,
        precision: Precision,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let mut heights = self.stack.layers_with(precision).fill(sites, cancel)?;
        if let Some(stamps) = self.stamps {
            stamps.apply(sites, &mut heights);
        }
        if self.generated.is_empty() && self.nodes.is_none() {
            return Ok(heights);
        }
        let places = sites.places();
        for works in self.by_stage(places.area(), cancel)? {
            shape_ground(&works, places, self.sea, &mut heights);
        }
        Ok(heights)
    }
}

impl Ground for Stages<'_> {
    fn biome(&self, point: DVec2) -> Option<usize> {
        let shares = self
            .stack
            .climate
            .cover_shares(&Cells::middles([point.to_array()].into_iter()));
        (0..shares.len()).max_by(|a, b| shares[*a][0].total_cmp(&shares[*b][0]))
    }

    fn grid(
        &self,
        origin: [i64; 2],
        counts: [usize; 2],
        spacing: i64,
        step: i64,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        self.fill(
            &Sites::regular(origin, counts, spacing, step),
            Precision::Exact,
            cancel,
        )
    }

    fn heights(&self, points: &[DVec2], cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
        self.fill(
            &sites_at(points.iter().map(|point| point.round())),
            Precision::Exact,
            cancel,
        )
    }

    fn water_levels(
        &self,
        points: &[DVec2],
        cancel: &Cancel,
    ) -> Result<Vec<Option<f32>>, Cancelled> {
        let sites = sites_at(points.iter().copied());
        let works = self.works(sites.places().area(), cancel)?;
        let mut levels = vec![self.sea; points.len()];
        for (index, water) in waters(&works, sites.places(), 1.0) {
            levels[index] = Some(water.level.max(self.sea.unwrap_or(f32::MIN)));
        }
        Ok(levels)
    }

    fn sea_level(&self) -> Option<f32> {
        self.sea
    }

    fn works(&self, area: Area, cancel: &Cancel) -> Result<Vec<Arc<Works>>, Cancelled> {
        Ok(self.by_stage(area, cancel)?.concat())
    }
}

impl Terrain {
    /// The same world with these stages in place of its generated ones.
    #[must_use]
    pub fn with_sources(&self, generated: Vec<Arc<dyn WorksSource>>) -> Self {
        let mut terrain = self.clone();
        terrain.works = Earthworks::new(self.settings(), &self.stack, generated, Some(self));
        terrain.lineage = Arc::default();
        terrain
    }

    /// The stages that [`new`](Self::new) was given.
    pub fn sources(&self) -> &[Arc<dyn WorksSource>] {
        &self.works.generated
    }

    /// Whether it may have roads, pads, rivers or lakes anywhere.
    pub fn has_earthworks(&self) -> bool {
        !self.works.is_empty()
    }

    /// The shapes of all stages that reach into `area`, and maybe others.
    pub fn works_in(&self, area: Area, cancel: &Cancel) -> Result<Vec<Arc<Works>>, Cancelled> {
        match self.has_earthworks() {
            true => self.stages().works(area, cancel),
            false => Ok(Vec::new()),
        }
    }

    /// As [`works_in`](Self::works_in), but it plans no towns unless a user's river needs them.
    pub fn water_works_in(
        &self,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Works>>, Cancelled> {
        let waters = self
            .works
            .generated
            .iter()
            .take_while(|it| !it.sees_stamps())
            .count();
        let mut works = self.stages().under(waters).works(area, cancel)?;
        for node in self.works.nodes.near(area).filter(|it| it.is_river()) {
            works.push(node.fit(self.stages(), cancel)?.works.clone());
        }
        Ok(works)
    }

    /// Rough heights on a square grid, with the stamps but nothing that is built.
    pub fn sketch(
        &self,
        origin: [i64; 2],
        side: usize,
        step: i64,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let bare = Stages {
            generated: &[],
            nodes: None,
            ..self.stages()
        };
        let sites = Sites::regular(origin, [side; 2], step, step);
        let mut heights = bare.fill(&sites, Precision::Sketchy, cancel)?;
        (self.edit_layers.iter()).for_each(|edits| edits.raise(&sites, &mut heights));
        Ok(heights)
    }

    /// The ground that the generated stage with this index sees.
    pub fn ground_under(&self, stage: usize) -> impl Ground {
        self.stages().under(stage.min(self.works.generated.len()))
    }

    /// The heights before brush edits.
    pub(crate) fn shaped(&self, sites: &Sites, cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
        self.stages().fill(sites, self.precision, cancel)
    }

    /// The shapes that show at `sites`, which are `spacing` apart.
    pub(crate) fn works_at(
        &self,
        sites: &Sites,
        spacing: f64,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Works>>, Cancelled> {
        match self.has_earthworks() {
            true => self.works_in(sites.places().area().grown(3.0 * (spacing - 1.0)), cancel),
            false => Ok(Vec::new()),
        }
    }

    fn stages(&self) -> Stages<'_> {
        Stages {
            stack: &self.stack,
            stamps: Some(&self.works.stamps),
            generated: &self.works.generated,
            nodes: Some(&*self.works.nodes).filter(|nodes| !nodes.is_empty()),
            sea: self.works.sea,
        }
    }
}

impl Sites {
    pub(crate) fn places(&self) -> Places<'_> {
        Places {
            xs: &self.xs,
            zs: &self.zs,
            is_grid: self.is_grid,
        }
    }
}

fn sites_at(points: impl Iterator<Item = DVec2>) -> Sites {
    let (xs, zs) = points.map(|point| (point.x, point.y)).unzip();
    Sites::points(xs, zs)
}
