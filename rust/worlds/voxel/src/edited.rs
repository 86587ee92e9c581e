//! The generated world with its edits on top.

use std::sync::Arc;

use glam::{DVec3, IVec3};

use crate::edits::{CELL_SIDE, EditError, Edits, Shape, block_id};
use crate::{Block, BlockBox, Grid, Voxel, World};

/// A detailed world reads a box of up to this many blocks from the cells that it keeps.
const MAX_ASSEMBLED: u64 = 1 << 18;

/// The blocks that players see. A clone is a cheap snapshot for a worker.
///
/// Each edit returns a box around what it changed, for [`BlockBox::cubes_showing`].
#[derive(Clone)]
pub struct EditedWorld {
    pub generated: Arc<World>,
    /// A designer's edits, which ship with the scene.
    pub designed: Edits,
    /// The players' edits, which lie on top and go into saves.
    pub edits: Edits,
}

impl EditedWorld {
    pub fn new(generated: Arc<World>) -> Self {
        Self {
            generated,
            designed: Edits::default(),
            edits: Edits::default(),
        }
    }

    pub fn block(&self, position: IVec3) -> Block {
        self.voxel(position).block
    }

    pub fn voxel(&self, position: IVec3) -> Voxel {
        if !self.generated.bounds().contains(position) {
            return Voxel::AIR;
        }
        self.edit_at(position)
            .unwrap_or_else(|| self.generated.voxel(position))
    }

    /// Takes up to three bytes for each block of `area`, so the caller limits its size.
    pub fn blocks(&self, area: BlockBox) -> Grid {
        let world = &self.generated;
        let is_kept = world.is_detailed()
            && area.cubes(CELL_SIDE).volume() <= 27
            && area.volume() <= MAX_ASSEMBLED;
        let mut grid = if is_kept {
            world.assemble(area)
        } else {
            world.generate(area)
        };
        self.apply_edits(&mut grid);
        grid
    }

    pub fn set_block(&mut self, position: IVec3, block: Block) -> Result<BlockBox, EditError> {
        self.set_voxel(position, block.into())
    }

    pub fn set_voxel(&mut self, position: IVec3, voxel: Voxel) -> Result<BlockBox, EditError> {
        let (_, area) = (
            block_id(voxel.block.into())?,
            self.one_block(position).map(|_| BlockBox::of(position))?,
        );
        Ok(self.minding_data(area, |world| {
            if world.edits.set(position, voxel) {
                area
            } else {
                BlockBox::default()
            }
        }))
    }

    /// Sets each block of `area` that `voxel` gives one for. What lies outside the world is left out.
    pub fn write(
        &mut self,
        area: BlockBox,
        voxel: impl Fn(IVec3) -> Option<Voxel>,
    ) -> Result<BlockBox, EditError> {
        let area = Shape::Box(area).area_within(self.generated.bounds())?;
        Ok(self.minding_data(area, |world| world.edits.write(area, voxel)))
    }

    /// The shape of a single block, which must be in the world.
    pub fn one_block(&self, position: IVec3) -> Result<Shape, EditError> {
        let is_inside = self.generated.bounds().contains(position);
        is_inside
            .then(|| Shape::block(position))
            .ok_or(EditError::Outside)
    }

    /// What lies outside the world is left out.
    pub fn fill(&mut self, shape: Shape, block: Block) -> Result<BlockBox, EditError> {
        let (block, area) = (
            block_id(block.into())?,
            shape.area_within(self.generated.bounds())?,
        );
        Ok(self.minding_data(area, |world| {
            world.edits.fill(shape, area, block.into(), None)
        }))
    }

    /// As [`fill`](Self::fill), but air stays air.
    pub fn paint(&mut self, shape: Shape, block: Block) -> Result<BlockBox, EditError> {
        let (block, area) = (
            block_id(block.into())?,
            shape.area_within(self.generated.bounds())?,
        );
        if area.is_empty() {
            return Ok(BlockBox::default());
        }
        let canvas = self.blocks(area);
        Ok(self.minding_data(area, |world| {
            world.edits.fill(shape, area, block.into(), Some(&canvas))
        }))
    }

    /// What lies outside the world is left out.
    pub fn fill_box(&mut self, area: BlockBox, block: Block) -> Result<BlockBox, EditError> {
        self.fill(Shape::Box(area), block)
    }

    /// See [`Shape::Sphere`]. What lies outside the world is left out.
    pub fn fill_sphere(
        &mut self,
        centre: DVec3,
        radius: f64,
        block: Block,
    ) -> Result<BlockBox, EditError> {
        self.fill(Shape::Sphere { centre, radius }, block)
    }

    /// The cubes of `side` blocks that edits may give faces to, above or below all that the
    /// generator does. They are the outliers of [`World::cubes`], and may repeat.
    pub fn outliers(&self, side: i32) -> impl Iterator<Item = IVec3> {
        let [first, last] = self.generated.cubes(side).occupied;
        let (occupied, bounds) = (BlockBox::new(first, last + 1), self.generated.bounds());
        let cells = self.designed.places().chain(self.edits.places());
        cells
            .map(move |cell| {
                BlockBox::cube(cell, CELL_SIDE)
                    .grown(1)
                    .intersection(bounds)
                    .cubes(side)
            })
            .filter(move |keys| keys.intersection(occupied) != *keys)
            .flat_map(BlockBox::positions)
            .filter(move |key| !occupied.contains(*key))
    }

    #[inline]
    pub(crate) fn edit_at(&self, position: IVec3) -> Option<Voxel> {
        (self.edits.voxel(position)).or_else(|| self.designed.voxel(position))
    }

    pub(crate) fn apply_edits(&self, grid: &mut Grid) {
        self.designed.apply(grid, self.generated.bounds());
        self.edits.apply(grid, self.generated.bounds());
    }

    /// Whether `property` is known to be the same all over `area`, and all of that to be cubes, without
    /// generating it.
    pub(crate) fn is_uniform<T: PartialEq>(
        &self,
        area: BlockBox,
        property: impl Fn(Block) -> T,
    ) -> bool {
        if self.designed.is_near(area) || self.edits.is_near(area) {
            return false;
        }
        let blocks = self.generated.candidates(area);
        !blocks
            .iter()
            .any(|block| self.generated.palette().kind(*block).has_model())
            && blocks
                .windows(2)
                .all(|pair| property(pair[0]) == property(pair[1]))
    }
}
