//! Cuts the inside of a building into storeys, and finds those that are alike.

use std::ops::Range;

use rustc_hash::FxHashMap;
use worldloom_floorplan::{Plan, Rect, Room, Space};

use crate::Building;

/// One floor of one section.
#[derive(Clone, Debug, PartialEq)]
pub struct Storey {
    pub section: usize,
    pub floor: i32,
    /// Its part of the plan's rooms.
    pub rooms: Range<usize>,
    /// The indices of the plan's walls that its rooms have.
    pub(crate) walls: Vec<usize>,
}

impl Storey {
    /// In the order of their rooms.
    pub(crate) fn all(plan: &Plan) -> Vec<Self> {
        let groups = plan
            .rooms
            .chunk_by(|a, b| (a.floor, a.section) == (b.floor, b.section));
        let storey = |rooms: &[Room]| Self {
            section: rooms[0].section,
            floor: rooms[0].floor,
            rooms: rooms[0].id..rooms[0].id + rooms.len(),
            walls: Vec::new(),
        };
        let mut storeys: Vec<Self> = groups.map(storey).collect();
        for (index, wall) in plan.walls.iter().enumerate() {
            for room in wall.sides.iter().filter_map(|side| side.room()) {
                let holder = Self::holding(&storeys, room);
                let walls = &mut storeys[holder].walls;
                if walls.last() != Some(&index) {
                    walls.push(index);
                }
            }
        }
        storeys
    }

    /// The index of the storey that has `room`.
    pub(crate) fn holding(storeys: &[Self], room: usize) -> usize {
        storeys.partition_point(|storey| storey.rooms.end <= room)
    }

    pub(crate) fn has_stairs_up(&self, plan: &Plan) -> bool {
        let section = &plan.sections[self.section];
        let top = section.floor_count - 1 + i32::from(section.has_roof_access);
        section.stairwell.is_some() && self.floor < top
    }

    pub(crate) fn has_stairs_down(&self, plan: &Plan) -> bool {
        let section = &plan.sections[self.section];
        section.stairwell.is_some() && self.floor > section.lowest_floor
    }
}

/// The parts of `rect` that are not in `hole`.
pub fn subtract(rect: Rect, hole: Option<Rect>) -> Vec<Rect> {
    let hole = hole.unwrap_or_default();
    let (low, high) = (hole.min.max(rect.min), hole.max.min(rect.max));
    if !low.cmplt(high).all() {
        return vec![rect];
    }
    let mut parts = vec![
        Rect::new(rect.min.x, rect.min.y, low.x, rect.max.y),
        Rect::new(high.x, rect.min.y, rect.max.x, rect.max.y),
        Rect::new(low.x, rect.min.y, high.x, low.y),
        Rect::new(low.x, high.y, high.x, rect.max.y),
    ];
    parts.retain(|part| part.area() > 0);
    parts
}

impl Building {
    /// Groups the indices of the storeys that have the same interior and the same collision.
    pub(crate) fn find_layouts(&self) -> Vec<Vec<usize>> {
        let mut layouts: Vec<Vec<usize>> = Vec::new();
        let mut of_section = FxHashMap::<usize, Vec<usize>>::default();
        for (index, storey) in self.storeys.iter().enumerate() {
            let known = of_section.entry(storey.section).or_default();
            let is_alike =
                |layout: &&usize| self.are_alike(&self.storeys[layouts[**layout][0]], storey);
            match known.iter().find(is_alike) {
                Some(&layout) => layouts[layout].push(index),
                None => {
                    known.push(layouts.len());
                    layouts.push(vec![index]);
                }
            }
        }
        layouts
    }

    fn are_alike(&self, a: &Storey, b: &Storey) -> bool {
        let plan = &*self.plan;
        let outline = |storey: &Storey| {
            let counts = (storey.rooms.len(), storey.walls.len());
            (
                counts,
                storey.floor.min(1),
                storey.has_stairs_up(plan),
                self.kit_on(storey.floor),
            )
        };
        // A neighbour's room is only told apart from the open air.
        let local = |storey: &Storey, side: Space| {
            let own = |room| {
                storey
                    .rooms
                    .contains(&room)
                    .then(|| room - storey.rooms.start)
            };
            side.room().map(own)
        };
        let have_same_wall = |(first, second): (&usize, &usize)| {
            let (first, second) = (&plan.walls[*first], &plan.walls[*second]);
            (first.from, first.to, &first.openings) == (second.from, second.to, &second.openings)
                && first.sides.map(|side| local(a, side)) == second.sides.map(|side| local(b, side))
        };
        let have_same_room = |(first, second): (usize, usize)| {
            let (first, second) = (&plan.rooms[first], &plan.rooms[second]);
            first.kind == second.kind && self.decor(first) == self.decor(second)
        };
        outline(a) == outline(b)
            && a.walls.iter().zip(&b.walls).all(have_same_wall)
            && a.rooms.clone().zip(b.rooms.clone()).all(have_same_room)
    }
}
