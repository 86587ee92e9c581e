//! Runs straight corridors out from those that there are, each where it serves the most floor.

use glam::IVec2;

use super::{HALL, REACH, Suite};
use crate::cells::Grid;
use crate::extrude::{FREE, OUTSIDE, fronts};
use crate::grid::PASSAGE;
use crate::patch::daylight;
use crate::shape::Run;
use crate::{Rect, Side};

/// The room that is left beyond the end of a corridor, and the least that is of use beside one, in metres.
const END_ROOM: f32 = 3.5;
const SIDE_ROOM: f32 = 3.0;
/// A corridor must serve this many square metres more than it takes.
const LEAST_GAIN: f32 = 4.0;

impl Suite<'_> {
    pub(super) fn lay_corridors(&mut self, width: i32) {
        loop {
            let remote = self.remote_floor();
            let mut best = (self.cells(LEAST_GAIN / self.brief.unit), None);
            for (run, _) in fronts(&self.owners, |owner| owner == HALL) {
                let axis = run.side.along();
                let starts = run.cells.min[axis] + PASSAGE - width..=run.cells.max[axis] - PASSAGE;
                for at in starts.filter(|_| run.length() >= PASSAGE) {
                    let corridor =
                        self.corridor_from(run.cells.spanning(axis, at, at + width), run.side);
                    let gain = self.gain(corridor, run.side, &remote);
                    if corridor.area() > 0 && gain > best.0 {
                        best = (gain, Some(corridor));
                    }
                }
            }
            match best.1 {
                Some(corridor) => self.owners.fill(corridor, HALL),
                None => return,
            }
        }
    }

    fn corridor_from(&self, root: Rect, way: Side) -> Rect {
        let length = self.owners.clearance(root, way, FREE, i32::MAX);
        let end = Run::of(root.extended(way, length), way).cells.min;
        let meets_section = self.owners.get(end + way.step()) == OUTSIDE
            && self.patch.get(end) & daylight(way) == 0;
        let spare = if self.brief.runs_through && meets_section {
            0
        } else {
            self.cells(END_ROOM)
        };
        root.beyond(way, (length - spare).max(0))
    }

    /// The remote cells that it serves, less what it takes or leaves too narrow.
    fn gain(&self, corridor: Rect, way: Side, remote: &Grid<i32>) -> i32 {
        let (reach, length) = (self.cells(REACH), corridor.size()[way.axis()]);
        let served = [false, true].map(|it| Side::facing(way.along(), it));
        let served = served.into_iter().fold(
            corridor.extended(way, self.cells(END_ROOM)),
            |rect, side| rect.extended(side, reach),
        );
        let [low, high] =
            [served.min, served.max].map(|it| it.clamp(IVec2::ZERO, self.owners.size()));
        let count = remote.get(high) + remote.get(low)
            - remote.get(low.with_x(high.x))
            - remote.get(low.with_y(high.y));
        let middle = corridor.min[way.axis()] + length / 2;
        let probe = corridor.spanning(way.axis(), middle, middle + 1);
        let sides = [false, true].map(|it| {
            self.owners
                .clearance(probe, Side::facing(way.along(), it), FREE, reach)
        });
        let is_narrow = |depth: &i32| *depth < self.cells(SIDE_ROOM);
        let wasted: i32 = sides
            .iter()
            .filter(|it| is_narrow(it))
            .map(|depth| 2 * depth + 2)
            .sum();
        count - corridor.area() - length * wasted - length * (sides[0] - sides[1]).abs() / 4
    }

    /// Running totals of the free cells that no corridor is near in a straight line.
    fn remote_floor(&self) -> Grid<i32> {
        let mut is_remote = Grid::from_fn(self.owners.size(), false, |cell| {
            self.owners.get(cell) == FREE
        });
        for (run, _) in fronts(&self.owners, |owner| owner == HALL) {
            let sides = [false, true].map(|it| Side::facing(run.side.along(), it));
            let served = sides.into_iter().fold(
                run.cells.beyond(run.side, self.cells(REACH)),
                |rect, side| rect.extended(side, PASSAGE),
            );
            is_remote.fill(served.within(self.owners.bounds()), false);
        }
        let mut totals = Grid::new(self.owners.size() + 1, 0);
        for cell in self.owners.bounds().cells() {
            let others =
                totals.get(cell + IVec2::X) + totals.get(cell + IVec2::Y) - totals.get(cell);
            totals.set(cell + 1, others + i32::from(is_remote.get(cell)));
        }
        totals
    }
}
