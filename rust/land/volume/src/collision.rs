//! What one tile collides with.
//!
//! Heightfields are far cheaper for a physics engine than triangles, so a tile keeps them in each
//! patch that nothing disturbs. All else is triangles, in blocks that an edit can replace one by one.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use glam::{I64Vec3, Vec3};
use worldloom_core::{Cancel, Cancelled};
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::HeightField;
use worldloom_terrain::chunk::{Cutting, OVERLAP, Sheet};
use worldloom_terrain::math::range_of;

use crate::caves::CaveDetail;
use crate::chunk::{Part, levels_of, reuse};
use crate::features::Features;
use crate::ground::Ground;
use crate::holes::Holes;
use crate::marching::{Marcher, Surface};
use crate::survey::Survey;
use crate::{Field, Lattice, Space};

/// The exponent of the side of a patch, and of a block.
const PATCH: u8 = 4;
const SIDE: i64 = 1 << PATCH;
/// Triangles with less area are left out, since Jolt refuses them.
const LEAST_AREA: f32 = 1e-6;

/// Positions are from the tile's origin.
pub struct Collider {
    pub plain: Arc<Part<Plain>>,
    pub blocks: Vec<Arc<Part<Block>>>,
}

pub struct Plain {
    /// The whole tile's, as if nothing were cut out.
    pub field: HeightField,
    pub sheets: Vec<Sheet>,
    /// The triangles of bridges.
    pub decks: Vec<[f32; 3]>,
}

pub struct Block {
    pub space: Space,
    /// Three for each triangle.
    pub faces: Vec<[f32; 3]>,
    /// Whether it stands in for a part of the heightfield.
    pub is_ground: bool,
}

struct Job<'a> {
    ground: Ground<'a>,
    features: Features,
    survey: Survey,
    holes: Holes,
    origin: [i64; 2],
}

impl Field<'_> {
    /// `previous` is as for [`chunk`](Self::chunk).
    pub fn collider(
        self,
        tile: Tile,
        extent: Extent,
        cutting: Cutting,
        previous: Option<&Collider>,
        cancel: &Cancel,
    ) -> Result<Collider, Cancelled> {
        let (mut broken, mut blocks) = (Vec::new(), Vec::new());
        if let Some(job) = self.job(tile, extent, cancel)? {
            let known = previous.map_or(&[][..], |it| &it.blocks);
            for patch in patches_of(tile)
                .into_iter()
                .filter(|it| extent.clip(*it).is_some())
            {
                let mut columns = job.ground.columns(extent.area_of(patch));
                columns.last -= 1;
                let is_broken = job.is_broken(columns);
                broken.extend(is_broken.then_some(patch));
                job.add_blocks(columns, is_broken, known, &mut blocks)?;
            }
        }
        let mut hasher = DefaultHasher::new();
        broken.hash(&mut hasher);
        let make = || self.plain(tile, extent, cutting, &broken, cancel);
        let plain = reuse(previous.map(|it| &it.plain), hasher.finish(), make)?;
        cancel.check().map(|()| Collider { plain, blocks })
    }

    fn job<'a>(
        &'a self,
        tile: Tile,
        extent: Extent,
        cancel: &'a Cancel,
    ) -> Result<Option<Job<'a>>, Cancelled> {
        if self.is_heightfield() {
            return Ok(None);
        }
        let area = extent.area_of(tile).grown(OVERLAP as f64);
        let features = self.gather(area.grown(8.0), 1, CaveDetail::Whole, cancel)?;
        let (ground, holes) = (
            Ground::remembered(self.terrain, 1, cancel),
            Holes::over(self.terrain, area),
        );
        Ok((!features.is_empty() || !holes.is_empty()).then(|| Job {
            survey: Survey::new(&features, &ground, ground.columns(area), false),
            origin: tile.origin(),
            ground,
            features,
            holes,
        }))
    }

    fn plain(
        self,
        tile: Tile,
        extent: Extent,
        cutting: Cutting,
        broken: &[Tile],
        cancel: &Cancel,
    ) -> Result<Plain, Cancelled> {
        let decks = self.terrain.structure_faces(tile, cancel)?;
        if broken.is_empty() {
            let (field, sheets) = self.terrain.sheets(tile, extent, cutting, cancel)?;
            return Ok(Plain {
                field,
                sheets,
                decks,
            });
        }
        let (mut waiting, mut sheets) = (vec![tile], Vec::new());
        while let Some(part) = waiting.pop() {
            if !patches_of(part).iter().any(|it| broken.contains(it)) {
                let shift = [0, 1].map(|axis| part.origin()[axis] - tile.origin()[axis]);
                let moved = |sheet: Sheet| Sheet {
                    corner: [0, 1].map(|axis| sheet.corner[axis] + shift[axis]),
                    ..sheet
                };
                sheets.extend(
                    self.terrain
                        .sheets(part, extent, cutting, cancel)?
                        .1
                        .into_iter()
                        .map(moved),
                );
            } else if part.exponent > PATCH {
                waiting.extend(
                    part.children()
                        .into_iter()
                        .filter(|it| extent.clip(*it).is_some()),
                );
            }
        }
        Ok(Plain {
            field: self.terrain.collision(tile, extent, cancel)?,
            sheets,
            decks,
        })
    }
}

