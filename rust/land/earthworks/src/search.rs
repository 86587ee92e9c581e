//! The search for a road's course: A* over the nodes of a grid and sixteen headings. Bends cost extra
//! and sharp ones are impossible, so a path climbs a slope in wide curves instead of a sawtooth.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use worldloom_core::{Cancel, Cancelled};

pub const HEADINGS: usize = 16;

#[rustfmt::skip]
const MOVES: [[isize; 2]; HEADINGS] = [
    [1, 0], [2, 1], [1, 1], [1, 2], [0, 1], [-1, 2], [-1, 1], [-2, 1],
    [-1, 0], [-2, -1], [-1, -1], [-1, -2], [0, -1], [1, -2], [1, -1], [2, -1],
];
/// Each change of heading, and what it costs in metres of the cheapest road.
const TURNS: [(usize, f32); 5] = [(0, 0.0), (1, 6.0), (15, 6.0), (2, 40.0), (14, 40.0)];

/// What roads cost. A path carries a `level`, the height of the road so far, for those that need it.
pub trait Country {
    /// The nodes along x and z. They are numbered in rows.
    fn size(&self) -> [usize; 2];

    /// The cost of a move, which is infinite if it cannot be made, and the level after it.
    fn advance(&self, step: Move, level: f32) -> (f32, f32);

    /// What it costs to end here, where a path must.
    fn finishing_cost(&self, node: usize, level: f32) -> Option<f32>;

    /// A guess at the cost of the rest of the way.
    fn estimate(&self, _node: usize, _level: f32) -> f32 {
        0.0
    }

    /// Paths stop at a gate, and those that start at one leave it without turning.
    fn is_gate(&self, _node: usize) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub struct Move {
    /// Where it starts, where it ends, and the two that it passes between.
    pub nodes: [usize; 4],
    /// In steps of the grid.
    pub length: f32,
}

/// Being at a node, having arrived with a heading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(u32);

/// The best way to a state that is known so far.
#[derive(Clone, Copy)]
struct Label {
    cost: f32,
    /// With the estimate of the rest.
    outlook: f32,
    level: f32,
    earlier: State,
    is_settled: bool,
}

pub struct Search {
    labels: Vec<Label>,
    /// The cheapest way to finish.
    pub finish: Option<State>,
}

impl State {
    const NONE: Self = Self(u32::MAX);

    pub fn new(node: usize, heading: usize) -> Self {
        Self((node * HEADINGS + heading) as u32)
    }

    pub fn node(self) -> usize {
        self.index() / HEADINGS
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ (HEADINGS as u32 / 2))
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Search {
    /// Each start has its cost and its level.
    pub fn run(
        country: &impl Country,
        starts: impl Iterator<Item = (State, f32, f32)>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let size = country.size();
        let unreached = Label {
            cost: f32::INFINITY,
            outlook: f32::INFINITY,
            level: 0.0,
            earlier: State::NONE,
            is_settled: false,
        };
        let mut labels = vec![unreached; size[0] * size[1] * HEADINGS];
        let mut queue = BinaryHeap::new();
        let offer = |labels: &mut [Label],
                     queue: &mut BinaryHeap<_>,
                     state: State,
                     (cost, level),
                     earlier| {
            let outlook: f32 = cost + country.estimate(state.node(), level);
            if outlook < labels[state.index()].outlook {
                labels[state.index()] = Label {
                    cost,
                    outlook,
                    level,
                    earlier,
                    is_settled: false,
                };
                // The bits of positive floats sort as the floats do.
                queue.push(Reverse(
                    u64::from(outlook.to_bits()) << 32 | u64::from(state.0),
                ));
            }
        };
        for (state, cost, level) in starts {
            offer(&mut labels, &mut queue, state, (cost, level), State::NONE);
        }
        let (mut best, mut finish) = (f32::INFINITY, None);
        while let Some(Reverse(bits)) = queue.pop() {
            let state = State(bits as u32);
            let (node, label) = (state.node(), labels[state.index()]);
            if f32::from_bits((bits >> 32) as u32) >= best {
                break;
            } else if std::mem::replace(&mut labels[state.index()].is_settled, true) {
                continue;
            }
            cancel.check()?;
            if let Some(rest) = country.finishing_cost(node, label.level) {
                if label.cost + rest < best {
                    (best, finish) = (label.cost + rest, Some(state));
                }
                continue;
            }
            let turns = match country.is_gate(node) {
                true if label.cost > 0.0 => continue,
                true => &TURNS[..1],
                false => &TURNS,
            };
            let place = [node % size[0], node / size[0]];
            for &(turn, turn_cost) in turns {
                let heading = (state.index() + turn) % HEADINGS;
                let Some(step) = Move::new(size, place, MOVES[heading]) else {
                    continue;
                };
                let next = State::new(step.nodes[1], heading);
                if !labels[next.index()].is_settled {
                    let (cost, level) = country.advance(step, label.level);
                    offer(
                        &mut labels,
                        &mut queue,
                        next,
                        (label.cost + turn_cost + cost, level),
                        state,
                    );
                }
            }
        }
        Ok(Self { labels, finish })
    }

    /// Infinite for a state that was not reached.
    pub fn cost(&self, state: State) -> f32 {
        self.labels[state.index()].cost
    }

    /// From `last` back to a start.
    pub fn trace(&self, last: State) -> impl Iterator<Item = State> {
        let earlier = |state: &State| {
            Some(self.labels[state.index()].earlier).filter(|it| *it != State::NONE)
        };
        std::iter::successors(Some(last), earlier)
    }
}

impl Move {
    /// `None` if it leaves the grid.
    #[inline]
    fn new(size: [usize; 2], place: [usize; 2], step @ [x, z]: [isize; 2]) -> Option<Self> {
        (0..2)
            .all(|axis| place[axis].wrapping_add_signed(step[axis]) < size[axis])
            .then_some(())?;
        let passed = match [x.abs(), z.abs()] {
            [1, 1] => [[x, 0], [0, z]],
            _ => [[x / 2, z / 2], [x - x / 2, z - z / 2]],
        };
        let moved = |[x, z]: [isize; 2]| {
            (place[1] * size[0] + place[0]).wrapping_add_signed(z * size[0] as isize + x)
        };
        Some(Self {
            nodes: [[0, 0], step, passed[0], passed[1]].map(moved),
            length: ((x * x + z * z) as f32).sqrt(),
        })
    }
}
