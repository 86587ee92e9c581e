//! Puts rooms in the corners of a floor, where they cut nobody off.

use std::collections::VecDeque;

use glam::IVec2;

use super::{HALL, Suite};
use crate::cells::Grid;
use crate::extrude::FREE;
use crate::grid::PASSAGE;
use crate::{Rect, Side};

/// How many of a room's best places are searched for a way round it.
const TRIES: usize = 24;
const UNREACHED: u32 = u32::MAX;

impl Suite<'_> {
    pub(super) fn place_in_corner(&mut self, index: usize) {
        let spec = &self.brief.specs[index];
        let aim = spec.min_area + (spec.max_area - spec.min_area) * 3 / 4;
        let width = (aim as f32).sqrt() as i32;
        let width = width.clamp(spec.min_width, spec.max_width);
        let easy = [width, (aim / width).clamp(spec.min_depth, spec.max_depth)];
        let least = [
            spec.min_width,
            spec.min_depth
                .max((spec.min_area + spec.min_width - 1) / spec.min_width),
        ];
        let mut places = Vec::new();
        for (cell, ways) in self.corners() {
            for [a, b] in [easy, least] {
                let rects = [[a, b], [b, a]].map(|size| self.fitted(cell, ways, size));
                places.extend(
                    rects
                        .into_iter()
                        .filter_map(|rect| Some((self.worth(spec, rect)?, rect))),
                );
            }
        }
        places.sort_by(|a, b| b.0.total_cmp(&a.0));
        places.dedup_by_key(|it| it.1);
        let reached = self
            .steps_from_hall()
            .values
            .iter()
            .filter(|it| **it != UNREACHED)
            .count() as i32;
        for (_, rect) in places.into_iter().take(TRIES) {
            self.add(index, rect);
            let steps = self.steps_from_hall();
            let left = steps.values.iter().filter(|it| **it != UNREACHED).count() as i32;
            let doorstep = Self::doorsteps(rect)
                .min_by_key(|it| steps.get(it.min))
                .filter(|it| steps.get(it.min) != UNREACHED);
            let cuts_off = reached - left > (rect.size() + PASSAGE).element_product();
            if let Some(doorstep) = doorstep.filter(|_| !cuts_off) {
                return self.lead_hall_to(doorstep.min, &steps);
            }
            self.rooms.pop();
            self.owners.fill(rect, FREE);
        }
    }

    /// Each free cell that has a wall on two sides, with the two ways that lead away from them.
    fn corners(&self) -> Vec<(IVec2, [Side; 2])> {
        let is_wall = |cell: IVec2| ![FREE, HALL].contains(&self.owners.get(cell));
        let mut corners = Vec::new();
        for cell in self
            .owners
            .bounds()
            .cells()
            .filter(|it| self.owners.get(*it) == FREE)
        {
            for ways in [Side::West, Side::East]
                .into_iter()
                .flat_map(|x| [Side::North, Side::South].map(|y| [x, y]))
            {
                corners.extend(
                    ways.iter()
                        .all(|way| is_wall(cell - way.step()))
                        .then_some((cell, ways)),
                );
            }
        }
        corners
    }

    /// As near to `size` as fits from a corner. It takes up a gap that nobody could walk through.
    fn fitted(&self, cell: IVec2, ways: [Side; 2], size: [i32; 2]) -> Rect {
        let mut rect = Rect::of_cell(cell);
        for (way, length) in ways.into_iter().zip(size) {
            rect = rect.extended(way, self.owners.clearance(rect, way, FREE, length - 1));
        }
        for way in ways {
            let gap = self.owners.clearance(rect, way, FREE, PASSAGE);
            rect = rect.extended(way, gap % PASSAGE);
        }
        rect
    }

    /// For each square as wide as a passage, by its first cell: how far it is from one within the hall.
    fn steps_from_hall(&self) -> Grid<u32> {
        let square = |min: IVec2| Rect {
            min,
            max: min + PASSAGE,
        };
        let is_open = |min| {
            square(min)
                .cells()
                .all(|it| [FREE, HALL].contains(&self.owners.get(it)))
        };
        let mut steps = Grid::new(self.owners.size(), UNREACHED);
        let starts = self
            .owners
            .bounds()
            .cells()
            .filter(|it| self.owners.is_all(square(*it), HALL));
        let mut open = VecDeque::from_iter(starts);
        open.iter().for_each(|it| steps.set(*it, 0));
        while let Some(cell) = open.pop_front() {
            for next in Side::ALL.map(|side| cell + side.step()) {
                if steps.get(next) == UNREACHED && is_open(next) {
                    steps.set(next, steps.get(cell) + 1);
                    open.push_back(next);
                }
            }
        }
        steps
    }

    /// By the shortest way, with few turns.
    fn lead_hall_to(&mut self, mut at: IVec2, steps: &Grid<u32>) {
        let mut heading = Side::West;
        loop {
            self.owners.fill(
                Rect {
                    min: at,
                    max: at + PASSAGE,
                },
                HALL,
            );
            let mut ways = [heading].into_iter().chain(Side::ALL);
            match ways.find(|way| steps.get(at + way.step()) < steps.get(at)) {
                Some(way) => (at, heading) = (at + way.step(), way),
                None => return,
            }
        }
    }
}
