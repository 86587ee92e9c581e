//! Where plants and objects can stand: on ground that is still there, on top of volumes, and in caves.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};

use crate::features::Feature;
use crate::ground::Ground;
use crate::{Field, Lattice, Samples, Space};

/// Feet are tested together in squares of this side.
const BUCKET: f64 = 8.0;
/// A foot must be this far from anything that is dug or carved.
const BRINK: f32 = 0.35;
/// It may be this far in added rock, or above the top that it stands on.
const SLACK: f32 = 0.25;

/// The top of one volume, on which plants grow.
pub struct Storey {
    feature: Arc<dyn Feature>,
    /// Storeys with the same number never lie above each other.
    pub number: i64,
    pub area: Area,
}

impl Field<'_> {
    /// Those over `area`.
    pub fn storeys(self, area: Area, cancel: &Cancel) -> Result<Vec<Storey>, Cancelled> {
        if !area.overlaps(area) {
            return Ok(Vec::new());
        }
        let storey = |feature: Arc<dyn Feature>| {
            let own = feature.bounds().area();
            let number = feature.storey().filter(|_| own.overlaps(area))?;
            Some(Storey {
                feature,
                number,
                area: own,
            })
        };
        Ok(self
            .gather_storeys(area, cancel)?
            .into_iter()
            .filter_map(storey)
            .collect())
    }

    /// The heights of a storey at the corners of the metre square that holds each point.
    pub fn tops(
        self,
        storey: &Storey,
        points: &[DVec2],
        cancel: &Cancel,
    ) -> Result<Vec<Option<[f32; 4]>>, Cancelled> {
        let tops = storey
            .feature
            .tops(points, &Ground::exact(self.terrain, cancel));
        cancel.check().map(|()| tops)
    }

    /// As [`tops`](Self::tops), of the highest storey that is in the open at each point.
    pub fn highest_tops(
        self,
        points: &[DVec2],
        cancel: &Cancel,
    ) -> Result<Vec<Option<[f32; 4]>>, Cancelled> {
        let mut highest = vec![None::<[f32; 4]>; points.len()];
        for storey in self.storeys(Area::around(points.iter().copied()), cancel)? {
            let tops = self.tops(&storey, points, cancel)?;
            for ((best, top), point) in highest.iter_mut().zip(tops).zip(points) {
                let is_better = |top: &[f32; 4]| {
                    let head = DVec3::new(point.x, f64::from(top[0]) + 1.5, point.y);
                    best.is_none_or(|best| best[0] < top[0]) && !self.is_solid(head)
                };
                *best = top.filter(is_better).or(*best);
            }
        }
        Ok(highest)
    }

    /// Whether each foot, which is on the ground or on `storey`, is neither undermined nor buried.
    pub fn are_standing(
        self,
        feet: &[DVec3],
        storey: Option<&Storey>,
        cancel: &Cancel,
    ) -> Result<Vec<bool>, Cancelled> {
        let mut are_standing = vec![true; feet.len()];
        if self.is_heightfield() || feet.is_empty() {
            return Ok(are_standing);
        }
        let whole = Space::around(feet.iter().copied()).grown(2.0);
        let probe = self.probe(whole.area(), Ground::exact(self.terrain, cancel))?;
        let is_near = |it: &dyn Feature| it.displaces_plants() && it.bounds().overlaps(whole);
        let (features, ground) = (probe.features.only(is_near), &probe.ground);
        if storey.is_none() && !probe.holes.is_empty() {
            let is_whole = |foot: &DVec3| !probe.holes.has(foot.xz().floor().as_i64vec2().into());
            are_standing = feet.iter().map(is_whole).collect();
        }
        let is_other = |it: &dyn Feature| storey.is_none_or(|own| it.storey() != Some(own.number));
        let others = features.only(is_other);
        let bucket =
            |index: &usize| <[i64; 2]>::from((feet[*index].xz() / BUCKET).floor().as_i64vec2());
        let mut order = Vec::from_iter((0..feet.len()).filter(|_| !others.is_empty()));
        order.sort_by_cached_key(bucket);
        for huddle in order.chunk_by(|a, b| bucket(a) == bucket(b)) {
            cancel.check()?;
            let lattice = Lattice::covering(Space::around(huddle.iter().map(|it| feet[*it])), 1);
            // The same features count whatever other feet are asked about.
            let reach = lattice.grown(2).space();
            if !others
                .0
                .iter()
                .any(|it| it.bounds().overlaps(reach.grown(1.0)) && it.reaches(reach, ground))
            {
                continue;
            }
            let samples = features.reaching(reach, ground).sample(lattice, ground);
            for &index in huddle {
                let [low, high] = limits_at(&samples, feet[index]);
                are_standing[index] &= match storey {
                    None => low < SLACK && high > BRINK,
                    Some(_) => low.abs() < SLACK && high > BRINK,
                };
            }
        }
        Ok(are_standing)
    }

    /// The height of a level floor in the dark of a cave under `point`, with room to stand on it.
    pub fn cave_floor(self, point: DVec2, cancel: &Cancel) -> Result<Option<f32>, Cancelled> {
        let Some(rough) = self.rough_cave_floor(point, cancel)? else {
            return Ok(None);
        };
        let probe = self.probe(
            Area::around([point]).grown(1.0),
            Ground::exact(self.terrain, cancel),
        )?;
        let floor =
            |by: DVec2| probe.floor_height(DVec3::new(point.x + by.x, rough + 1.8, point.y + by.y));
        let middle = floor(DVec2::ZERO);
        let mut around = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter();
        let is_level = (f64::from(middle) - rough).abs() < 1.0
            && around.all(|by| (floor(by * 0.7) - middle).abs() < 0.3);
        Ok(is_level.then_some(middle))
    }
}

/// `low` and `high` between the positions round `point`.
fn limits_at(samples: &Samples, point: DVec3) -> [f32; 2] {
    let (first, share) = (point.floor().as_i64vec3(), point.fract_gl().as_vec3());
    let mut limits = [0.0; 2];
    for corner in 0..8 {
        let by = glam::I64Vec3::new(corner & 1, corner >> 1 & 1, corner >> 2);
        let weight = (1.0 - (share - by.as_vec3()).abs()).element_product();
        let index = samples.lattice.index(first + by);
        limits = [
            limits[0] + weight * samples.low[index],
            limits[1] + weight * samples.high[index],
        ];
    }
    limits
}
