//! The state of one region while it erodes.

use crate::cache::Key;
use crate::region::Plane;
use crate::stage::Stage;

/// Ground beyond this many metres up or down is treated as level, which keeps every sum in range.
const HEIGHT_LIMIT: f32 = 30_000.0;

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
    pub chance: Vec<u64>,
}

impl Land {
    pub const INHERITED: [Plane; 5] = [
        Plane::Change,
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
        let chance = rows.flat_map(|z| columns.clone().map(move |x| stage.seed.at(x, z).bits()));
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

    /// Starts from the coarser level's result, given as [`Self::INHERITED`].
    pub fn inherit(&mut self, [change, surface, discharge, alluvium, scree]: [Vec<f32>; 5]) {
        for (at, height) in self.height.iter_mut().enumerate() {
            // Bumps too small for the coarser grid vanish where it buried them or cut them away.
            let reworked = alluvium[at] + scree[at] + 0.25 * change[at].abs();
            let erased = (reworked / (0.25 * self.cell)).min(1.0);
            *height += change[at];
            *height += (surface[at] - *height) * erased;
        }
        self.coarse_discharge = discharge;
        self.alluvium = alluvium;
        self.scree = scree;
    }

    /// Lowers a cell, taking loose material before rock.
    #[inline]
    pub fn cut(&mut self, at: usize, depth: f32) {
        self.height[at] -= depth;
        let from_alluvium = depth.min(self.alluvium[at]);
        self.alluvium[at] -= from_alluvium;
        self.scree[at] = (self.scree[at] - (depth - from_alluvium)).max(0.0);
    }

    #[inline]
    pub fn deposit(&mut self, at: usize, thickness: f32) {
        self.height[at] += thickness;
        self.alluvium[at] += thickness;
    }
}
