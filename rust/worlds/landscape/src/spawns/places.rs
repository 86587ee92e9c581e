//! Finds the places of a list of rules.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::DVec2;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_objects::{CELL_SIDE, Candidate};

use super::Rule;
use super::nearness::{Feature, in_huddles};
use crate::Landscape;
use crate::scatter::Spot;
use crate::settings::Floor;

/// How many points on a site's rim are looked at.
const RIM: usize = 8;
/// A wide area is worked through in squares with room for about this many places.
const PLACES_AT_ONCE: f64 = 256.0;

impl Rule {
    /// The ground that one of its objects changes or takes up.
    pub fn reach(&self) -> f64 {
        let blend = self.siting.site_blend_width * f32::from(self.siting.site_enabled);
        (self.siting.radius + blend).into()
    }
}

impl Landscape {
    /// The places in `area` of the last of `rules`, which give way to those of the others. A site's
    /// is at the height that it is levelled to.
    pub(super) fn places(
        &self,
        rules: &[Arc<Rule>],
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let Some((rule, earlier)) = rules.split_last() else {
            return Ok(Vec::new());
        };
        let mut places = self.spaced(rule, area, cancel)?;
        for other in earlier {
            let gap = rule.reach() + other.reach();
            places = retain_by_huddle(places, |around| {
                let rivals = self.spaced(other, around.grown(gap), cancel)?;
                Ok(Vec::from_iter(rivals.iter().map(|it| (it.point(), gap))))
            })?;
        }
        if rule.siting.site_enabled || rule.siting.floor == Floor::Caves {
            return Ok(places);
        }
        let footprint = |index: usize| self.scatter_rules()[index].footprint();
        let widest = (0..self.scatter_rules().len()).map(footprint);
        let reach = rule.reach() + widest.fold(0.0, f64::max);
        retain_by_huddle(places, |around| {
            let plants = self.instances(around.grown(reach), usize::MAX, cancel)?;
            let discs = plants
                .iter()
                .map(|it| (it.position.into(), rule.reach() + footprint(it.rule)));
            Ok(discs.collect())
        })
    }

    fn spaced(&self, rule: &Rule, area: Area, cancel: &Cancel) -> Result<Vec<Spot>, Cancelled> {
        let side = f64::from(rule.siting.spacing) * (3.0 * PLACES_AT_ONCE).sqrt();
        let mut places = Vec::new();
        for block in area.blocks(side) {
            let examine = |all: &[Candidate]| self.examine(rule, all, cancel);
            places.extend(
                rule.spacing
                    .choose(block, examine)?
                    .into_iter()
                    .map(|it| it.1),
            );
        }
        Ok(places)
    }

    fn examine(
        &self,
        rule: &Rule,
        candidates: &[Candidate],
        cancel: &Cancel,
    ) -> Result<Vec<Option<Spot>>, Cancelled> {
        let mut found = vec![None; candidates.len()];
        let points = Vec::from_iter(candidates.iter().map(|it| it.point));
        // Points far apart must not make one batch, which would plan all the land between them.
        for huddle in in_huddles(&points, 4.0 * CELL_SIDE) {
            cancel.check()?;
            let spot = |index: &usize| {
                let Candidate { point, seed } = candidates[*index];
                Spot::new(point.into(), seed, 1.0 / seed.with(0).unit().max(1e-7))
            };
            let mut spots = Vec::from_iter(huddle.iter().map(spot));
            self.thin_on_floor(rule, &mut spots, cancel)?;
            self.keep_near(rule, &mut spots, cancel)?;
            if rule.siting.site_enabled {
                self.level(rule, &mut spots, cancel)?;
            }
            let mut kept = spots.into_iter().peekable();
            for index in huddle {
                found[index] = kept.next_if(|spot| spot.seed == candidates[index].seed);
            }
        }
        Ok(found)
    }

