//! Between the three forms of an area: cells, rectangles and polygons.

use glam::IVec2;

use crate::cells::Grid;
use crate::{Rect, Side};

/// Rectangles that tile the cells of `bounds` for which `is_inside` holds.
pub fn rects_of(bounds: Rect, is_inside: impl Fn(IVec2) -> bool) -> Vec<Rect> {
    let mut rects: Vec<Rect> = Vec::new();
    for y in bounds.min.y..bounds.max.y {
        let mut x = bounds.min.x;
        while x < bounds.max.x {
            let start = x;
            while x < bounds.max.x && is_inside(IVec2::new(x, y)) {
                x += 1;
            }
            if start < x {
                let is_above =
                    |rect: &&mut Rect| rect.min.x == start && rect.max == IVec2::new(x, y);
                match rects.iter_mut().rev().find(is_above) {
                    Some(rect) => rect.max.y += 1,
                    None => rects.push(Rect::new(start, y, x, y + 1)),
                }
            }
            x += 1;
        }
    }
    rects
}

pub fn bounds_of(rects: &[Rect]) -> Rect {
    rects
        .iter()
        .copied()
        .reduce(Rect::union)
        .unwrap_or_default()
}

/// The outlines of joined rectangles: the outer one first, then any holes.
pub fn loops_of(rects: &[Rect]) -> Vec<Vec<IVec2>> {
    if let [Rect { min, max }] = *rects {
        return vec![vec![
            min,
            IVec2::new(max.x, min.y),
            max,
            IVec2::new(min.x, max.y),
        ]];
    }
    // Only the lines that rectangles end on matter, so trace a grid of those.
    let lines = [0, 1].map(|axis| {
        let mut lines: Vec<i32> = rects
            .iter()
            .flat_map(|rect| [rect.min[axis], rect.max[axis]])
            .collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    });
    let index = |point: IVec2| {
        IVec2::from(
            [0, 1].map(|axis| lines[axis].partition_point(|line| *line < point[axis]) as i32),
        )
    };
    let mut inside = Grid::new(
        IVec2::new(lines[0].len() as i32, lines[1].len() as i32),
        false,
    );
    for rect in rects {
        inside.fill(
            Rect {
                min: index(rect.min),
                max: index(rect.max),
            },
            true,
        );
    }
    let mut loops = trace(&inside);
    for point in loops.iter_mut().flatten() {
        *point = IVec2::new(lines[0][point.x as usize], lines[1][point.y as usize]);
    }
    loops
}

/// The outline of the rectangles, unless it has a hole or touches itself.
pub fn simple_polygon(rects: &[Rect]) -> Option<Vec<IVec2>> {
    let [polygon] = <[_; 1]>::try_from(loops_of(rects)).ok()?;
    let repeats = (1..polygon.len()).any(|index| polygon[..index].contains(&polygon[index]));
    (!repeats).then_some(polygon)
}

/// Walks round each outline with the inside on the `perp()` side.
fn trace(inside: &Grid<bool>) -> Vec<Vec<IVec2>> {
    let mut has_top_walked = Grid::new(inside.size(), false);
    let mut loops = Vec::new();
    for start in inside.bounds().cells() {
        if !inside.get(start) || inside.get(start - IVec2::Y) || has_top_walked.get(start) {
            continue;
        }
        let (mut cell, mut heading, mut corners) = (start, IVec2::X, Vec::new());
        loop {
            if heading == IVec2::X {
                has_top_walked.set(cell, true);
            }
            let outward = -heading.perp();
            let corner = cell + (heading + outward + 1) / 2;
            if !inside.get(cell + heading) {
                corners.push(corner);
                heading = heading.perp();
            } else if inside.get(cell + heading + outward) {
                corners.push(corner);
                (cell, heading) = (cell + heading + outward, outward);
            } else {
                cell += heading;
            }
            if (cell, heading) == (start, IVec2::X) {
                break;
            }
        }
        corners.rotate_right(1);
        loops.push(corners);
    }
    loops
}

/// A straight piece of an outline: one side of a row of cells that lie just inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub cells: Rect,
    pub side: Side,
}

impl Run {
    /// One whole side of a rectangle.
    pub fn of(rect: Rect, side: Side) -> Self {
        Self {
            cells: rect.beyond(side, 0).extended(side.opposite(), 1),
            side,
        }
    }

    pub fn length(self) -> i32 {
        self.cells.size()[self.side.along()]
    }

    /// Its end with the lower coordinate, and the other.
    pub fn ends(self) -> [IVec2; 2] {
        let line = self.cells.beyond(self.side, 0);
        [line.min, line.max]
    }
}

/// Cuts a polygon's edges wherever what lies `beyond` them changes.
pub fn for_each_run<T: PartialEq + Copy>(
    polygon: &[IVec2],
    beyond: impl Fn(IVec2) -> T,
    mut visit: impl FnMut(Run, T),
) {
    for (index, &from) in polygon.iter().enumerate() {
        let to = polygon[(index + 1) % polygon.len()];
        let outward = -(to - from).perp();
        let side = Side::facing(usize::from(outward.x == 0), outward.element_sum() > 0);
        let line = Rect {
            min: from.min(to),
            max: from.max(to),
        };
        let (along, outer) = (side.along(), line.beyond(side, 1));
        let value_at = |position: i32| beyond(outer.spanning(along, position, position).min);
        let mut start = line.min[along];
        while start < line.max[along] {
            let value = value_at(start);
            let changes = |position: &i32| value_at(*position) != value;
            let end = (start + 1..line.max[along])
                .find(changes)
                .unwrap_or(line.max[along]);
            let cells = line.beyond(side.opposite(), 1).spanning(along, start, end);
            visit(Run { cells, side }, value);
            start = end;
        }
    }
}

/// As [`for_each_run`], round a room and its holes.
pub fn for_each_run_of<T: PartialEq + Copy>(
    room: &crate::Room,
    beyond: impl Fn(IVec2) -> T,
    mut visit: impl FnMut(Run, T),
) {
    room.rings()
        .for_each(|ring| for_each_run(ring, &beyond, &mut visit));
}
