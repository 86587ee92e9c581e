//! Gives each node a cave, which a cellular automaton wears out of its square.
//!
//! The square's border stays rock but for a gap towards each joined neighbour, and a passage from each gap
//! to the middle stays open. So the caves are joined exactly as the graph is.

use glam::{IVec2, Vec2};
use worldloom_floorplan::polygon::{self, MILLIMETRE, Ring};
use worldloom_floorplan::{Frame, Grid, OpeningKind, Rect, Side, Stairs, loops_of, rects_of};
use worldloom_noise::Seed;

use crate::assembly::{Chamber, Layout, Portal, UNIT, stair_chamber};
use crate::grammar::{Graph, Role};
use crate::settings::DungeonSettings;

/// The side of a cell in millimetres. A passage is two cells wide, as a stair is.
const CELL: i32 = 1250;
const PASSAGE: i32 = 2;
const GENERATIONS: usize = 3;

pub fn lay_out(graph: &Graph, settings: &DungeonSettings, seed: Seed) -> Layout {
    let cells = |metres: f32| (metres / MILLIMETRE / CELL as f32).round() as i32;
    let side = cells(settings.max_room_size).max(6) + 4;
    let square = Rect::new(0, 0, side, side);
    let corner = |node: usize| graph.nodes[node].square * side - side / 2;
    let mut layout = Layout {
        frame: Frame::plain(MILLIMETRE),
        chambers: Vec::new(),
        portals: Vec::new(),
    };
    // Each node's gaps, as the cells within its border and the way out.
    let mut gaps = vec![Vec::new(); graph.nodes.len()];
    let mut open = |node: usize, way: Side, at: i32| {
        let line = square
            .beyond(way, 0)
            .spanning(way.along(), at, at + PASSAGE);
        gaps[node].push((line.beyond(way.opposite(), 1), way));
        [line.min, line.max].map(|it| (it + corner(node)) * CELL)
    };
    for (index, edge) in graph.edges.iter().enumerate() {
        let has_stairs = edge
            .nodes
            .iter()
            .any(|it| matches!(graph.nodes[*it].role, Role::Stairs(_)));
        let luck = seed.derive("gaps").with(index as i64).bits();
        let at = if has_stairs {
            side / 2 - 1
        } else {
            2 + (luck % (side - 5) as u64) as i32
        };
        open(edge.nodes[1], edge.side.opposite(), at);
        let (ends, lock) = (open(edge.nodes[0], edge.side, at), edge.lock);
        layout.portals.push(Portal {
            chambers: edge.nodes.map(Some),
            ends,
            kind: OpeningKind::Open,
            is_whole: lock.is_none(),
            lock,
        });
    }
    if settings.has_entrance {
        layout
            .portals
            .push(Portal::entrance(open(0, Side::South, side / 2 - 1)));
    }
    for (index, (node, gaps)) in graph.nodes.iter().zip(&gaps).enumerate() {
        let (luck, origin) = (
            seed.derive("caves").with(index as i64),
            corner(index) * CELL,
        );
        if let (Role::Stairs(way), [(gap, _)]) = (node.role, &gaps[..]) {
            let stairs = Stairs::new(settings.storey_height, UNIT);
            let origin = layout.frame.metres(origin + gap.beyond(way, 0).min * CELL);
            let rect = Rect::default()
                .spanning(way.along(), 0, stairs.size.x)
                .beyond(way.opposite(), stairs.size.y);
            let grid = Frame {
                origin,
                ..Frame::plain(UNIT)
            };
            layout.chambers.push(stair_chamber(
                index,
                grid,
                &layout.frame,
                stairs.at(rect, way, Side::facing(way.along(), false)),
            ));
            continue;
        }
        let share = if node.role == Role::Goal {
            1.0
        } else {
            luck.derive("size").unit()
        };
        let girth =
            settings.min_room_size + (settings.max_room_size - settings.min_room_size) * share;
        let (core, jitter) = ((cells(girth) / 2).max(4), (side - cells(girth)) / 2 - 1);
        let shift = [0, 1].map(|axis| {
            (luck.with(axis).signed() * jitter.min((side - core) / 2 - 1).max(0) as f32) as i32
        });
        let min = IVec2::splat((side - core) / 2)
            + IVec2::from(shift) * i32::from(node.role != Role::Start);
        let core = Rect {
            min,
            max: min + core,
        };
        let is_open = wear(square, core, gaps, cells(girth) as f32 / 2.0, luck);
        let rings = loops_of(&rects_of(square, |cell| is_open.get(cell)));
        let rings = Vec::from_iter(rings.iter().map(|ring| {
            smoothed(ring, side)
                .into_iter()
                .map(|it| it + origin)
                .collect()
        }));
        let core = widened(core, &is_open);
        // Furniture keeps a passage's width from the rock.
        let grid = Frame {
            origin: layout.frame.metres(origin + core.min * CELL),
            ..Frame::plain(UNIT)
        };
        let size = (core.size().as_vec2() * CELL as f32 * MILLIMETRE / UNIT).as_ivec2();
        layout.chambers.push(Chamber::new(
            index,
            rings,
            grid,
            vec![
                Rect {
                    min: IVec2::ZERO,
                    max: size,
                }
                .grown(-2),
            ],
        ));
    }
    layout
}

