//! Wants every cube of one size near the viewers.

use glam::{DVec3, IVec3};

use crate::{HYSTERESIS, Wish};

/// The most cubes that are looked at around one viewer. A radius that needs more is shortened.
pub const MAX_CUBES: u64 = 1 << 17;

/// A lattice of cubes, of which cube (0, 0, 0) starts at the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cubes {
    /// In the units of viewers and radii.
    pub side: f64,
    /// The first and the last corner of the box of cubes that can hold anything.
    pub occupied: [IVec3; 2],
}

impl Cubes {
    pub fn containing(&self, point: DVec3) -> IVec3 {
        (point / self.side).floor().as_ivec3()
    }

    /// The distance from the nearest viewer to the nearest point of `cube`.
    pub fn distance(&self, cube: IVec3, viewers: &[DVec3]) -> f64 {
        let min = cube.as_dvec3() * self.side;
        let squared = |viewer: &DVec3| viewer.clamp(min, min + self.side).distance_squared(*viewer);
        let finite = viewers.iter().filter(|viewer| viewer.is_finite());
        finite.map(squared).fold(f64::INFINITY, f64::min).sqrt()
    }

    /// `radius`, or less if that could take in more than [`MAX_CUBES`].
    pub fn reach(&self, radius: f64) -> f64 {
        let [first, last] = self.occupied.map(|corner| corner.as_dvec3());
        let extent = (last - first + 1.0).max(DVec3::ZERO);
        let fits = |radius: f64| {
            let across = 2.0 * self.keep_radius(radius) / self.side + 2.0;
            extent.min(DVec3::splat(across)).element_product() <= MAX_CUBES as f64
        };
        if fits(radius) {
            return radius;
        }
        let mut reach = radius.min(self.side * MAX_CUBES as f64);
        while !fits(reach) {
            reach *= 0.95;
        }
        reach
    }

    /// The cubes within [`reach`](Self::reach) of a viewer, and those loaded ones that are only a
    /// little farther. `outliers` are cubes that hold something although they may be outside
    /// `occupied`. A bounded world may pass an infinite radius.
    pub fn within_radius(
        &self,
        viewers: &[DVec3],
        radius: f64,
        outliers: impl IntoIterator<Item = IVec3>,
        is_loaded: impl Fn(&IVec3) -> bool,
    ) -> Vec<Wish<IVec3>> {
        let radius = self.reach(radius);
        let keep_radius = self.keep_radius(radius);
        let mut cubes: Vec<IVec3> = outliers.into_iter().collect();
        let may_repeat = viewers.len() > 1 || !cubes.is_empty();
        for viewer in viewers.iter().filter(|viewer| viewer.is_finite()) {
            let first = self.containing(viewer - keep_radius).max(self.occupied[0]);
            let last = self.containing(viewer + keep_radius).min(self.occupied[1]);
            if last.cmplt(first).any() {
                continue;
            }
            for z in first.z..=last.z {
                for y in first.y..=last.y {
                    cubes.extend((first.x..=last.x).map(|x| IVec3::new(x, y, z)));
                }
            }
        }
        if may_repeat {
            cubes.sort_unstable_by_key(|cube| cube.to_array());
            cubes.dedup();
        }
        let wish = |key: IVec3| {
            let distance = self.distance(key, viewers);
            let is_wanted = distance <= radius || (distance <= keep_radius && is_loaded(&key));
            is_wanted.then_some(Wish {
                key,
                priority: distance as f32,
            })
        };
        cubes.into_iter().filter_map(wish).collect()
    }

    fn keep_radius(&self, radius: f64) -> f64 {
        (radius * HYSTERESIS).max(radius + self.side / 4.0)
    }
}
