//! Measures any rectangle of a section at once, from running totals.

use glam::{IVec2, IVec3};

use crate::cells::Grid;
use crate::grid::cells_for;
use crate::patch::{INSIDE, Patch, SHAPE_AND_DAYLIGHT, daylight_distances, frontage};
use crate::shape::{Run, for_each_run, loops_of, rects_of};
use crate::{Rect, Side};

/// Farther than this from a window wall, only halls and bathrooms are of use. In metres.
pub const DAYLIGHT_REACH: f32 = 7.5;

/// What a part of a section holds, in cells.
#[derive(Clone, Copy, Default)]
pub struct Measure {
    pub area: i32,
    /// The length of the walls that can have windows.
    pub facade: i32,
    /// The area beyond [`DAYLIGHT_REACH`].
    pub dark: i32,
}

impl std::ops::AddAssign for Measure {
    fn add_assign(&mut self, other: Self) {
        self.area += other.area;
        self.facade += other.facade;
        self.dark += other.dark;
    }
}

pub struct Survey<'a> {
    pub patch: &'a Patch,
    /// For each grid point, the measure of all that lies north-west of it.
    totals: Grid<IVec3>,
    /// The walls that can hold a street door.
    pub frontages: Vec<Run>,
    pub rects: Vec<Rect>,
}

impl<'a> Survey<'a> {
    pub fn new(patch: &'a Patch, unit: f32) -> Self {
        let (distances, reach) = (daylight_distances(patch), cells_for(DAYLIGHT_REACH, unit));
        let mut totals = Grid::new(patch.size() + 1, IVec3::ZERO);
        for y in 0..patch.size().y {
            let mut row = IVec3::ZERO;
            for cell in (0..patch.size().x).map(|x| IVec2::new(x, y)) {
                let flags = patch.get(cell);
                if flags != 0 {
                    let facade = (flags & SHAPE_AND_DAYLIGHT & !INSIDE).count_ones() as i32;
                    row += IVec3::new(
                        1,
                        facade,
                        i32::from(i32::from(distances.get(cell)) >= reach),
                    );
                }
                totals.set(cell + 1, totals.get(cell + IVec2::X) + row);
            }
        }
        let rects = rects_of(patch.bounds(), |cell| patch.get(cell) != 0);
        let mut frontages = Vec::new();
        for polygon in loops_of(&rects) {
            for side in Side::ALL {
                let is_frontage =
                    |beyond: IVec2| patch.get(beyond - side.step()) & frontage(side) != 0;
                for_each_run(&polygon, is_frontage, |run, is_frontage| {
                    frontages.extend((is_frontage && run.side == side).then_some(run));
                });
            }
        }
        Self {
            patch,
            totals,
            frontages,
            rects,
        }
    }

    #[inline]
    pub fn measure(&self, rect: Rect) -> Measure {
        let [min, max] =
            [rect.min, rect.max].map(|corner| corner.max(IVec2::ZERO).min(self.patch.size()));
        let total = |x, y| self.totals.get(IVec2::new(x, y));
        let sum =
            total(max.x, max.y) - total(min.x, max.y) - total(max.x, min.y) + total(min.x, min.y);
        Measure {
            area: sum.x,
            facade: sum.y,
            dark: sum.z,
        }
    }

    pub fn whole(&self) -> Measure {
        self.measure(self.patch.bounds())
    }

    pub fn holds(&self, rect: Rect) -> bool {
        self.measure(rect).area == rect.area()
    }

    /// How far a side can move outwards and stay in the section.
    pub fn clearance(&self, rect: Rect, side: Side) -> i32 {
        let (mut fits, mut too_far) = (0, self.patch.size()[side.axis()] + 1);
        while too_far - fits > 1 {
            let middle = (fits + too_far) / 2;
            *(if self.holds(rect.beyond(side, middle)) {
                &mut fits
            } else {
                &mut too_far
            }) = middle;
        }
        fits
    }
}