fn patches_of(tile: Tile) -> Vec<Tile> {
    match tile.exponent > PATCH {
        true => tile.children().into_iter().flat_map(patches_of).collect(),
        false => vec![tile],
    }
}

/// The least x and z of each square between `columns`.
fn squares_of(columns: Lattice) -> impl Iterator<Item = [i64; 2]> {
    Lattice {
        last: columns.last - 1,
        ..columns
    }
    .columns()
}

impl Job<'_> {
    /// The heightfields beside a patch reach a little way into it, so it is broken by what is near too.
    fn is_broken(&self, columns: Lattice) -> bool {
        squares_of(columns.grown(OVERLAP))
            .any(|[x, z]| self.survey.is_cut(x, z) || self.holes.has([x, z]))
    }

    fn add_blocks(
        &self,
        columns: Lattice,
        is_broken: bool,
        known: &[Arc<Part<Block>>],
        blocks: &mut Vec<Arc<Part<Block>>>,
    ) -> Result<(), Cancelled> {
        let (area, ground) = (columns.space().area(), &self.ground);
        let (near, bare) = (
            self.features.over(area, 1),
            is_broken.then(|| ground.range(columns)),
        );
        let ground_levels = levels_of(bare, SIDE, 1);
        for level in levels_of(near.spans(area, ground).into_iter().chain(bare), SIDE, 1) {
            ground.cancel.check()?;
            let lattice = columns.between([level * SIDE, (level + 1) * SIDE]);
            let (features, is_ground) = (
                near.reaching(lattice.space(), ground),
                ground_levels.contains(&level),
            );
            let mut hasher = DefaultHasher::new();
            (lattice, is_ground).hash(&mut hasher);
            features
                .0
                .iter()
                .for_each(|it| it.identify(lattice.space(), &mut hasher));
            if is_ground {
                squares_of(columns).for_each(|[x, z]| self.survey.is_cut(x, z).hash(&mut hasher));
            }
            if is_ground || !features.is_empty() {
                blocks.push(reuse(known, hasher.finish(), || {
                    Ok(self.block(lattice, &features, is_ground))
                })?);
            }
        }
        Ok(())
    }

    fn block(&self, lattice: Lattice, features: &Features, is_ground: bool) -> Block {
        let (samples, mut surface, [left, top]) = (
            features.sample(lattice, &self.ground),
            Surface::default(),
            self.origin,
        );
        let is_cut = |x: i32, z: i32| self.survey.is_cut(left + i64::from(x), top + i64::from(z));
        Marcher::new(&samples, self.origin, 0).march(is_cut, &mut surface);
        self.holes.pierce(&mut surface, self.origin);
        let mut triangles = Vec::from_iter(surface.triangles());
        let is_plain =
            |&[x, z]: &[i64; 2]| is_ground && !self.survey.is_cut(x, z) && !self.holes.has([x, z]);
        for [x, z] in squares_of(lattice).filter(is_plain) {
            let corner = |[x, z]: [i64; 2]| {
                Vec3::new(
                    (x - left) as f32,
                    samples.heights[lattice.column(x, z)],
                    (z - top) as f32,
                )
            };
            let [a, b, c, d] = [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]].map(corner);
            if (lattice.first.y..lattice.last.y)
                .contains(&(range_of(&[a.y, b.y, c.y, d.y])[0].floor() as i64))
            {
                triangles.extend([[a, b, c], [b, d, c]]);
            }
        }
        triangles.retain(|[a, b, c]| (b - a).cross(c - a).length() > 2.0 * LEAST_AREA);
        let shift = I64Vec3::new(left, 0, top);
        Block {
            space: Lattice {
                first: lattice.first - shift,
                last: lattice.last - shift,
                step: 1,
            }
            .space(),
            faces: triangles.into_iter().flatten().map(Into::into).collect(),
            is_ground,
        }
    }
}
