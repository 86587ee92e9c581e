//! Edits as players make them: blocks that face the right way, whole doors, and explosions.

use std::sync::Arc;

use glam::{DVec3, IVec3, Vec3};

use crate::edits::{EditError, Shape};
use crate::settings::BlockShape;
use crate::voxel::{BACKS, FLIPPED, OPEN, STAGE};
use crate::{AIR, Block, BlockBox, EditedWorld, Opacity, Voxel};

/// In blocks.
pub const MAX_BLAST_RADIUS: f64 = 64.0;

/// What an explosion took.
#[derive(Default)]
pub struct Removed {
    pub blocks: Vec<(IVec3, Voxel)>,
    pub data: Vec<(IVec3, Arc<[u8]>)>,
}

impl EditedWorld {
    /// Puts a block against the face with `normal`, for one who looks along `facing`.
    pub fn place(
        &mut self,
        at: IVec3,
        block: Block,
        normal: IVec3,
        facing: Vec3,
    ) -> Result<BlockBox, EditError> {
        let (world, above) = (self.generated.clone(), at.saturating_add(IVec3::Y));
        self.one_block(at)?;
        let (palette, kind) = (world.palette(), world.palette().kind(block));
        let ahead = (0..4).rev().max_by(|a, b| {
            facing
                .dot(BACKS[*a].as_vec3())
                .total_cmp(&facing.dot(BACKS[*b].as_vec3()))
        });
        let (ahead, wall) = (
            ahead.unwrap_or(0),
            BACKS
                .iter()
                .position(|back| *back == -normal)
                .map(|it| it as u8),
        );
        let hanging = if normal == IVec3::NEG_Y { FLIPPED } else { 0 };
        let state = match kind.shape {
            BlockShape::Pillar | BlockShape::Torch => wall.map_or(0, |turn| turn | FLIPPED),
            BlockShape::Ladder => wall.unwrap_or(ahead as u8),
            BlockShape::Slab => hanging,
            BlockShape::Stairs | BlockShape::Slope => ahead as u8 | hanging,
            // It stands on the near side, and pairs with a door beside its hinge.
            BlockShape::Door => {
                (ahead as u8 ^ 2)
                    | if self.block(at + BACKS[(ahead + 3) % 4]) == block {
                        STAGE
                    } else {
                        0
                    }
            }
            _ => ahead as u8 * u8::from(kind.turns()),
        };
        if kind.shape != BlockShape::Door {
            return self.set_voxel(at, Voxel::new(block, state));
        }
        self.one_block(above)?;
        let over = self.block(above);
        if over != AIR
            && palette.opacity(over) != Opacity::Liquid
            && !palette.kind(over).needs_ground
        {
            return Err(EditError::Refused("a door needs room for its upper half"));
        }
        let half = |position: IVec3| {
            Some(Voxel::new(
                block,
                state | if position == at { 0 } else { FLIPPED },
            ))
        };
        self.write(BlockBox::spanning(at, above), half)
    }

    /// Takes a block away, or both halves of a door.
    pub fn remove(&mut self, at: IVec3) -> Result<BlockBox, EditError> {
        self.one_block(at)?;
        self.fill_box(self.door_at(at).unwrap_or(BlockBox::of(at)), AIR)
    }

    pub fn set_door_open(&mut self, at: IVec3, is_open: bool) -> Result<BlockBox, EditError> {
        let door = self
            .door_at(at)
            .ok_or(EditError::Refused("there is no door there"))?;
        let halves = self.blocks(door);
        let swung = |voxel: Voxel| {
            Voxel::new(
                voxel.block,
                voxel.state & !OPEN | if is_open { OPEN } else { 0 },
            )
        };
        self.write(door, |at| Some(swung(halves.voxel(at))))
    }

    /// Clears a sphere, but for the `spared` types.
    pub fn explode(
        &mut self,
        centre: DVec3,
        radius: f64,
        spared: &[Block],
    ) -> Result<(BlockBox, Removed), EditError> {
        if radius > MAX_BLAST_RADIUS {
            return Err(EditError::Refused(
                "an explosion may have a radius of at most 64 blocks",
            ));
        }
        let sphere = Shape::Sphere { centre, radius };
        let area = sphere.area_within(self.generated.bounds())?;
        if area.is_empty() {
            return Ok(Default::default());
        }
        let grid = self.blocks(area);
        let is_hit = |at: IVec3| {
            sphere.contains(at) && grid.get(at) != AIR && !spared.contains(&grid.get(at))
        };
        let removed = Removed {
            blocks: area
                .positions()
                .filter(|at| is_hit(*at))
                .map(|at| (at, grid.voxel(at)))
                .collect(),
            data: self
                .data_in(area)
                .into_iter()
                .filter(|it| is_hit(it.0))
                .collect(),
        };
        Ok((
            self.write(area, |at| is_hit(at).then_some(Voxel::AIR))?,
            removed,
        ))
    }

    /// The halves of the door that `at` is in.
    fn door_at(&self, at: IVec3) -> Option<BlockBox> {
        let own = self.voxel(at);
        (self.generated.palette().kind(own.block).shape == BlockShape::Door).then_some(())?;
        let other = if own.is_flipped() {
            at - IVec3::Y
        } else {
            at + IVec3::Y
        };
        let is_whole = Some(self.voxel(other))
            .is_some_and(|it| it.block == own.block && it.is_flipped() != own.is_flipped());
        Some(BlockBox::spanning(at, if is_whole { other } else { at }))
    }
}
