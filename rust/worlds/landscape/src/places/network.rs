//! Roads as chains of points, which are gathered as a search gets to them.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::Road;

use super::roads::{is_bridged, key_of, roads_of};
use crate::Landscape;

/// The points of a road are at most this far apart.
pub const STRIDE: f64 = 4.0;
/// The side of the squares that points are filed by, and of those that are gathered at once.
const BUCKET: f64 = 16.0;
const PATCH: f64 = 128.0;

#[derive(Clone, Copy)]
pub struct Stop {
    pub position: DVec3,
    pub half_width: f64,
    /// Between the two ends of a bridge, where there is no way on or off.
    pub is_on_deck: bool,
    /// The same for all of one road, whose stops are numbered in a row.
    pub road: usize,
}

#[derive(Default)]
pub struct Network {
    pub stops: Vec<Stop>,
    buckets: FxHashMap<IVec2, Vec<usize>>,
    patches: FxHashSet<IVec2>,
    known: FxHashSet<[u64; 6]>,
    widest: f64,
}

impl Network {
    /// The stops whose roads' edges are within `reach` of `point`.
    pub fn near(
        &mut self,
        landscape: &Landscape,
        point: DVec2,
        reach: f64,
        cancel: &Cancel,
    ) -> Result<Vec<usize>, Cancelled> {
        for patch in squares(point, reach, PATCH) {
            if self.patches.insert(patch) {
                let corner = patch.as_dvec2() * PATCH;
                for works in landscape.ordered_works(Area::new(corner, corner + PATCH), cancel)? {
                    if self.known.insert(key_of(&works)) {
                        roads_of(&works).for_each(|road| self.add(road));
                    }
                }
            }
        }
        let buckets =
            squares(point, reach + self.widest, BUCKET).filter_map(|it| self.buckets.get(&it));
        let is_near = |index: &usize| {
            let stop = &self.stops[*index];
            stop.position.xz().distance(point) <= reach + stop.half_width
        };
        Ok(buckets.flatten().copied().filter(is_near).collect())
    }

    fn add(&mut self, road: &Road) {
        let (number, half_width) = (self.stops.len(), f64::from(road.width) / 2.0);
        self.widest = self.widest.max(half_width);
        let mut add = |position: DVec3, is_on_deck| {
            let bucket = (position.xz() / BUCKET).floor().as_ivec2();
            self.buckets
                .entry(bucket)
                .or_default()
                .push(self.stops.len());
            self.stops.push(Stop {
                position,
                half_width,
                is_on_deck,
                road: number,
            });
        };
        for (index, [start, end]) in road.line.array_windows().enumerate() {
            let is_bridge = is_bridged(road, index);
            add(
                *start,
                is_bridge && index > 0 && is_bridged(road, index - 1),
            );
            let count = (start.distance(*end) / STRIDE).ceil();
            (1..count as u32)
                .for_each(|it| add(start.lerp(*end, f64::from(it) / count), is_bridge));
        }
        road.line
            .last()
            .into_iter()
            .for_each(|end| add(*end, false));
    }
}

/// The squares with this `side` that may be within `reach` of `point`.
fn squares(point: DVec2, reach: f64, side: f64) -> impl Iterator<Item = IVec2> {
    let [first, last] = [point - reach, point + reach].map(|it| (it / side).floor().as_ivec2());
    (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| IVec2::new(x, y)))
}
