//! A chunk of ground together with its volumes, as it is drawn.
//!
//! The squares of the heightfield that a feature disturbs are cut out, and marching cubes fills the
//! gap. All of it belongs to one chunk, so it changes its level of detail as one.

mod cutting;
mod dressing;
mod far;
mod stalactites;

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use glam::{DVec2, DVec3, I64Vec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_mesh::MeshData;
use worldloom_stream::Extent;
use worldloom_terrain::chunk::{Chunk, ChunkKey};

use crate::caves::CaveDetail;
use crate::features::{Features, hull};
use crate::ground::Ground;
use crate::holes::Holes;
use crate::marching::{Marcher, Surface};
use crate::survey::{LIGHT_MARGIN, Opening, Survey, lit_from};
use crate::{Field, Lattice, Space};
use cutting::{Cuts, Sheet};
pub use dressing::{MAX_SURFACES, VolumeMesh};

/// How far from an edit the finest chunks may look different.
pub const EDIT_REACH: f64 = LIGHT_MARGIN as f64;
/// The side of a block, in cells. An edit remakes only the blocks that it changes.
const BLOCK: i64 = 32;
/// From this level on, the mouths of caves are only painted on the ground.
const FIRST_PAINTED_LEVEL: u8 = 3;
/// The depths of caves are wanted within this distance of an opening.
const INVITATION: f64 = 40.0;

pub struct Carved {
    /// The plain heightfield, with its maps, water and bridges.
    pub base: Arc<Chunk>,
    /// What is left of its mesh, if anything is cut out.
    pub ground: Option<Arc<Part<MeshData>>>,
    pub volumes: Vec<Arc<Part<VolumeMesh>>>,
    /// The lowest and the highest of all that finer chunks may show.
    pub heights: [f32; 2],
    /// Whether it depends on whether the depths of caves are wanted.
    pub has_caves: bool,
    area: Area,
    openings: Vec<Space>,
}

/// Within one version of the settings and the heights, parts with the same fingerprint are the same.
pub struct Part<T> {
    pub fingerprint: u64,
    pub content: T,
}

/// What one chunk is made from.
struct Job<'a> {
    field: Field<'a>,
    ground: Ground<'a>,
    /// Its columns.
    lattice: Lattice,
    features: Features,
    /// Those of a finer neighbour, whose open ends this chunk must close.
    finer: Features,
    survey: Survey,
    holes: Holes,
    level: u8,
}

impl Carved {
    /// Whether it is the plain heightfield, whatever is wanted of caves.
    pub fn is_plain(&self) -> bool {
        self.ground.is_none() && self.volumes.is_empty() && !self.has_caves
    }

    /// The ground with its cuts, and without what only serves to meet other levels of detail.
    pub fn at_one_level(&self) -> Chunk {
        let mut chunk = Chunk::clone(&self.base);
        let Some(cut) = &self.ground else {
            chunk.keep_one_level();
            return chunk;
        };
        let skirts = self.base.skirts_start[0] as u32..self.base.mesh.next_index();
        let triangles = cut
            .content
            .indices
            .chunks(3)
            .filter(|it| !it.iter().any(|it| skirts.contains(it)));
        chunk.mesh = MeshData {
            indices: triangles.flatten().copied().collect(),
            uv2s: Vec::new(),
            ..cut.content.clone()
        };
        chunk
    }

    /// For a chunk of level 0: whether a viewer is under its ground, or near enough to an opening to see in.
    pub fn invites(&self, viewer: DVec3, slack: f64) -> bool {
        let is_under = || {
            let at = (viewer.xz() - self.area.min).round().as_i64vec2();
            let nearest = at.y * ((self.area.max.x - self.area.min.x) as i64 + 1) + at.x;
            (self.base.mesh.positions.get(nearest as usize))
                .is_some_and(|it| viewer.y < it[1].into())
        };
        self.openings
            .iter()
            .any(|it| it.distance(viewer) < INVITATION + slack)
            || (self.area.contains(viewer.xz()) && is_under())
    }
}

/// The part of `known` with this fingerprint, or else a new one.
pub(crate) fn reuse<'a, T: 'a, E>(
    known: impl IntoIterator<Item = &'a Arc<Part<T>>>,
    fingerprint: u64,
    make: impl FnOnce() -> Result<T, E>,
) -> Result<Arc<Part<T>>, E> {
    match known.into_iter().find(|it| it.fingerprint == fingerprint) {
        Some(part) => Ok(part.clone()),
        None => Ok(Arc::new(Part {
            fingerprint,
            content: make()?,
        })),
    }
}

/// The blocks with this side that hold any of `spans`, numbered from y = 0.
pub(crate) fn levels_of(
    spans: impl IntoIterator<Item = [f64; 2]>,
    side: i64,
    step: i64,
) -> BTreeSet<i64> {
    let level = |y: f64| (y / (side * step) as f64).floor() as i64;
    let spans = spans.into_iter();
    spans
        .flat_map(|[low, high]| level(low - step as f64)..=level(high))
        .collect()
}

