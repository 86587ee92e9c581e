//! Shares a floor out evenly between flats.
//!
//! Lines drawn straight out from the hub cut the floor into wedges: a strip for each cell of the
//! hub's sides, and a quarter for each of its corners. A flat is a run of wedges, so it has few
//! corners and touches the hub. With four flats, each fills one corner of the section.

use std::collections::VecDeque;

use super::core::{Core, CoreRooms};
use super::survey::{DAYLIGHT_REACH, Measure, Survey};
use crate::cells::Grid;
use crate::grid::{PASSAGE, cells_for};
use crate::programme::{Level, Programme};
use crate::shape::rects_of;
use crate::{Rect, Side};

/// How much of a flat halls and bathrooms can use without daylight, in m².
const DARK_AREA: f32 = 16.0;
/// How many cores are weighed for each that is chosen, if any of them will do, and in all.
const WEIGHED_FOR_ONE: usize = 40;
const WEIGHED_IN_ALL: usize = 400;
/// Weighing takes time by the square of a section's perimeter, so a vast one gets fewer cores.
const WEIGHING_EFFORT: usize = 200_000_000;

#[derive(Clone, Copy)]
struct Wedge {
    rect: Rect,
    measure: Measure,
    is_quarter: bool,
    touches_hub: bool,
    /// Whether a flat may start with it.
    may_start: bool,
}

/// A core, and the wedges of each flat around it.
pub struct Sharing {
    pub core: Core,
    flats: Vec<Vec<Rect>>,
    cost: f32,
}

/// The ways to share a floor between a number of flats, best first.
pub struct Sharings<'a> {
    survey: &'a Survey<'a>,
    unit: f32,
    count: usize,
    /// The least area and facade of a flat, in cells.
    needs: (i32, i32),
    /// The cores still to weigh, each with the least that it can cost. The best is last.
    cores: Vec<(f32, &'a Core)>,
    weighed: Vec<Sharing>,
}

