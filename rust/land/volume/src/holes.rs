//! The squares without ground in one area, from both layers of edits.

use rustc_hash::FxHashMap;
use worldloom_core::Area;
use worldloom_terrain::Terrain;
use worldloom_terrain::edits::CELL_SIDE;

use crate::marching::{Maker, Surface};

/// For each cell, a row of bits for each z.
#[derive(Default)]
pub struct Holes(FxHashMap<[i64; 2], [u32; CELL_SIDE as usize]>);

impl Holes {
    pub fn over(terrain: &Terrain, area: Area) -> Self {
        let mut holes = Self::default();
        for (corner, cell) in terrain.edit_layers.iter().flat_map(|it| it.holes_in(area)) {
            let rows = holes.0.entry(corner).or_default();
            rows.iter_mut()
                .zip(cell.0)
                .for_each(|(row, more)| *row |= more);
        }
        holes
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, [x, z]: [i64; 2]) -> bool {
        let [column, row] = [x, z].map(|it| it.rem_euclid(CELL_SIDE));
        let cell = self.0.get(&[x - column, z - row]);
        cell.is_some_and(|rows| rows[row as usize] >> column & 1 == 1)
    }

    /// How many there are in the rectangle of this `size`.
    pub fn count(&self, [left, top]: [i64; 2], [width, depth]: [i64; 2]) -> i64 {
        let in_cell = |([x, z], rows): (&[i64; 2], &[u32; CELL_SIDE as usize])| {
            let [first, end] = [left, left + width].map(|it| (it - x).clamp(0, CELL_SIDE));
            let [first_row, end_row] =
                [top, top + depth].map(|it| (it - z).clamp(0, CELL_SIDE) as usize);
            let columns = ((1u64 << end) - (1 << first)) as u32;
            rows[first_row..end_row]
                .iter()
                .map(|row| i64::from((row & columns).count_ones()))
                .sum::<i64>()
        };
        let corners = |from: i64, length: i64| {
            (from - from.rem_euclid(CELL_SIDE)..from + length).step_by(CELL_SIDE as usize)
        };
        if width.max(depth) > 2 * CELL_SIDE || self.is_empty() {
            return self.0.iter().map(in_cell).sum();
        }
        let cells = corners(top, depth).flat_map(|z| corners(left, width).map(move |x| [x, z]));
        cells
            .filter_map(|corner| self.0.get_key_value(&corner))
            .map(in_cell)
            .sum()
    }

    /// Takes the ground's own triangles out of the holes. The x and z of `surface` are from `origin`.
    pub fn pierce(&self, surface: &mut Surface, origin: [i64; 2]) {
        if self.is_empty() {
            return;
        }
        let is_kept = |(corners, triangle): &(&[u32; 3], [glam::Vec3; 3])| {
            let middle = (triangle.iter().sum::<glam::Vec3>() / 3.0).floor();
            let is_ground = corners
                .iter()
                .any(|it| surface.marks[*it as usize].maker == Maker::Ground);
            !(is_ground && self.has([origin[0] + middle.x as i64, origin[1] + middle.z as i64]))
        };
        let triangles = surface
            .indices
            .as_chunks()
            .0
            .iter()
            .zip(surface.triangles());
        surface.indices = triangles.filter(is_kept).flat_map(|it| *it.0).collect();
    }
}
