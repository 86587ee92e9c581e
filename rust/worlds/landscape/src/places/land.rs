//! The land as a traveller finds it: a grid that is surveyed a patch at a time, as a search gets there.

use glam::{DVec2, I64Vec2, IVec2};
use rustc_hash::FxHashMap;
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::{Paving, Places, Shape, waters};

use super::Traveller;
use super::barriers::{Barriers, solid_radius};
use crate::Landscape;

/// The spacing of the grid that tells the truth. Each of its cells answers for the four metre
/// squares round it.
pub const FINE: i32 = 2;
/// Cells along a patch's side.
const SIDE: i32 = 16;
/// No way from a cell is longer than this many cells.
pub const MAX_STRIDE: f64 = 8.0;
/// What a coarse cell costs, times, if it is too steep at its one sample. There may be a way past.
const STEEP: f32 = 8.0;
/// A pad with no paving is usually the ground of a building or a camp.
const OCCUPIED: f32 = 12.0;

#[derive(Clone, Copy)]
pub struct Cell {
    pub height: f32,
    /// The rise in each metre, in the steepest direction.
    pub grade: f32,
    /// Of the water over its lowest part; negative if that is dry.
    pub depth: f32,
    /// What a metre costs here, as a multiple of level ground. It is infinite where there is no way.
    pub toll: f32,
}

struct Patch {
    cells: Vec<Cell>,
    barriers: Barriers,
}

pub struct Land<'a> {
    pub landscape: &'a Landscape,
    pub traveller: Traveller,
    /// The metres from one cell to the next.
    pub step: i32,
    pub cancel: &'a Cancel,
    bounds: Area,
    /// A building that holds one of these is no barrier.
    pub open: Vec<DVec2>,
    /// For each scatter rule.
    pub plant_radii: Vec<f32>,
    patches: FxHashMap<IVec2, Patch>,
}

impl<'a> Land<'a> {
    pub fn new(
        landscape: &'a Landscape,
        traveller: Traveller,
        step: i32,
        bounds: Area,
        open: &[DVec2],
        cancel: &'a Cancel,
    ) -> Self {
        let rules = landscape.scatter_rules().iter().filter(|_| step == FINE);
        Self {
            plant_radii: rules.map(|rule| solid_radius(&rule.settings)).collect(),
            landscape,
            traveller,
            step,
            cancel,
            bounds,
            open: open.to_vec(),
            patches: FxHashMap::default(),
        }
    }

    pub fn is_fine(&self) -> bool {
        self.step == FINE
    }

    pub fn cell_at(&self, point: DVec2) -> IVec2 {
        (point / f64::from(self.step)).round().as_ivec2()
    }

    pub fn middle_of(&self, cell: IVec2) -> DVec2 {
        cell.as_dvec2() * f64::from(self.step)
    }

    pub fn cell(&mut self, cell: IVec2) -> Result<Cell, Cancelled> {
        let IVec2 { x, y } = cell.rem_euclid(IVec2::splat(SIDE));
        Ok(self.patch_of(cell)?.cells[(y * SIDE + x) as usize])
    }

    /// Whether a barrier comes within `clearance` of `way`.
    pub fn is_barred(&mut self, way: [DVec2; 2], clearance: f64) -> Result<bool, Cancelled> {
        let patch = self.patch_of(self.cell_at(way[0].midpoint(way[1])))?;
        Ok(patch.barriers.block(way, clearance))
    }

    fn patch_of(&mut self, cell: IVec2) -> Result<&Patch, Cancelled> {
        let key = cell.div_euclid(IVec2::splat(SIDE));
        if !self.patches.contains_key(&key) {
            let patch = self.survey(key * SIDE)?;
            self.patches.insert(key, patch);
        }
        Ok(&self.patches[&key])
    }