fn cave_detail(level: u8, is_deep: bool) -> CaveDetail {
    match level {
        0 if is_deep => CaveDetail::Whole,
        ..FIRST_PAINTED_LEVEL => CaveDetail::Mouths,
        _ => CaveDetail::None,
    }
}

impl Field<'_> {
    /// It holds the depths of caves only if `is_deep`. `previous` is the same chunk of a world that
    /// differs only in its digs and fills, and gives the parts that those have not changed.
    pub fn chunk(
        self,
        key @ ChunkKey { tile, level }: ChunkKey,
        extent: Extent,
        is_deep: bool,
        previous: Option<&Carved>,
        cancel: &Cancel,
    ) -> Result<Carved, Cancelled> {
        let previous = previous.filter(|_| level < FIRST_PAINTED_LEVEL);
        let base = match previous {
            Some(previous) => previous.base.clone(),
            None => self.painted_chunk(key, extent, cancel)?.into(),
        };
        let mut carved = Carved {
            heights: base.heights,
            base,
            ground: None,
            volumes: Vec::new(),
            has_caves: false,
            area: extent.area_of(tile),
            openings: Vec::new(),
        };
        if self.is_heightfield() {
            return Ok(carved);
        }
        let caves = match level <= FIRST_PAINTED_LEVEL {
            true => self.cave_span(carved.area, cancel)?,
            false => None,
        };
        let job = Job::new(self, key, carved.area, is_deep, cancel)?;
        let spans = job
            .features
            .spans(carved.area, &job.ground)
            .into_iter()
            .chain(caves);
        let heights = hull(spans.chain([carved.heights.map(f64::from)]));
        carved.heights = heights.unwrap_or_default().map(|it| it as f32);
        carved.has_caves = caves.is_some() && level <= 1;
        carved.openings = job.survey.openings.iter().map(|it| it.space).collect();
        if !(job.finer.over(carved.area, job.ground.step).is_empty() && job.holes.is_empty()) {
            job.carve(&mut carved, previous)?;
        }
        cancel.check().map(|()| carved)
    }

    /// Meshes samples that have one position of padding, with no slides and in full daylight.
    pub fn mesh(self, samples: &crate::Samples) -> VolumeMesh {
        let (first, mut surface) = (samples.lattice.first, Surface::default());
        Marcher::new(samples, [first.x, first.z], 1).march(|_, _| true, &mut surface);
        let origin = samples.lattice.space().area().min;
        Cancel::never(|cancel| dressing::dress(self, surface, origin, |_, _, _| 1.0, cancel))
    }
}

impl<'a> Job<'a> {
    fn new(
        field: Field<'a>,
        key: ChunkKey,
        area: Area,
        is_deep: bool,
        cancel: &'a Cancel,
    ) -> Result<Self, Cancelled> {
        let ground = Ground::drawn(field.terrain, key.level, cancel);
        let (step, square) = (ground.step, f64::from(1u32 << key.level));
        // The narrow squares at the edge of a bounded world stay plain.
        let whole_squares = Area::new(
            area.min,
            area.min + ((area.max - area.min) / square).floor() * square,
        );
        let mut lattice = ground.columns(whole_squares);
        lattice.last -= 1;
        let [own, finer] =
            [key.level, key.level.saturating_sub(1)].map(|it| cave_detail(it, is_deep));
        let features = field.gather(lit_from(area, step), step, own, cancel)?;
        let finer = match finer == own {
            true => features.clone(),
            false => field.gather(area.grown(step as f64), step, finer, cancel)?,
        };
        let is_shaped = !features.over(area, step).is_empty();
        Ok(Self {
            survey: Survey::new(&features, &ground, lattice, is_shaped),
            holes: Holes::over(field.terrain, area.grown(1.0)),
            level: key.level,
            field,
            ground,
            lattice,
            features,
            finer,
        })
    }

    fn origin(&self) -> [i64; 2] {
        [self.lattice.first.x, self.lattice.first.z]
    }

    fn carve(&self, carved: &mut Carved, previous: Option<&Carved>) -> Result<(), Cancelled> {
        let sheet = Sheet::of(&carved.base);
        let cuts = Cuts::new(self, &carved.base, &sheet);
        if cuts.changes_anything() {
            let known = previous.and_then(|it| it.ground.as_ref());
            let make = || Ok(cuts.apply(self, &carved.base, &sheet));
            carved.ground = Some(reuse(known, fingerprint(&cuts), make)?);
        }
        let blocks = self.blocks(&cuts);
        // Far chunks are seldom remade, and draw calls count for more there.
        for group in blocks.chunks(if self.level == 0 {
            1
        } else {
            blocks.len().max(1)
        }) {
            let mut hasher = DefaultHasher::new();
            group
                .iter()
                .for_each(|block| self.identify(block, &cuts, &mut hasher));
            let known = previous.into_iter().flat_map(|it| &it.volumes);
            carved.volumes.push(reuse(known, hasher.finish(), || {
                self.mesh(group, &cuts, &sheet)
            })?);
        }
        Ok(())
    }

