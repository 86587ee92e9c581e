//! Finds a building's wings, and cuts each along its length into sections.

use std::collections::VecDeque;

use glam::IVec2;
use worldloom_settings::Problem;

use super::{Ground, Site, outline};
use crate::cells::Grid;
use crate::grid::cells_for;
use crate::settings::MAX_SECTIONS;
use crate::shape::{bounds_of, rects_of};
use crate::{Rect, SectionSettings, Side};

/// The owner of a cell that is not built on, and of one that is but has no owner yet.
const NOBODY: usize = usize::MAX;
const UNCLAIMED: usize = usize::MAX - 1;

/// The shortest section, in metres.
const MIN_LENGTH: f32 = 8.0;

/// One section's ground, on the fine grid.
#[derive(Clone)]
pub struct Part {
    pub rects: Vec<Rect>,
    /// The axis that its wing runs along.
    pub axis: usize,
}

impl Part {
    fn border_with(&self, other: &Self) -> i32 {
        let contacts = self
            .rects
            .iter()
            .flat_map(|own| other.rects.iter().filter_map(|rect| own.contact(*rect)));
        contacts
            .map(|(side, shared)| shared.size()[side.along()])
            .sum()
    }
}

/// A building's sections.
pub struct Division(pub Vec<Part>);

struct Wing {
    rect: Rect,
    axis: usize,
    /// The area at each step along it, with the bays and annexes that hang on it.
    areas: Vec<i32>,
    sections: i32,
}

impl Wing {
    fn area(&self) -> i32 {
        self.areas.iter().sum()
    }
}

impl Division {
    pub fn whole(site: &Site) -> Self {
        let size = site.bays.size();
        Self(vec![Part {
            rects: site.rects(Ground::Built),
            axis: usize::from(size.y > size.x),
        }])
    }

    /// Makes `count` sections if they fit. With a `count` of 0, makes each about `area` m².
    pub fn new(site: &Site, count: u32, area: f32) -> Self {
        let cell = site.frame.unit * site.frame.bay as f32;
        let mut wings = find_wings(site, cell, if count == 0 { MAX_SECTIONS } else { count });
        let shortest = cells_for(MIN_LENGTH, cell);
        let has_room = |wing: &Wing| (wing.sections + 1) * shortest <= wing.areas.len() as i32;
        let wants_more = |wing: &Wing| {
            let size = wing.rect.size().as_vec2() * cell;
            let (length, depth) = (size[wing.axis], size[1 - wing.axis]);
            let is_tower = length <= 36.0 && length <= 1.3 * depth;
            // Deep wings have dark middles, and thin ones long corridors.
            let usable = wing.area() as f32 * cell * cell / depth * depth.clamp(11.0, 16.0);
            !is_tower && usable / area > wing.sections as f32 + 0.45
        };
        for _ in wings.len() as u32..if count == 0 { MAX_SECTIONS } else { count } {
            let open = wings
                .iter_mut()
                .filter(|wing| has_room(wing) && (count > 0 || wants_more(wing)));
            match open.max_by_key(|wing| wing.area() * 2 / (2 * wing.sections + 1)) {
                Some(wing) => wing.sections += 1,
                None => break,
            }
        }
        let cores: Vec<(Rect, usize)> = wings.iter().flat_map(|wing| cut(wing, shortest)).collect();
        let owners = claim(site, cores.iter().map(|(core, _)| *core));
        let mut bounds: Vec<Rect> = cores.iter().map(|(core, _)| *core).collect();
        for cell in owners.bounds().cells() {
            if let Some(bounds) = bounds.get_mut(owners.get(cell)) {
                *bounds = bounds.union(Rect::of_cell(cell));
            }
        }
        let part = |(index, bounds): (usize, Rect)| {
            let rects = rects_of(bounds, |cell| owners.get(cell) == index);
            Part {
                rects: rects
                    .iter()
                    .map(|rect| rect.scaled(site.frame.bay))
                    .collect(),
                axis: cores[index].1,
            }
        };
        Self(in_walking_order(
            bounds.into_iter().enumerate().map(part).collect(),
        ))
    }

