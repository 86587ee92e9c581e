//! Sites as the last generated stage of the earthworks.

use std::sync::{Arc, OnceLock};

use glam::DVec2;
use worldloom_core::cache::Cache;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::{Ground, Pad, Shape, Works, WorksSource};
use worldloom_objects::KindKey;
use worldloom_terrain::height::Stack;

use super::places::rim;
use crate::Landscape;
use crate::directing::Directions;
use crate::scatter::Spot;
use crate::settings::{Siting, TerrainSettings};

/// Sites are planned in squares of this side. It is small, so that one query plans little land.
const SQUARE: f64 = 256.0;
/// Enough for a view of 16 km.
const KEPT_SQUARES: usize = 1 << 14;
const CORNERS: usize = 16;
/// No pad changes the ground farther than this beyond its blend.
const FRINGE: f64 = 8.0;

pub struct SitePlanner {
    rules: Vec<(KindKey, Siting)>,
    /// The world without its sites, which is known only once that has been built.
    land: OnceLock<Landscape>,
    squares: Cache<Planned>,
}

/// The sites whose middles are in one square.
struct Planned {
    /// Each with the index of its rule.
    sites: Vec<(usize, Spot)>,
    works: Option<Arc<Works>>,
}

impl SitePlanner {
    /// Adds their stage after `stages`. That of `previous` is kept if it would be the same.
    pub fn add_to(
        stages: &mut Vec<Arc<dyn WorksSource>>,
        settings: &TerrainSettings,
        directions: &Directions,
        stack: &Stack,
        previous: Option<&Landscape>,
    ) -> Option<Arc<Self>> {
        let rules = super::keyed(settings)
            .filter(|(_, it)| it.identity.enabled && !it.for_placing && it.siting.site_enabled);
        let rules = Vec::from_iter(rules.map(|(key, rule)| (key, rule.siting.clone())));
        (!rules.is_empty()).then_some(())?;
        let is_same = |old: &&Landscape| {
            let (before, now) = (old.settings(), settings);
            let names_ground = |(_, it): &(KindKey, Siting)| {
                !(it.habitat.surfaces.is_empty() && it.habitat.biomes.is_empty())
            };
            let has_same_cover = || {
                (
                    &before.surfaces,
                    &before.biomes,
                    &before.climate,
                    &before.layers,
                ) == (&now.surfaces, &now.biomes, &now.climate, &now.layers)
            };
            let earlier = &old.sources()[..old.sources().len().saturating_sub(1)];
            old.stack.is_same(stack)
                && *old.directions == *directions
                && (before.seed, before.water.level()) == (now.seed, now.water.level())
                && before.water.wave_height == now.water.wave_height
                && earlier.len() == stages.len()
                && stages.iter().zip(earlier).all(|(a, b)| Arc::ptr_eq(a, b))
                && (!rules.iter().any(names_ground) || has_same_cover())
        };
        let kept = previous.filter(is_same).and_then(|old| old.sites.clone());
        let planner = kept.filter(|old| old.rules == rules).unwrap_or_else(|| {
            Arc::new(Self {
                rules,
                land: OnceLock::new(),
                squares: Cache::new(KEPT_SQUARES),
            })
        });
        stages.push(planner.clone());
        Some(planner)
    }

    /// `landscape` is the one that has this stage.
    pub fn survey(&self, landscape: &Landscape) {
        self.land.get_or_init(|| {
            let stages = landscape.sources();
            let mut land = landscape.on(landscape.as_generated());
            land.sites = None;
            land.with_sources(stages[..stages.len() - 1].to_vec())
        });
    }

    /// How far from a change of the land a site can come or go, with all that it shapes.
    pub fn influence(&self) -> f64 {
        let of = |(_, it): &(KindKey, Siting)| {
            let nearness = it.nearness.ranges().into_iter().flatten();
            it.spacing + nearness.fold(0.0, f32::max)
        };
        f64::from(self.rules.iter().map(of).fold(0.0, f32::max)) + 4.0 * self.reach()
    }

    /// Those whose middles are in `area`, each with the index of its rule.
    pub(super) fn sites(
        &self,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<(usize, Spot)>, Cancelled> {
        let mut sites = Vec::new();
        self.visit(area, cancel, |planned| sites.extend(&planned.sites))?;
        sites.retain(|(_, spot): &(usize, Spot)| area.contains_half_open(spot.position));
        Ok(sites)
    }

    fn reach(&self) -> f64 {
        let reaches = self
            .rules
            .iter()
            .map(|(_, it)| it.radius + it.site_blend_width);
        f64::from(reaches.fold(0.0, f32::max)) + FRINGE
    }

    fn visit(
        &self,
        area: Area,
        cancel: &Cancel,
        mut visit: impl FnMut(&Planned),
    ) -> Result<(), Cancelled> {
        let [first, last] = [area.min, area.max].map(|it| (it / SQUARE).floor().as_i64vec2());
        let row = |z| (first.x..=last.x).map(move |x| [x, z]);
        let squares = (first.y..=last.y).flat_map(row).collect();
        let plan = |square| self.plan(square, cancel);
        (self.squares).visit_all(squares, cancel, plan, |_, planned| visit(planned))
    }

    fn plan(&self, [x, z]: [i64; 2], cancel: &Cancel) -> Result<Planned, Cancelled> {
        let land = self.land.get().expect("a landscape surveys its planner");
        let min = DVec2::new(x as f64, z as f64) * SQUARE;
        let (mut sites, rules) = (Vec::new(), &land.spawns.sites);
        for index in 0..rules.len() {
            let places = land.places(&rules[..=index], Area::new(min, min + SQUARE), cancel)?;
            sites.extend(places.into_iter().map(|spot| (index, spot)));
        }
        let pad = |(index, spot): &(usize, Spot)| {
            let siting = &rules[*index].siting;
            Shape::Pad(Pad {
                outline: rim(spot.point(), siting.radius.into(), CORNERS).collect(),
                level: spot.height,
                blend: siting.site_blend_width,
                paving: siting.site_paving.with_surface(&siting.site_surface),
                cellar: None,
            })
        };
        let works = (!sites.is_empty()).then(|| Works::new(sites.iter().map(pad).collect()).into());
        Ok(Planned { sites, works })
    }
}

impl WorksSource for SitePlanner {
    fn works(
        &self,
        area: Area,
        _: &dyn Ground,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Works>>, Cancelled> {
        let mut works = Vec::new();
        self.visit(area.grown(self.reach()), cancel, |planned| {
            let near = planned.works.iter().filter(|it| it.reach().overlaps(area));
            works.extend(near.cloned());
        })?;
        Ok(works)
    }
}
