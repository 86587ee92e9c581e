//! The coarse grid on which a region is worked out: its own square, and a margin around it.

use glam::{DVec2, I64Vec2};
use worldloom_core::Area;
use worldloom_core::cache::Key;

/// In metres.
pub const CELL: i64 = 32;
/// In cells, as are the next three.
const SQUARE: usize = 224;
const MARGIN: usize = 44;
pub const RIM: usize = 6;
pub const SIDE: usize = SQUARE + 2 * MARGIN;

/// The steps to a cell's neighbours: first the four along the axes.
pub const AROUND: [[i64; 2]; 8] = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
];

/// Cells are numbered in rows.
#[derive(Clone, Copy)]
pub struct Window {
    first: I64Vec2,
}

impl Window {
    /// Region 0 is centred on the origin, where most games start.
    pub fn of(region: Key) -> Self {
        let first = I64Vec2::from(region) * SQUARE as i64 - SIDE as i64 / 2;
        Self { first }
    }

    /// The regions whose windows overlap `area`.
    pub fn regions_near(area: Area) -> Vec<Key> {
        let [half, pitch] = [SIDE / 2, SQUARE].map(|cells| (cells as i64 * CELL) as f64);
        let first = ((area.min - half) / pitch).ceil().as_i64vec2();
        let last = ((area.max + half) / pitch).floor().as_i64vec2();
        let row = |z| (first.x..=last.x).map(move |x| [x, z]);
        (first.y..=last.y).flat_map(row).collect()
    }

    /// In metres.
    pub fn origin(self) -> [i64; 2] {
        (self.first * CELL).into()
    }

    /// The world's column and row of a cell.
    pub fn place(self, cell: usize) -> I64Vec2 {
        self.first + I64Vec2::new((cell % SIDE) as i64, (cell / SIDE) as i64)
    }

    pub fn position(self, cell: usize) -> DVec2 {
        (self.place(cell) * CELL).as_dvec2()
    }

    pub fn cell_at(self, position: DVec2) -> Option<usize> {
        let place = (position / CELL as f64 + 0.5).floor().as_i64vec2() - self.first;
        let is_inside = place.min_element() >= 0 && place.max_element() < SIDE as i64;
        is_inside.then(|| place.y as usize * SIDE + place.x as usize)
    }
}

pub fn is_in_square(cell: usize) -> bool {
    is_within(cell, MARGIN)
}

/// Whether the shapes of a river through this cell stay inside the window.
pub fn is_usable(cell: usize) -> bool {
    is_within(cell, RIM)
}

fn is_within(cell: usize, border: usize) -> bool {
    let inner = border..SIDE - border;
    inner.contains(&(cell % SIDE)) && inner.contains(&(cell / SIDE))
}

/// In the order of [`AROUND`], for a cell that has them all.
pub fn neighbours(cell: usize) -> [usize; 8] {
    AROUND.map(|[x, z]| (cell as i64 + z * SIDE as i64 + x) as usize)
}

/// How many steps apart two cells are.
pub fn steps(a: usize, b: usize) -> usize {
    (a % SIDE)
        .abs_diff(b % SIDE)
        .max((a / SIDE).abs_diff(b / SIDE))
}

/// An integer that sorts as the height does.
pub fn rank(height: f32) -> u32 {
    let bits = height.to_bits();
    if bits >> 31 == 0 {
        bits | 1 << 31
    } else {
        !bits
    }
}
