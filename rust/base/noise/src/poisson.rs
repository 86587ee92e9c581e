//! Endless points that keep their distance.

use std::sync::LazyLock;

use crate::Seed;

/// The side of the repeating pattern, in spacings.
const PERIOD: i64 = 64;

/// The points of each unit-high row of the pattern, in ascending order of x.
static PATTERN: LazyLock<Vec<Vec<[f32; 2]>>> = LazyLock::new(throw_darts);

/// Poisson-disk points: no two are nearer than the spacing, and there are no rows.
///
/// One pattern on a torus is repeated, so any area can be listed without its neighbours. Each
/// point comes with a seed of its own; thinning by that hides the repetition.
#[derive(Clone, Debug)]
pub struct PoissonDisk {
    spacing: f64,
    shift: [f64; 2],
    seed: Seed,
}

impl PoissonDisk {
    pub fn new(spacing: f64, seed: Seed) -> Self {
        let shift = |axis| f64::from(seed.derive("shift").with(axis).unit()) * PERIOD as f64;
        Self {
            spacing,
            shift: [shift(0), shift(1)],
            seed,
        }
    }

    /// The average number of points in a square whose side is the spacing.
    pub fn density() -> f64 {
        PATTERN.iter().map(Vec::len).sum::<usize>() as f64 / (PERIOD * PERIOD) as f64
    }

    /// The average number of points in a unit square.
    pub fn points_per_area(&self) -> f64 {
        Self::density() / (self.spacing * self.spacing)
    }

    /// Visits each point from `min` up to but not including `max`.
    pub fn for_each(&self, min: [f64; 2], max: [f64; 2], mut visit: impl FnMut([f64; 2], Seed)) {
        // The margin covers rounding; the exact test is made on the final position.
        let [left, top] = [0, 1].map(|axis| min[axis] / self.spacing + self.shift[axis] - 0.01);
        let [right, bottom] = [0, 1].map(|axis| max[axis] / self.spacing + self.shift[axis] + 0.01);
        let copy_at = |x: f64| (x / PERIOD as f64).floor() as i64;
        for row in top.floor() as i64..=bottom.floor() as i64 {
            let points = &PATTERN[row.rem_euclid(PERIOD) as usize];
            for copy in copy_at(left)..=copy_at(right) {
                let seed = self.seed.at(copy, row);
                let start = (copy * PERIOD) as f64;
                let first = points.partition_point(|point| start + f64::from(point[0]) < left);
                for (index, point) in points.iter().enumerate().skip(first) {
                    let x = (start + f64::from(point[0]) - self.shift[0]) * self.spacing;
                    let y = (row as f64 + f64::from(point[1]) - self.shift[1]) * self.spacing;
                    if x >= max[0] {
                        break;
                    }
                    if x >= min[0] && y >= min[1] && y < max[1] {
                        visit([x, y], seed.with(index as i64));
                    }
                }
            }
        }
    }
}

/// Keeps each of many random points that is far enough from those kept before.
fn throw_darts() -> Vec<Vec<[f32; 2]>> {
    const DARTS: i64 = 16 * PERIOD * PERIOD;
    // A little over 1, so that rounding a position never breaks the spacing.
    const SQUARED_GAP: f32 = 1.002;
    let cell_index =
        |x: i64, y: i64| (y.rem_euclid(PERIOD) * PERIOD + x.rem_euclid(PERIOD)) as usize;
    let mut cells = vec![Vec::<[f32; 2]>::new(); (PERIOD * PERIOD) as usize];
    for dart in (0..DARTS).map(|n| Seed::new(n).derive("darts")) {
        let [x, y] = [0, 1].map(|n| (dart.with(n).bits() % PERIOD as u64) as i64);
        let point = [2, 3].map(|n| dart.with(n).unit());
        let is_crowded = [0, -1, 1].iter().any(|&dy| {
            [0, -1, 1].iter().any(|&dx| {
                cells[cell_index(x + dx, y + dy)].iter().any(|other| {
                    let gap = [
                        other[0] + dx as f32 - point[0],
                        other[1] + dy as f32 - point[1],
                    ];
                    gap[0] * gap[0] + gap[1] * gap[1] < SQUARED_GAP
                })
            })
        });
        if !is_crowded {
            cells[cell_index(x, y)].push(point);
        }
    }
    let join = |row: &[Vec<[f32; 2]>]| {
        let mut points = Vec::new();
        for (x, cell) in row.iter().enumerate() {
            points.extend(cell.iter().map(|point| [x as f32 + point[0], point[1]]));
        }
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points
    };
    cells.chunks(PERIOD as usize).map(join).collect()
}
