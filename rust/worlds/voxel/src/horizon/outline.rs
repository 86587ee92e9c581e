//! Any blocks as a few boxes.

use glam::IVec3;
use rustc_hash::FxHashMap;

use crate::generate::FarBox;
use crate::{Block, BlockBox};

/// A tight box around the blocks in each cube of a lattice, so that a thin tower stays thin.
pub struct Outline {
    side: IVec3,
    /// Each with the lead of its commonest block (Boyer and Moore, 1991).
    cubes: FxHashMap<IVec3, (FarBox, u32)>,
}

impl Outline {
    pub fn new(side: i32) -> Self {
        Self {
            side: IVec3::splat(side),
            cubes: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, at: IVec3, block: Block) {
        let first = FarBox {
            area: BlockBox::of(at),
            blocks: [block; 2],
        };
        let (found, lead) = self
            .cubes
            .entry(at.div_euclid(self.side))
            .or_insert((first, 0));
        if at.y >= found.area.max.y {
            found.blocks[0] = block;
        }
        if *lead == 0 {
            found.blocks[1] = block;
        }
        *lead = if found.blocks[1] == block {
            *lead + 1
        } else {
            *lead - 1
        };
        found.area = found.area.union(first.area);
    }

    /// Those that go on from each other are one.
    pub fn boxes(self) -> Vec<FarBox> {
        let mut boxes = Vec::from_iter(self.cubes.into_values().map(|it| it.0));
        for axis in [1, 0, 2] {
            let section = |it: &FarBox| {
                (
                    [it.area.min, it.area.max]
                        .map(|end| [1, 2].map(|other| end[(axis + other) % 3])),
                    it.blocks,
                )
            };
            boxes.sort_unstable_by_key(|it| (section(it), it.area.min[axis]));
            boxes.dedup_by(|next, kept| {
                let goes_on =
                    section(next) == section(kept) && next.area.min[axis] == kept.area.max[axis];
                kept.area = if goes_on {
                    kept.area.union(next.area)
                } else {
                    kept.area
                };
                goes_on
            });
        }
        boxes
    }
}
