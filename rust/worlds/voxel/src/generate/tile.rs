//! What is known about a square of columns before any block is laid.

use std::ops::Range;
use std::sync::Arc;

use glam::IVec2;

use super::biomes::Cover;
use super::columns::Columns;
use super::islands::Spans;
use super::sea::Sea;
use super::sites::Site;
use super::stack::{Step, Trace};
use super::trees::Tree;

pub const SIDE: i32 = 32;
pub const COLUMNS: usize = (SIDE * SIDE) as usize;
/// The side of a tile with one more column all round, to see what is next door.
pub const WIDE: usize = SIDE as usize + 2;

/// Surfaces are kept within this of zero, so that they fit 16 bits.
pub const MAX_SURFACE: f32 = 30_000.0;

/// The height of the ground where no layer lays any.
pub const NO_GROUND: i32 = i16::MIN as i32;

/// The blocks that tunnels leave under and beside the sea.
const SEA_WALL: i32 = 3;

pub struct Tile {
    /// One for each layer.
    pub traces: Vec<Trace>,
    /// The top of all that the layers lay.
    pub ground: Surface,
    /// Tunnels stay below this, so that the sea never stands beside or above one.
    pub tunnel_ceiling: Surface,
    /// One for each tier.
    pub islands: Vec<Spans>,
    /// Those that are rooted here.
    pub trees: Vec<Tree>,
    /// `None` without biomes.
    pub cover: Option<Cover>,
    /// The structures that reach into it, at any height.
    pub sites: Vec<Arc<Site>>,
}

/// For each column, the height just above the highest block.
pub struct Surface {
    /// Empty if level.
    tops: Vec<i16>,
    pub lowest: i32,
    pub highest: i32,
}

impl Surface {
    pub const NONE: Self = Self {
        tops: Vec::new(),
        lowest: NO_GROUND,
        highest: NO_GROUND,
    };

    pub fn new(top: impl Fn(usize) -> i32) -> Self {
        let tops: Vec<i16> = (0..COLUMNS).map(|column| top(column) as i16).collect();
        let lowest = tops.iter().copied().fold(i16::MAX, i16::min).into();
        let highest = tops.iter().copied().fold(i16::MIN, i16::max).into();
        Self {
            tops: if lowest == highest { Vec::new() } else { tops },
            lowest,
            highest,
        }
    }

    #[inline]
    pub fn top(&self, column: usize) -> i32 {
        self.tops.get(column).map_or(self.lowest, |&top| top.into())
    }

    pub fn tops(&self) -> impl Iterator<Item = i32> {
        (0..COLUMNS).map(|column| self.top(column))
    }
}

impl Tile {
    /// The columns that layers are traced over.
    pub fn wide_columns(origin: IVec2) -> Columns {
        Columns::new(origin - 1, 1, WIDE)
    }

    /// With nothing but the layers yet. It also gives the ground of the wide square.
    pub fn new(origin: IVec2, steps: &[Step], sea: Option<&Sea>) -> (Self, Vec<f32>) {
        let mut ground = vec![NO_GROUND as f32; WIDE * WIDE];
        let traces = Vec::from_iter(
            steps
                .iter()
                .map(|step| step.kind.trace(Self::wide_columns(origin), &mut ground)),
        );
        let ceiling = |column: usize| {
            let middle = inner(column);
            let around = [middle, middle - 1, middle + 1, middle - WIDE, middle + WIDE];
            let lowest = around
                .map(|index| floor(ground[index]))
                .into_iter()
                .fold(i32::MAX, i32::min);
            match sea {
                Some(sea) if lowest < sea.level => (lowest - SEA_WALL).max(NO_GROUND),
                _ => floor(ground[middle]),
            }
        };
        let tile = Self {
            traces,
            ground: Surface::new(|column| floor(ground[inner(column)])),
            tunnel_ceiling: Surface::new(ceiling),
            islands: Vec::new(),
            trees: Vec::new(),
            cover: None,
            sites: Vec::new(),
        };
        (tile, ground)
    }

    /// The height just above the ground and above each island, from the lowest up.
    pub fn tops(&self, column: usize) -> impl Iterator<Item = i32> {
        let spans = self.islands.iter().map(move |spans| spans.at(column));
        let ground = Some(self.ground.top(column)).filter(|top| *top != NO_GROUND);
        ground
            .into_iter()
            .chain(spans.filter(|span| !span.is_empty()).map(|span| span.end))
    }
}

/// The index of a column in the tile that holds it.
#[inline]
pub fn column_of(x: i32, z: i32) -> usize {
    (z.rem_euclid(SIDE) * SIDE + x.rem_euclid(SIDE)) as usize
}

/// The index of a tile's column in the wide square around it.
pub fn inner(column: usize) -> usize {
    (column / SIDE as usize + 1) * WIDE + column % SIDE as usize + 1
}

pub fn overlaps(a: &Range<i32>, b: &Range<i32>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}

/// Unlike `f32::floor`, this is not a library call on processors without SSE4.1.
#[inline]
pub fn floor(value: f32) -> i32 {
    let truncated = value as i32;
    truncated - i32::from(truncated as f32 > value)
}
