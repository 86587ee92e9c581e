//! Grows areas straight out into the free cells beside them.

use glam::IVec2;

use crate::cells::Grid;
use crate::shape::{Run, rects_of};
use crate::{Rect, Side};

/// The owner of a cell that anyone may take, and of one that nobody may.
pub const FREE: u32 = u32::MAX - 1;
pub const OUTSIDE: u32 = u32::MAX;

/// Each straight piece of the border of the free cells, with the owner of the cells behind it.
pub fn fronts(owners: &Grid<u32>, is_of_use: impl Fn(u32) -> bool) -> Vec<(Run, u32)> {
    let mut found = Vec::new();
    for cell in owners.bounds().cells() {
        let owner = owners.get(cell);
        if owner >= FREE || !is_of_use(owner) {
            continue;
        }
        for side in Side::ALL {
            let is_front =
                |cell: IVec2| owners.get(cell + side.step()) == FREE && owners.get(cell) == owner;
            let along = Side::facing(side.along(), true);
            if is_front(cell) && !is_front(cell - along.step()) {
                let more = (1..)
                    .take_while(|step| is_front(cell + along.step() * *step))
                    .count();
                let cells = Rect::of_cell(cell).extended(along, more as i32);
                found.push((Run { cells, side }, owner));
            }
        }
    }
    found
}

/// The fronts with the least ahead of them move first, so that an area is not cut off from the wall
/// that it faces. It goes on until no owner `may_take` any cell that it touches.
pub fn extrude(owners: &mut Grid<u32>, may_take: impl Fn(u32, IVec2) -> bool) {
    let depth = |owners: &Grid<u32>, owner, from: IVec2, side: Side| {
        let ahead = (1..).map(|step| from + side.step() * step);
        ahead
            .take_while(|cell| owners.get(*cell) == FREE && may_take(owner, *cell))
            .count() as i32
    };
    loop {
        let measured = fronts(owners, |_| true).into_iter().map(|(run, owner)| {
            let area: i32 = run
                .cells
                .cells()
                .map(|cell| depth(owners, owner, cell, run.side))
                .sum();
            (area, run, owner)
        });
        let mut moving = Vec::from_iter(measured.filter(|it| it.0 > 0));
        if moving.is_empty() {
            return;
        }
        moving.sort_by_key(|(area, run, _)| (16 * area / run.length(), -run.length()));
        for (_, run, owner) in moving {
            for cell in run.cells.cells() {
                let cells = depth(owners, owner, cell, run.side);
                owners.fill(Rect::of_cell(cell).beyond(run.side, cells), owner);
            }
        }
    }
}

/// The rectangles of each owner below `count`.
pub fn areas(owners: &Grid<u32>, count: usize) -> Vec<Vec<Rect>> {
    let mut bounds = vec![None::<Rect>; count];
    for cell in owners.bounds().cells() {
        if let Some(own) = bounds.get_mut(owners.get(cell) as usize) {
            *own = Some(own.map_or(Rect::of_cell(cell), |it| it.union(Rect::of_cell(cell))));
        }
    }
    let area = |(owner, bounds): (u32, Option<Rect>)| {
        rects_of(bounds.unwrap_or_default(), |cell| owners.get(cell) == owner)
    };
    (0..).zip(bounds).map(area).collect()
}
