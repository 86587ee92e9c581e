//! Lays a grid over one wing of a slanted outline, and finds the right-angled ground within it.

use std::collections::VecDeque;

use glam::{DVec2, IVec2, Vec2};

use super::divide::stoutest_rect;
use super::{Ground, Site, fit, outline};
use crate::cells::Grid;
use crate::grid::{PASSAGE, cells_for};
use crate::polygon::{MILLIMETRE, Shape, exit};
use crate::{Frame, Rect, Side};

const UNIT: f32 = 0.5;
/// Built cells keep this far within the outline, in cells, so that no room is a hair wide beyond them.
const MARGIN: f64 = 0.1;
/// The cells of open ground that the grid has round the wing, enough for a porch.
const BORDER: i32 = 10;
/// Anything narrower is left for the rooms to grow into, in metres.
const THINNEST: f32 = 2.5;
/// The tangent of the most that the wall with a street door is turned from the grid.
const STEEPEST: f64 = 1.0;

pub struct Wing {
    pub site: Site,
    /// From its cells to metres aligned with the building.
    pub grid: Frame,
    /// The cells that hold any of it.
    pub cover: Grid<bool>,
}

impl Wing {
    /// `shape` is a part of `whole`, and `frame` is the building's. `None` if no room fits in it.
    pub fn new(
        shape: &Shape,
        whole: &Shape,
        neighbours: &[Shape],
        frame: &Frame,
        source: &'static str,
    ) -> Option<Self> {
        let metres = |it: &IVec2| it.as_dvec2() * f64::from(MILLIMETRE);
        let along = outline::main_direction(&Vec::from_iter(shape[0].iter().map(metres)));
        let turned = |it: &IVec2| {
            DVec2::new(metres(it).dot(along), metres(it).dot(along.perp())) / f64::from(UNIT)
        };
        let low = shape[0].iter().map(turned).fold(DVec2::MAX, DVec2::min) - f64::from(BORDER)
            + 1.5 * MARGIN;
        let high = shape[0].iter().map(turned).fold(DVec2::MIN, DVec2::max);
        let size = (high - low).ceil().as_ivec2() + BORDER;
        let in_cells = |shape: &[Vec<IVec2>]| {
            Vec::from_iter(
                shape
                    .iter()
                    .map(|ring| Vec::from_iter(ring.iter().map(|it| turned(it) - low))),
            )
        };
        let rings = in_cells(shape);
        let (own, crossed) = (fit::sample(&rings, size, 1), crossed_cells(&rings, size));
        let cover = Grid::from_fn(size, false, |cell| own.get(cell) || crossed.get(cell));
        let (bays, _) = fit::classify(stout_part(Grid::from_fn(size, false, |cell| {
            own.get(cell) && !crossed.get(cell)
        }))?);

        let [built, walled] =
            [&whole[..], &whole[..1]].map(|it| fit::sample(&in_cells(it), size, 1));
        let next_door = Vec::from_iter(
            neighbours
                .iter()
                .map(|it| fit::sample(&in_cells(it), size, 1)),
        );
        let beyond = |cell| match (built.get(cell), walled.get(cell)) {
            _ if cover.get(cell) => Ground::Built,
            _ if next_door.iter().any(|it| it.get(cell)) => Ground::Neighbour,
            (true, _) => Ground::Neighbour,
            (_, true) => Ground::Courtyard,
            _ => Ground::Street,
        };
        let mut ground = Grid::from_fn(size, Ground::Street, beyond);
        let outside = VecDeque::from_iter(cover.bounds().cells().filter(|cell| !cover.get(*cell)));
        ground.spread(outside, Ground::Built);
        bays.bounds()
            .cells()
            .filter(|it| bays.get(*it) == Ground::Built)
            .for_each(|it| ground.set(it, Ground::Built));

        let origin: Vec2 = along.rotate(low * f64::from(UNIT)).as_vec2();
        let grid = Frame {
            origin,
            x_axis: along.as_vec2(),
            ..Frame::plain(UNIT)
        };
        let frame = Frame {
            origin: frame.to_node(origin),
            x_axis: frame.x_axis.rotate(grid.x_axis),
            ..grid
        };
        let is_doorless = |(cell, side): &(IVec2, Side)| {
            let way = grid.x_axis.rotate(side.step().as_vec2()).as_dvec2();
            let edge = Rect::of_cell(*cell).beyond(*side, 0);
            let from = |end: IVec2| (grid.to_node(grid.metres(end)) / MILLIMETRE).as_dvec2();
            let [a, b, whole] = [(shape, edge.min), (shape, edge.max), (whole, edge.min)]
                .map(|(shape, end)| Some(exit(shape, from(end), way)?.0));
            !a.zip(b).zip(whole).is_some_and(|((a, b), whole)| {
                (a - b).abs().max(whole - a) < STEEPEST * f64::from(UNIT / MILLIMETRE)
            })
        };
        let sides = bays
            .bounds()
            .cells()
            .flat_map(|cell| Side::ALL.map(|side| (cell, side)));
        let is_outer = |(cell, side): &(IVec2, Side)| {
            bays.get(*cell) == Ground::Built && bays.get(cell + side.step()) != Ground::Built
        };
        let doorless = sides.filter(is_outer).filter(is_doorless).collect();
        Some(Self {
            site: Site {
                frame,
                bays,
                ground,
                source,
                joined: [false; 2],
                doorless,
            },
            grid,
            cover,
        })
    }
}

fn crossed_cells(rings: &[Vec<DVec2>], size: IVec2) -> Grid<bool> {
    let mut crossed = Grid::new(size, false);
    for (from, to) in rings.iter().flat_map(|ring| outline::edges(ring)) {
        let steps = (from.distance(to) / MARGIN).ceil().max(1.0);
        for point in (0..=steps as u32).map(|step| from.lerp(to, f64::from(step) / steps)) {
            let [min, last] = [point - MARGIN, point + MARGIN].map(|it| it.floor().as_ivec2());
            crossed.fill(Rect { min, max: last + 1 }, true);
        }
    }
    crossed
}

/// A few large rectangles of the `free` cells, each joined to the others by more than a passage.
fn stout_part(mut free: Grid<bool>) -> Option<Grid<bool>> {
    let (thinnest, mut rects) = (cells_for(THINNEST, UNIT), Vec::new());
    loop {
        let rect = stoutest_rect(&free, 3 * thinnest);
        if rect.area() < thinnest * thinnest {
            break;
        }
        free.fill(rect, false);
        rects.extend((rect.size().min_element() >= thinnest).then_some(rect));
    }
    rects.first()?;
    let mut joined = vec![rects.remove(0)];
    let joins = |a: &Rect, b: &Rect| {
        a.contact(*b)
            .is_some_and(|(side, shared)| shared.size()[side.along()] > PASSAGE)
    };
    while let Some(next) = rects
        .iter()
        .position(|rect| joined.iter().any(|it| joins(rect, it)))
    {
        joined.push(rects.remove(next));
    }
    let mut built = Grid::new(free.size(), false);
    joined.into_iter().for_each(|rect| built.fill(rect, true));
    Some(built)
}
