//! Divides a floor that has no flats: into rooms along corridors, or one hall with rooms in its corners.
//!
//! Large rooms go first, into corners, and a corridor is led to each. More corridors then run out
//! until no floor is far from one, the other rooms are cut off along them, and all grow into what is left.

mod corners;
mod corridors;
mod rows;

use glam::IVec2;
use worldloom_noise::Seed;

use crate::cells::Grid;
use crate::extrude::{FREE, OUTSIDE, areas, extrude};
use crate::flat::Flat;
use crate::grid::{PASSAGE, cells_for};
use crate::patch::{Patch, daylight, frontage};
use crate::programme::Spec;
use crate::settings::{ConnectionKind, Tally};
use crate::shape::Run;
use crate::{Rect, Side};

/// The owner of the hall or the corridors.
const HALL: u32 = 0;
/// How far from a corridor ordinary rooms reach, in metres.
const REACH: f32 = 7.0;
const MAX_ROOMS: usize = 1024;

pub struct Brief<'a> {
    /// The first is the hall or the corridors.
    pub specs: &'a [Spec],
    /// How many of each are wanted.
    pub counts: &'a [u32],
    /// In cells. Without one, the floor is open.
    pub corridor: Option<i32>,
    /// Whether corridors run on to the walls that have no daylight, where the next section is.
    pub runs_through: bool,
    pub is_buried: bool,
    pub unit: f32,
    pub seed: Seed,
}

struct Suite<'a> {
    brief: &'a Brief<'a>,
    patch: &'a Patch,
    owners: Grid<u32>,
    /// The type and the first rectangle of each room but the hall.
    rooms: Vec<(usize, Rect)>,
}

/// Divides `area`, of which `approach` stays the hall's. A room that finds no place is left out.
pub fn divide(brief: &Brief, patch: &Patch, area: &[Rect], approach: &[Rect]) -> Flat {
    let mut suite = Suite {
        brief,
        patch,
        owners: Grid::new(patch.size(), OUTSIDE),
        rooms: Vec::new(),
    };
    area.iter().for_each(|rect| suite.owners.fill(*rect, FREE));
    approach
        .iter()
        .for_each(|rect| suite.owners.fill(*rect, HALL));
    let mut order = Vec::from_iter(1..brief.specs.len());
    order.sort_by_key(|index| {
        let room = &brief.specs[*index].settings;
        let size = if room.required {
            brief.specs[*index].min_area
        } else {
            0
        };
        std::cmp::Reverse((room.required, size, room.priority))
    });
    let copies = |index: &usize| std::iter::repeat_n(*index, brief.counts[*index] as usize);
    let is_large = |index: &usize| {
        brief.corridor.is_none() || brief.specs[*index].min_width > suite.cells(REACH - 2.0)
    };
    let (large, small): (Vec<usize>, Vec<usize>) =
        order.iter().flat_map(copies).partition(is_large);
    for spec in large {
        suite.place_in_corner(spec);
    }
    if let Some(width) = brief.corridor {
        suite.lay_corridors(width);
        suite.fill_rows(&small);
        suite.grow_rooms();
    }
    suite.finish()
}

