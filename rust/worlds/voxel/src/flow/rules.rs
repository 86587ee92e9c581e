//! What one block becomes, from the blocks around it.
//!
//! A liquid's level depends only on the layer above it, on its own layer, and on which blocks under that
//! are solid. Within a layer it is a distance from a source, up to a limit. So every flow ends.

use glam::{IVec3, ivec3};

use crate::voxel::{BACKS, FLIPPED, STAGE};
use crate::{AIR, BlockBox, Flow, Grid, Opacity, Palette, Voxel};

/// The blocks whose rule reads a block, by their offsets from it.
pub const DEPENDANTS: [IVec3; 11] = [
    IVec3::ZERO,
    IVec3::NEG_Y,
    IVec3::Y,
    IVec3::NEG_X,
    IVec3::X,
    IVec3::NEG_Z,
    IVec3::Z,
    ivec3(-1, 1, 0),
    ivec3(1, 1, 0),
    ivec3(0, 1, -1),
    ivec3(0, 1, 1),
];

pub enum Next {
    Stays,
    /// In the next tick whose number is a multiple of the second value.
    Becomes(Voxel, u64),
    /// The block above falls into it.
    Receives(Voxel),
}

pub struct Rules<'a> {
    pub grid: &'a Grid,
    pub palette: &'a Palette,
    pub bounds: BlockBox,
}

impl Rules<'_> {
    pub fn next(&self, at: IVec3) -> Next {
        let (own, above) = (self.grid.voxel(at), self.grid.voxel(at + IVec3::Y));
        let kind = self.palette.kind(own.block);
        if self.palette.kind(above.block).falls && self.gives_way(at) {
            return Next::Receives(above);
        }
        if kind.needs_ground
            && self.gives_way(at - IVec3::Y)
            && self.grid.get(at - IVec3::Y) != own.block
        {
            return Next::Becomes(Voxel::AIR, 1);
        }
        if let Some(flow) = kind.flow {
            return self.next_of_liquid(at, own, flow);
        }
        match self
            .is_washed_away(own)
            .then(|| self.inflow(at, None))
            .flatten()
        {
            Some((voxel, flow)) => Next::Becomes(voxel, flow.period),
            None => Next::Stays,
        }
    }

    fn next_of_liquid(&self, at: IVec3, own: Voxel, flow: Flow) -> Next {
        let is_source = own.stage() == 0;
        if let Some([quencher, of_source, of_flow]) = flow.quenching
            && BACKS
                .iter()
                .chain(&[IVec3::Y])
                .any(|offset| self.grid.get(at + offset) == quencher)
        {
            return Next::Becomes(if is_source { of_source } else { of_flow }.into(), 1);
        }
        let next = if is_source {
            own
        } else {
            self.inflow(at, Some(own)).map_or(Voxel::AIR, |it| it.0)
        };
        if next == own {
            Next::Stays
        } else {
            Next::Becomes(next, flow.period)
        }
    }

    /// The fullest liquid that reaches a place. One that is `there` keeps the others out.
    fn inflow(&self, at: IVec3, there: Option<Voxel>) -> Option<(Voxel, Flow)> {
        let liquid = |at: IVec3| {
            let voxel = Some(self.grid.voxel(at))
                .filter(|it| there.is_none_or(|own| own.block == it.block))?;
            Some((voxel, self.palette.kind(voxel.block).flow?))
        };
        let mut best = liquid(at + IVec3::Y)
            .map(|(voxel, flow)| (0, Voxel::new(voxel.block, FLIPPED | STAGE), flow));
        let mut source = None;
        for beside in BACKS.map(|side| at + side) {
            let Some((voxel, flow)) = liquid(beside) else {
                continue;
            };
            let is_whole = Voxel::from(voxel.block);
            if voxel.stage() == 0
                && source.replace(voxel.block) == Some(voxel.block)
                && flow.renews
                && (!self.gives_way(at - IVec3::Y) || self.grid.voxel(at - IVec3::Y) == is_whole)
            {
                return Some((is_whole, flow));
            }
            let drop = 1 + if voxel.is_flipped() { 0 } else { voxel.stage() };
            let spreads = voxel.stage() == 0 || !self.gives_way(beside - IVec3::Y);
            if spreads
                && drop <= flow.distance
                && best.is_none_or(|it| (drop, voxel.block) < (it.0, it.1.block))
            {
                best = Some((drop, Voxel::new(voxel.block, drop * STAGE), flow));
            }
        }
        best.map(|(_, voxel, flow)| (voxel, flow))
    }

    fn is_washed_away(&self, voxel: Voxel) -> bool {
        let kind = self.palette.kind(voxel.block);
        voxel.block == AIR || (kind.needs_ground && !kind.is_solid)
    }

    /// Whether it would bear nothing. The edge of the world bears everything.
    fn gives_way(&self, at: IVec3) -> bool {
        let voxel = self.grid.voxel(at);
        self.bounds.contains(at)
            && (self.is_washed_away(voxel) || self.palette.opacity(voxel.block) == Opacity::Liquid)
    }
}
