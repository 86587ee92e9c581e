//! Plans one section: its street door, its stairs, and the rooms of its floors.

mod block;
mod core;
mod house;
mod replan;
mod share;
mod stairs;
mod survey;

use glam::IVec2;
pub use replan::Footing;
use rustc_hash::FxHashMap;
pub use stairs::Stairs;
use survey::Survey;
use worldloom_noise::Seed;

use crate::flat::{Flat, Flats, Misfit};
use crate::grid::cells_for;
use crate::patch::{INSIDE, Patch, daylight, frontage};
use crate::programme::{Level, Programme};
use crate::settings::ConnectionKind;
use crate::shape::{Run, bounds_of};
use crate::site::{Ground, Part, Site};
use crate::{OpeningKind, PlanSettings, Rect, RoomKind, Side, Stairwell};

/// The open ground that a street door needs in front of it, in metres.
const PORCH_DEPTH: f32 = 4.0;

/// A room before it has doors and windows.
#[derive(Clone)]
pub struct Area {
    pub kind: RoomKind,
    /// Counted from 0 on each floor of each section.
    pub flat: Option<usize>,
    pub rects: Vec<Rect>,
}

/// The rooms of one floor of a section. The first is the one that the street door opens into.
#[derive(Clone, Default)]
pub struct Floor {
    pub rooms: Vec<Area>,
    /// The rooms that are joined, the one nearer to the street door first.
    pub ways: Vec<(usize, usize, OpeningKind)>,
}

impl Floor {
    pub fn add(&mut self, kind: RoomKind, flat: Option<usize>, rects: Vec<Rect>) -> usize {
        self.rooms.push(Area { kind, flat, rects });
        self.rooms.len() - 1
    }

    pub fn rects(&self) -> Vec<Rect> {
        self.rooms
            .iter()
            .flat_map(|room| &room.rects)
            .copied()
            .collect()
    }

    pub fn flat_count(&self) -> usize {
        self.rooms
            .iter()
            .filter_map(|room| room.flat)
            .max()
            .map_or(0, |last| last + 1)
    }

    /// Makes the stairs and the lift rooms that open from the first.
    fn add_shafts(&mut self, stairs: Option<Rect>, lift: Option<Rect>, flat: Option<usize>) {
        for (rect, kind, way) in [
            (stairs, RoomKind::Stairwell, OpeningKind::Open),
            (lift, RoomKind::Lift, OpeningKind::LiftDoor),
        ] {
            if let Some(rect) = rect {
                let shaft = self.add(kind, flat, vec![rect]);
                self.ways.push((0, shaft, way));
            }
        }
    }

    /// Returns the index of its hall.
    fn add_flat(&mut self, number: usize, flat: Flat) -> usize {
        let hall = self.rooms.len();
        for (spec, rects) in flat.rooms {
            self.add(RoomKind::Dwelling(spec), Some(number), rects);
        }
        self.ways
            .extend(flat.ways.into_iter().map(|(from, to, kind)| match kind {
                ConnectionKind::Door => (hall + from, hall + to, OpeningKind::Door),
                ConnectionKind::OpenWall => (hall + from, hall + to, OpeningKind::Open),
            }));
        hall
    }
}

#[derive(Clone)]
pub struct Layout {
    pub stairwell: Option<Stairwell>,
    pub lift: Option<Rect>,
    /// The piece of wall that the street door is in the middle of.
    pub entrance: Run,
    pub ground: Floor,
    /// The floors above, if they differ from the ground floor.
    pub upstairs: Option<Floor>,
    pub flat_count: usize,
    /// What every floor keeps clear before the stairs and the lift, and then what the ground floor
    /// keeps clear behind the street door.
    pub approach: [Vec<Rect>; 2],
    /// Unlike the rest, it counts from the corner of the section. A house has none.
    core: Option<core::Core>,
}

impl Layout {
    fn shifted(mut self, by: IVec2) -> Self {
        let rooms = self
            .ground
            .rooms
            .iter_mut()
            .chain(self.upstairs.iter_mut().flat_map(|floor| &mut floor.rooms));
        let stairs = self.stairwell.as_mut().map(|stairwell| &mut stairwell.rect);
        for rect in rooms
            .flat_map(|room| &mut room.rects)
            .chain(stairs)
            .chain(&mut self.lift)
            .chain(self.approach.iter_mut().flatten())
            .chain([&mut self.entrance.cells])
        {
            *rect = rect.shifted(by);
        }
        self
    }
}

/// Why a section has no layout.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    /// No street wall has this many cells along it and behind it.
    NoEntrance([i32; 2]),
    Flat(Level, Misfit),
}

/// What every section of a building is asked for.
struct Brief {
    unit: f32,
    stairs: Stairs,
    flats_per_floor: usize,
    /// In cells.
    corridor_width: i32,
    /// Without them, a layout only places the street door and the stairs.
    has_flats: bool,
    has_lift: bool,
    has_basement: bool,
    is_house: bool,
    has_upstairs: bool,
    is_mirrored: bool,
}

/// Plans each shape of section once.
pub struct Sections<'a> {
    site: &'a Site,
    brief: Brief,
    flats: Flats<'a>,
    known: FxHashMap<(Patch, usize), Result<Layout, Failure>>,
}

impl<'a> Sections<'a> {
    pub fn new(
        site: &'a Site,
        programme: &'a Programme,
        settings: &PlanSettings,
        has_flats: bool,
        seed: Seed,
    ) -> Self {
        let brief = Brief {
            unit: site.frame.unit,
            stairs: Stairs::new(settings.storey_height, site.frame.unit),
            flats_per_floor: settings.flats_per_floor as usize,
            corridor_width: cells_for(settings.corridor_width, site.frame.unit),
            has_flats,
            has_lift: settings.has_lift,
            has_basement: settings.has_basement,
            is_house: settings.single_dwelling,
            has_upstairs: settings.height_and_roof(0).0 > 1,
            is_mirrored: seed.derive("mirror").unit() < 0.5,
        };
        Self {
            site,
            brief,
            flats: Flats::new(programme, seed.derive("flats")),
            known: FxHashMap::default(),
        }
    }

    pub fn lay_out(&mut self, part: &Part) -> Result<Layout, Failure> {
        let bounds = bounds_of(&part.rects);
        let known = self
            .known
            .entry((cut_patch(self.site, &part.rects, bounds), part.axis));
        let found = known.or_insert_with_key(|(patch, axis)| {
            let survey = Survey::new(patch, self.brief.unit);
            if self.brief.is_house {
                house::plan_house(&survey, &self.brief, &mut self.flats)
            } else {
                block::plan_block(&survey, &self.brief, *axis, &mut self.flats)
            }
        });
        found.clone().map(|layout| layout.shifted(bounds.min))
    }
}

fn cut_patch(site: &Site, rects: &[Rect], bounds: Rect) -> Patch {
    let mut patch = Patch::new(bounds.size(), 0);
    let porch = cells_for(PORCH_DEPTH, site.frame.unit);
    for rect in rects {
        patch.fill(rect.shifted(-bounds.min), INSIDE);
        for side in Side::ALL {
            for cell in Run::of(*rect, side).cells.cells() {
                let flags = match site.at(cell + side.step()) {
                    Ground::Built | Ground::Neighbour => 0,
                    Ground::Street
                        if site.is_clear(Rect::of_cell(cell).beyond(side, porch))
                            && site.takes_door(cell, side) =>
                    {
                        daylight(side) | frontage(side)
                    }
                    _ => daylight(side),
                };
                patch.set(cell - bounds.min, patch.get(cell - bounds.min) | flags);
            }
        }
    }
    patch
}
