//! Shares out the rooms that are counted by floor or by building.

use std::collections::BTreeMap;

use worldloom_settings::Problem;

use super::Schedule;
use crate::programme::{HALL, Spec};
use crate::section::{Area, Floor};
use crate::settings::{Division, Tally};
use crate::{PlanSettings, RoomKind};

/// A room type, and the floor that it is counted on, if it is not counted in the building.
type Key = (usize, Option<i32>);

struct Quota {
    left: u32,
    /// The floors of sections that have yet to be planned.
    slots: u32,
    /// The index of its usage, and of the type within that.
    source: (usize, usize),
}

pub struct Quotas<'a> {
    settings: &'a PlanSettings,
    schedule: &'a Schedule,
    open: BTreeMap<Key, Quota>,
}

impl<'a> Quotas<'a> {
    /// `slots` are the floors of each section.
    pub fn new(settings: &'a PlanSettings, schedule: &'a Schedule, slots: &[(usize, i32)]) -> Self {
        let mut quotas = Self {
            settings,
            schedule,
            open: BTreeMap::new(),
        };
        for &(section, floor) in slots {
            let usage = schedule.usage(settings, section, floor);
            for (index, key) in quotas.keys(section, floor).into_iter().enumerate() {
                if let Some(key) = key {
                    let (left, source) = (schedule.room_types[key.0].max_count, (usage, index));
                    quotas
                        .open
                        .entry(key)
                        .or_insert(Quota {
                            left,
                            slots: 0,
                            source,
                        })
                        .slots += 1;
                }
            }
        }
        quotas
    }

    /// One for each of the floor's types, unless it is counted by flat.
    fn keys(&self, section: usize, floor: i32) -> Vec<Option<Key>> {
        let usage = &self.schedule.uses[self.schedule.usage(self.settings, section, floor)];
        let key = |(index, spec): (usize, &Spec)| match spec.settings.counted_per {
            _ if index == HALL => None,
            Tally::Flat => None,
            Tally::Floor => Some((usage.first_type + index, Some(floor))),
            Tally::Building => Some((usage.first_type + index, None)),
        };
        usage.specs.iter().enumerate().map(key).collect()
    }

    /// How many of each of its types a floor should have.
    pub fn wanted(&self, section: usize, floor: i32) -> Vec<u32> {
        let usage = &self.schedule.uses[self.schedule.usage(self.settings, section, floor)];
        let count = |(key, spec): (Option<Key>, &Spec)| match key.map(|key| &self.open[&key]) {
            Some(quota) => quota.left.div_ceil(quota.slots),
            None => spec.settings.max_count,
        };
        self.keys(section, floor)
            .into_iter()
            .zip(&usage.specs)
            .map(count)
            .collect()
    }

    /// Counts what a floor got.
    pub fn take(&mut self, section: usize, floor: i32, rooms: &Floor) -> Result<(), Problem> {
        let usage = &self.schedule.uses[self.schedule.usage(self.settings, section, floor)];
        for (index, key) in self.keys(section, floor).into_iter().enumerate() {
            let kind = RoomKind::Dwelling(usage.first_type + index);
            let count = rooms.rooms.iter().filter(|it| it.kind == kind).count() as u32;
            let room = &usage.specs[index].settings;
            match key.and_then(|key| self.open.get_mut(&key)) {
                Some(quota) => {
                    (quota.left, quota.slots) = (quota.left.saturating_sub(count), quota.slots - 1)
                }
                None if count == 0 && room.required && usage.layout != Division::Flats => {
                    return Err(usage.blame(no_place(room, &format!("on floor {floor}")), index));
                }
                None => {}
            }
        }
        Ok(())
    }

    /// Names a required room that did not get its number.
    pub fn check(&self) -> Result<(), Problem> {
        let is_short = |((room, _), quota): &(&Key, &Quota)| {
            quota.left > 0 && self.schedule.room_types[*room].required
        };
        let Some(((room, floor), quota)) = self.open.iter().find(is_short) else {
            return Ok(());
        };
        let room = &self.schedule.room_types[*room];
        let place = floor.map_or("in the building".into(), |floor| {
            format!("on floor {floor}")
        });
        let problem = no_place(
            room,
            &format!("for {} of its {} {place}", quota.left, room.max_count),
        );
        Err(self.schedule.uses[quota.source.0].blame(problem, quota.source.1))
    }
}

fn no_place(room: &crate::RoomType, place: &str) -> Problem {
    let window = if room.needs_window {
        " and a window"
    } else {
        ""
    };
    Problem::new(format!(
        "\"{}\" found no place with {} × {} m, {} m²{window} {place}",
        room.name, room.min_width, room.min_depth, room.min_area
    ))
}

/// Turns spare rooms of the flats into those that are not counted by flat. `None` if a required one has
/// no such room.
pub fn take_over(mut floor: Floor, specs: &[Spec], counts: &[u32]) -> Option<Floor> {
    let is_counted = |index: &usize| specs[*index].settings.counted_per != Tally::Flat;
    for index in (1..specs.len())
        .filter(is_counted)
        .flat_map(|it| std::iter::repeat_n(it, counts[it] as usize))
    {
        let spec = &specs[index];
        let is_fit = |room: &&mut Area| {
            let RoomKind::Dwelling(old) = room.kind else {
                return false;
            };
            let was = &specs[old].settings;
            let holds = |rect: &crate::Rect| {
                rect.size().min_element() >= spec.min_width
                    && rect.size().max_element() >= spec.min_depth
            };
            old != HALL
                && !is_counted(&old)
                && !was.required
                && (was.needs_window || !spec.settings.needs_window)
                && room.rects.iter().any(holds)
                && area_of(room) >= spec.min_area
        };
        match floor
            .rooms
            .iter_mut()
            .filter(is_fit)
            .min_by_key(|room| area_of(room))
        {
            Some(room) => room.kind = RoomKind::Dwelling(index),
            None if spec.settings.required => return None,
            None => {}
        }
    }
    Some(floor)
}

fn area_of(room: &Area) -> i32 {
    room.rects.iter().map(|rect| rect.area()).sum()
}