/// As far as the cave is open on each side.
fn widened(mut rect: Rect, is_open: &Grid<bool>) -> Rect {
    for side in Side::ALL
        .into_iter()
        .cycle()
        .take(4 * is_open.bounds().size().x as usize)
    {
        if is_open.is_all(rect.beyond(side, 1), true) {
            rect = rect.extended(side, 1);
        }
    }
    rect
}

/// The open cells. Noise is mostly open within `radius` of the core, and each generation makes a cell
/// what most of its neighbours are.
fn wear(square: Rect, core: Rect, gaps: &[(Rect, Side)], radius: f32, luck: Seed) -> Grid<bool> {
    let mut kept = Grid::new(square.size(), false);
    kept.fill(core, true);
    let goal = (core.min + core.max) / 2 - 1;
    for (number, (gap, way)) in (0..).zip(gaps) {
        let mut at = gap.extended(way.opposite(), PASSAGE - 1);
        kept.fill(at, true);
        at = at.shifted(-way.step());
        for step in 0.. {
            kept.fill(at, true);
            let left = goal - at.min;
            if left == IVec2::ZERO {
                break;
            }
            let axis = usize::from(
                luck.at(number, step).unit() * left.abs().element_sum() as f32
                    >= left.x.abs() as f32,
            );
            at = at.shifted(IVec2::AXES[axis] * left[axis].signum());
        }
    }
    let (middle, inside) = ((core.min + core.max).as_vec2() / 2.0, square.grown(-1));
    let mut open = Grid::from_fn(square.size(), false, |cell| {
        let reach = middle.distance(cell.as_vec2() + Vec2::splat(0.5)) / radius;
        luck.derive("noise").at(cell.x.into(), cell.y.into()).unit()
            < (1.05 - 0.42 * reach).clamp(0.36, 0.66)
    });
    for _ in 0..GENERATIONS {
        let lives = |cell| {
            Rect::of_cell(cell)
                .grown(1)
                .cells()
                .filter(|it| open.get(*it))
                .count()
                >= 5
        };
        open = Grid::from_fn(square.size(), false, |cell| {
            kept.get(cell) || inside.contains(cell) && lives(cell)
        });
    }
    // Only what a passage's width can get to, so that no crevice traps a body.
    let place = |min: IVec2| Rect {
        min,
        max: min + PASSAGE,
    };
    let mut places = Grid::from_fn(square.size(), 0_u8, |min| {
        u8::from(open.is_all(place(min), true))
    });
    places.flood(goal, 2, |it| it == 1);
    let mut reached = Grid::new(square.size(), false);
    square
        .cells()
        .filter(|it| places.get(*it) == 2)
        .for_each(|it| reached.fill(place(it), true));
    reached
}

/// Through the middle of each cell's edge, in millimetres. The gaps on the border keep their corners.
fn smoothed(ring: &[IVec2], side: i32) -> Ring {
    let mut smooth = Ring::new();
    for [from, to] in polygon::edges(ring) {
        let is_gap = (0..2).any(|axis| from[axis] == to[axis] && from[axis] % side == 0);
        let inset = (to - from).signum() * CELL / 2 * i32::from(!is_gap);
        smooth.extend([from * CELL + inset, to * CELL - inset]);
    }
    smooth.dedup();
    polygon::simplified(&smooth, 1.0)
}
