//! Plans another floor round the stairs that a section has already.

use super::share::Sharings;
use super::survey::Survey;
use super::{Floor, Layout, Sections, block, cut_patch};
use crate::cells::Grid;
use crate::flat::{Flat, Flats, Misfit};
use crate::grid::PASSAGE;
use crate::patch::{Patch, daylight};
use crate::programme::{Level, Programme};
use crate::shape::{Run, bounds_of, rects_of};
use crate::site::Part;
use crate::{Rect, Side, suite};

/// What one floor of a section stands on. All of it counts from the section's corner.
pub struct Footing<'a> {
    sections: &'a Sections<'a>,
    bounds: Rect,
    layout: Layout,
    patch: Patch,
    /// What stays part of its hall.
    approach: Vec<Rect>,
}

impl Sections<'_> {
    /// `setback` is in cells. With `has_lobby`, the way in from the street stays clear.
    pub fn footing(
        &self,
        part: &Part,
        layout: &Layout,
        setback: i32,
        has_lobby: bool,
    ) -> Footing<'_> {
        let bounds = bounds_of(&part.rects);
        let layout = layout.clone().shifted(-bounds.min);
        let mut footing = Footing {
            sections: self,
            bounds,
            patch: cut_patch(self.site, &part.rects, bounds),
            approach: layout.approach[..=usize::from(has_lobby)].concat(),
            layout,
        };
        if setback > 0 {
            footing.set_back(setback);
        }
        footing
    }
}

impl Footing<'_> {
    fn shafts(&self) -> [Option<Rect>; 2] {
        [self.layout.stairwell.map(|it| it.rect), self.layout.lift]
    }

    /// The stairs stay, with the way to them from what is left.
    fn set_back(&mut self, cells: i32) {
        let (site, bounds) = (self.sections.site, self.bounds);
        let mut is_deep = Grid::from_fn(self.patch.size(), false, |cell| self.patch.get(cell) != 0);
        for cell in bounds
            .grown(cells)
            .cells()
            .filter(|it| site.at(*it).is_open())
        {
            if Side::ALL
                .iter()
                .any(|side| !site.at(cell + side.step()).is_open())
            {
                is_deep.fill(
                    Rect::of_cell(cell - bounds.min)
                        .grown(cells)
                        .within(self.patch.bounds()),
                    false,
                );
            }
        }
        let mut kept = Grid::new(self.patch.size(), 0_u8);
        let squares = self.patch.bounds().cells().map(|min| Rect {
            min,
            max: min + 2 * PASSAGE,
        });
        squares
            .filter(|it| is_deep.is_all(*it, true))
            .for_each(|it| kept.fill(it, 1));
        let core = self
            .layout
            .core
            .map(|core| core.pose.original_rect(core.stem));
        let ways = self.layout.approach.concat().into_iter().chain(core);
        ways.chain(self.shafts().into_iter().flatten())
            .for_each(|rect| kept.fill(rect, 1));
        kept.flood(self.approach[0].min, 2, |it| it == 1);
        let rects = rects_of(kept.bounds(), |cell| kept.get(cell) == 2);
        let mut patch = cut_patch(
            site,
            &Vec::from_iter(rects.iter().map(|it| it.shifted(bounds.min))),
            bounds,
        );
        for (rect, side) in rects
            .into_iter()
            .flat_map(|rect| Side::ALL.map(|side| (rect, side)))
        {
            for cell in Run::of(rect, side).cells.cells() {
                if self.patch.get(cell + side.step()) != 0 && patch.get(cell + side.step()) == 0 {
                    patch.set(cell, patch.get(cell) | daylight(side));
                }
            }
        }
        self.patch = patch;
    }

    /// All of it but the stairs and the lift.
    fn area(&self) -> Vec<Rect> {
        let is_shaft = |cell| self.shafts().iter().flatten().any(|it| it.contains(cell));
        rects_of(self.patch.bounds(), |cell| {
            self.patch.get(cell) != 0 && !is_shaft(cell)
        })
    }

    /// A floor that is all one dwelling.
    fn whole(&self, rooms: Flat) -> Floor {
        let (mut floor, [stairs, lift]) = (Floor::default(), self.shafts());
        floor.add_flat(0, rooms);
        floor.add_shafts(stairs, lift, self.layout.core.is_none().then_some(0));
        self.placed(floor)
    }

    fn placed(&self, mut floor: Floor) -> Floor {
        let rects = floor.rooms.iter_mut().flat_map(|room| &mut room.rects);
        rects.for_each(|rect| *rect = rect.shifted(self.bounds.min));
        floor
    }

    pub fn suite(&self, brief: &suite::Brief) -> Floor {
        self.whole(suite::divide(
            brief,
            &self.patch,
            &self.area(),
            &self.approach,
        ))
    }

    /// `programme` says how small a share of the floor may be.
    pub fn shops(&self, brief: &suite::Brief, programme: &Programme) -> Floor {
        let shop = |area: &[Rect], starts: &[Rect]| {
            let start = starts.get(starts.len() / 2).ok_or(Misfit::Shape)?;
            Ok(suite::divide(brief, &self.patch, area, &[*start]))
        };
        self.shared(programme, 2, shop)
            .unwrap_or_else(|| self.suite(brief))
    }

    pub fn flats(&self, flats: &mut Flats, level: Level) -> Option<Floor> {
        if self.layout.core.is_none() {
            let rooms = flats.lay_out(&self.patch, &self.area(), &self.approach, level);
            return Some(self.whole(rooms.ok()?));
        }
        let most = self.layout.flat_count.max(1);
        self.shared(flats.programme, most, |area, starts| {
            flats.lay_out(&self.patch, area, starts, Level::Whole)
        })
    }

    /// Shares it out round the landing, into as many parts as `lay_out` accepts, up to `most`.
    fn shared(
        &self,
        programme: &Programme,
        most: usize,
        mut lay_out: impl FnMut(&[Rect], &[Rect]) -> Result<Flat, Misfit>,
    ) -> Option<Floor> {
        let (brief, mut core) = (&self.sections.brief, self.layout.core?);
        let survey = Survey::new(&self.patch, brief.unit);
        // A setback may have cut into the hub.
        let least = core.stem.beyond(Side::South, PASSAGE);
        for side in [Side::West, Side::East, Side::South] {
            let axis = side.along();
            let edge = |hub| {
                Run::of(hub, side)
                    .cells
                    .spanning(axis, least.min[axis], least.max[axis])
            };
            while core.hub.edge(side) != least.edge(side)
                && !survey.holds(core.pose.original_rect(edge(core.hub)))
            {
                core.hub = core.hub.extended(side, -1);
            }
        }
        survey
            .holds(core.pose.original_rect(core.hub))
            .then_some(())?;
        let cores = [core];
        let mut sharings = (1..=most)
            .rev()
            .flat_map(|count| Sharings::new(&survey, programme, &cores, count));
        let floor = sharings
            .find_map(|sharing| block::furnish(&survey, brief, &sharing, &mut lay_out).ok());
        Some(self.placed(floor?))
    }
}
