//! The kinds of floor that a building has, each with its room types.

use worldloom_settings::Problem;

use crate::programme::{HALL, Programme, Spec};
use crate::settings::Division;
use crate::{PlanSettings, RoomType};

/// One kind of floor.
pub struct Usage {
    pub layout: Division,
    /// The index of its first type in [`Schedule::room_types`].
    pub first_type: usize,
    pub specs: Vec<Spec>,
    /// Only flats have one.
    pub programme: Option<Programme>,
    /// The entry of `floor_plans` that lists its types, unless they are the building's.
    entry: Option<usize>,
}

pub struct Schedule {
    pub unit: f32,
    pub room_types: Vec<RoomType>,
    /// The building's own flats, one for each of `floor_plans`, and then an open cellar.
    pub uses: Vec<Usage>,
    /// The flats that the stairs are placed for, if there are any.
    pub base: Option<usize>,
}

impl Usage {
    /// Names one of its types as the source of a problem.
    pub fn blame(&self, problem: Problem, index: usize) -> Problem {
        self.within(problem.at(index).within("room_types"))
    }

    pub fn within(&self, problem: Problem) -> Problem {
        match self.entry {
            Some(entry) => problem.at(entry).within("floor_plans"),
            None => problem,
        }
    }
}

impl Schedule {
    pub fn new(
        settings: &PlanSettings,
        unit: f32,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let mut schedule = Self {
            unit,
            room_types: Vec::new(),
            uses: Vec::new(),
            base: None,
        };
        schedule.add(
            settings,
            Division::Flats,
            &settings.room_types,
            None,
            warnings,
        )?;
        for (index, floor) in settings.floor_plans.iter().enumerate() {
            // The building's connections need not all apply to it.
            schedule.add(
                settings,
                floor.layout,
                &floor.own_room_types(),
                Some(index),
                &mut Vec::new(),
            )?;
        }
        schedule.add(
            settings,
            Division::Open,
            &[RoomType::main("cellar").dark()],
            None,
            &mut Vec::new(),
        )?;
        let sections = settings
            .floor_plans
            .iter()
            .map(|it| it.section.max(0) as usize)
            .chain([0]);
        let floors = sections.flat_map(|section| {
            (0..settings.height_and_roof(section).0 as i32).map(move |floor| (section, floor))
        });
        let mut uses = floors.map(|(section, floor)| schedule.usage(settings, section, floor));
        let base = uses.find(|it| schedule.uses[*it].layout == Division::Flats);
        Ok(Self { base, ..schedule })
    }

    /// With no `types`, it shares the building's.
    fn add(
        &mut self,
        settings: &PlanSettings,
        layout: Division,
        types: &[RoomType],
        entry: Option<usize>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Problem> {
        let is_own = !types.is_empty();
        let first_type = if is_own { self.room_types.len() } else { 0 };
        self.room_types.extend_from_slice(types);
        let types = if is_own { types } else { &settings.room_types };
        let mut specs = Vec::from_iter(types.iter().map(|it| Spec::new(it, self.unit)));
        for spec in &mut specs {
            let rules = settings
                .connections
                .iter()
                .filter(|it| it.from_room == types[HALL].name && it.to_room == spec.settings.name);
            spec.entries = rules.map(|it| (HALL, it.kind)).collect();
        }
        let mut usage = Usage {
            layout,
            first_type,
            specs,
            programme: None,
            entry: entry.filter(|_| is_own),
        };
        if layout == Division::Flats {
            let programme = Programme::new(types, &settings.connections, self.unit, warnings);
            usage.programme = Some(programme.map_err(|it| usage.within(it))?);
        }
        self.uses.push(usage);
        Ok(())
    }

    /// An index into `uses`.
    pub fn usage(&self, settings: &PlanSettings, section: usize, floor: i32) -> usize {
        let usual = if floor < 0 { self.uses.len() - 1 } else { 0 };
        settings
            .floor_plan(section, floor)
            .map_or(usual, |entry| entry + 1)
    }

    /// That of the flats which the stairs are placed for, or else the building's own.
    pub fn programme(&self) -> &Programme {
        self.uses[self.base.unwrap_or(0)]
            .programme
            .as_ref()
            .expect("flats have one")
    }
}
