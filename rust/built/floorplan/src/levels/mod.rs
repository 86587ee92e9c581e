//! Gives each floor of each section its rooms.

mod quota;
mod schedule;

use std::rc::Rc;

use rustc_hash::FxHashMap;
pub use schedule::Schedule;
use worldloom_noise::Seed;
use worldloom_settings::Problem;

use crate::flat::Flats;
use crate::grid::cells_for;
use crate::programme::Level;
use crate::section::{Floor, Footing, Layout, Sections};
use crate::settings::Division;
use crate::site::Part;
use crate::{PlanSettings, RoomKind, suite};
use quota::Quotas;

/// The floors of one section.
pub struct Column {
    /// From the ground up. Those that are alike are the same.
    pub floors: Vec<Rc<Floor>>,
    /// `None` for cellars under the ground floor's flats.
    pub basement: Option<Rc<Floor>>,
}

/// All that the rooms of a floor depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Request {
    section: usize,
    /// An index into [`Schedule::uses`].
    usage: usize,
    level: Level,
    /// -1, 0, or 1 for any floor above those.
    storey: i32,
    setback: i32,
    variation: i32,
    /// How many rooms of each type it should have.
    counts: Vec<u32>,
}

struct Planner<'a> {
    settings: &'a PlanSettings,
    schedule: &'a Schedule,
    sections: &'a Sections<'a>,
    seed: Seed,
    /// By usage and variation.
    flats: FxHashMap<(usize, i32), Flats<'a>>,
    known: FxHashMap<Request, Rc<Floor>>,
    warnings: &'a mut Vec<String>,
}

pub fn columns(
    (settings, schedule): (&PlanSettings, &Schedule),
    sections: &Sections,
    (parts, layouts): (&[Part], &[Layout]),
    seed: Seed,
    warnings: &mut Vec<String>,
) -> Result<Vec<Column>, Problem> {
    let height = |section: usize| settings.height_and_roof(section).0 as i32;
    let has_own_basement = |section| {
        settings.has_basement
            && (settings.floor_plan(section, -1).is_some()
                || layouts[section].ground.rooms.is_empty())
    };
    let top = (0..parts.len()).map(height).max().unwrap_or(0);
    let on_floor = |floor: i32| {
        let is_there = move |section: &usize| {
            floor < height(*section) && (floor >= 0 || has_own_basement(*section))
        };
        (0..parts.len())
            .filter(is_there)
            .map(move |section| (section, floor))
    };
    let slots = Vec::from_iter((-1..top).rev().flat_map(on_floor));
    let mut quotas = Quotas::new(settings, schedule, &slots);
    let mut columns = Vec::from_iter(parts.iter().map(|_| Column {
        floors: Vec::new(),
        basement: None,
    }));
    let (flats, known) = Default::default();
    let mut planner = Planner {
        settings,
        schedule,
        sections,
        seed,
        flats,
        known,
        warnings,
    };
    for (section, floor) in slots {
        let request = planner.request(section, floor, quotas.wanted(section, floor));
        let rooms = match planner.known.get(&request) {
            Some(known) => known.clone(),
            None => Rc::new(planner.plan(&request, &parts[section], &layouts[section])),
        };
        planner.known.insert(request, rooms.clone());
        quotas.take(section, floor, &rooms)?;
        match floor {
            -1 => columns[section].basement = Some(rooms),
            _ => columns[section].floors.insert(0, rooms),
        }
    }
    quotas.check()?;
    Ok(columns)
}

impl Planner<'_> {
    fn request(&self, section: usize, floor: i32, counts: Vec<u32>) -> Request {
        let (settings, schedule) = (self.settings, self.schedule);
        let usage = |floor| schedule.usage(settings, section, floor);
        let is_home = |floor: &i32| schedule.uses[usage(*floor)].layout == Division::Flats;
        let homes = Vec::from_iter((0..settings.height_and_roof(section).0 as i32).filter(is_home));
        let entries = (1..=floor).filter_map(|floor| settings.floor_plan(section, floor));
        let setback = entries
            .map(|it| settings.floor_plans[it].setback)
            .fold(0.0, f32::max);
        Request {
            section,
            usage: usage(floor),
            level: match homes[..] {
                [lowest, _, ..] if settings.single_dwelling && lowest == floor => Level::Downstairs,
                [_, _, ..] if settings.single_dwelling => Level::Upstairs,
                _ => Level::Whole,
            },
            storey: floor.min(1),
            setback: cells_for(setback, schedule.unit),
            variation: if settings.varied_floors { floor } else { 0 },
            counts,
        }
    }

    fn plan(&mut self, request: &Request, part: &Part, layout: &Layout) -> Floor {
        let (schedule, usage) = (self.schedule, &self.schedule.uses[request.usage]);
        let sections = self.sections;
        let footing = || sections.footing(part, layout, request.setback, request.storey == 0);
        let corridor = Some(cells_for(self.settings.corridor_width, schedule.unit));
        let brief = suite::Brief {
            specs: &usage.specs,
            counts: &request.counts,
            corridor: corridor
                .filter(|_| matches!(usage.layout, Division::Corridors | Division::Flats)),
            runs_through: self.settings.linked_sections,
            is_buried: request.storey < 0,
            unit: schedule.unit,
            seed: self
                .seed
                .derive("suite")
                .at(request.section as i64, request.variation.into()),
        };
        let mut floor = match usage.layout {
            Division::Flats => {
                let as_laid_out = self.as_laid_out(request, layout);
                let homes = as_laid_out.or_else(|| self.flats(request, &footing()));
                homes
                    .and_then(|it| quota::take_over(it, &usage.specs, &request.counts))
                    .unwrap_or_else(|| {
                        let warning =
                            "a floor has rooms along corridors, since its flats did not fit";
                        if !self.warnings.iter().any(|it| it == warning) {
                            self.warnings.push(warning.into());
                        }
                        footing().suite(&brief)
                    })
            }
            Division::Shops => footing().shops(&brief, schedule.programme()),
            Division::Corridors | Division::Open => footing().suite(&brief),
        };
        for room in &mut floor.rooms {
            if let RoomKind::Dwelling(index) = &mut room.kind {
                *index += usage.first_type;
            }
        }
        floor
    }

    /// The floor that the stairs were placed for, if it will do.
    fn as_laid_out(&self, request: &Request, layout: &Layout) -> Option<Floor> {
        let uses = &self.schedule.uses;
        let is_usual = uses[request.usage].first_type == uses[self.schedule.base?].first_type;
        (is_usual && request.setback == 0 && request.variation == 0).then_some(())?;
        match (request.level, &layout.upstairs) {
            (Level::Upstairs, upstairs) => upstairs.clone(),
            (Level::Whole, Some(_)) => None,
            _ => Some(layout.ground.clone()),
        }
    }

    fn flats(&mut self, request: &Request, footing: &Footing) -> Option<Floor> {
        let programme = self.schedule.uses[request.usage].programme.as_ref()?;
        let seed = self.seed.derive("floor").with(request.variation.into());
        let flats = self
            .flats
            .entry((request.usage, request.variation))
            .or_insert_with(|| Flats::new(programme, seed));
        footing.flats(flats, request.level)
    }
}