    fn thin_on_floor(
        &self,
        rule: &Rule,
        spots: &mut Vec<Spot>,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let field = self.field();
        let in_caves = |points: &[DVec2]| {
            let floor = |point: &DVec2| Ok(field.cave_floor(*point, cancel)?.map(|it| [it; 4]));
            points.iter().map(floor).collect()
        };
        let on_volumes = |points: &[DVec2]| field.highest_tops(points, cancel);
        match rule.siting.floor {
            Floor::Caves => rule.placer.thin_on(self, spots, &in_caves, cancel),
            Floor::Volumes => rule.placer.thin_on(self, spots, &on_volumes, cancel),
            Floor::Ground => {
                rule.placer.thin(self, spots, cancel)?;
                self.keep_standing(spots, None, cancel)
            }
        }
    }

    fn keep_near(
        &self,
        rule: &Rule,
        spots: &mut Vec<Spot>,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let features = [Feature::Road, Feature::River, Feature::Sea, Feature::Town];
        let own = (Feature::AnyWorks, [rule.reach() as f32, 0.0]);
        let limits = features.into_iter().zip(rule.siting.nearness.ranges());
        // What stands in the water has been kept off roads already.
        for (feature, [min, max]) in limits.chain(
            (!rule.siting.habitat.underwater && rule.siting.floor == Floor::Ground).then_some(own),
        ) {
            if min.max(max) > 0.0 && !spots.is_empty() {
                let points = Vec::from_iter(spots.iter().map(Spot::point));
                let distances = self.distances(feature, &points, min.max(max).into(), cancel)?;
                let mut distances = distances.into_iter().map(|it| it as f32);
                let is_in_range = |it: f32| it >= min && (max == 0.0 || it <= max);
                spots.retain(|_| distances.next().is_some_and(is_in_range));
            }
        }
        Ok(())
    }

    /// Keeps the sites that are dry and not too steep from rim to rim, and gives each its level.
    fn level(&self, rule: &Rule, spots: &mut Vec<Spot>, cancel: &Cancel) -> Result<(), Cancelled> {
        let radius = f64::from(rule.siting.radius);
        let rims = spots.iter().flat_map(|spot| rim(spot.point(), radius, RIM));
        let heights = self.whole_heights(rims, cancel)?;
        let slope = libm::tanf(rule.siting.habitat.bands.max_slope.min(89.0).to_radians());
        let mut rims = heights.chunks(RIM);
        spots.retain_mut(|spot| {
            let rim = rims.next().unwrap_or_default();
            let [low, high] = worldloom_terrain::math::range_of(rim);
            spot.height = (rim.iter().sum::<f32>() + spot.height) / (RIM + 1) as f32;
            spot.gradient = [0.0; 2];
            low >= rule.placer.shore && high - low <= 2.0 * radius.max(1.0) as f32 * slope
        });
        Ok(())
    }
}

pub fn rim(centre: DVec2, radius: f64, count: usize) -> impl Iterator<Item = DVec2> {
    (0..count).map(move |n| centre + DVec2::from_angle(TAU * n as f64 / count as f64) * radius)
}

/// Keeps the places that are outside all the discs which `discs_around` gives for their huddle.
fn retain_by_huddle(
    places: Vec<Spot>,
    discs_around: impl Fn(Area) -> Result<Vec<(DVec2, f64)>, Cancelled>,
) -> Result<Vec<Spot>, Cancelled> {
    let points = Vec::from_iter(places.iter().map(Spot::point));
    let mut kept = Vec::new();
    for huddle in in_huddles(&points, CELL_SIDE / 2.0) {
        let discs = discs_around(Area::around(huddle.iter().map(|it| points[*it])))?;
        let is_clear = |index: &usize| {
            (discs.iter()).all(|(centre, radius)| centre.distance(points[*index]) >= *radius)
        };
        kept.extend(huddle.into_iter().filter(is_clear).map(|it| places[it]));
    }
    Ok(kept)
}
