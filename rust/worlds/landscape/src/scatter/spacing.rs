//! Keeps one rule's instances away from another's.

use super::Spot;
use worldloom_core::Area;

/// One rule's spots, sorted into the cells of a grid.
pub struct Crowd {
    min: [f64; 2],
    cell_side: f64,
    counts: [usize; 2],
    /// Where each cell's points start, and where the last cell's end.
    starts: Vec<u32>,
    points: Vec<[f64; 2]>,
    spacing: f64,
}

impl Crowd {
    pub fn new(area: Area, spots: &[Spot], spacing: f64) -> Self {
        let size = [0, 1].map(|axis| area.max[axis] - area.min[axis]);
        let cell_side = (size[0] * size[1] / (spots.len() + 1) as f64)
            .sqrt()
            .max(spacing);
        let counts = size.map(|side| (side / cell_side) as usize + 1);
        let mut crowd = Self {
            min: area.min.into(),
            cell_side,
            counts,
            starts: vec![0; counts[0] * counts[1] + 1],
            points: vec![[0.0; 2]; spots.len()],
            spacing,
        };
        let cell_of = |spot: &Spot| {
            let [x, z] = crowd.cell(spot.position, 0.0);
            z * counts[0] + x
        };
        let cells: Vec<usize> = spots.iter().map(cell_of).collect();
        for &cell in &cells {
            crowd.starts[cell] += 1;
        }
        for cell in 1..crowd.starts.len() {
            crowd.starts[cell] += crowd.starts[cell - 1];
        }
        for (spot, cell) in spots.iter().zip(cells) {
            crowd.starts[cell] -= 1;
            crowd.points[crowd.starts[cell] as usize] = spot.position;
        }
        crowd
    }

    /// Whether a spot is too near `point`, which belongs to a rule with `spacing`.
    pub fn is_in_the_way(&self, point: [f64; 2], spacing: f64) -> bool {
        let gap = (self.spacing + spacing) / 2.0;
        let ([left, top], [right, bottom]) = (self.cell(point, -gap), self.cell(point, gap));
        (top..=bottom).any(|row| {
            let [start, end] =
                [left, right + 1].map(|x| self.starts[row * self.counts[0] + x] as usize);
            self.points[start..end].iter().any(|other| {
                let [dx, dz] = [other[0] - point[0], other[1] - point[1]];
                dx * dx + dz * dz < gap * gap
            })
        })
    }

    fn cell(&self, point: [f64; 2], shift: f64) -> [usize; 2] {
        let along =
            |axis: usize| ((point[axis] + shift - self.min[axis]) / self.cell_side) as usize;
        [0, 1].map(|axis| along(axis).min(self.counts[axis] - 1))
    }
}