    fn survey(&self, first: IVec2) -> Result<Patch, Cancelled> {
        let axis = |start: i32| {
            Vec::from_iter((start..start + SIDE).map(|it| f64::from(it) * f64::from(self.step)))
        };
        let (xs, zs) = (axis(first.x), axis(first.y));
        let places = Places {
            xs: &xs,
            zs: &zs,
            is_grid: true,
        };
        let middles = Vec::from_iter(
            zs.iter()
                .flat_map(|z| xs.iter().map(|x| DVec2::new(*x, *z))),
        );
        // The middle of a way is in the patch. The rest is for the girth of barriers and travellers.
        let margin = f64::from(self.step) * (MAX_STRIDE / 2.0 + 0.5) + self.traveller.radius + 3.0;
        let area = places.area().grown(margin);
        let works = self.landscape.ordered_works(area, self.cancel)?;

        let sea = self.landscape.settings().water.level().unwrap_or(f32::MIN);
        let mut levels = vec![sea; middles.len()];
        for (index, water) in waters(&works, places, 1.0) {
            levels[index] = water.level.max(sea);
        }
        let pads = works
            .iter()
            .flat_map(|it| it.shapes())
            .filter_map(|shape| match shape {
                Shape::Pad(pad) if pad.paving == Paving::None && self.is_fine() => {
                    Some(&pad.outline)
                }
                _ => None,
            });
        let pads =
            Vec::from_iter(pads.filter(|it| Area::around(it.iter().copied()).overlaps(area)));
        let (max_grade, max_depth) = (self.traveller.max_grade() as f32, self.traveller.max_depth);
        let shapes = match self.is_fine() {
            true => self.fine_shapes(middles[0].as_i64vec2()),
            false => self.coarse_shapes(&middles),
        };
        let cell = |((&middle, level), [height, lowest, grade]): ((&DVec2, f32), [f32; 3])| {
            let depth = level - lowest;
            let is_outside = !self
                .bounds
                .grown(if self.is_fine() {
                    -1.0
                } else {
                    self.step.into()
                })
                .contains(middle);
            let toll = match grade > max_grade {
                _ if is_outside || depth > max_depth => f32::INFINITY,
                true if self.is_fine() => f32::INFINITY,
                true => STEEP,
                false if pads.iter().any(|it| encloses(it, middle)) => OCCUPIED,
                // Nobody wades for fun.
                false => 1.0 + f32::from(depth > 0.0),
            };
            Cell {
                height,
                grade,
                depth,
                toll,
            }
        };
        Ok(Patch {
            cells: middles.iter().zip(levels).zip(shapes).map(cell).collect(),
            barriers: match self.is_fine() {
                true => Barriers::of_all(self, &works, area)?,
                false => Barriers::of_rivers(&works, area, max_depth),
            },
        })
    }

    /// Each cell's height, its lowest height and its grade, from every triangle of the true ground.
    fn fine_shapes(&self, first: I64Vec2) -> Vec<[f32; 3]> {
        const WIDTH: usize = (FINE * SIDE + 1) as usize;
        let corner = (first - 1).as_ivec2().into();
        let heights = self.landscape.heights(corner, [WIDTH as i32; 2]);
        let heights = heights.unwrap_or_else(|_| vec![f32::MIN; WIDTH * WIDTH]);
        let shape = |index: usize| {
            let (left, top) = (index % SIDE as usize * 2, index / SIDE as usize * 2);
            let (mut lowest, mut steepest) = (f32::MAX, 0f32);
            for (x, z) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
                let at = |dx: usize, dz: usize| heights[(top + z + dz) * WIDTH + left + x + dx];
                let [a, b, c, d] = [at(0, 0), at(1, 0), at(0, 1), at(1, 1)];
                lowest = lowest.min(a).min(b).min(c).min(d);
                for rises in [glam::vec2(b - a, c - a), glam::vec2(d - c, d - b)] {
                    steepest = steepest.max(rises.length());
                }
            }
            [heights[(top + 1) * WIDTH + left + 1], lowest, steepest]
        };
        (0..(SIDE * SIDE) as usize).map(shape).collect()
    }

    /// The same, from one triangle at each cell's middle.
    fn coarse_shapes(&self, middles: &[DVec2]) -> Vec<[f32; 3]> {
        let around = |it: &DVec2| [*it, it + DVec2::X / 2.0, it + DVec2::Y / 2.0].map(Into::into);
        let points = Vec::from_iter(middles.iter().flat_map(around));
        let shape = |&[a, b, c]: &[f32; 3]| [a, a, 2.0 * glam::vec2(b - a, c - a).length()];
        let heights = self.landscape.heights_at(&points);
        heights.as_chunks().0.iter().map(shape).collect()
    }
}

fn encloses(outline: &[DVec2], point: DVec2) -> bool {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    let crossed = edges.filter(|(a, b)| {
        (a.y > point.y) != (b.y > point.y)
            && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    });
    crossed.count() % 2 == 1
}
