//! A structure as a list of boxes to fill, and the means to draw one up.

use std::sync::Arc;

use glam::{IVec3, Vec3Swizzles};
use worldloom_noise::Seed;

use super::own::Placed;
use crate::generate::FarBox;
use crate::generate::survey::Survey;
use crate::settings::{BlockShape, BlockType, Masonry};
use crate::voxel::{FLIPPED, Orientation};
use crate::{Block, BlockBox, Grid, Palette, Voxel};

/// One structure in the world.
#[derive(Default)]
pub struct Site {
    pub name: String,
    /// Where one can stand, in it or beside it.
    pub entrance: IVec3,
    /// Where one can stand in each of its houses or rooms.
    pub rooms: Vec<IVec3>,
    pub bounds: BlockBox,
    pieces: Vec<Piece>,
    /// The user's structure, which goes on top of the pieces.
    pub(super) placed: Option<Placed>,
    /// For the near horizon, and for the far one.
    pub(super) outlines: [Vec<FarBox>; 2],
    pub(super) clearings: Vec<BlockBox>,
}

struct Piece {
    area: BlockBox,
    voxel: Voxel,
    /// What a third of its blocks are instead.
    worn: Option<Block>,
}

impl Site {
    pub(crate) fn build(&self, part: BlockBox, palette: &Palette, grid: &mut Grid) {
        if !self.bounds.overlaps(part) {
            return;
        }
        for piece in self.pieces.iter().filter(|piece| piece.area.overlaps(part)) {
            let area = piece.area.intersection(part);
            grid.fill(area, piece.voxel);
            if let Some(worn) = piece.worn {
                let is_worn =
                    |at: &IVec3| Seed::new(at.y.into()).at(at.x.into(), at.z.into()).unit() < 0.35;
                area.positions()
                    .filter(is_worn)
                    .for_each(|at| grid.set(at, worn.into()));
            }
        }
        self.placed
            .iter()
            .for_each(|placed| placed.build(part, palette, grid));
    }

    pub(crate) fn keeps_clear(&self, root: IVec3) -> bool {
        self.clearings
            .iter()
            .any(|it| it.between(root.y..root.y + 1).contains(root))
    }

    pub(crate) fn outline(&self, step: i32) -> &[FarBox] {
        &self.outlines[usize::from(step > 4)]
    }

    /// Each of its blocks in `area` that has data.
    pub(crate) fn data_in(&self, area: BlockBox) -> impl Iterator<Item = (IVec3, Arc<[u8]>)> {
        self.placed
            .iter()
            .flat_map(Placed::data)
            .filter(move |(at, _)| area.contains(*at))
    }
}

/// A stream of randomness for one plan.
#[derive(Clone, Copy)]
pub struct Dice(pub Seed);

impl Dice {
    /// Both ends included.
    pub fn between(&mut self, low: i32, high: i32) -> i32 {
        self.0 = self.0.with(0);
        low + (self.0.bits() % (high - low + 1).max(1) as u64) as i32
    }

    pub fn one_in(&mut self, count: i32) -> bool {
        self.between(1, count) == 1
    }
}

/// The first type of each shape that the world has.
#[derive(Clone, Copy)]
pub struct Fittings {
    pub door: Option<Block>,
    pub pane: Option<Block>,
    pub fence: Option<Block>,
    pub slab: Option<Block>,
    pub torch: Option<Block>,
    pub ladder: Option<Block>,
}

impl Fittings {
    pub fn of(types: &[BlockType]) -> Self {
        let first = |shape| {
            types
                .iter()
                .find(|it| it.shape == shape && !it.liquid)
                .map(|it| it.id as Block)
        };
        Self {
            door: first(BlockShape::Door),
            pane: first(BlockShape::Pane),
            fence: first(BlockShape::Fence),
            slab: first(BlockShape::Slab),
            torch: first(BlockShape::Torch),
            ladder: first(BlockShape::Ladder),
        }
    }
}

/// A place and a way to face. Plans are drawn as if it were the origin, with the back towards -z.
#[derive(Clone, Copy)]
pub struct Frame {
    pub origin: IVec3,
    pub orientation: Orientation,
}

impl Frame {
    pub fn at(self, local: [i32; 3]) -> IVec3 {
        self.origin + self.orientation.apply(local.into())
    }