impl<'a> Sharings<'a> {
    pub fn new(survey: &'a Survey, programme: &Programme, cores: &'a [Core], count: usize) -> Self {
        let needs = programme.needs(Level::Whole);
        let mut sharings = Self {
            survey,
            unit: programme.unit,
            count,
            needs,
            cores: Vec::new(),
            weighed: Vec::new(),
        };
        let whole = survey.whole();
        let has_doors = |core: &&Core| {
            let [length, depth] = core.hub.size().to_array();
            length / PASSAGE + 2 * (depth / PASSAGE) + (length - core.stem.size().x) / PASSAGE
                >= count as i32
        };
        let bounded = |core: &'a Core| {
            let mut taken = survey.measure(core.pose.original_rect(core.hub));
            taken += survey.measure(core.pose.original_rect(core.stem));
            let rest = Measure {
                area: whole.area - taken.area,
                facade: whole.facade - taken.facade,
                dark: whole.dark - taken.dark,
            };
            (core.cost + sharings.gloom(rest, count), core)
        };
        let mut cores: Vec<_> = cores.iter().filter(has_doors).map(bounded).collect();
        cores.sort_by(|a, b| b.0.total_cmp(&a.0));
        let perimeter = 2 * survey.patch.size().element_sum() as usize;
        let kept = (WEIGHING_EFFORT / (perimeter * perimeter)).clamp(2, WEIGHED_IN_ALL);
        cores.drain(..cores.len().saturating_sub(kept));
        sharings.cores = cores;
        sharings
    }

    /// What it costs that so many flats have too little daylight for their area.
    fn gloom(&self, measure: Measure, flats: usize) -> f32 {
        let [area, dark] =
            [measure.area, measure.dark].map(|cells| cells as f32 * self.unit * self.unit);
        let lit = measure.facade as f32 * self.unit * DAYLIGHT_REACH;
        0.7 * (area - lit).max(0.0) + 2.0 * (dark - DARK_AREA * flats as f32).max(0.0)
    }

    /// The wedges in order round the hub, from one side of the stem to the other.
    fn wedges(&self, core: &Core) -> Vec<Wedge> {
        let (hub, far) = (core.hub, self.survey.patch.size().max_element());
        let mut wedges: Vec<Wedge> = Vec::new();
        let legs = [
            (Side::North, Side::East, core.stem.max.x, hub.max.x),
            (Side::East, Side::South, hub.min.y, hub.max.y),
            (Side::South, Side::West, hub.min.x, hub.max.x),
            (Side::West, Side::North, hub.min.y, hub.max.y),
            (Side::North, Side::East, hub.min.x, core.stem.min.x),
        ];
        for (leg, (side, heading, start, end)) in legs.into_iter().enumerate() {
            let mut push = |rect: Rect, first: Option<Rect>, may_start: bool| {
                let rect = core.pose.original_rect(rect);
                let touches_hub = first.is_some_and(|cell| {
                    self.survey.patch.get(core.pose.original_rect(cell).min) != 0
                });
                wedges.push(Wedge {
                    rect,
                    measure: self.survey.measure(rect),
                    is_quarter: first.is_none(),
                    touches_hub,
                    may_start,
                });
            };
            for step in 0..end - start {
                let at = if heading.is_high() {
                    start + step
                } else {
                    end - 1 - step
                };
                let strip = hub.spanning(side.along(), at, at + 1);
                let line = strip.edge(heading.opposite());
                push(
                    strip.beyond(side, far),
                    Some(strip.beyond(side, 1)),
                    step == 0 || line % 2 == 0,
                );
            }
            if leg < 4 {
                push(hub.beyond(side, far).beyond(heading, far), None, true);
            }
        }
        wedges
    }

    /// Finds the cheapest cuts, by dynamic programming over the wedge that each flat starts at.
    fn weigh(&self, core: &Core) -> Option<Sharing> {
        let wedges = self.wedges(core);
        let cell_area = self.unit * self.unit;
        let mean =
            wedges.iter().map(|wedge| wedge.measure.area).sum::<i32>() as f32 / self.count as f32;
        let thin = cells_for(3.0, self.unit);
        // For each wedge and number of flats before it: their least cost, and where the last starts.
        let row = self.count + 1;
        let mut table = vec![(f32::INFINITY, 0); (wedges.len() + 1) * row];
        table[0].0 = core.cost;
        for start in (0..wedges.len()).filter(|start| wedges[*start].may_start) {
            if table[start * row..][..self.count]
                .iter()
                .all(|(cost, _)| cost.is_infinite())
            {
                continue;
            }
            let (mut measure, mut shape, mut contact, mut has_door, mut is_cut_off) = (
                Measure::default(),
                sliver_cost(&wedges, start),
                0,
                false,
                false,
            );
            for (index, wedge) in wedges.iter().enumerate().skip(start) {
                let area = wedge.measure.area;
                if is_cut_off && area > 0 || self.count > 2 && measure.area as f32 > 3.0 * mean {
                    break;
                }
                is_cut_off |= !wedge.is_quarter && area == 0 && measure.area > 0;
                measure += wedge.measure;
                contact = if wedge.touches_hub { contact + 1 } else { 0 };
                has_door |= contact >= PASSAGE;
                if !wedge.is_quarter && area > 0 {
                    let turns_corner = index >= start + 2
                        && wedges[index - 1].is_quarter
                        && wedges[index - 2].touches_hub;
                    shape += 3.0 * f32::from(turns_corner) + (thin - area).max(0) as f32;
                }
                let may_end = wedges.get(index + 1).is_none_or(|next| next.may_start);
                if !(may_end
                    && has_door
                    && measure.area * 10 >= self.needs.0 * 11
                    && measure.facade >= self.needs.1)
                {
                    continue;
                }
                let error = measure.area as f32 - mean;
                let cost = shape + 2.0 * cell_area * error * error / mean + self.gloom(measure, 1);
                for before in 0..self.count {
                    let total = table[start * row + before].0 + cost;
                    let best = &mut table[(index + 1) * row + before + 1];
                    if total < best.0 {
                        *best = (total, start);
                    }
                }
            }
        }
        let cost = Some(table[table.len() - 1].0).filter(|cost| cost.is_finite())?;
        let mut end = wedges.len();
        let flat = |number: usize| {
            let start = table[end * row + number].1;
            let rects = wedges[start..end].iter().map(|wedge| wedge.rect).collect();
            end = start;
            rects
        };
        Some(Sharing {
            core: *core,
            flats: (1..=self.count).rev().map(flat).collect(),
            cost,
        })
    }
}

