//! Digs and fills as features.

use std::hash::{DefaultHasher, Hash};
use std::sync::Arc;

use glam::I64Vec3;
use worldloom_core::Area;
use worldloom_terrain::Terrain;
use worldloom_terrain::edits::volume::{BRICK_SIDE, Brick, Limits, SurfaceKey, VolumeCell};

use super::{Feature, hull};
use crate::ground::Ground;
use crate::samples::{Tag, band};
use crate::strata::Strata;
use crate::{Samples, Space};

/// Smoothing lowers a top by less than this, and leaves its grass on it.
const SCRAPE: f32 = 0.3;

struct Edits {
    bricks: Vec<(Space, Arc<Brick>)>,
    bounds: Space,
    strata: Arc<Strata>,
}

/// One for each cell of each layer that may matter over `area`, the designer's first.
pub fn edits_in(terrain: &Terrain, strata: &Arc<Strata>, area: Area) -> Vec<Arc<dyn Feature>> {
    let corners = Space::over(area, [-1e9, 1e9]);
    let [first, last] =
        [corners.min.floor(), corners.max].map(|it| VolumeCell::holding(it.as_i64vec3()));
    let feature = |(place, cell): ([i32; 3], &Arc<VolumeCell>)| {
        let placed = |(corner, brick): (I64Vec3, &Arc<Brick>)| {
            let ends = [corner, corner + (BRICK_SIDE - 1)].map(|it| it.as_dvec3());
            (Space::around(ends), brick.clone())
        };
        let bricks = Vec::from_iter(cell.bricks(place).map(placed));
        Arc::new(Edits {
            bounds: bricks
                .iter()
                .map(|it| it.0)
                .fold(Space::EMPTY, Space::union),
            bricks,
            strata: strata.clone(),
        }) as Arc<dyn Feature>
    };
    let cells = terrain
        .edit_layers
        .iter()
        .flat_map(|it| it.volume.within(first, last));
    cells.map(feature).collect()
}

impl Edits {
    fn bricks_in(&self, space: Space) -> impl Iterator<Item = &(Space, Arc<Brick>)> {
        let is_near = self.bounds.overlaps(space);
        let all = self.bricks.iter().take_while(move |_| is_near);
        all.filter(move |it| it.0.overlaps(space))
    }
}

impl Feature for Edits {
    fn bounds(&self) -> Space {
        self.bounds
    }

    fn span(&self, area: Area, _: &Ground) -> Option<[f64; 2]> {
        let column = Space::over(area, self.bounds.heights());
        hull(self.bricks_in(column).map(|it| it.0.heights()))
    }

    fn reaches(&self, space: Space, _: &Ground) -> bool {
        self.bricks_in(space).next().is_some()
    }

    fn carves(&self) -> bool {
        self.bricks.iter().any(|it| it.1.has_digs())
    }

    fn identify(&self, space: Space, hasher: &mut DefaultHasher) {
        self.bricks_in(space).for_each(|it| it.1.stamp.hash(hasher));
    }

    fn apply(&self, samples: &mut Samples, _: &Ground) {
        let (lattice, band) = (samples.lattice, band(samples.lattice.step));
        let metres = |limit: u8| match limit {
            0 => -band,
            u8::MAX => band,
            _ => Limits::decode(limit),
        };
        for (space, brick) in self.bricks_in(lattice.space()) {
            let Some(part) = lattice.within(*space) else {
                continue;
            };
            let (corner, read) = (space.min.as_i64vec3(), brick.reader());
            for [x, z] in part.columns() {
                let first = lattice.index(I64Vec3::new(x, part.first.y, z));
                for (index, y) in (first..).zip(part.first.y..=part.last.y) {
                    let limits = read(I64Vec3::new(x, y, z) * lattice.step - corner);
                    if limits == Limits::NONE {
                        continue;
                    }
                    let [least, most] = [limits.low, limits.high].map(metres);
                    let (low, high) = (&mut samples.low[index], &mut samples.high[index]);
                    let tag = &mut samples.tags[index];
                    if most < *high {
                        *tag = tag.without(Tag::CAVE);
                    }
                    if most < *low - SCRAPE {
                        *tag = tag.without(Tag::TOPSOIL);
                    }
                    if least > *low && limits.surface != SurfaceKey::NONE {
                        *tag = Tag::made_of(self.strata.keyed(limits.surface));
                    }
                    (*low, *high) = (low.min(most).max(least), high.min(most).max(least));
                }
            }
        }
    }
}
