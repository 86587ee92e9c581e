//! Plans one section: its street door, its stairs, and the rooms of its floors.

mod block;
mod core;
mod house;
mod share;
mod stairs;
mod survey;

use glam::IVec2;
use rustc_hash::FxHashMap;
use stairs::Stairs;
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
        seed: Seed,
    ) -> Self {
        let brief = Brief {
            unit: site.frame.unit,
            stairs: Stairs::new(settings.storey_height, site.frame.unit),
            flats_per_floor: settings.flats_per_floor as usize,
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
            .entry((cut_patch(self.site, part, bounds), part.axis));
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

fn cut_patch(site: &Site, part: &Part, bounds: Rect) -> Patch {
    let mut patch = Patch::new(bounds.size(), 0);
    let porch = cells_for(PORCH_DEPTH, site.frame.unit);
    for rect in &part.rects {
        patch.fill(rect.shifted(-bounds.min), INSIDE);
        for side in Side::ALL {
            for cell in Run::of(*rect, side).cells.cells() {
                let flags = match site.ground.get(cell + side.step()) {
                    Ground::Built => 0,
                    Ground::Street if site.is_clear(Rect::of_cell(cell).beyond(side, porch)) => {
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
