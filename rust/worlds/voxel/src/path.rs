//! Ways for a creature that is one block wide, by A* over the places where it can stand.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{IVec3, ivec3};
use rustc_hash::FxHashMap;

use crate::edits::BRICK_SIDE;
use crate::settings::BlockShape;
use crate::{BlockBox, EditedWorld, Grid, Opacity};

pub const MAX_PATH_SEARCH: usize = 1 << 20;

const STRAIGHT: u32 = 10;
const DIAGONAL: u32 = 14;
/// For each block up or down.
const CLIMB: u32 = 4;
const SWIM: u32 = 30;

/// In blocks.
#[derive(Clone, Copy, Debug)]
pub struct Walker {
    pub height: i32,
    pub max_climb: i32,
    pub max_drop: i32,
    /// How many places it looks at before it gives up.
    pub max_search: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Matter {
    Empty,
    Ladder,
    Water,
    Floor,
    /// Neither to enter nor to stand on.
    Barrier,
}

struct Search<'a> {
    world: &'a EditedWorld,
    walker: Walker,
    bricks: FxHashMap<IVec3, Grid>,
}

impl EditedWorld {
    /// The blocks that its feet are in, with both ends. An end in the air counts from where a fall would
    /// end. It is empty if no way is found.
    pub fn find_path(&self, from: IVec3, to: IVec3, walker: Walker) -> Vec<IVec3> {
        let mut search = Search {
            world: self,
            walker,
            bricks: FxHashMap::default(),
        };
        let near = self.generated.bounds().grown(walker.max_drop);
        let ends = [from, to].map(|end| near.contains(end).then(|| search.settle(end))?);
        let [Some(from), Some(to)] = ends else {
            return Vec::new();
        };
        let estimate = |at: IVec3| {
            let way = (to - at).abs().as_u64vec3();
            u64::from(STRAIGHT) * way.x.max(way.z)
                + u64::from(DIAGONAL - STRAIGHT) * way.x.min(way.z)
                + u64::from(CLIMB) * way.y
        };
        let mut best = FxHashMap::from_iter([(from, (0, from))]);
        let mut open = BinaryHeap::from([(Reverse(estimate(from)), 0, from.to_array())]);
        while let Some((_, cost, at)) = open.pop().filter(|_| best.len() <= walker.max_search) {
            let at = IVec3::from(at);
            if at == to {
                let mut path = Vec::from_iter(std::iter::successors(Some(to), |at| {
                    (*at != from).then(|| best[at].1)
                }));
                path.reverse();
                return path;
            }
            if cost > best[&at].0 {
                continue;
            }
            for (next, price) in search.moves(at) {
                if best.get(&next).is_none_or(|known| cost + price < known.0) {
                    best.insert(next, (cost + price, at));
                    open.push((
                        Reverse(u64::from(cost + price) + estimate(next)),
                        cost + price,
                        next.to_array(),
                    ));
                }
            }
        }
        Vec::new()
    }
}

impl Search<'_> {
    fn matter(&mut self, at: IVec3) -> Matter {
        let (world, key) = (self.world, at >> BRICK_SIDE.ilog2());
        let block = self
            .bricks
            .entry(key)
            .or_insert_with(|| world.blocks(BlockBox::cube(key, BRICK_SIDE)))
            .get(at);
        let (palette, kind) = (
            world.generated.palette(),
            world.generated.palette().kind(block),
        );
        match kind.shape {
            _ if palette.opacity(block) == Opacity::Liquid => {
                if kind.glows() {
                    Matter::Barrier
                } else {
                    Matter::Water
                }
            }
            BlockShape::Ladder => Matter::Ladder,
            BlockShape::Door => Matter::Empty,
            _ if !kind.is_solid => Matter::Empty,
            BlockShape::Fence | BlockShape::Pane => Matter::Barrier,
            _ => Matter::Floor,
        }
    }

    fn fits(&mut self, feet: IVec3) -> bool {
        (0..self.walker.height).all(|rise| {
            !matches!(
                self.matter(feet + IVec3::Y * rise),
                Matter::Floor | Matter::Barrier
            )
        })
    }

    fn is_held(&mut self, feet: IVec3) -> bool {
        self.matter(feet) != Matter::Empty
            || matches!(self.matter(feet - IVec3::Y), Matter::Floor | Matter::Ladder)
    }

    /// Where a fall from `feet` ends, if it is not too long.
    fn land(&mut self, feet: IVec3) -> Option<IVec3> {
        for at in (0..=self.walker.max_drop).map(|drop| feet - IVec3::Y * drop) {
            self.fits(at).then_some(())?;
            if self.is_held(at) {
                return Some(at);
            }
        }
        None
    }

    /// Feet on a slab or on stairs are within that block.
    fn settle(&mut self, end: IVec3) -> Option<IVec3> {
        self.land(end).or_else(|| self.land(end + IVec3::Y))
    }

    fn moves(&mut self, at: IVec3) -> Vec<(IVec3, u32)> {
        let mut found = Vec::with_capacity(10);
        for side in crate::voxel::BACKS {
            let mut next = self.land(at + side);
            for rise in (1..=self.walker.max_climb).map(|it| IVec3::Y * it) {
                if next.is_some() || !self.fits(at + rise) {
                    break;
                }
                next = Some(at + rise + side).filter(|it| self.fits(*it) && self.is_held(*it));
            }
            found.extend(next.map(|next| (next, STRAIGHT)));
            // No corner is cut.
            let turned = ivec3(side.z, 0, -side.x);
            if [side, turned, side + turned]
                .into_iter()
                .all(|it| self.fits(at + it) && self.is_held(at + it))
            {
                found.push((at + side + turned, DIAGONAL));
            }
        }
        for next in [at + IVec3::Y, at - IVec3::Y] {
            if self.matter(next.min(at)) != Matter::Empty && self.fits(next) && self.is_held(next) {
                found.push((next, STRAIGHT));
            }
        }
        for (next, price) in &mut found {
            *price += CLIMB * next.y.abs_diff(at.y)
                + if self.matter(*next) == Matter::Water {
                    SWIM
                } else {
                    0
                };
        }
        found
    }
}
