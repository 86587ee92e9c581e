//! Finds the nearest town, coast, peak or river.

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::Shape;
use worldloom_stream::Extent;

use crate::Landscape;

pub const MAX_SEARCH: f64 = 16_384.0;
/// The search starts this far out, and doubles.
const FIRST_REACH: f64 = 512.0;
/// Samples from the middle of a search to its edge.
const SAMPLES: i64 = 48;
/// A peak is the highest ground within this, and rises at least `LEAST_RISE` above the lowest.
const PEAK_REACH: f64 = 300.0;
const LEAST_RISE: f32 = 25.0;

#[derive(Clone, Copy, Debug)]
pub enum Landmark {
    Town,
    Coast,
    Peak,
    River,
}

impl Landscape {
    /// `None` if there is none within `max_distance`. A coast or a peak that is small for its distance
    /// may be passed over.
    pub fn nearest(
        &self,
        kind: Landmark,
        from: DVec2,
        max_distance: f64,
        extent: Extent,
        cancel: &Cancel,
    ) -> Result<Option<DVec3>, Cancelled> {
        let mut reach = FIRST_REACH.min(max_distance);
        loop {
            let is_allowed = |it: &DVec3| match extent {
                Extent::Bounded(size)
                    if !Area::sized([0; 2], size.map(i64::from)).contains(it.xz()) =>
                {
                    false
                }
                _ => it.xz().distance(from) <= reach,
            };
            let mut found = self.landmarks(kind, from, reach, cancel)?;
            found.sort_by(|a, b| a.xz().distance(from).total_cmp(&b.xz().distance(from)));
            let nearest = found
                .into_iter()
                .filter(is_allowed)
                .find_map(|it| self.refined(kind, it, reach).filter(is_allowed));
            if nearest.is_some() || reach >= max_distance {
                return Ok(nearest);
            }
            reach = (2.0 * reach).min(max_distance);
        }
    }

    fn landmarks(
        &self,
        kind: Landmark,
        from: DVec2,
        reach: f64,
        cancel: &Cancel,
    ) -> Result<Vec<DVec3>, Cancelled> {
        let area = Area::around([from]).grown(reach);
        match kind {
            Landmark::Town => {
                let towns = self.towns_in(area, cancel)?;
                Ok(towns.iter().map(|it| it.plan.position).collect())
            }
            Landmark::River => {
                let works = self.water_works_in(area, cancel)?;
                let points =
                    works
                        .iter()
                        .flat_map(|it| it.shapes())
                        .flat_map(|shape| match shape {
                            Shape::River(river) => &river.points[..],
                            _ => &[],
                        });
                Ok(points
                    .map(|it| DVec3::new(it.position.x, it.level.into(), it.position.y))
                    .collect())
            }
            Landmark::Coast if self.settings().water.level().is_none() => Ok(Vec::new()),
            Landmark::Coast | Landmark::Peak => self.surveyed(kind, from, reach, cancel),
        }
    }

    /// Samples that are near a coast or a peak.
    fn surveyed(
        &self,
        kind: Landmark,
        from: DVec2,
        reach: f64,
        cancel: &Cancel,
    ) -> Result<Vec<DVec3>, Cancelled> {
        let step = step_for(reach);
        let margin = (PEAK_REACH / step).ceil() as usize;
        let side = 2 * (SAMPLES as usize + margin) + 1;
        let origin = (from - step * (side / 2) as f64).round();
        let heights = self.sketch(origin.as_i64vec2().into(), side, step as i64, cancel)?;
        let sea = self.settings().water.level().unwrap_or(f32::MIN);
        let is_one = |&[x, z]: &[usize; 2]| {
            let own = heights[z * side + x];
            let around = |reach: usize| {
                (z - reach..=z + reach)
                    .flat_map(move |row| row * side + x - reach..=row * side + x + reach)
                    .map(|it| heights[it])
            };
            own >= sea
                && match kind {
                    Landmark::Coast => around(1).any(|it| it < sea),
                    _ => {
                        around(margin).all(|it| it <= own)
                            && around(margin).any(|it| it < own - LEAST_RISE)
                    }
                }
        };
        let inner =
            (margin..side - margin).flat_map(|z| (margin..side - margin).map(move |x| [x, z]));
        let place = |[x, z]: [usize; 2]| {
            DVec3::new(origin.x + x as f64 * step, 0.0, origin.y + z as f64 * step)
        };
        Ok(inner.filter(is_one).map(place).collect())
    }

    /// The very summit or the very shore, from a sample near it.
    fn refined(&self, kind: Landmark, rough: DVec3, reach: f64) -> Option<DVec3> {
        let height = |at: DVec2| f64::from(self.height(at.x, at.y));
        let around = |at: DVec2, step: f64| {
            (0..9).map(move |n| at + DVec2::new((n % 3 - 1).into(), (n / 3 - 1).into()) * step)
        };
        let (mut at, mut step) = (rough.xz(), step_for(reach));
        match kind {
            Landmark::Town | Landmark::River => return Some(rough),
            Landmark::Peak => {
                while step > 0.5 {
                    at = around(at, step).max_by(|a, b| height(*a).total_cmp(&height(*b)))?;
                    step *= 0.7;
                }
            }
            Landmark::Coast => {
                let sea = f64::from(self.settings().water.level()?);
                let mut wet = around(at, step).find(|it| height(*it) < sea)?;
                at = around(at, step).find(|it| height(*it) >= sea)?;
                while at.distance(wet) > 0.25 {
                    let middle = at.midpoint(wet);
                    *(if height(middle) < sea {
                        &mut wet
                    } else {
                        &mut at
                    }) = middle;
                }
            }
        }
        Some(DVec3::new(at.x, height(at), at.y))
    }
}

fn step_for(reach: f64) -> f64 {
    (reach / SAMPLES as f64).ceil().max(8.0)
}