/// What it costs to cut before a wedge, if a step in the outline is too near for a room to fit.
fn sliver_cost(wedges: &[Wedge], cut: usize) -> f32 {
    let passage = PASSAGE as usize;
    let step = |strips: Option<&[Wedge]>| match strips {
        Some(strips) if strips.iter().all(|strip| strip.touches_hub) => {
            strips[0].measure.area - strips[passage - 1].measure.area
        }
        _ => 0,
    };
    let (before, after) = (
        cut.checked_sub(passage).map(|first| &wedges[first..cut]),
        wedges.get(cut..cut + passage),
    );
    3.0 * ((-step(before)).max(0) + step(after).max(0)) as f32
}

impl Iterator for Sharings<'_> {
    type Item = Sharing;

    fn next(&mut self) -> Option<Sharing> {
        for tries in 0..WEIGHED_IN_ALL {
            let best = self.weighed.last().map(|sharing| sharing.cost);
            let is_worth = |(least, _): &mut (f32, &Core)| {
                best.is_none_or(|best| *least < best && tries < WEIGHED_FOR_ONE)
            };
            let Some((_, core)) = self.cores.pop_if(is_worth) else {
                break;
            };
            if let Some(sharing) = self.weigh(core) {
                let index = self
                    .weighed
                    .partition_point(|other| other.cost > sharing.cost);
                self.weighed.insert(index, sharing);
            }
        }
        self.weighed.pop()
    }
}

impl Sharing {
    /// Each flat's rectangles. A piece that a bend of the outline cuts off from its own flat goes
    /// to one that it touches.
    pub fn flat_areas(&self, survey: &Survey, core: &CoreRooms) -> Option<Vec<Vec<Rect>>> {
        const CLOSED: u8 = u8::MAX;
        const STRAY: u8 = u8::MAX - 1;
        // Marks the cells of a flat that are not yet known to be joined to the hub.
        const UNSURE: u8 = 128;
        let patch = survey.patch;
        let mut owners = Grid::new(patch.size(), CLOSED);
        for rect in &survey.rects {
            owners.fill(*rect, STRAY);
        }
        for rect in core.corridor.iter().chain([&core.stairs]).chain(&core.lift) {
            owners.fill(*rect, CLOSED);
        }
        let is_plain = survey.rects.len() == 1;
        for (flat, wedges) in (0..).zip(&self.flats) {
            for cell in wedges
                .iter()
                .flat_map(|wedge| wedge.within(patch.bounds()).cells())
            {
                if owners.get(cell) == STRAY {
                    owners.set(cell, if is_plain { flat } else { flat | UNSURE });
                }
            }
        }
        if !is_plain {
            for cell in Side::ALL
                .into_iter()
                .flat_map(|side| core.corridor[0].beyond(side, 1).cells())
            {
                let owner = owners.get(cell);
                if (UNSURE..STRAY).contains(&owner) {
                    owners.flood(cell, owner & !UNSURE, |other| other == owner);
                }
            }
            owners
                .values
                .iter_mut()
                .filter(|owner| (UNSURE..STRAY).contains(owner))
                .for_each(|owner| *owner = STRAY);
        }
        if owners.values.contains(&STRAY) {
            let owned: VecDeque<_> = patch
                .bounds()
                .cells()
                .filter(|cell| owners.get(*cell) < UNSURE)
                .collect();
            owners.spread(owned, STRAY);
        }
        let area = |flat: u8| rects_of(patch.bounds(), |cell| owners.get(cell) == flat);
        (!owners.values.contains(&STRAY)).then(|| (0..self.flats.len() as u8).map(area).collect())
    }
}
