//! Finds places on the ground for volumes that stand there.

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::cache::Cache;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_noise::{Noise3, Seed};
use worldloom_terrain::Terrain;
use worldloom_terrain::mask::Mask;
use worldloom_terrain::math::Band;
use worldloom_terrain::settings::Bands;
use worldloom_terrain::surface::{Cells, bands};

use super::{Found, Source, lumps, squares_over};
use crate::features::Feature;
use crate::samples::Tag;
use crate::{Lattice, Space};

/// Squares whose features are remembered.
const KEPT: usize = 4096;
/// How many places in a square are tried.
const TRIES: i64 = 4;

type Build = dyn Fn(DVec2, Seed, &Terrain, &Cancel) -> Found + Send + Sync;

/// At most one thing in each square of a grid.
pub struct Standing {
    pub grid: Grid,
    bands: [Band; 2],
    mask: Option<Mask>,
    build: Box<Build>,
    known: Cache<Vec<Arc<dyn Feature>>>,
}

pub struct Grid {
    pub seed: Seed,
    pub spacing: f32,
    pub chance: f32,
    /// How far a thing reaches from its place.
    pub reach: f64,
    /// A coarser lattice shows none.
    pub max_step: f32,
}

/// Weathered rock in level beds.
pub struct Weathering {
    pub tag: Tag,
    beds: Noise3,
    knobs: Noise3,
}

impl Standing {
    pub fn new(
        grid: Grid,
        limits: &Bands,
        world_seed: i64,
        build: impl Fn(DVec2, Seed, &Terrain, &Cancel) -> Found + Send + Sync + 'static,
    ) -> Self {
        Self {
            grid,
            bands: bands(limits),
            mask: limits.mask.as_ref().map(|mask| Mask::new(mask, world_seed)),
            build: Box::new(build),
            known: Cache::new(KEPT),
        }
    }

    fn plan(&self, [x, z]: [i64; 2], land: &Terrain, cancel: &Cancel) -> Found {
        let seed = self.grid.seed.at(x, z);
        for attempt in (0..TRIES).filter(|_| seed.unit() < self.grid.chance) {
            let seed = seed.with(attempt);
            let place =
                |square: i64, draw| square as f64 + 0.15 + 0.7 * f64::from(seed.with(draw).unit());
            let point = DVec2::new(place(x, 0), place(z, 1)) * f64::from(self.grid.spacing);
            if seed.with(2).unit() < self.suitability(point, land, cancel)? {
                let built = (self.build)(point, seed.with(3), land, cancel)?;
                if !built.is_empty() {
                    return Ok(built);
                }
            }
        }
        Ok(Vec::new())
    }

    fn suitability(&self, point: DVec2, land: &Terrain, cancel: &Cancel) -> Result<f32, Cancelled> {
        let sites = Cells::middles([point.into()].into_iter());
        let corners = Cells::corners(land, &sites, cancel)?;
        let cells = Cells::new(sites, &corners, 1.0);
        let mut weight =
            [self.bands[0].weight(cells.heights[0]) * self.bands[1].weight(cells.slopes[0])];
        if let Some(mask) = &self.mask {
            mask.apply(cells.land(&land.stack, cancel), &mut weight)?;
        }
        Ok(weight[0])
    }
}

impl Source for Standing {
    fn gather(&self, area: Area, step: i64, land: &Terrain, cancel: &Cancel) -> Found {
        if step as f32 > self.grid.max_step {
            return Ok(Vec::new());
        }
        let squares = squares_over(area.grown(self.grid.reach), self.grid.spacing.into());
        let all = self
            .known
            .get_all(&squares, cancel, |square| self.plan(square, land, cancel))?;
        Ok(all.iter().flat_map(|it| it.iter().cloned()).collect())
    }

    fn influence(&self) -> f64 {
        f64::from(self.grid.spacing) + 2.0 * self.grid.reach
    }
}

impl Weathering {
    /// The most that [`at`](Self::at) gives.
    pub const MOST: f32 = 1.5;

    pub fn new(tag: Tag, seed: Seed) -> Arc<Self> {
        Arc::new(Self {
            tag,
            beds: lumps(70.0, 4.5, 2, seed.derive("beds")),
            knobs: lumps(11.0, 14.0, 3, seed.derive("knobs")),
        })
    }

    /// How far the rock stands out at each position.
    pub fn at(&self, lattice: Lattice) -> Vec<f32> {
        let mut values = lattice.noise(&self.beds);
        for (bed, knob) in values.iter_mut().zip(lattice.noise(&self.knobs)) {
            *bed = (1.5 * *bed + 1.6 * knob).clamp(-Self::MOST, Self::MOST);
        }
        values
    }
}

/// The lowest ground within `radius` of a point, if that is all dry and nothing is built there.
pub fn footing(
    point: DVec2,
    radius: f64,
    land: &Terrain,
    cancel: &Cancel,
) -> Result<Option<f64>, Cancelled> {
    let step = (radius as i64 / 3).max(4);
    let grid = Lattice::covering(
        Space::over(Area::around([point]).grown(radius), [0.0; 2]),
        step,
    );
    let sites = worldloom_terrain::sites::Sites::grid(grid.axis(0), grid.axis(2), 1);
    let heights = land.fill(&sites, cancel)?;
    let lowest = worldloom_terrain::math::range_of(&heights)[0];
    let feet = Vec::from_iter(grid.points().map(Into::into).zip(heights));
    let is_clear = !land.are_clear(&feet, 3.0, false, cancel)?.contains(&false);
    let is_dry = land.settings().water.level().is_none_or(|sea| lowest > sea);
    Ok((is_clear && is_dry).then_some(lowest.into()))
}
