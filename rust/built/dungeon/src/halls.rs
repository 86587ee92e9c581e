//! Gives each node a room within its square, and each edge a corridor.
//!
//! A corridor leaves a room within that room's own width, and turns only in the gutter between two
//! squares, so no two ever cross.

use glam::IVec2;
use worldloom_floorplan::{Frame, OpeningKind, Rect, Side, Stairs, loops_of, rects_of};
use worldloom_noise::Seed;

use crate::assembly::{Chamber, Layout, Portal, UNIT, stair_chamber};
use crate::grammar::{Graph, Node, Role};
use crate::settings::DungeonSettings;

/// The rock on each side of a corridor in a gutter, and the corner that some rooms have cut away. In cells.
const ROCK: i32 = 2;
const NOTCH: i32 = 2;

fn between(luck: Seed, low: i32, high: i32) -> i32 {
    low + (luck.bits() % (high - low + 1).max(1) as u64) as i32
}

pub fn lay_out(graph: &Graph, settings: &DungeonSettings, seed: Seed) -> Layout {
    let cells = |metres: f32| (metres / UNIT).round() as i32;
    let (stairs, width) = (
        Stairs::new(settings.storey_height, UNIT),
        cells(settings.corridor_width),
    );
    let sizes = [cells(settings.min_room_size), cells(settings.max_room_size)];
    let side = sizes[1].max(stairs.size.y);
    let gutter = width.max(stairs.size.x) + 2 * ROCK;
    let rect_of = |node: &Node| {
        let luck = seed
            .derive("rooms")
            .at(node.square.x.into(), node.square.y.into())
            .with(node.floor.into());
        let size = match node.role {
            Role::Stairs(way) if way.axis() == 0 => IVec2::new(stairs.size.y, stairs.size.x),
            Role::Stairs(_) => stairs.size,
            Role::Goal => IVec2::splat(sizes[1]),
            _ => IVec2::from([0, 1].map(|axis| between(luck.with(axis), sizes[0], sizes[1]))),
        };
        let offset = match node.role {
            Role::Start | Role::Stairs(_) => (side - size) / 2,
            _ => IVec2::from(
                [0, 1].map(|axis| between(luck.with(2 + axis as i64), 0, side - size[axis])),
            ),
        };
        let min = node.square * (side + gutter) - side / 2 + offset;
        let is_notched = !matches!(node.role, Role::Stairs(_))
            && size.min_element() >= 14
            && luck.with(4).unit() < 0.35;
        (
            Rect {
                min,
                max: min + size,
            },
            NOTCH * i32::from(is_notched),
        )
    };
    let rooms = Vec::from_iter(graph.nodes.iter().map(rect_of));
    let mut layout = Layout {
        frame: Frame::plain(UNIT),
        chambers: Vec::new(),
        portals: Vec::new(),
    };
    for (index, (node, &(rect, notch))) in graph.nodes.iter().zip(&rooms).enumerate() {
        let corners = rect.corners().map(|it| Rect {
            min: it - notch,
            max: it + notch,
        });
        let arms = [IVec2::X, IVec2::Y].map(|it| Rect {
            min: rect.min + it * notch,
            max: rect.max - it * notch,
        });
        let rects = if notch == 0 {
            vec![rect]
        } else {
            rects_of(rect, |cell| !corners.iter().any(|it| it.contains(cell)))
        };
        layout.chambers.push(match node.role {
            Role::Stairs(way) => stair_chamber(
                index,
                layout.frame,
                &layout.frame,
                stairs.at(rect, way, Side::facing(way.along(), false)),
            ),
            _ => Chamber::new(index, loops_of(&arms), layout.frame, rects),
        });
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        let (luck, way, across) = (
            seed.derive("corridors").with(index as i64),
            edge.side,
            edge.side.along(),
        );
        let is_stairs = edge
            .nodes
            .map(|it| matches!(graph.nodes[it].role, Role::Stairs(_)));
        let width = if is_stairs.contains(&true) {
            stairs.size.x
        } else {
            width
        };
        let ranges = [0, 1].map(|end| {
            let (rect, notch) = rooms[edge.nodes[end]];
            let margin = if is_stairs[end] { 0 } else { notch + 1 };
            [rect.min[across] + margin, rect.max[across] - margin - width]
        });
        let shared = [
            ranges[0][0].max(ranges[1][0]),
            ranges[0][1].min(ranges[1][1]),
        ];
        let starts = match shared[0] <= shared[1] {
            true => [between(luck, shared[0], shared[1]); 2],
            false => {
                [0, 1].map(|end| between(luck.with(end as i64), ranges[end][0], ranges[end][1]))
            }
        };
        let mouths = [(0, way), (1, way.opposite())].map(|(end, side)| {
            rooms[edge.nodes[end]].0.beyond(side, 0).spanning(
                across,
                starts[end],
                starts[end] + width,
            )
        });
        let lower = graph.nodes[edge.nodes[0]]
            .square
            .min(graph.nodes[edge.nodes[1]].square);
        let turn = lower[way.axis()] * (side + gutter) - side / 2 + side + ROCK;
        let bends = mouths.map(|it| it.spanning(way.axis(), turn, turn + width));
        let legs = [
            mouths[0].union(bends[0]),
            bends[0].union(bends[1]),
            mouths[1].union(bends[1]),
        ];
        let rects = rects_of(legs[0].union(legs[2]), |cell| {
            legs.iter().any(|it| it.contains(cell))
        });
        let corridor = layout.chambers.len();
        layout.chambers.push(Chamber {
            is_corridor: true,
            ..Chamber::new(edge.nodes[0], loops_of(&legs), layout.frame, rects)
        });
        for end in 0..2 {
            let lock = edge.lock.filter(|_| end == 0);
            layout.portals.push(Portal {
                chambers: [[edge.nodes[0], corridor], [corridor, edge.nodes[1]]][end].map(Some),
                ends: [mouths[end].min, mouths[end].max],
                kind: if lock.is_none() && !is_stairs[end] && luck.with(2 + end as i64).unit() < 0.4
                {
                    OpeningKind::Door
                } else {
                    OpeningKind::Open
                },
                is_whole: is_stairs[end],
                lock,
            });
        }
    }
    if settings.has_entrance {
        let start = rooms[0].0.beyond(Side::South, 0).spanning(0, -2, 2);
        layout
            .portals
            .push(Portal::entrance([start.min, start.max]));
    }
    layout
}
