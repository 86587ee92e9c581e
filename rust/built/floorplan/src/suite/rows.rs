//! Cuts rooms off along the corridors.

use super::{HALL, Suite};
use crate::extrude::{FREE, fronts};
use crate::grid::PASSAGE;
use crate::programme::Spec;
use crate::shape::Run;
use crate::{Rect, Side};

/// A room takes up a strip of floor that is narrower than this, in metres.
const SCRAP: f32 = 2.5;

impl Suite<'_> {
    /// Returns whether it found a place.
    pub(super) fn place_in_row(&mut self, index: usize) -> bool {
        let spec = &self.brief.specs[index];
        let runs = fronts(&self.owners, |owner| owner == HALL);
        let runs = runs.iter().filter(|(run, _)| run.length() >= PASSAGE);
        let places =
            runs.flat_map(|(run, _)| [false, true].map(|is_high| self.slice(spec, *run, is_high)));
        let has_door = |rect: &Rect| Self::doorsteps(*rect).any(|it| self.owners.is_all(it, HALL));
        let rated = places
            .filter_map(|rect| Some((self.worth(spec, rect)?, rect)))
            .filter(|it| has_door(&it.1));
        let best = rated.max_by(|a, b| a.0.total_cmp(&b.0));
        best.inspect(|it| self.add(index, it.1)).is_some()
    }

    /// A room of about the right area, at one end of a corridor's side.
    fn slice(&self, spec: &Spec, run: Run, is_high: bool) -> Rect {
        let end = Side::facing(run.side.along(), is_high);
        let scrap = if spec.settings.may_exceed_max {
            self.cells(SCRAP)
        } else {
            2
        };
        let grown = |rect: Rect, side: Side, wanted: i32| {
            let more = (wanted - rect.size()[side.axis()]).max(0);
            let free = self.owners.clearance(rect, side, FREE, more + scrap);
            rect.extended(side, if free < more + scrap { free } else { more })
        };
        let root = Run::of(run.cells, end)
            .cells
            .extended(end.opposite(), PASSAGE - 1)
            .beyond(run.side, 1);
        let deep = grown(root, run.side, spec.max_depth);
        let spare = (spec.max_area - spec.easy_area()) as f32 * (0.3 + 0.7 * self.luck().unit());
        let depth = deep.size()[run.side.axis()];
        let least = if depth < spec.min_depth {
            spec.min_depth
        } else {
            spec.min_width
        };
        let width = ((spec.easy_area() + spare as i32) / depth)
            .max(least)
            .max((spec.min_area + depth - 1) / depth);
        // Past the end of the corridor first, where no other room could have a door.
        let beyond = self.owners.clearance(deep, end, FREE, width + scrap);
        grown(
            deep.extended(end, if beyond < width + scrap { beyond } else { 0 }),
            end.opposite(),
            width,
        )
    }
}
