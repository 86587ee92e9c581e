//! One number for any object.
//!
//! A plant's id is its x and z in sixteenths of a metre, as two halves of 32 bits. No world reaches
//! far enough for the top three bits to be `011`, so all other objects have those:
//!
//! ```text
//! 011 | size: 3 bits | cell x: w bits | cell z: w bits | hash: the rest      w = 9 + 2 × size
//! ```
//!
//! The nearer a cell is to the origin, the more bits are left to tell its objects apart.

use glam::{DVec2, IVec2};
use worldloom_core::Area;
use worldloom_noise::Seed;

pub const CELL_EXPONENT: u8 = 6;
pub const CELL_SIDE: f64 = (1 << CELL_EXPONENT) as f64;
/// Cells are numbered from minus this, up to but not including it.
pub(crate) const CELL_LIMIT: i32 = 1 << 22;

const MARK: i64 = 0b011;
const PAYLOAD_BITS: u32 = 58;
const LEAST_WIDTH: u32 = 9;

/// A square of the ground plane, with all that is above and below it.
pub type CellKey = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub i64);

impl ObjectId {
    /// For the object that `seed` stands for, whose home is at `point`.
    pub fn new(point: DVec2, seed: Seed) -> Self {
        let [x, z] = cell_at(point).map(|part| part.clamp(-CELL_LIMIT, CELL_LIMIT - 1));
        let signed_bits = |part: i32| 33 - (part ^ (part >> 31)).leading_zeros();
        let needed = signed_bits(x).max(signed_bits(z));
        let size = needed.saturating_sub(LEAST_WIDTH).div_ceil(2);
        let width = LEAST_WIDTH + 2 * size;
        let (mask, rest) = ((1 << width) - 1, PAYLOAD_BITS - 2 * width);
        let cell = (i64::from(x) & mask) << width | i64::from(z) & mask;
        let hash = (seed.bits() >> (64 - rest)) as i64;
        Self((MARK << 3 | i64::from(size)) << PAYLOAD_BITS | cell << rest | hash)
    }

    pub fn is_plant(self) -> bool {
        self.0 >> 61 != MARK
    }

    /// The cell that holds its record, wherever it has been moved to.
    pub fn home(self) -> CellKey {
        if self.is_plant() {
            return [(self.0 >> 32) as i32, self.0 as i32].map(|part| part >> (4 + CELL_EXPONENT));
        }
        let width = LEAST_WIDTH + 2 * (self.0 >> PAYLOAD_BITS & 7) as u32;
        let payload = self.0 << (64 - PAYLOAD_BITS);
        [payload, payload << width].map(|bits| (bits >> (64 - width)) as i32)
    }
}

pub fn cell_at(point: DVec2) -> CellKey {
    (point / CELL_SIDE).floor().as_ivec2().into()
}

pub fn cell_area(cell: CellKey) -> Area {
    let min = IVec2::from(cell).as_dvec2() * CELL_SIDE;
    Area::new(min, min + CELL_SIDE)
}
