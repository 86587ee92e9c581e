//! The places at which a batch of values is wanted.

use worldloom_noise::Noise2;

use crate::math::floor;

/// A grid or a list of points. A value never depends on which, or on the other sites.
#[derive(Clone, Debug)]
pub struct Sites {
    pub xs: Vec<f64>,
    pub zs: Vec<f64>,
    /// Whether every x goes with every z (x fastest, both ascending), or only with its own.
    pub is_grid: bool,
    /// The distance at which smoothing and slope masks look at neighbours. The true ground has 1.
    /// Distant chunks use more, or they would sample dozens of metres around each far-flung point.
    pub step: i64,
}

/// A grid that holds every neighbour of the sites of another.
pub struct Surroundings {
    pub sites: Sites,
    /// For each x of the inner grid, the columns of its neighbours from left to right.
    pub columns: Vec<Vec<usize>>,
    pub rows: Vec<Vec<usize>>,
}

impl Sites {
    pub fn grid(xs: Vec<f64>, zs: Vec<f64>, step: i64) -> Self {
        Self {
            xs,
            zs,
            is_grid: true,
            step,
        }
    }

    /// `counts` sites along each axis, `spacing` apart.
    pub fn regular(origin: [i64; 2], counts: [usize; 2], spacing: i64, step: i64) -> Self {
        let axis = |i: usize| (0..counts[i] as i64).map(move |n| (origin[i] + n * spacing) as f64);
        Self::grid(axis(0).collect(), axis(1).collect(), step)
    }

    pub fn points(xs: Vec<f64>, zs: Vec<f64>) -> Self {
        Self {
            xs,
            zs,
            is_grid: false,
            step: 1,
        }
    }

    pub fn count(&self) -> usize {
        self.xs.len() * if self.is_grid { self.zs.len() } else { 1 }
    }

    pub fn map<T>(&self, mut value: impl FnMut(f64, f64) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.count());
        if self.is_grid {
            for &z in &self.zs {
                values.extend(self.xs.iter().map(|&x| value(x, z)));
            }
        } else {
            values.extend(self.xs.iter().zip(&self.zs).map(|(&x, &z)| value(x, z)));
        }
        values
    }

    /// From -1 to 1.
    pub fn noise(&self, noise: &Noise2) -> Vec<f32> {
        let mut values = vec![0.0; self.count()];
        if self.is_grid {
            noise.fill_grid(&self.xs, &self.zs, &mut values);
        } else {
            noise.fill_points(&self.xs, &self.zs, &mut values);
        }
        values
    }

    /// Each axis, rounded down to whole metres.
    pub fn whole_metres(&self) -> [Vec<i64>; 2] {
        [&self.xs, &self.zs].map(|axis| axis.iter().map(|part| floor(*part)).collect())
    }

    /// Runs `fill`, which only takes grids, on these sites. Points go a few at a time, as the
    /// smallest grid that holds them; that suits the four corners of a cell.
    pub fn through_grids<E>(
        &self,
        mut fill: impl FnMut(&Sites) -> Result<Vec<f32>, E>,
    ) -> Result<Vec<f32>, E> {
        if self.is_grid {
            return fill(self);
        }
        let mut values = Vec::with_capacity(self.count());
        for (xs, zs) in self.xs.chunks(4).zip(self.zs.chunks(4)) {
            let grid = Self::grid(ascending(xs.to_vec()), ascending(zs.to_vec()), self.step);
            let found = fill(&grid)?;
            let index = |(&x, &z)| place(&grid.zs, z) * grid.xs.len() + place(&grid.xs, x);
            values.extend(xs.iter().zip(zs).map(|site| found[index(site)]));
        }
        Ok(values)
    }

    /// This grid with `reach` steps more on every side of every site.
    pub fn surroundings(&self, reach: usize) -> Surroundings {
        let offsets = (-(reach as i64)..=reach as i64).map(|n| (n * self.step) as f64);
        let grow = |axis: &[f64]| {
            let around = |&centre: &f64| offsets.clone().map(move |offset| centre + offset);
            let grown = ascending(axis.iter().flat_map(around).collect());
            let places = |centre| around(centre).map(|part| place(&grown, part)).collect();
            let neighbours = axis.iter().map(places).collect();
            (grown, neighbours)
        };
        let ((xs, columns), (zs, rows)) = (grow(&self.xs), grow(&self.zs));
        Surroundings {
            sites: Self::grid(xs, zs, self.step),
            columns,
            rows,
        }
    }
}

impl Surroundings {
    /// For each inner site, the value that is this many steps from it.
    pub fn shifted(&self, values: &[f32], steps: [isize; 2]) -> Vec<f32> {
        let pick = |places: &[usize], steps| places[(places.len() / 2).wrapping_add_signed(steps)];
        let mut shifted = Vec::with_capacity(self.columns.len() * self.rows.len());
        for rows in &self.rows {
            let row = &values[pick(rows, steps[1]) * self.sites.xs.len()..];
            shifted.extend(
                self.columns
                    .iter()
                    .map(|columns| row[pick(columns, steps[0])]),
            );
        }
        shifted
    }
}

fn ascending(mut axis: Vec<f64>) -> Vec<f64> {
    axis.sort_unstable_by(f64::total_cmp);
    axis.dedup();
    axis
}

fn place(axis: &[f64], part: f64) -> usize {
    axis.partition_point(|other| *other < part)
}