    /// Gives each of `sections` that has an outline the ground within it. `divide` shares out the rest, and
    /// is told how many sections have theirs.
    pub fn as_drawn(
        site: &Site,
        sections: &[SectionSettings],
        divide: impl FnOnce(&Site, u32) -> Self,
    ) -> Result<Self, Problem> {
        let (mut rest, mut drawn) = (site.clone(), Vec::new());
        for (index, section) in sections
            .iter()
            .enumerate()
            .filter(|it| !it.1.outline.0.is_empty())
        {
            let refusal = |problem: Problem| problem.within("outline").at(index).within("sections");
            let (ring, frame) = (
                outline::ring(&section.outline).map_err(refusal)?,
                &site.frame,
            );
            let holds = |bay: IVec2| {
                let middle = frame
                    .to_node(frame.metres(bay * frame.bay) + frame.unit * frame.bay as f32 / 2.0);
                outline::contains(&ring, middle.as_dvec2())
            };
            let built = Grid::from_fn(site.bays.size(), false, |bay| {
                rest.bays.get(bay) == Ground::Built && holds(bay)
            });
            let rects = rects_of(built.bounds(), |bay| built.get(bay));
            let pieces = crate::shape::loops_of(&rects)
                .into_iter()
                .filter(|it| crate::polygon::area([it]) > 0.0);
            if pieces.count() != 1 {
                return Err(refusal(Problem::new(
                    "must hold one joined part of the building that no earlier section has",
                )));
            }
            rects
                .iter()
                .for_each(|rect| rest.bays.fill(*rect, Ground::Street));
            let size = bounds_of(&rects).size();
            let rects = Vec::from_iter(rects.iter().map(|rect| rect.scaled(frame.bay)));
            drawn.push((
                index,
                Part {
                    rects,
                    axis: usize::from(size.y > size.x),
                },
            ));
        }
        let mut parts = match rest.bays.values.contains(&Ground::Built) {
            true => divide(&rest, drawn.len() as u32).0,
            false => Vec::new(),
        };
        for (index, part) in drawn {
            parts.insert(index.min(parts.len()), part);
        }
        let area = |rects: &[Rect]| rects.iter().map(|it| it.area()).sum::<i32>();
        let is_whole =
            parts.iter().map(|it| area(&it.rects)).sum::<i32>() == area(&site.rects(Ground::Built));
        let is_split = |part: &Part| {
            crate::shape::loops_of(&part.rects)
                .iter()
                .skip(1)
                .any(|it| crate::polygon::area([it]) > 0.0)
        };
        match is_whole && (rest.bays == site.bays || !parts.iter().any(is_split)) {
            true => Ok(Self(parts)),
            false => Err(Problem::new(
                "their outlines leave the rest of the building in pieces: give each piece one",
            )
            .within("sections")),
        }
    }

    /// Removes a section, and gives its ground to the neighbour with the longest common wall.
    /// Returns that neighbour's new index.
    pub fn merge(&mut self, index: usize) -> Option<usize> {
        let gone = self.0.remove(index);
        let (heir, part) = self
            .0
            .iter_mut()
            .enumerate()
            .max_by_key(|(_, part)| part.border_with(&gone))?;
        part.rects.extend(gone.rects);
        Some(heir)
    }
}

fn find_wings(site: &Site, cell: f32, most: u32) -> Vec<Wing> {
    let mut free = Grid::from_fn(site.bays.size(), false, |bay| {
        site.bays.get(bay) == Ground::Built
    });
    let mut rects: Vec<Rect> = Vec::new();
    for _ in 0..2 * MAX_SECTIONS {
        let rect = stoutest_rect(&free, cells_for(10.0, cell));
        let size = rect.size().as_vec2() * cell;
        let is_large = size.min_element() >= 6.0 && size.element_product() >= 110.0;
        if !rects.is_empty() && !is_large || rects.len() as u32 == most {
            break;
        }
        free.fill(rect, false);
        let lines_a_wing =
            rects
                .iter()
                .filter_map(|wing| rect.contact(*wing))
                .any(|(side, shared)| {
                    shared.size()[side.along()] as f32 * cell > 1.5 * size[side.axis()]
                        && size[side.axis()] < 10.0
                });
        if !lines_a_wing {
            rects.push(rect);
        }
    }
    let wing = |rect: &Rect| {
        let axis = usize::from(rect.size().y > rect.size().x);
        Wing {
            rect: *rect,
            axis,
            areas: vec![0; rect.size()[axis] as usize],
            sections: 1,
        }
    };
    let mut wings: Vec<Wing> = rects.iter().map(wing).collect();
    let owners = claim(site, rects.into_iter());
    for bay in owners.bounds().cells() {
        if let Some(wing) = wings.get_mut(owners.get(bay)) {
            let step = bay.clamp(wing.rect.min, wing.rect.max - 1) - wing.rect.min;
            wing.areas[step[wing.axis] as usize] += 1;
        }
    }
    wings
}