impl Suite<'_> {
    fn cells(&self, metres: f32) -> i32 {
        cells_for(metres, self.brief.unit)
    }

    fn luck(&self) -> Seed {
        self.brief.seed.with(self.rooms.len() as i64)
    }

    fn add(&mut self, spec: usize, rect: Rect) {
        self.rooms.push((spec, rect));
        self.owners.fill(rect, self.rooms.len() as u32);
    }

    /// Places all of `wishes`, and then again those that are counted by flat while the floor has room.
    fn fill_rows(&mut self, wishes: &[usize]) {
        let specs = self.brief.specs;
        let repeats = |spec: &usize| specs[*spec].settings.counted_per == Tally::Flat;
        let mut round = wishes.to_vec();
        while self.rooms.len() < MAX_ROOMS {
            round.retain(|spec| self.place_in_row(*spec));
            round.retain(repeats);
            // Or else every corner would become a toilet.
            if !round
                .iter()
                .any(|spec| specs[*spec].settings.may_exceed_max)
            {
                break;
            }
        }
    }

    /// The most of one side of `rect` that has this flag, in cells.
    fn lit_length(&self, rect: Rect, flag: fn(Side) -> u16) -> i32 {
        let lit = |side| {
            Run::of(rect, side)
                .cells
                .cells()
                .filter(|it| self.patch.get(*it) & flag(side) != 0)
                .count()
        };
        Side::ALL.map(lit).into_iter().max().unwrap_or(0) as i32
    }

    /// How well a rectangle suits a type, if it may have it at all.
    fn worth(&self, spec: &Spec, rect: Rect) -> Option<f32> {
        let (size, room) = (rect.size(), &spec.settings);
        let is_large_enough = size.min_element() >= spec.min_width
            && size.max_element() >= spec.min_depth
            && rect.area() >= spec.min_area;
        let is_lit = self.lit_length(rect, daylight) > PASSAGE;
        let needs_window = room.needs_window && !self.brief.is_buried;
        let wasted = f32::from(is_lit && !needs_window)
            + f32::from(self.lit_length(rect, frontage) > 0 && !needs_window);
        let excess = (rect.area() - spec.max_area).max(0) as f32 / spec.max_area as f32;
        let shortfall = (spec.easy_area() - rect.area()).max(0) as f32 / spec.max_area as f32;
        let slenderness = size.max_element() as f32 / size.min_element() as f32;
        let whim = self.luck().at(rect.min.x.into(), rect.min.y.into()).unit();
        (is_large_enough && (is_lit || !needs_window))
            .then_some(0.6 * whim - wasted - 2.0 * excess - 3.0 * shortfall - 0.4 * slenderness)
    }

    /// The squares before `rect` that a door could open from.
    fn doorsteps(rect: Rect) -> impl Iterator<Item = Rect> {
        Side::ALL.into_iter().flat_map(move |side| {
            let axis = side.along();
            (rect.min[axis]..=rect.max[axis] - PASSAGE)
                .map(move |at| rect.beyond(side, PASSAGE).spanning(axis, at, at + PASSAGE))
        })
    }

    fn grow_rooms(&mut self) {
        let specs = self.brief.specs;
        for is_elastic in [true, false] {
            for (owner, (spec, rect)) in (1..).zip(&mut self.rooms) {
                let most = if specs[*spec].settings.may_exceed_max {
                    i32::MAX
                } else {
                    PASSAGE
                };
                for side in Side::ALL
                    .into_iter()
                    .filter(|_| (most > PASSAGE) == is_elastic)
                {
                    let cells = self.owners.clearance(*rect, side, FREE, most);
                    *rect = rect.extended(side, if cells < most { cells } else { 0 });
                    self.owners.fill(*rect, owner);
                }
            }
        }
        let rooms = &self.rooms;
        extrude(&mut self.owners, |owner, _: IVec2| {
            owner != HALL && specs[rooms[owner as usize - 1].0].settings.may_exceed_max
        });
    }

    fn finish(mut self) -> Flat {
        if self.brief.corridor.is_none() {
            extrude(&mut self.owners, |owner, _| owner == HALL);
        }
        extrude(&mut self.owners, |_, _| true);
        let specs = [0].into_iter().chain(self.rooms.iter().map(|it| it.0));
        let way_in = |spec: usize| {
            let from_hall = self.brief.specs[spec].entries.iter().find(|it| it.0 == 0);
            from_hall.map_or(ConnectionKind::Door, |it| it.1)
        };
        Flat {
            rooms: specs
                .zip(areas(&self.owners, self.rooms.len() + 1))
                .collect(),
            ways: (1..)
                .zip(&self.rooms)
                .map(|(room, (spec, _))| (0, room, way_in(*spec)))
                .collect(),
        }
    }
}
