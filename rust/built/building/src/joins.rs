//! Gives floors [`Lips`] where they meet, so that bodies slide from one to the next.

use glam::{Affine3A, Mat3A, Vec3};
use worldloom_mesh::Lips;

use crate::collision::{Block, Member};

/// How far a lip reaches under its neighbour. No outside wall is thinner.
pub const LIP_REACH: f32 = 0.29;
/// Edges this near to each other meet.
const TOLERANCE: f32 = 0.005;
/// No strip this narrow is split off. It lies inside a wall, and would have no room for lips.
const SLIVER: f32 = 0.1;

/// A block that is square to the building, by its lowest and its highest corner.
#[derive(Clone, Copy)]
struct Bounds([Vec3; 2]);

/// `around` are blocks of other bodies, which `blocks` may meet.
pub fn add_lips(blocks: Vec<Block>, around: &[Block]) -> Vec<Block> {
    let solid = Vec::from_iter(blocks.iter().chain(around).filter_map(Bounds::of));
    let mut joined = Vec::with_capacity(blocks.len());
    for block in blocks {
        let is_floor = matches!(block.member, Member::Floor | Member::Roof);
        match Bounds::of(&block).filter(|_| is_floor) {
            Some(bounds) => {
                let touching = solid.iter().copied().filter(|it| it.touches(bounds));
                bounds.add_with_lips(block, &Vec::from_iter(touching), &mut joined);
            }
            None => joined.push(block),
        }
    }
    joined
}

impl Bounds {
    fn of(block: &Block) -> Option<Self> {
        let turn = block.placement.matrix3.abs();
        let is_square = turn.x_axis.max_element() > 0.9999 && turn.y_axis.y > 0.9999;
        let (middle, half) = (
            Vec3::from(block.placement.translation),
            turn * block.size / 2.0,
        );
        is_square.then_some(Self([middle - half, middle + half]))
    }

    /// Whether it holds any of the space that a lip of `floor` could take.
    fn touches(self, Self([low, high]): Self) -> bool {
        let reach = Vec3::new(LIP_REACH, 0.0, LIP_REACH);
        let level = high.y - TOLERANCE;
        self.0[0].cmple((high + reach).with_y(level)).all()
            && self.0[1].cmpge((low - reach).with_y(level)).all()
    }

    /// A lip needs something solid against all of its side, so the block is split until it has.
    fn add_with_lips(self, block: Block, solid: &[Self], blocks: &mut Vec<Block>) {
        let (Self(ends), mut sides) = (self, [[false; 2]; 2]);
        let is_solid = |at: Vec3| {
            let holds = |Self([low, high]): &Self| {
                [0, 2].iter().all(|&i| (low[i]..=high[i]).contains(&at[i]))
            };
            solid.iter().any(holds)
        };
        let out = |end: usize| [-1.0, 1.0][end];
        for [side, end] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let (across, along) = (2 * side, 2 - 2 * side);
            let span = [ends[0][along], ends[1][along]];
            let is_inner = |line: &f32| (span[0] + SLIVER..span[1] - SLIVER).contains(line);
            let edges = solid.iter().flat_map(|it| it.0.map(|corner| corner[along]));
            let mut lines = Vec::from_iter(edges.filter(is_inner).chain(span));
            lines.sort_by(f32::total_cmp);
            lines.dedup_by(|next, kept| *next - *kept < TOLERANCE);
            let is_backed = |pair: &[f32]| {
                [TOLERANCE, LIP_REACH - TOLERANCE].iter().all(|depth| {
                    let mut at = Vec3::splat(pair[0].midpoint(pair[1]));
                    at[across] = ends[end][across] + out(end) * depth;
                    is_solid(at)
                })
            };
            sides[side][end] = lines.windows(2).next().is_some_and(is_backed);
            if let Some(pair) = lines
                .windows(2)
                .find(|it| is_backed(it) != sides[side][end])
            {
                let [mut low, mut high] = [self; 2];
                (low.0[1][along], high.0[0][along]) = (pair[0], pair[0]);
                low.add_with_lips(block, solid, blocks);
                return high.add_with_lips(block, solid, blocks);
            }
        }
        let is_filled = |[x, z]: [usize; 2]| {
            is_solid(
                Vec3::new(ends[x].x, 0.0, ends[z].z)
                    + Vec3::new(out(x), 0.0, out(z)) * LIP_REACH / 2.0,
            )
        };
        blocks.push(Block {
            size: ends[1] - ends[0],
            placement: Affine3A {
                matrix3: Mat3A::IDENTITY,
                translation: ends[0].midpoint(ends[1]).into(),
            },
            lips: Lips::new(sides, is_filled),
            ..block
        });
    }
}
