//! Where a body can walk.
//!
//! The body is a square. With each obstacle grown by half of it, it is a point, and the edges of the grown
//! obstacles cut the floor into cells that are each wholly free or taken. So the answer is exact.

use glam::{Vec2, Vec3Swizzles};

use crate::Bounds;

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Free,
    Taken,
    Reached,
}

/// The places that the middle of a body can reach.
pub struct Paths {
    lines: [Vec<f32>; 2],
    /// One for each pair of lines, at its lower corner. The last row and column are outside.
    cells: Vec<Cell>,
}

impl Paths {
    /// The `obstacles` must enclose `start`.
    pub fn new(obstacles: &[Bounds], width: f32, start: Vec2) -> Self {
        let corners = || {
            obstacles
                .iter()
                .map(|it| it.grown(width / 2.0))
                .map(|it| [it.min.xz(), it.max.xz()])
        };
        let lines = [0, 1].map(|axis| {
            let mut lines = Vec::from_iter(corners().flatten().map(|corner| corner[axis]));
            lines.sort_unstable_by(f32::total_cmp);
            lines.dedup();
            lines
        });
        let columns = lines[0].len();
        let mut paths = Self {
            cells: vec![Cell::Free; columns * lines[1].len()],
            lines,
        };
        for [low, high] in corners()
            .map(|ends| ends.map(|it| paths.cell_at(it)))
            .collect::<Vec<_>>()
        {
            for row in low[1]..high[1] {
                paths.cells[row * columns..][low[0]..high[0]].fill(Cell::Taken);
            }
        }
        let [column, row] = paths.cell_at(start);
        let mut waiting = vec![row * columns + column];
        while let Some(cell) = waiting.pop() {
            if paths.cells.get(cell) == Some(&Cell::Free) {
                paths.cells[cell] = Cell::Reached;
                waiting.extend([
                    cell + 1,
                    cell.wrapping_sub(1),
                    cell + columns,
                    cell.wrapping_sub(columns),
                ]);
            }
        }
        paths
    }

    pub fn reach(&self, point: Vec2) -> bool {
        self.enter(Bounds::over(point, point, [0.0; 2]))
    }

    pub fn enter(&self, zone: Bounds) -> bool {
        let [low, high] = [zone.min, zone.max].map(|it| self.cell_at(it.xz()));
        let row = |row| &self.cells[row * self.lines[0].len()..][low[0]..=high[0]];
        (low[1]..=high[1]).any(|index| row(index).contains(&Cell::Reached))
    }

    pub fn nearest(&self, point: Vec2) -> Option<Vec2> {
        let ([xs, zs], columns) = (&self.lines, self.lines[0].len());
        let reached = (0..self.cells.len()).filter(|cell| self.cells[*cell] == Cell::Reached);
        let nearest = reached.filter_map(|cell| {
            let corner = |step| {
                Some(Vec2::new(
                    *xs.get(cell % columns + step)?,
                    *zs.get(cell / columns + step)?,
                ))
            };
            Some(point.clamp(corner(0)?, corner(1)?))
        });
        nearest.min_by(|a, b| {
            a.distance_squared(point)
                .total_cmp(&b.distance_squared(point))
        })
    }

    fn cell_at(&self, point: Vec2) -> [usize; 2] {
        [0, 1].map(|axis| {
            self.lines[axis]
                .partition_point(|line| *line <= point[axis])
                .saturating_sub(1)
        })
    }
}
