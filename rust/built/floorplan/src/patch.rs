//! A piece of a building, cut out with what is known of its walls, and turned to a standard pose.

use glam::IVec2;

use crate::cells::Grid;
use crate::{Rect, Side};

/// The flags of each cell of a section or a flat. A cell that is not part of it has none.
pub type Patch = Grid<u16>;

pub const INSIDE: u16 = 1;

/// The cell's wall on this side can have a window.
pub fn daylight(side: Side) -> u16 {
    2 << side as u16
}

/// The cell's wall on this side faces the street, with room for a porch.
pub fn frontage(side: Side) -> u16 {
    32 << side as u16
}

/// All flags but those of [`frontage`].
pub const SHAPE_AND_DAYLIGHT: u16 = 31;

/// For each cell, how many cells lie between it and the nearest window wall in a straight line.
pub fn daylight_distances(patch: &Patch) -> Grid<u8> {
    let mut distances = Grid::new(patch.size(), u8::MAX);
    for cell in patch
        .bounds()
        .cells()
        .filter(|cell| patch.get(*cell) & SHAPE_AND_DAYLIGHT > INSIDE)
    {
        for side in Side::ALL
            .into_iter()
            .filter(|side| patch.get(cell) & daylight(*side) != 0)
        {
            let ray = (0..40).map(|step| (step, cell - side.step() * i32::from(step)));
            for (step, lit) in ray.take_while(|(_, lit)| patch.get(*lit) != 0) {
                distances.set(lit, distances.get(lit).min(step));
            }
        }
    }
    distances
}

/// One of the eight ways to turn or mirror a rectangle. It maps from the posed copy, which starts
/// at (0, 0), back to the original.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    original: Rect,
    swaps: bool,
    flips: [bool; 2],
}

impl Pose {
    pub fn all(original: Rect) -> impl Iterator<Item = Self> {
        (0..8).map(move |bits| Self {
            original,
            swaps: bits & 4 != 0,
            flips: [bits & 1 != 0, bits & 2 != 0],
        })
    }

    /// The pose whose north is the original's `side`.
    pub fn with_north(original: Rect, side: Side) -> Self {
        let mut flips = [false; 2];
        flips[side.axis()] = side.is_high();
        Self {
            original,
            swaps: side.axis() == 0,
            flips,
        }
    }

    #[inline]
    fn swapped(self, point: IVec2) -> IVec2 {
        if self.swaps {
            IVec2::new(point.y, point.x)
        } else {
            point
        }
    }

    #[inline]
    fn flipped(self, mut rect: Rect) -> Rect {
        for axis in (0..2).filter(|axis| self.flips[*axis]) {
            let size = self.original.size()[axis];
            rect = rect.spanning(axis, size - rect.max[axis], size - rect.min[axis]);
        }
        rect
    }

    #[inline]
    pub fn original_rect(self, posed: Rect) -> Rect {
        let rect = Rect {
            min: self.swapped(posed.min),
            max: self.swapped(posed.max),
        };
        self.flipped(rect).shifted(self.original.min)
    }

    pub fn posed_rect(self, original: Rect) -> Rect {
        let rect = self.flipped(original.shifted(-self.original.min));
        Rect {
            min: self.swapped(rect.min),
            max: self.swapped(rect.max),
        }
    }

    #[inline]
    pub fn original_side(self, posed: Side) -> Side {
        let axis = posed.axis() ^ usize::from(self.swaps);
        Side::facing(axis, posed.is_high() != self.flips[axis])
    }

    /// The posed copy of the cells whose flags `flags_at` gives.
    pub fn cut(self, flags_at: impl Fn(IVec2) -> u16) -> Patch {
        let corner = self.original_rect(Rect::of_cell(IVec2::ZERO)).min;
        let [right, down] = [Side::East, Side::South].map(|side| self.original_side(side).step());
        Grid::from_fn(self.swapped(self.original.size()), 0, |cell| {
            let flags = flags_at(corner + right * cell.x + down * cell.y);
            if flags <= INSIDE {
                return flags;
            }
            Side::ALL.into_iter().fold(INSIDE, |posed, side| {
                let original = self.original_side(side);
                let both = flags & (daylight(original) | frontage(original));
                posed | (both >> (original as u16)) << (side as u16)
            })
        })
    }
}
