//! The state of one region while it erodes.

use worldloom_core::cache::Key;
use worldloom_noise::Seed;

use crate::blur::blur;
use crate::float::{max, min, ramp};
use crate::region::Plane;
use crate::stage::Stage;

/// Ground beyond this many metres up or down is treated as level, which keeps every sum in range.
const HEIGHT_LIMIT: f32 = 100_000.0;

/// Square grids with x fastest. Heights and thicknesses are in metres.
pub struct Land {
    pub side: usize,
    pub cell: f32,
    /// The surface before any erosion.
    pub ground: Vec<f32>,
    /// The surface, including alluvium and scree.
    pub height: Vec<f32>,
    /// What streams have laid down.
    pub alluvium: Vec<f32>,
    /// What has fallen from cliffs.
    pub scree: Vec<f32>,
    /// How many cells drain through each cell.
    pub discharge: Vec<f32>,
    /// The same according to the coarser level, which sees beyond this region.
    pub coarse_discharge: Vec<f32>,
    /// Random bits that depend only on the place, so that overlapping regions agree.
    pub chance: Vec<u32>,
}

impl Land {
    pub const INHERITED: [Plane; 4] = [
        Plane::Surface,
        Plane::Discharge,
        Plane::Alluvium,
        Plane::Scree,
    ];

    pub fn new(stage: &Stage, key: Key, mut ground: Vec<f32>) -> Self {
        let side = stage.layout.simulated_side();
        assert_eq!(ground.len(), side * side, "the ground must fill its grid");
        for height in &mut ground {
            *height = if height.is_nan() {
                0.0
            } else {
                height.clamp(-HEIGHT_LIMIT, HEIGHT_LIMIT)
            };
        }
        let [columns, rows] = key.map(|index| stage.layout.simulated_nodes(index));
        let chance = rows.flat_map(|z| {
            columns
                .clone()
                .map(move |x| stage.seed.at(x, z).bits() as u32)
        });
        let zeros = || vec![0.0; side * side];
        Self {
            side,
            cell: stage.layout.cell as f32,
            height: ground.clone(),
            ground,
            alluvium: zeros(),
            scree: zeros(),
            discharge: zeros(),
            coarse_discharge: zeros(),
            chance: chance.collect(),
        }
    }

    /// Starts from the coarser level's result. `bent` is [`Self::INHERITED`], read where
    /// [`Stage::bend`] says.
    pub fn inherit(&mut self, change: &[f32], surface: &[f32], bent: [Vec<f32>; 4]) {
        let [bent_surface, discharge, alluvium, scree] = bent;
        let mut touch_ups = vec![0.0; self.height.len()];
        for (at, height) in self.height.iter_mut().enumerate() {
            // What the coarser grid could not see vanishes where it was buried. Where it was cut
            // away, only cliffs are kept.
            let detail = *height + change[at] - surface[at];
            let buried = ramp(alluvium[at] + scree[at], [0.0, 0.25 * self.cell]);
            let worn = ramp(change[at].abs(), [0.0, self.cell]);
            let cliff = ramp(detail.abs(), [0.0, 0.7 * self.cell]);
            let erased = max(buried, worn * (1.0 - cliff));
            touch_ups[at] = bent_surface[at] - surface[at] - detail * erased;
            *height += change[at] + touch_ups[at];
        }
        // Bending and erasing must not make or destroy material.
        for (height, surplus) in self.height.iter_mut().zip(blur(touch_ups, self.side)) {
            *height -= surplus;
        }
        self.coarse_discharge = discharge;
        self.alluvium = alluvium;
        self.scree = scree;
    }

    /// Adds bumps in proportion to the slope. On a smooth slope streams run side by side, and
    /// these make them meet and branch.
    pub fn roughen(&mut self, amount: f32) {
        let smooth = self.height.clone();
        for at in self.inner_cells() {
            // The gentler side counts, so that the lip and the foot of a cliff stay level.
            let to = |other: usize| (smooth[at] - smooth[other]).abs();
            let [x, z] = [1, self.side].map(|step| min(to(at - step), to(at + step)));
            let drop = min((x * x + z * z).sqrt(), 0.7 * self.cell);
            self.height[at] += amount * drop * Seed::new(self.chance[at].into()).signed();
        }
    }

    /// Resets the discharge to what flows in over the region's edge.
    pub fn admit_streams(&mut self) {
        self.discharge.fill(0.0);
        let side = self.side;
        for along in 1..side - 1 {
            let (west, south) = (along * side, side * (side - 1) + along);
            let east = west + side - 1;
            for (edge, inner) in [
                (along, along + side),
                (west, west + 1),
                (east, east - 1),
                (south, south - side),
            ] {
                if self.height[edge] > self.height[inner] {
                    self.discharge[inner] = self.coarse_discharge[inner];
                }
            }
        }
    }

    /// The indices of the cells that have all eight neighbours.
    pub fn inner_cells(&self) -> impl Iterator<Item = usize> + use<> {
        let side = self.side;
        (1..side - 1).flat_map(move |row| row * side + 1..(row + 1) * side - 1)
    }

    /// Lowers a cell, taking loose material before rock.
    #[inline]
    pub fn cut(&mut self, at: usize, depth: f32) {
        self.height[at] -= depth;
        let from_alluvium = min(depth, self.alluvium[at]);
        self.alluvium[at] -= from_alluvium;
        self.scree[at] = max(self.scree[at] - (depth - from_alluvium), 0.0);
    }

    #[inline]
    pub fn deposit(&mut self, at: usize, thickness: f32) {
        self.height[at] += thickness;
        self.alluvium[at] += thickness;
    }
}
