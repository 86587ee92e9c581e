//! Grows the rooms of one floor out to the outline.

use glam::{DVec2, IVec2, Vec2};

use super::Planned;
use super::borders::{self, Border};
use crate::cells::Grid;
use crate::extrude::{FREE, OUTSIDE, areas, extrude};
use crate::polygon::{self, MILLIMETRE, Shape, exit};
use crate::shape::loops_of;
use crate::{Frame, Rect, Section, Side, Space};

/// The wall that a street door needs, in cells.
const DOORWAY: i32 = 3;

pub fn millimetres(grid: &Frame, metres: Vec2) -> IVec2 {
    (grid.to_node(metres) / MILLIMETRE).round().as_ivec2()
}

impl Planned {
    /// The cells behind a section's street door, and the way out.
    fn doorway(&self, section: &Section) -> Option<(Rect, Side)> {
        let wall = &self.plan.walls[section.entrance_wall];
        let door = wall
            .openings
            .iter()
            .find(|it| it.kind == crate::OpeningKind::StreetDoor)?;
        let side = Side::ALL.into_iter().find(|it| {
            wall.outside()
                .is_some_and(|out| it.step().as_vec2() == wall.normal(out))
        })?;
        let first = ((door.start + door.width / 2.0) / self.plan.frame.unit - DOORWAY as f32 / 2.0)
            .round() as i32;
        let start = wall.from + IVec2::AXES[side.along()] * first;
        let line = Rect {
            min: start,
            max: start + IVec2::AXES[side.along()] * DOORWAY,
        };
        Some((line.beyond(side.opposite(), 1), side))
    }

    /// Where each section's street door meets the outline, which is straightened there to hold it.
    pub(super) fn clear_doorways(&mut self) -> Option<Vec<Vec2>> {
        let (grid, mut places) = (self.wing.grid, Vec::new());
        for section in &self.plan.sections {
            let (cells, side) = self.doorway(section)?;
            let way = grid.x_axis.rotate(side.step().as_vec2()).as_dvec2();
            let line = cells.beyond(side.opposite(), 0);
            let mut jambs =
                [line.min, line.max].map(|it| millimetres(&grid, grid.metres(it)).as_dvec2());
            if way.perp_dot(jambs[1] - jambs[0]) < 0.0 {
                jambs.reverse();
            }
            let [first, last] = [
                exit(&self.shape, jambs[0], way)?,
                exit(&self.shape, jambs[1], way)?,
            ];
            let ends: [DVec2; 2] = [jambs[0] + way * first.0, jambs[1] + way * last.0];
            let ring = &mut self.shape[first.1];
            if first.1 == last.1 && first.2 != last.2 {
                let between = (last.2 + ring.len() - first.2) % ring.len();
                ring.rotate_left(first.2 + 1);
                ring.splice(..between, ends.map(|it| it.round().as_ivec2()));
                ring.dedup();
                let depth = first.0.max(last.0) as f32 * MILLIMETRE / grid.unit;
                self.wing
                    .cover
                    .fill(cells.beyond(side, depth as i32 + 1), true);
            }
            places.push(ends[0].midpoint(ends[1]).as_vec2() * MILLIMETRE);
        }
        Some(places)
    }

    /// Gives the cells before each street door to whoever has those behind it.
    fn reach_street(&self, owners: &mut Grid<u32>) {
        for (cells, side) in self.plan.sections.iter().filter_map(|it| self.doorway(it)) {
            for cell in cells.cells() {
                let depth = owners.clearance(Rect::of_cell(cell), side, FREE, i32::MAX);
                owners.fill(Rect::of_cell(cell).beyond(side, depth), owners.get(cell));
            }
        }
    }

    /// The section of each cell, on every floor.
    pub(super) fn sections(&self) -> Grid<u32> {
        let cover = &self.wing.cover;
        let mut owners = Grid::from_fn(cover.size(), OUTSIDE, |cell| {
            if cover.get(cell) { FREE } else { OUTSIDE }
        });
        for (index, section) in (0..).zip(&self.plan.sections) {
            section
                .rects
                .iter()
                .for_each(|rect| owners.fill(*rect, index));
        }
        self.reach_street(&mut owners);
        extrude(&mut owners, |_, _| true);
        owners
    }

    /// The pieces of each room of a floor, and then of the open air above each section. A room's
    /// own piece is its first.
    pub(super) fn areas(&self, floor: i32, sections: &Grid<u32>) -> Vec<Vec<Shape>> {
        let (rooms, grid) = (self.plan.rooms_on(floor), &self.wing.grid);
        let mut owners = Grid::from_fn(sections.size(), OUTSIDE, |cell| {
            sections.get(cell).max(FREE)
        });
        let air = self
            .plan
            .sections
            .iter()
            .map(|it| &it.rects)
            .zip(rooms.len() as u32..);
        for (rects, owner) in air.chain(rooms.iter().map(|it| &it.rects).zip(0..)) {
            rects.iter().for_each(|rect| owners.fill(*rect, owner));
        }
        self.reach_street(&mut owners);
        let section_of = |owner: u32| {
            rooms
                .get(owner as usize)
                .map_or_else(|| owner - rooms.len() as u32, |it| it.section as u32)
        };
        extrude(&mut owners, |owner, cell| {
            sections.get(cell) == section_of(owner)
        });
        extrude(&mut owners, |_, _| true);

        let pieces = |(owner, rects): (usize, Vec<Rect>)| {
            let mut rings = loops_of(&rects);
            rings
                .iter_mut()
                .flatten()
                .for_each(|it| *it = millimetres(grid, grid.metres(*it)));
            let mut pieces = polygon::intersection(&rings, &self.shape);
            let middle = rooms
                .get(owner)
                .map(|it| millimetres(grid, it.center).as_vec2());
            pieces.sort_by_key(|it| !middle.is_some_and(|middle| polygon::contains(it, middle)));
            pieces
        };
        areas(&owners, rooms.len() + self.plan.sections.len())
            .into_iter()
            .enumerate()
            .map(pieces)
            .collect()
    }
}

/// The borders between `areas`, whose sides are indices into that list. A piece that the outline has cut
/// off from its room goes to a neighbour.
pub fn borders_of(areas: Vec<(Space, Vec<Shape>)>, wings: &[Planned]) -> Vec<Border> {
    let (mut owners, mut pieces) = (Vec::new(), Vec::new());
    for (index, (space, shapes)) in areas.into_iter().enumerate() {
        owners.extend(
            (0..shapes.len()).map(|piece| (piece == 0 || space.room().is_none()).then_some(index)),
        );
        pieces.extend(shapes);
    }
    let mut borders = borders::between(
        &pieces,
        wings
            .iter()
            .flat_map(|it| it.shape.iter().flatten())
            .copied(),
    );
    borders.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let pairs = Vec::from_iter(
        borders
            .iter()
            .filter_map(|it| it.sides[0].zip(it.sides[1]))
            .flat_map(|(a, b)| [(a, b), (b, a)]),
    );
    while let Some((stray, heir)) = pairs
        .iter()
        .find(|(a, b)| owners[*a].is_none() && owners[*b].is_some())
    {
        owners[*stray] = owners[*heir];
    }
    borders
        .iter_mut()
        .for_each(|it| it.sides = it.sides.map(|piece| owners[piece?]));
    borders::tidied(borders)
}
