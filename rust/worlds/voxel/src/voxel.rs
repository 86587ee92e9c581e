//! A block with its state.

use glam::IVec3;

use crate::{AIR, Block};

/// The bits of a state that count quarter turns, anticlockwise when seen from above.
pub const TURN: u8 = 3;
/// Upside down, lying, on a wall, the upper half of a door, or a liquid that is falling.
pub const FLIPPED: u8 = 4;
pub const OPEN: u8 = 8;
/// One step of a plant's growth, or of a liquid's way from its source. It also moves a door's hinge.
pub const STAGE: u8 = 16;

/// Where the back of a block is after each number of turns.
pub const BACKS: [IVec3; 4] = [IVec3::NEG_Z, IVec3::NEG_X, IVec3::Z, IVec3::X];

/// Towards -x, +x, -y, +y, -z and +z, as faces are numbered.
pub const DIRECTIONS: [IVec3; 6] = [
    IVec3::NEG_X,
    IVec3::X,
    IVec3::NEG_Y,
    IVec3::Y,
    IVec3::NEG_Z,
    IVec3::Z,
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Voxel {
    pub block: Block,
    pub state: u8,
}

impl Voxel {
    pub const AIR: Self = Self::new(AIR, 0);

    pub const fn new(block: Block, state: u8) -> Self {
        Self { block, state }
    }

    pub fn turn(self) -> usize {
        usize::from(self.state & TURN)
    }

    pub fn is_flipped(self) -> bool {
        self.state & FLIPPED != 0
    }

    pub fn stage(self) -> u8 {
        self.state / STAGE
    }
}

impl From<Block> for Voxel {
    fn from(block: Block) -> Self {
        Self::new(block, 0)
    }
}

/// A mirroring across x, and then quarter turns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Orientation {
    pub turns: u8,
    pub is_mirrored: bool,
}

impl Orientation {
    /// Any number of turns, either way.
    pub fn new(turns: i64, is_mirrored: bool) -> Self {
        let turns = turns.rem_euclid(4) as u8;
        Self { turns, is_mirrored }
    }

    /// Moves a block about the block at the origin.
    pub fn apply(self, mut at: IVec3) -> IVec3 {
        if self.is_mirrored {
            at.x = -at.x;
        }
        (0..self.turns).fold(at, |at, _| IVec3::new(at.z, at.y, -at.x))
    }

    pub fn inverse(self) -> Self {
        match self.is_mirrored {
            true => self,
            false => Self::new(-i64::from(self.turns), false),
        }
    }
}
