//! The size of a dog-leg stair.

use glam::IVec2;

use crate::grid::cells_for;
use crate::{Rect, Side, Stairwell, WALL_REACH};

const MAX_RISE: f32 = 0.18;
const GOING: f32 = 0.28;
/// The clear depth of a landing, and the width of a flight with its wall.
const LANDING: f32 = 1.2;

/// The steps that a storey needs.
#[derive(Clone, Copy)]
pub struct Stairs {
    risers: u32,
    /// The stairwell's width and length, in cells.
    pub size: IVec2,
}

impl Stairs {
    pub fn new(storey_height: f32, unit: f32) -> Self {
        let risers = cells_for(storey_height / 2.0, MAX_RISE) as u32;
        let length = (risers - 1) as f32 * GOING + 2.0 * (LANDING + WALL_REACH);
        let size = IVec2::new(cells_for(2.0 * LANDING, unit), cells_for(length, unit));
        Self { risers, size }
    }

    pub fn at(self, rect: Rect, landing_side: Side, up_side: Side) -> Stairwell {
        Stairwell {
            rect,
            landing_side,
            up_side,
            landing_depth: LANDING + WALL_REACH,
            flight_length: (self.risers - 1) as f32 * GOING,
            risers: self.risers,
        }
    }
}