/// The largest free rectangle, where one thinner than `stout` counts for less.
pub(super) fn stoutest_rect(free: &Grid<bool>, stout: i32) -> Rect {
    let width = free.size().x;
    let mut heights = vec![0; width as usize + 1];
    let mut best = (0, Rect::default());
    // The left ends and the heights of the rectangles that reach the current column.
    let mut open: Vec<(i32, i32)> = Vec::new();
    for y in 0..free.size().y {
        for x in 0..=width {
            let height = &mut heights[x as usize];
            *height = if free.get(IVec2::new(x, y)) {
                *height + 1
            } else {
                0
            };
            let mut left = x;
            while let Some((start, taller)) = open.pop_if(|(_, other)| *other >= *height) {
                let rect = Rect::new(start, y + 1 - taller, x, y + 1);
                let score = rect.area() * rect.size().min_element().min(stout);
                if score > best.0 {
                    best = (score, rect);
                }
                left = start;
            }
            open.push((left, *height));
        }
        open.clear();
    }
    best.1
}

/// Gives each built cell to the nearest of the rectangles.
fn claim(site: &Site, cores: impl Iterator<Item = Rect>) -> Grid<usize> {
    let unclaimed = |bay| {
        if site.bays.get(bay) == Ground::Built {
            UNCLAIMED
        } else {
            NOBODY
        }
    };
    let mut owners = Grid::from_fn(site.bays.size(), NOBODY, unclaimed);
    let mut open = VecDeque::new();
    for (index, core) in cores.enumerate() {
        owners.fill(core, index);
        open.extend(core.cells());
    }
    owners.spread(open, UNCLAIMED);
    owners
}

/// Cuts a wing into pieces of about equal area.
fn cut(wing: &Wing, shortest: i32) -> Vec<(Rect, usize)> {
    let (length, total) = (wing.areas.len() as i32, i64::from(wing.area()));
    let (mut start, mut end, mut passed) = (0, 0, 0);
    let piece = |number: i32| {
        let goal = total * i64::from(number) / i64::from(wing.sections);
        let latest = length - (wing.sections - number) * shortest;
        start = end;
        while end < latest {
            let step = i64::from(wing.areas[end as usize]);
            if end - start >= shortest && 2 * passed + step > 2 * goal {
                break;
            }
            (end, passed) = (end + 1, passed + step);
        }
        let origin = wing.rect.min[wing.axis];
        (
            wing.rect.spanning(wing.axis, origin + start, origin + end),
            wing.axis,
        )
    };
    (1..=wing.sections).map(piece).collect()
}

/// Starts at an end of the building, and goes from each section to a neighbour while it can.
fn in_walking_order(mut parts: Vec<Part>) -> Vec<Part> {
    parts.sort_by_cached_key(|part| bounds_of(&part.rects).min.to_array());
    let reach = |part: &Part| {
        Side::ALL
            .into_iter()
            .fold(bounds_of(&part.rects), |rect, side| rect.extended(side, 1))
    };
    let reaches: Vec<Rect> = parts.iter().map(reach).collect();
    let touch = |a: usize, b: usize| {
        let are_near = reaches[a].min.cmplt(reaches[b].max).all()
            && reaches[b].min.cmplt(reaches[a].max).all();
        are_near && a != b && parts[a].border_with(&parts[b]) > 0
    };
    let neighbours: Vec<Vec<usize>> = (0..parts.len())
        .map(|a| (0..parts.len()).filter(|b| touch(a, *b)).collect())
        .collect();
    let mut left: Vec<usize> = (0..parts.len()).collect();
    let mut order: Vec<usize> = Vec::new();
    while let Some(next) = (0..left.len()).min_by_key(|index| {
        let follows = order
            .last()
            .is_some_and(|last| neighbours[*last].contains(&left[*index]));
        (!follows, neighbours[left[*index]].len())
    }) {
        order.push(left.remove(next));
    }
    order
        .into_iter()
        .map(|index| parts[index].clone())
        .collect()
}
