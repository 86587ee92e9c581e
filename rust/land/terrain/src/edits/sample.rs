//! Lays edits over generated values.

use std::ops::Range;

use super::GroundEdits;
use super::cell::{self, Cell, Grid, Named, ONE, SIDE, locate};
use crate::math::lerp;
use crate::settings::{BiomeGround, MAX_HEIGHT, Surface};
use crate::sites::Sites;
use worldloom_core::Area;

/// Paint on a large square is the mean of up to this many samples along each side, or a path would
/// break into dots in the distance.
const MAX_PAINT_SAMPLES: i64 = 4;

impl GroundEdits {
    /// `sites` lie on whole metres.
    pub(crate) fn raise(&self, sites: &Sites, heights: &mut [f32]) {
        self.visit(sites, [0.0; 2], |cell, places| {
            let Some(offsets) = &cell.heights else { return };
            for &(site, index) in places {
                if offsets[index] != 0 {
                    let raised = heights[site] + value(offsets, index);
                    heights[site] = raised.clamp(-MAX_HEIGHT, MAX_HEIGHT);
                }
            }
        });
    }

    /// `sites` are the middles of squares, and `weights` has a list for each of `surfaces`. Paint
    /// whose name no surface has is not shown.
    pub(crate) fn paint_surfaces(
        &self,
        sites: &Sites,
        surfaces: &[Surface],
        weights: &mut [Vec<f32>],
    ) {
        let find = |name: &str| surfaces.iter().position(|it| it.name == name);
        self.paint(sites, |cell| &cell.surfaces, &find, weights);
    }

    pub(crate) fn paint_biomes(
        &self,
        sites: &Sites,
        biomes: &[BiomeGround],
        shares: &mut [Vec<f32>],
    ) {
        if !biomes.is_empty() {
            let find = |name: &str| biomes.iter().position(|it| it.name == name);
            self.paint(sites, |cell| &cell.biomes, &find, shares);
        }
    }

    /// `tints` stays empty until one is found.
    pub(crate) fn tint(&self, sites: &Sites, tints: &mut Vec<[f32; 3]>) {
        self.visit(sites, [0.0; 2], |cell, places| {
            for (channel, grid) in cell.tints.iter().enumerate() {
                let Some(grid) = grid else { continue };
                tints.resize(sites.count(), [1.0; 3]);
                for &(site, index) in places {
                    tints[site][channel] *= 1.0 + value(grid, index);
                }
            }
        });
    }

    /// `find` gives the place of a name among the `weights`.
    fn paint(
        &self,
        sites: &Sites,
        grids: fn(&Cell) -> &Named,
        find: &dyn Fn(&str) -> Option<usize>,
        weights: &mut [Vec<f32>],
    ) {
        if self.cells.is_empty() {
            return;
        }
        let count = sites.step.min(MAX_PAINT_SAMPLES);
        let offset = |n: i64| ((n as f64 + 0.5) / count as f64 - 0.5) * sites.step as f64;
        let mut sums: Vec<Vec<i32>> = vec![Vec::new(); weights.len()];
        for sample in 0..count * count {
            let shift = [sample % count, sample / count].map(offset);
            self.visit(sites, shift, |cell, places| {
                for (name, grid) in grids(cell) {
                    if let Some(surface) = find(name) {
                        let sums = &mut sums[surface];
                        sums.resize(sites.count(), 0);
                        for &(site, index) in places {
                            sums[site] += grid[index];
                        }
                    }
                }
            });
        }
        if sums.iter().all(Vec::is_empty) {
            return;
        }
        let whole = ONE * (count * count) as i32;
        for site in 0..sites.count() {
            let sum_of = |sums: &Vec<i32>| sums.get(site).copied().unwrap_or(0);
            let covered: i32 = sums.iter().map(sum_of).sum();
            if covered > 0 {
                let scale = 1.0 / whole.max(covered) as f32;
                let bare = (whole - covered).max(0) as f32 * scale;
                for (weights, sums) in weights.iter_mut().zip(&sums) {
                    weights[site] = weights[site] * bare + sum_of(sums) as f32 * scale;
                }
            }
        }
    }

    /// Updates the share of a rule's own plants that is `kept` at a point, and how fully it is
    /// `planted` there.
    pub fn apply_plant_paint(&self, rule: &str, point: [f64; 2], [kept, planted]: &mut [f32; 2]) {
        let [(x, column), (z, row)] = point.map(locate);
        let Some(cell) = self.get([x, z]) else { return };
        let own = cell.plants.get(rule).filter(|_| !rule.is_empty());
        for grid in cell.plants.get("").into_iter().chain(own) {
            let amount = value(grid, row * SIDE + column);
            if amount < 0.0 {
                *kept *= 1.0 + amount;
                *planted *= 1.0 + amount;
            } else {
                *planted = lerp(*planted, 1.0, amount);
            }
        }
    }

    /// The squares, among those that overlap `area`, in which a rule may have been planted.
    pub fn planted_squares(&self, rule: &str, area: Area) -> Vec<Area> {
        let is_planted = |key: &[i32; 2]| {
            let grid = self.get(*key).and_then(|cell| cell.plants.get(rule));
            grid.is_some_and(|grid| grid.iter().any(|amount| *amount > 0))
        };
        let keys = cell::keys_over(area).filter(is_planted);
        keys.map(cell::area_of).collect()
    }

    /// Gives `visit` each cell that holds some of the shifted sites, with the index of each among
    /// the sites and in the cell's grids.
    fn visit(
        &self,
        sites: &Sites,
        shift: [f64; 2],
        mut visit: impl FnMut(&Cell, &[(usize, usize)]),
    ) {
        if self.cells.is_empty() {
            return;
        }
        let [xs, zs] = [(&sites.xs, shift[0]), (&sites.zs, shift[1])]
            .map(|(axis, shift)| Vec::from_iter(axis.iter().map(|part| locate(part + shift))));
        if !sites.is_grid {
            for (site, (&(x, column), &(z, row))) in xs.iter().zip(&zs).enumerate() {
                if let Some(cell) = self.get([x, z]) {
                    visit(cell, &[(site, row * SIDE + column)]);
                }
            }
            return;
        }
        let (columns, mut places) = (runs(&xs), Vec::new());
        for (z, rows) in runs(&zs) {
            for (x, columns) in &columns {
                let Some(cell) = self.get([*x, z]) else {
                    continue;
                };
                places.clear();
                for row in rows.clone() {
                    let place = |i: usize| (row * xs.len() + i, zs[row].1 * SIDE + xs[i].1);
                    places.extend(columns.clone().map(place));
                }
                visit(cell, &places);
            }
        }
    }
}

fn value(grid: &Grid, index: usize) -> f32 {
    grid[index] as f32 / ONE as f32
}

/// Each cell along an axis, with the sites in it.
fn runs(axis: &[(i32, usize)]) -> Vec<(i32, Range<usize>)> {
    let mut end = 0;
    let describe = |run: &[(i32, usize)]| {
        end += run.len();
        (run[0].0, end - run.len()..end)
    };
    axis.chunk_by(|a, b| a.0 == b.0).map(describe).collect()
}
