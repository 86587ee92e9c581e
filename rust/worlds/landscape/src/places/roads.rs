//! Finds the nearest road.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::{Road, Shape, Works};
use worldloom_stream::Extent;

use super::{area_of, nearest_share};
use crate::Landscape;

pub const MAX_ROAD_SEARCH: f64 = 8192.0;
/// The search starts this far out, and doubles.
const FIRST_REACH: f64 = 32.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoadClass {
    Highway,
    Street,
    /// A user's, by the number of its node.
    Own(i64),
}

/// A point in the middle of a road.
#[derive(Clone, Debug, PartialEq)]
pub struct RoadSpot {
    pub position: DVec3,
    /// Along the road, of unit length.
    pub direction: DVec3,
    /// From where the search began, along the ground.
    pub distance: f64,
    pub width: f32,
    pub is_bridge: bool,
    pub class: RoadClass,
}

impl Landscape {
    /// Roads that are narrower than `min_width` do not count.
    pub fn nearest_road(
        &self,
        from: DVec2,
        max_distance: f64,
        min_width: f32,
        extent: Extent,
        cancel: &Cancel,
    ) -> Result<Option<RoadSpot>, Cancelled> {
        let mut reach = FIRST_REACH.min(max_distance);
        loop {
            let area = Area::around([from]).grown(reach);
            let all = self.ordered_works(area, cancel)?;
            let spots = all.iter().flat_map(|works| {
                let class = self.class_of(works);
                let roads = roads_of(works).filter(|road| road.width >= min_width);
                roads.flat_map(move |road| spots_on(road, class, from))
            });
            let nearest = spots
                .filter(|it| it.distance <= reach && area_of(extent).contains(it.position.xz()))
                .min_by(|a, b| a.distance.total_cmp(&b.distance));
            if nearest.is_some() || reach >= max_distance {
                return Ok(nearest);
            }
            reach = (2.0 * reach).min(max_distance);
        }
    }

    /// The shapes that reach into `area`, in an order that does not depend on what is cached.
    pub(super) fn ordered_works(
        &self,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Works>>, Cancelled> {
        let mut all = self.works_in(area, cancel)?;
        all.retain(|works| works.reach().overlaps(area));
        all.sort_by_key(|works| key_of(works));
        Ok(all)
    }

    fn class_of(&self, works: &Arc<Works>) -> RoadClass {
        let mut nodes = self.fitted_so_far();
        match nodes.find(|(_, fitted)| Arc::ptr_eq(&fitted.works, works)) {
            Some((id, _)) => RoadClass::Own(id),
            None if works.is_town() => RoadClass::Street,
            None => RoadClass::Highway,
        }
    }
}

/// Tells shapes apart, even if a cache has dropped them and they have been planned again.
pub(super) fn key_of(works: &Works) -> [u64; 6] {
    let Area { min, max } = works.reach();
    let middles = roads_of(works).filter_map(|road| road.line.get(road.line.len() / 2));
    let sum: f64 = middles.map(|it| it.x + 3.0 * it.y + 7.0 * it.z).sum();
    [min.x, min.y, max.x, max.y, sum, works.shapes().len() as f64].map(f64::to_bits)
}

pub(super) fn roads_of(works: &Works) -> impl Iterator<Item = &Road> {
    works.shapes().iter().filter_map(|shape| match shape {
        Shape::Road(road) => Some(road),
        _ => None,
    })
}

/// Whether the stretch that starts at the point `index` is on a bridge.
pub(super) fn is_bridged(road: &Road, index: usize) -> bool {
    road.bridges.iter().any(|span| span.contains(&index))
}

/// The nearest point of each stretch.
fn spots_on(road: &Road, class: RoadClass, from: DVec2) -> impl Iterator<Item = RoadSpot> {
    let spot = move |(index, &[start, end]): (usize, &[DVec3; 2])| {
        let position = start.lerp(end, nearest_share(from, [start.xz(), end.xz()]));
        Some(RoadSpot {
            position,
            direction: (end - start).try_normalize()?,
            distance: position.xz().distance(from),
            width: road.width,
            is_bridge: is_bridged(road, index),
            class,
        })
    };
    road.line.array_windows().enumerate().filter_map(spot)
}
