//! Squares of the ground plane.

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Area, WORLD_LIMIT};

/// A square whose side is a power of two, aligned to a multiple of that side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tile {
    /// The side is `2^exponent` metres.
    pub exponent: u8,
    pub x: i32,
    pub z: i32,
}

/// How far a world reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Endless,
    /// From the origin to this size.
    Bounded([i32; 2]),
}

impl Tile {
    pub fn containing(exponent: u8, point: DVec2) -> Self {
        let cell = (point / f64::from(1u32 << exponent)).floor();
        Self {
            exponent,
            x: cell.x as i32,
            z: cell.y as i32,
        }
    }

    pub fn side(self) -> i64 {
        1 << self.exponent
    }

    /// The corner with the least x and z.
    pub fn origin(self) -> [i64; 2] {
        [self.x, self.z].map(|cell| i64::from(cell) << self.exponent)
    }

    pub fn parent(self) -> Self {
        Self {
            exponent: self.exponent + 1,
            x: self.x >> 1,
            z: self.z >> 1,
        }
    }

    pub fn children(self) -> [Self; 4] {
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dz)| Self {
            exponent: self.exponent - 1,
            x: self.x * 2 + dx,
            z: self.z * 2 + dz,
        })
    }

    /// The distance from the nearest viewer to the box over this tile between `heights`, or, with
    /// no heights, to the endless column over it.
    pub fn distance(self, viewers: &[DVec3], heights: Option<[f32; 2]>) -> f64 {
        let min = DVec2::from(self.origin().map(|part| part as f64));
        let max = min + self.side() as f64;
        let squared = |viewer: &DVec3| {
            let rise = heights.map_or(0.0, |[low, high]| {
                (f64::from(low) - viewer.y)
                    .max(viewer.y - f64::from(high))
                    .max(0.0)
            });
            viewer.xz().clamp(min, max).distance_squared(viewer.xz()) + rise * rise
        };
        viewers.iter().map(squared).fold(f64::MAX, f64::min).sqrt()
    }
}

impl Extent {
    /// The part of `tile` that is in the world.
    pub fn area_of(self, tile: Tile) -> Area {
        Area::sized(tile.origin(), self.clip(tile).unwrap_or([0, 0]))
    }

    /// The width and depth of the part of `tile` that is in the world, if any is.
    pub fn clip(self, tile: Tile) -> Option<[i64; 2]> {
        let Self::Bounded(size) = self else {
            return Some([tile.side(); 2]);
        };
        let origin = tile.origin();
        let kept = [0, 1].map(|axis| (i64::from(size[axis]) - origin[axis]).min(tile.side()));
        (tile.x >= 0 && tile.z >= 0 && kept[0] > 0 && kept[1] > 0).then_some(kept)
    }

    /// The world's tiles in the square that reaches `reach` from `centre`.
    pub(crate) fn tiles_around(
        self,
        exponent: u8,
        centre: DVec3,
        reach: f64,
    ) -> impl Iterator<Item = Tile> {
        let (min, max) = match self {
            Self::Endless => (DVec2::splat(-WORLD_LIMIT), DVec2::splat(WORLD_LIMIT)),
            Self::Bounded(size) => (DVec2::ZERO, DVec2::from(size.map(f64::from)) - 0.5),
        };
        let first = Tile::containing(exponent, (centre.xz() - reach).max(min));
        let last = Tile::containing(exponent, (centre.xz() + reach).min(max));
        let rows = (first.z..=last.z).filter(move |_| centre.is_finite());
        rows.flat_map(move |z| (first.x..=last.x).map(move |x| Tile { exponent, x, z }))
    }
}
