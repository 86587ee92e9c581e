//! The free cells of a flat as bit masks, so that a whole side of a room is tested at once.

use glam::IVec2;

use crate::cells::Grid;
use crate::patch::{Patch, daylight, daylight_distances};
use crate::{Rect, Side};

/// The longest side of a flat, in cells. A border of one cell makes up the 64.
pub const MAX_SIDE: i32 = 62;

/// For each row or column, a bit for each of its cells, from the border on.
type Lines = [u64; 64];

#[inline]
fn span(rect: Rect, axis: usize) -> u64 {
    ((1 << rect.size()[axis]) - 1) << (rect.min[axis] + 1)
}

/// The index of the line that lies `depth` cells beyond the one against a side.
#[inline]
fn line_beyond(rect: Rect, side: Side, depth: i32) -> usize {
    let line = if side.is_high() {
        rect.edge(side) + 1 + depth
    } else {
        rect.edge(side) - depth
    };
    line.clamp(0, 63) as usize
}

/// The bits at which three in a row start: a door or a window takes that many.
#[inline]
pub fn triples(bits: u64) -> u64 {
    bits & bits >> 1 & bits >> 2
}

/// The start and the end of each run of set bits, as cells.
pub fn runs(mut bits: u64) -> impl Iterator<Item = (i32, i32)> {
    std::iter::from_fn(move || {
        let start = bits.trailing_zeros();
        let length = bits.checked_shr(start)?.trailing_ones();
        bits &= bits + (1 << start);
        Some((start as i32 - 1, (start + length) as i32 - 1))
    })
}

/// The cells that no room has taken.
#[derive(Clone)]
pub struct Board {
    /// The rows, whose bits run along x, and the columns.
    lines: [Lines; 2],
    pub free_area: i32,
}

impl Board {
    pub fn new(patch: &Patch) -> Self {
        let mut board = Self {
            lines: [[0; 64]; 2],
            free_area: 0,
        };
        for cell in patch.bounds().cells().filter(|cell| patch.get(*cell) != 0) {
            board.lines[0][cell.y as usize + 1] |= 2 << cell.x;
            board.lines[1][cell.x as usize + 1] |= 2 << cell.y;
            board.free_area += 1;
        }
        board
    }

    /// The free cells of the line that lies `depth` cells beyond the one against a side.
    #[inline]
    pub fn free_beyond(&self, rect: Rect, side: Side, depth: i32) -> u64 {
        self.lines[side.along()][line_beyond(rect, side, depth)] & span(rect, side.along())
    }

    /// The cells along a side that have this many free ones in a row beyond them.
    #[inline]
    pub fn free_to_depth(&self, rect: Rect, side: Side, depth: i32) -> u64 {
        let lines = &self.lines[side.along()];
        (0..depth).fold(span(rect, side.along()), |free, depth| {
            free & lines[line_beyond(rect, side, depth)]
        })
    }

    #[inline]
    pub fn can_extend(&self, rect: Rect, side: Side) -> bool {
        self.free_beyond(rect, side, 0) == span(rect, side.along())
    }

    /// How far a side can move outwards.
    #[inline]
    pub fn clearance(&self, rect: Rect, side: Side) -> i32 {
        let whole = span(rect, side.along());
        (0..MAX_SIDE)
            .take_while(|depth| self.free_beyond(rect, side, *depth) == whole)
            .count() as i32
    }

    pub fn is_free(&self, rect: Rect) -> bool {
        let whole = span(rect, 0);
        (rect.min.y..rect.max.y).all(|y| self.lines[0][y as usize + 1] & whole == whole)
    }

    /// Takes cells that are all free.
    pub fn take(&mut self, rect: Rect) {
        for (axis, lines) in self.lines.iter_mut().enumerate() {
            let kept = !span(rect, axis);
            let across = rect.min[1 - axis] as usize + 1..rect.max[1 - axis] as usize + 1;
            lines[across].iter_mut().for_each(|line| *line &= kept);
        }
        self.free_area -= rect.area();
    }
}

/// Where a flat can have windows.
pub struct Daylight {
    /// For each side, the cells just outside the walls that face that way.
    walls: [Lines; 4],
    distances: Grid<u8>,
    /// The length of those walls, in cells.
    pub length: i32,
}

impl Daylight {
    pub fn new(patch: &Patch) -> Self {
        let (mut walls, mut length) = ([[0; 64]; 4], 0);
        for cell in patch.bounds().cells() {
            for side in Side::ALL
                .into_iter()
                .filter(|side| patch.get(cell) & daylight(*side) != 0)
            {
                walls[side as usize][line_beyond(Rect::of_cell(cell), side, 0)] |=
                    2 << cell[side.along()];
                length += 1;
            }
        }
        Self {
            walls,
            distances: daylight_distances(patch),
            length,
        }
    }

    /// Whether a window fits in one side of a room.
    #[inline]
    pub fn lights_side(&self, rect: Rect, side: Side) -> bool {
        triples(self.walls[side as usize][line_beyond(rect, side, 0)] & span(rect, side.along()))
            != 0
    }

    pub fn lights(&self, rect: Rect) -> bool {
        Side::ALL
            .into_iter()
            .any(|side| self.lights_side(rect, side))
    }

    pub fn distance(&self, cell: IVec2) -> i32 {
        self.distances.get(cell).into()
    }
}
