//! A settlement's roads, with a way to find those near a place.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::Road;

const BUCKET: f64 = 16.0;

/// One point of one road.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mark {
    pub road: usize,
    pub index: usize,
}

pub(super) struct Network {
    centre: DVec2,
    pub roads: Vec<Road>,
    pub junctions: Vec<Mark>,
    buckets: FxHashMap<IVec2, Vec<Mark>>,
}

impl Network {
    pub fn new(centre: DVec2) -> Self {
        Self {
            centre,
            roads: Vec::new(),
            junctions: Vec::new(),
            buckets: FxHashMap::default(),
        }
    }

    /// Returns its index.
    pub fn add(&mut self, new: Road) -> usize {
        let road = self.roads.len();
        for (index, point) in new.points.iter().enumerate() {
            let bucket = self.buckets.entry(self.bucket(point.xz())).or_default();
            bucket.push(Mark { road, index });
        }
        self.junctions.push(Mark { road, index: 0 });
        self.roads.push(new);
        road
    }

    pub fn point(&self, mark: Mark) -> DVec3 {
        self.roads[mark.road].points[mark.index]
    }

    /// At least the marks within `reach` of `point`.
    pub fn around(&self, point: DVec2, reach: f64) -> impl Iterator<Item = Mark> {
        let (low, high) = (self.bucket(point - reach), self.bucket(point + reach));
        let keys =
            (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)));
        keys.filter_map(|key| self.buckets.get(&key))
            .flatten()
            .copied()
    }

    pub fn nearest(&self, point: DVec2, reach: f64) -> Option<Mark> {
        self.nearest_of(self.around(point, reach), point, reach)
    }

    pub fn nearest_junction(&self, point: DVec2, reach: f64) -> Option<Mark> {
        self.nearest_of(self.junctions.iter().copied(), point, reach)
    }

    fn nearest_of(
        &self,
        marks: impl Iterator<Item = Mark>,
        point: DVec2,
        reach: f64,
    ) -> Option<Mark> {
        let measured = marks.map(|mark| (self.point(mark).xz().distance_squared(point), mark));
        let near = measured.filter(|(squared, _)| *squared < reach * reach);
        near.min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, mark)| mark)
    }

    fn bucket(&self, point: DVec2) -> IVec2 {
        ((point - self.centre) / BUCKET).floor().as_ivec2()
    }
}
