//! Parts of a block's side, which tell what hides what.

use glam::{Vec2, Vec3};

const ACROSS: usize = 16;

/// A bit for each of 16 × 16 squares. Opposite sides number them alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Footprint([u16; ACROSS]);

impl Footprint {
    pub const FULL: Self = Self([u16::MAX; ACROSS]);

    /// The squares that a convex polygon across `axis` may touch, and those that it surely fills.
    pub(super) fn of(corners: [Vec3; 4], axis: usize) -> [Self; 2] {
        let [u, v] = [[1, 2], [0, 2], [0, 1]][axis];
        let points = corners.map(|at| Vec2::new(at[u], at[v]) * ACROSS as f32);
        let winding = (points[1] - points[0])
            .perp_dot(points[2] - points[0])
            .signum();
        let edges = (0..4).map(|it| (points[it], points[(it + 1) % 4] - points[it]));
        let edges = Vec::from_iter(edges.filter(|edge| edge.1 != Vec2::ZERO));
        let [mut touched, mut filled] = [Self::default(); 2];
        for (row, column) in (0..ACROSS).flat_map(|row| (0..ACROSS).map(move |it| (row, it))) {
            let square = [[0, 0], [0, 1], [1, 0], [1, 1]]
                .map(|[x, y]| Vec2::new((column + x) as f32, (row + y) as f32));
            let depths = |&(start, along): &(Vec2, Vec2)| {
                square.map(|at| winding * along.perp_dot(at - start))
            };
            let is_touched = edges.iter().all(|it| depths(it).iter().any(|it| *it > 0.0));
            let is_filled = is_touched && edges.iter().flat_map(depths).all(|it| it >= 0.0);
            touched.0[row] |= u16::from(is_touched) << column;
            filled.0[row] |= u16::from(is_filled) << column;
        }
        [touched, filled]
    }

    #[must_use]
    pub(super) fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] | other.0[row]))
    }

    pub fn holds(self, other: Self) -> bool {
        self.union(other) == self
    }
}
