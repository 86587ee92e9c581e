//! Places trees, rocks and grass.
//!
//! Each rule draws candidates from its own endless Poisson-disk pattern, so its spacing holds
//! across any border. Its habitat thins them to *spots*. A spot too near a spot of a rule that is
//! seen from farther away is dropped, and the rest become instances.

mod batch;
mod cap;
mod habitat;
mod rule;
mod spacing;
mod tended;

use glam::{Affine3A, Vec3};
use worldloom_stream::{Cancel, Cancelled, Extent, Tile};

use crate::Terrain;
pub use batch::{
    Backdrop, Batch, DETAIL_TILE, FLOATS_PER_INSTANCE, LARGEST_SCATTER_TILE, SCATTER_SPLIT_RATIO,
    SCATTER_TILE,
};
use habitat::Spot;
pub use rule::{Rule, Rules};
use spacing::Crowd;

/// A rectangle of ground: `min` is in it and `max` is not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub min: [f64; 2],
    pub max: [f64; 2],
}

/// Names an instance by where it stands, to a sixteenth of a metre. No two stand that near.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(pub i64);

#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub id: InstanceId,
    /// An index into [`Terrain::scatter_rules`].
    pub rule: usize,
    pub position: [f64; 2],
    /// With a translation along y only.
    pub pose: Affine3A,
}

impl Area {
    pub fn new(origin: [i64; 2], size: [i64; 2]) -> Self {
        Self {
            min: origin.map(|part| part as f64),
            max: [0, 1].map(|axis| (origin[axis] + size[axis]) as f64),
        }
    }

    /// The part of `tile` that is in the world.
    pub fn of(tile: Tile, extent: Extent) -> Self {
        Self::new(tile.origin(), extent.clip(tile).unwrap_or([0, 0]))
    }

    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min.map(|part| part - margin),
            max: self.max.map(|part| part + margin),
        }
    }

    /// Cuts it into equal parts, with sides of at most `side`.
    fn blocks(self, side: f64) -> impl Iterator<Item = Self> {
        let cuts = |axis: usize| {
            let (min, max) = (self.min[axis], self.max[axis]);
            let count = ((max - min) / side).ceil().max(1.0) as usize;
            let cut = move |n: usize| min + (max - min) * n as f64 / count as f64;
            (1..=count).map(move |n| [cut(n - 1), if n == count { max } else { cut(n) }])
        };
        let columns = cuts(0);
        cuts(1).flat_map(move |[top, bottom]| {
            columns.clone().map(move |[left, right]| Self {
                min: [left, top],
                max: [right, bottom],
            })
        })
    }

    pub fn contains(self, point: [f64; 2]) -> bool {
        (0..2).all(|axis| (self.min[axis]..self.max[axis]).contains(&point[axis]))
    }
}

impl InstanceId {
    fn at(position: [f64; 2]) -> Self {
        Self::from_sixteenths(position.map(|part| (part * 16.0).floor() as i32))
    }

    pub(crate) fn from_sixteenths([x, z]: [i32; 2]) -> Self {
        Self(i64::from(x) << 32 | i64::from(z as u32))
    }

    pub(crate) fn sixteenths(self) -> [i32; 2] {
        [(self.0 >> 32) as i32, self.0 as i32]
    }

    /// A small area that holds the instance.
    pub fn area(self) -> Area {
        let min = self.sixteenths().map(|part| f64::from(part) / 16.0);
        Area {
            min,
            max: min.map(|part| part + 1.0 / 16.0),
        }
    }
}

impl Instance {
    /// Its transform relative to a point on the ground plane.
    pub fn transform_from(&self, origin: [f64; 2]) -> Affine3A {
        let [x, z] = [0, 1].map(|axis| (self.position[axis] - origin[axis]) as f32);
        Affine3A::from_translation(Vec3::new(x, 0.0, z)) * self.pose
    }
}

impl Terrain {
    /// The enabled rules for trees and the like, those seen from farthest away first.
    pub fn scatter_rules(&self) -> &[Rule<crate::settings::ScatterRule>] {
        &self.rules.scatter
    }

    pub fn detail_rules(&self) -> &[Rule<crate::settings::DetailRule>] {
        &self.rules.details
    }

    /// The instances in `area` of the first `rule_count` scatter rules.
    pub fn instances(
        &self,
        area: Area,
        rule_count: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Instance>, Cancelled> {
        let mut instances = Vec::new();
        for (index, spots) in self
            .spaced_spots(area, rule_count, cancel)?
            .iter()
            .enumerate()
        {
            instances.extend(spots.iter().map(|spot| Instance {
                id: InstanceId::at(spot.position),
                rule: index,
                position: spot.position,
                pose: self.rules.scatter[index].placer.pose(spot),
            }));
        }
        Ok(instances)
    }

    fn spaced_spots(
        &self,
        area: Area,
        rule_count: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<Spot>>, Cancelled> {
        let rules = &self.rules.scatter[..rule_count.min(self.rules.scatter.len())];
        let mut crowds: Vec<Crowd> = Vec::new();
        let mut kept = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let spacing = f64::from(rule.settings.spacing);
            let later_spacings = rules[index + 1..]
                .iter()
                .map(|later| f64::from(later.settings.spacing));
            let margin = later_spacings
                .map(|later| (spacing + later) / 2.0)
                .fold(0.0, f64::max);
            let mut spots = self.spots(
                &rule.settings.name,
                &rule.placer,
                area.grown(margin),
                cancel,
            )?;
            let crowd = (margin > 0.0).then(|| Crowd::new(area.grown(margin), &spots, spacing));
            // Removing comes last, so that nothing springs up where a tree was felled.
            spots.retain(|spot| {
                area.contains(spot.position)
                    && !crowds
                        .iter()
                        .any(|crowd| crowd.is_in_the_way(spot.position, spacing))
                    && !self.is_felled(spot)
            });
            crowds.extend(crowd);
            kept.push(spots);
        }
        Ok(kept)
    }
}
