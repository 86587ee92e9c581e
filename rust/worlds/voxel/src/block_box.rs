//! Boxes of blocks.

use std::ops::Range;

use glam::{IVec3, ivec3};

/// The blocks from `min` up to but not including `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockBox {
    pub min: IVec3,
    pub max: IVec3,
}

impl BlockBox {
    pub const fn new(min: IVec3, max: IVec3) -> Self {
        Self { min, max }
    }

    /// From one block to another in any order, both included.
    pub fn spanning(a: IVec3, b: IVec3) -> Self {
        Self::new(a.min(b), a.max(b).saturating_add(IVec3::ONE))
    }

    pub fn of(block: IVec3) -> Self {
        Self::spanning(block, block)
    }

    /// One cube of the lattice that starts at the origin.
    pub fn cube(key: IVec3, side: i32) -> Self {
        let side = IVec3::splat(side);
        let min = key.saturating_mul(side);
        Self::new(min, min.saturating_add(side))
    }

    /// The least that holds all of `blocks`, if there are any.
    pub fn around(blocks: &[IVec3]) -> Option<Self> {
        blocks.iter().copied().map(Self::of).reduce(Self::union)
    }

    pub fn size(self) -> IVec3 {
        self.max.saturating_sub(self.min).max(IVec3::ZERO)
    }

    pub fn volume(self) -> u64 {
        let sides = self.size().to_array().map(|side| side as u64);
        sides.into_iter().fold(1, u64::saturating_mul)
    }

    pub fn is_empty(self) -> bool {
        self.max.cmple(self.min).any()
    }

    pub fn contains(self, position: IVec3) -> bool {
        position.cmpge(self.min).all() && position.cmplt(self.max).all()
    }

    pub fn overlaps(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// The smallest box that holds both, neither of which is empty.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    /// As [`union`](Self::union), but either may be empty.
    #[must_use]
    pub fn including(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => self.union(other),
        }
    }

    #[must_use]
    pub fn moved(self, by: IVec3) -> Self {
        Self::new(self.min.saturating_add(by), self.max.saturating_add(by))
    }

    /// The same columns, between other heights.
    #[must_use]
    pub fn between(self, heights: Range<i32>) -> Self {
        Self::new(self.min.with_y(heights.start), self.max.with_y(heights.end))
    }

    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.min.max(other.min), self.max.min(other.max))
    }

    /// An empty box stays empty.
    #[must_use]
    pub fn grown(self, margin: i32) -> Self {
        if self.is_empty() {
            return self;
        }
        let margin = IVec3::splat(margin);
        Self::new(
            self.min.saturating_sub(margin),
            self.max.saturating_add(margin),
        )
    }

    /// The keys of the [`cube`](Self::cube)s that this box overlaps.
    #[must_use]
    pub fn cubes(self, side: i32) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let side = IVec3::splat(side);
        Self::new(
            self.min.div_euclid(side),
            (self.max - 1).div_euclid(side) + 1,
        )
    }

    /// The keys of the cubes whose faces, shading or collision depend on these blocks.
    pub fn cubes_showing(self, side: i32) -> Self {
        self.grown(1).cubes(side)
    }

    pub fn heights(self) -> Range<i32> {
        self.min.y..self.max.y
    }

    /// Each x and z, with x fastest.
    pub fn columns(self) -> impl Iterator<Item = (i32, i32)> {
        let rows = self.min.z..if self.is_empty() {
            self.min.z
        } else {
            self.max.z
        };
        rows.flat_map(move |z| (self.min.x..self.max.x).map(move |x| (x, z)))
    }

    /// Each position, with y fastest and z slowest.
    pub fn positions(self) -> impl Iterator<Item = IVec3> {
        self.columns()
            .flat_map(move |(x, z)| self.heights().map(move |y| ivec3(x, y, z)))
    }
}
