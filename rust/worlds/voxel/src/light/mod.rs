//! Sky light and coloured block light, as a function of the blocks around.
//!
//! Light loses one of its 15 levels with each step, so that of a box depends only on the blocks within
//! 14 of it, and on which columns are open to the sky. It is worked out afresh for each chunk and never
//! stored. So it cannot depend on the order of loading or of edits.

mod digest;
mod region;

pub(crate) use digest::{Digest, Digests, shades};
use glam::IVec3;

use self::region::Region;
use crate::{BlockBox, EditedWorld};

pub const MAX_LEVEL: u8 = 15;
/// How many steps the brightest light goes.
pub const REACH: i32 = MAX_LEVEL as i32 - 1;
/// The longest side of a box that is lit at once. With its margins, a column then fits a word.
pub const MAX_SIDE: i32 = u64::BITS as i32 - 2 * REACH;

/// Each of red, green, blue and the sky has this many bits of a cell, so that four cells can be added.
const FIELD: u32 = 6;
const OPEN: u32 = 1 << (4 * FIELD);
/// A shape that may be dark on one side and light on another.
const DIVIDED: u32 = 1 << 31;

/// The light of a box, in the order of a [`Grid`](crate::Grid).
pub struct Light {
    area: BlockBox,
    cells: Vec<u32>,
}

impl EditedWorld {
    /// Without `has_sky`, the sky lights everything. No side may be longer than [`MAX_SIDE`].
    pub fn light(&self, area: BlockBox, has_sky: bool) -> Light {
        assert!(
            area.size().max_element() <= MAX_SIDE,
            "cannot light {area:?}"
        );
        let cells = Region::gather(self, area, has_sky).spread();
        Light { area, cells }
    }

    /// Red, green, blue and the sky, from 0 to 15. An opaque block has only the light that it gives.
    pub fn light_at(&self, position: IVec3) -> [u8; 4] {
        let limit = IVec3::splat(crate::MAX_COORDINATE + MAX_SIDE);
        let position = position.clamp(-limit, limit);
        let own = self.generated.palette().kind(self.block(position)).light;
        let levels = self.light(BlockBox::of(position), true).levels(position);
        std::array::from_fn(|part| levels[part].max(*own.get(part).unwrap_or(&0)))
    }
}

impl Light {
    /// `position` must be in the box.
    pub fn levels(&self, position: IVec3) -> [u8; 4] {
        let (local, size) = (position - self.area.min, self.area.size());
        fields(self.cells[((local.z * size.x + local.x) * size.y + local.y) as usize])
            .map(|it| it as u8)
    }

    /// From 0 to 255.
    #[inline]
    pub(crate) fn flat(&self, index: usize) -> [u8; 4] {
        fields(self.cells[index]).map(|level| level as u8 * 17)
    }

    /// The mean of a cell and the three that share a corner with it in one plane, from 0 to 255.
    #[inline]
    pub(crate) fn smooth(&self, index: usize, [along, across]: [isize; 2]) -> [u8; 4] {
        let beside = |offset| {
            Some(self.cells[index.wrapping_add_signed(offset)])
                .filter(|it| it & DIVIDED == 0)
                .unwrap_or(0)
        };
        let sides = beside(along) + beside(across);
        // Light does not pass between two blocks that meet at an edge.
        let sum = (self.cells[index] & !DIVIDED)
            + sides
            + if sides == 0 {
                0
            } else {
                beside(along + across)
            };
        let scale = [0, 204, 102, 68, 51][(sum / OPEN) as usize];
        fields(sum).map(|level| (level * scale / 12) as u8)
    }
}

#[inline]
fn fields(cell: u32) -> [u32; 4] {
    [0, 1, 2, 3].map(|part| cell >> (part * FIELD) & ((1 << FIELD) - 1))
}
