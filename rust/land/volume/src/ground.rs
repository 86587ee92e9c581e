//! The heights of the ground at the columns of lattices.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use worldloom_core::{Area, Cancel};
use worldloom_terrain::Terrain;
use worldloom_terrain::chunk::texel;
use worldloom_terrain::math::range_of;
use worldloom_terrain::sites::Sites;

use crate::{Lattice, Space};

/// Heights are remembered in squares of this many columns.
const TILE: i64 = 16;

/// Once its job is cancelled it gives 0 everywhere, so check that before keeping any result.
pub struct Ground<'a> {
    pub terrain: &'a Terrain,
    pub cancel: &'a Cancel,
    /// Of the lattices that it is asked about.
    pub step: i64,
    /// The level of detail that is drawn, if its squares are two steps wide.
    drawn: Option<u8>,
    tiles: Option<RefCell<FxHashMap<[i64; 2], Vec<f32>>>>,
}

impl<'a> Ground<'a> {
    /// The true ground, for a few small questions.
    pub fn exact(terrain: &'a Terrain, cancel: &'a Cancel) -> Self {
        Self {
            terrain,
            cancel,
            step: 1,
            drawn: None,
            tiles: None,
        }
    }

    /// The true ground at every `step`th metre, for many questions about one place.
    pub fn remembered(terrain: &'a Terrain, step: i64, cancel: &'a Cancel) -> Self {
        Self {
            step,
            tiles: Some(RefCell::default()),
            ..Self::exact(terrain, cancel)
        }
    }

    /// The triangles that chunks of `level` draw. Volumes are twice as fine as those, since they have
    /// no maps to give them detail.
    pub fn drawn(terrain: &'a Terrain, level: u8, cancel: &'a Cancel) -> Self {
        Self {
            drawn: (level > 0).then_some(level),
            ..Self::remembered(terrain, 1 << level.saturating_sub(1), cancel)
        }
    }

    /// For each column of `lattice`.
    pub fn heights(&self, lattice: Lattice) -> Vec<f32> {
        let [width, _, depth] = lattice.counts();
        let Some(tiles) = &self.tiles else {
            return self.fill([lattice.first.x, lattice.first.z], [width, depth], 1, 1);
        };
        let (mut tiles, mut heights) = (tiles.borrow_mut(), vec![0.0; width * depth]);
        let [first, last] =
            [lattice.first, lattice.last].map(|it| it.map(|it| it.div_euclid(TILE)));
        for [x, z] in (Lattice {
            first,
            last,
            step: 1,
        })
        .columns()
        {
            let [left, top] = [x * TILE, z * TILE];
            let tile = tiles
                .entry([x, z])
                .or_insert_with(|| self.tile([left, top]));
            let start = left.max(lattice.first.x);
            let length = ((left + TILE).min(lattice.last.x + 1) - start) as usize;
            for z in top.max(lattice.first.z)..(top + TILE).min(lattice.last.z + 1) {
                let row = &tile[((z - top) * TILE + start - left) as usize..][..length];
                heights[lattice.column(start, z)..][..length].copy_from_slice(row);
            }
        }
        heights
    }

    /// The columns whose cells hold all of `area`.
    pub fn columns(&self, area: Area) -> Lattice {
        Lattice::covering(Space::over(area, [0.0; 2]), self.step)
    }

    /// The lowest and the highest of [`heights`](Self::heights).
    pub fn range(&self, lattice: Lattice) -> [f64; 2] {
        range_of(&self.heights(lattice)).map(f64::from)
    }

    fn tile(&self, corner: [i64; 2]) -> Vec<f32> {
        const SIDE: usize = TILE as usize;
        const COARSE: usize = SIDE / 2 + 1;
        let Some(level) = self.drawn else {
            return self.fill(corner, [SIDE; 2], 1, self.step);
        };
        let coarse = self.fill(corner, [COARSE; 2], 2, texel(level));
        // The middle of a square is on the diagonal that it is cut along.
        let height = |index: usize| {
            let (x, z) = (index % SIDE, index / SIDE);
            let ends = [
                z / 2 * COARSE + x.div_ceil(2),
                z.div_ceil(2) * COARSE + x / 2,
            ];
            (coarse[ends[0]] + coarse[ends[1]]) * 0.5
        };
        (0..SIDE * SIDE).map(height).collect()
    }

    fn fill(&self, first: [i64; 2], counts: [usize; 2], stride: i64, reach: i64) -> Vec<f32> {
        let sites = Sites::regular(
            first.map(|it| it * self.step),
            counts,
            stride * self.step,
            reach,
        );
        let heights = self.terrain.fill(&sites, self.cancel);
        heights.unwrap_or_else(|_| vec![0.0; sites.count()])
    }
}