    pub fn area(self, from: [i32; 3], to: [i32; 3]) -> BlockBox {
        BlockBox::spanning(self.at(from), self.at(to))
    }

    pub fn within(self, local: [i32; 3], turns: i32) -> Self {
        let orientation =
            Orientation::new(i64::from(self.orientation.turns) + i64::from(turns), false);
        Self {
            origin: self.at(local),
            orientation,
        }
    }
}

pub struct Plan<'a> {
    pub site: Site,
    /// All positions count from this. Later boxes replace earlier ones.
    pub frame: Frame,
    pub dice: Dice,
    pub fittings: Fittings,
    pub palette: &'a Palette,
    pub survey: &'a Survey<'a>,
}

impl<'a> Plan<'a> {
    pub fn new(
        name: String,
        middle: IVec3,
        mut dice: Dice,
        survey: &'a Survey,
        palette: &'a Palette,
        fittings: Fittings,
    ) -> Self {
        let orientation = Orientation::new(dice.between(0, 3).into(), false);
        Self {
            site: Site {
                name,
                entrance: middle,
                ..Site::default()
            },
            frame: Frame {
                origin: middle,
                orientation,
            },
            dice,
            fittings,
            palette,
            survey,
        }
    }

    pub fn known(&self, id: u32) -> Option<Block> {
        Some(id as Block).filter(|block| id != 0 && self.palette.knows(*block))
    }

    /// The height of dry ground.
    pub fn ground(&self, x: i32, z: i32) -> Option<i32> {
        Some(self.survey.dry_top(self.frame.at([x, 0, z]).xz())? - self.frame.origin.y)
    }

    /// The lowest and the highest ground of a rectangle, if all of it is dry.
    pub fn ground_between(
        &self,
        [left, back]: [i32; 2],
        [right, front]: [i32; 2],
    ) -> Option<[i32; 2]> {
        let mut columns = (back..=front).flat_map(|z| (left..=right).map(move |x| (x, z)));
        columns.try_fold([i32::MAX, i32::MIN], |[low, high], (x, z)| {
            self.ground(x, z).map(|it| [low.min(it), high.max(it)])
        })
    }

    pub fn fill(&mut self, from: [i32; 3], to: [i32; 3], voxel: impl Into<Voxel>) {
        let voxel = self.palette.oriented(voxel.into(), self.frame.orientation);
        self.add(self.frame.area(from, to), voxel, None);
    }

    pub fn add(&mut self, area: BlockBox, voxel: Voxel, worn: Option<Block>) {
        self.site.bounds = self.site.bounds.including(area);
        self.site.pieces.push(Piece { area, voxel, worn });
    }

    pub fn lay(&mut self, from: [i32; 3], to: [i32; 3], masonry: &Masonry) {
        let wall = masonry.wall_block as Block;
        self.add(
            self.frame.area(from, to),
            wall.into(),
            self.known(masonry.worn_block),
        );
    }

    /// Leaves the place as it is if there is no such block.
    pub fn put(&mut self, at: [i32; 3], block: Option<Block>, state: u8) {
        block
            .into_iter()
            .for_each(|block| self.fill(at, at, Voxel::new(block, state)));
    }

    /// On the wall that is `turn` from its back.
    pub fn hang_torch(&mut self, at: [i32; 3], turn: u8) {
        self.put(at, self.fittings.torch, FLIPPED | turn);
    }

    /// Has the horizon show a box, with the blocks of its top and its sides.
    pub fn show(&mut self, from: [i32; 3], to: [i32; 3], blocks: [Block; 2]) {
        let shown = FarBox {
            area: self.frame.area(from, to),
            blocks,
        };
        self.site
            .outlines
            .iter_mut()
            .for_each(|outline| outline.push(shown));
    }

    /// Keeps trees from a rectangle, and their crowns from most of it.
    pub fn clear_trees(&mut self, [left, back]: [i32; 2], [right, front]: [i32; 2]) {
        let area = self.frame.area([left, 0, back], [right, 0, front]);
        self.site.clearings.push(area.grown(3));
        self.site.bounds = self
            .site
            .bounds
            .including(area.grown(3).between(area.heights()));
    }
}