    fn blocks(&self, cuts: &Cuts) -> Vec<Block> {
        let (whole, ground, mut blocks) = (self.lattice, &self.ground, Vec::new());
        let starts = |axis: usize| (whole.first[axis]..whole.last[axis]).step_by(BLOCK as usize);
        for first in starts(2).flat_map(|z| starts(0).map(move |x| I64Vec3::new(x, 0, z))) {
            let columns = Lattice {
                first,
                last: (first + BLOCK).min(whole.last),
                ..whole
            };
            let area = columns.space().area();
            let [own, finer] = [&self.features, &self.finer]
                .map(|it| it.over(area.grown(ground.step as f64), ground.step));
            let bare = cuts.spans(self, columns);
            let spans = finer
                .spans(area, ground)
                .into_iter()
                .chain(bare.iter().map(|it| it.heights()));
            for level in levels_of(spans, BLOCK, ground.step) {
                let lattice = columns.between([level * BLOCK, (level + 1) * BLOCK]);
                let is_bare = |space: Space| bare.iter().any(|it| it.overlaps(space));
                let needs_cap = |side: usize| {
                    let (axis, mut face) = (side / 2 * 2, lattice);
                    let [own, outer] =
                        [lattice, whole].map(|it| [it.first, it.last][side % 2][axis]);
                    (face.first[axis], face.last[axis]) = (own, own);
                    own == outer
                        && (is_bare(face.space())
                            || !finer.reaching(face.grown(1).space(), ground).is_empty())
                };
                let features = own.reaching(lattice.grown(1).space(), ground);
                let block = Block {
                    lattice,
                    caps: [0, 1, 2, 3].map(needs_cap),
                    is_bare: is_bare(lattice.space()),
                    features,
                };
                if block.is_bare || block.caps.contains(&true) || !block.features.is_empty() {
                    blocks.push(block);
                }
            }
        }
        blocks
    }

    fn openings_near(&self, space: Space) -> Vec<Opening> {
        let is_near = |it: &&Opening| it.space.grown(it.reach).overlaps(space);
        self.survey
            .openings
            .iter()
            .filter(is_near)
            .copied()
            .collect()
    }

    fn identify(&self, block: &Block, cuts: &Cuts, hasher: &mut DefaultHasher) {
        (block.lattice, block.caps).hash(hasher);
        let space = block.lattice.grown(1).space();
        block
            .features
            .0
            .iter()
            .for_each(|it| it.identify(space, hasher));
        if block.is_bare {
            let [left, top] = self.origin();
            block
                .lattice
                .columns()
                .for_each(|[x, z]| cuts.has((x - left) as i32, (z - top) as i32).hash(hasher));
        }
        for opening in self.openings_near(space) {
            let numbers = [
                opening.space.min,
                opening.space.max,
                DVec3::splat(opening.width),
            ];
            numbers
                .map(|it| it.to_array().map(f64::to_bits))
                .hash(hasher);
        }
    }

    fn mesh(&self, blocks: &[Block], cuts: &Cuts, sheet: &Sheet) -> Result<VolumeMesh, Cancelled> {
        let (mut surface, step, cancel) =
            (Surface::default(), self.ground.step, self.ground.cancel);
        for block in blocks {
            cancel.check()?;
            let samples = block.features.sample(block.lattice.grown(1), &self.ground);
            let marcher = Marcher::new(&samples, self.origin(), 1);
            marcher.march(|x, z| cuts.has(x, z), &mut surface);
            (0..4)
                .filter(|side| block.caps[*side])
                .for_each(|side| marcher.cap(side, &mut surface));
        }
        let origin: DVec2 = self.lattice.space().area().min;
        self.holes.pierce(&mut surface, origin.as_i64vec2().into());
        if let Some(caves) = self.field.volumes.caves.as_ref().filter(|_| step == 1) {
            stalactites::hang(&mut surface, origin, caves.settings.formations);
        }
        let space = blocks
            .iter()
            .map(|it| it.lattice.grown(1).space())
            .fold(Space::EMPTY, Space::union);
        let (openings, is_hollow) = (self.openings_near(space), self.finer.carves());
        let light = |point, depth: f32, up| match is_hollow && depth > 0.0 {
            true => crate::survey::daylight(&openings, point, up, step),
            false => 1.0,
        };
        let slides = dressing::slides(&surface, sheet, step);
        let mut mesh = dressing::dress(self.field, surface, origin, light, cancel)?;
        mesh.mesh.uv2s = slides;
        Ok(mesh)
    }
}

/// A cube of cells that is sampled and marched at once.
struct Block {
    lattice: Lattice,
    features: Features,
    caps: [bool; 4],
    /// Whether it may hold ground, or a skirt, that was cut out of the heightfield's mesh.
    is_bare: bool,
}

fn fingerprint(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
