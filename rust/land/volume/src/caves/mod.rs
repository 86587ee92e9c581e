//! Caves: a network of passages and caverns in each square of a grid.

mod carving;
mod layout;
mod planner;

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::cache::Cache;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_noise::{Noise3, NoiseKind, NoiseSpec, Seed};
use worldloom_terrain::Terrain;

use crate::samples::Tag;
use crate::settings::Caves;
use crate::shapes::{Found, squares_over};
use crate::strata::Strata;
use carving::Carving;
use layout::Network;

/// Squares whose networks are remembered.
const KEPT: usize = 1024;

/// How much of the caves is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaveDetail {
    None,
    /// As far in as daylight reaches.
    Mouths,
    Whole,
}

/// The mouth of a cave.
#[derive(Clone, Debug, PartialEq)]
pub struct Entrance {
    /// Points on the floor, from the mouth to the middle of the first cavern.
    pub path: Vec<DVec3>,
}

pub struct Networks {
    pub settings: Caves,
    seed: Seed,
    rock: Arc<Rock>,
    known: Cache<Network>,
}

struct Rock {
    walls: Noise3,
    tag: Tag,
}

/// Broad hollows with level ledges, and nearly as much of each finer octave, since a torch shows them all.
fn crags(seed: Seed) -> Noise3 {
    let spec = NoiseSpec {
        kind: NoiseKind::Perlin,
        scale: [5.5, 11.0, 11.0],
        octaves: 3,
        persistence: 0.72,
        lacunarity: 1.9,
        ..NoiseSpec::default()
    };
    Noise3::new(&spec, seed)
}

impl Entrance {
    pub fn position(&self) -> DVec3 {
        self.path[0]
    }

    /// The level way in.
    pub fn direction(&self) -> DVec3 {
        (self.path[1] - self.path[0]).with_y(0.0).normalize()
    }
}

impl Networks {
    pub fn new(settings: &Caves, strata: &Strata, world_seed: i64) -> Self {
        let seed = Seed::new(world_seed)
            .derive("caves")
            .with(settings.seed_offset);
        Self {
            settings: settings.clone(),
            seed,
            rock: Arc::new(Rock {
                walls: crags(seed.derive("walls")),
                tag: Tag::made_of(strata.rock),
            }),
            known: Cache::new(KEPT),
        }
    }

    pub fn influence(&self) -> f64 {
        self.settings.spacing.into()
    }

    pub fn gather(&self, area: Area, detail: CaveDetail, land: &Terrain, cancel: &Cancel) -> Found {
        if detail == CaveDetail::None {
            return Ok(Vec::new());
        }
        let networks = self.over(area, land, cancel)?;
        let parts = networks
            .iter()
            .filter_map(|it| Carving::new(it, area, detail, &self.rock));
        Ok(parts.map(|it| Arc::new(it) as _).collect())
    }

    /// `built` is `land` with the users' nodes.
    pub fn entrances(
        &self,
        area: Area,
        land: &Terrain,
        built: &Terrain,
        cancel: &Cancel,
    ) -> Result<Vec<Entrance>, Cancelled> {
        let mut found = Vec::new();
        for network in self.over(area, land, cancel)? {
            for entrance in network
                .entrances
                .iter()
                .filter(|it| area.contains_half_open(it.position().xz()))
            {
                let feet = Vec::from_iter(
                    entrance
                        .path
                        .iter()
                        .take(3)
                        .map(|it| (it.xz().into(), it.y as f32)),
                );
                if !built
                    .are_clear(&feet, carving::CLEARANCE, true, cancel)?
                    .contains(&false)
                {
                    found.push(entrance.clone());
                }
            }
        }
        Ok(found)
    }

    /// Roughly the height of the floor of a passage or cavern under `point`, well away from its walls and mouths.
    pub fn floor_under(
        &self,
        point: DVec2,
        land: &Terrain,
        cancel: &Cancel,
    ) -> Result<Option<f64>, Cancelled> {
        let networks = self.over(Area::around([point]), land, cancel)?;
        let mut inner = networks
            .iter()
            .flat_map(|it| &it.hollows)
            .filter(|it| !it.is_entry);
        Ok(inner.find_map(|hollow| {
            let section = hollow.section(point);
            (section.out < 0.6 * section.radius).then_some(section.floor)
        }))
    }

    fn over(
        &self,
        area: Area,
        land: &Terrain,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Network>>, Cancelled> {
        let side = f64::from(self.settings.spacing);
        self.known
            .get_all(&squares_over(area, side), cancel, |[x, z]| {
                let corner = DVec2::new(x as f64, z as f64) * side;
                let square = Area::new(corner, corner + side);
                planner::plan(&self.settings, square, self.seed.at(x, z), land, cancel)
            })
    }
}
