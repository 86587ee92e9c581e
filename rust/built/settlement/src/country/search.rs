//! Dijkstra's search over nodes and headings. Bends cost extra and sharp ones are impossible, so
//! a path climbs a slope in wide curves instead of a sawtooth.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use worldloom_core::{Cancel, Cancelled};

use super::grid::Grid;

pub(super) const HEADINGS: usize = 16;

#[rustfmt::skip]
const MOVES: [[isize; 2]; HEADINGS] = [
    [1, 0], [2, 1], [1, 1], [1, 2], [0, 1], [-1, 2], [-1, 1], [-2, 1],
    [-1, 0], [-2, -1], [-1, -1], [-1, -2], [0, -1], [1, -2], [1, -1], [2, -1],
];
/// Each change of heading, and what it costs in metres of the cheapest road.
const TURNS: [(usize, f32); 5] = [(0, 0.0), (1, 6.0), (15, 6.0), (2, 40.0), (14, 40.0)];
/// Banks are steep, but a bridge spans them.
const BANK_ALLOWANCE: f32 = 1.8;

/// Being at a node, having arrived with a heading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State(u32);

pub(super) struct Search {
    costs: Vec<f32>,
    earlier: Vec<Option<State>>,
    /// The cheapest way to finish.
    pub finish: Option<State>,
}

impl State {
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
    /// Paths end at the border, and at any node for which `finishing_cost` gives a cost. Those that
    /// start on the border leave it without turning.
    pub fn run(
        grid: &Grid,
        starts: impl Iterator<Item = State>,
        finishing_cost: impl Fn(usize) -> Option<f32>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let count = grid.heights.len() * HEADINGS;
        let mut search = Self {
            costs: vec![f32::INFINITY; count],
            earlier: vec![None; count],
            finish: None,
        };
        let mut move_costs = vec![f32::NAN; count];
        // The bits of positive floats sort as the floats do.
        let entry =
            |cost: f32, state: State| Reverse(u64::from(cost.to_bits()) << 32 | u64::from(state.0));
        let mut queue = BinaryHeap::new();
        for start in starts {
            search.costs[start.index()] = 0.0;
            queue.push(entry(0.0, start));
        }
        let mut best = f32::INFINITY;
        while let Some(Reverse(bits)) = queue.pop() {
            let (cost, state) = (f32::from_bits((bits >> 32) as u32), State(bits as u32));
            let node = state.node();
            if cost >= best {
                break;
            } else if cost > search.cost(state) {
                continue;
            }
            cancel.check()?;
            if let Some(rest) = finishing_cost(node) {
                if cost + rest < best {
                    (best, search.finish) = (cost + rest, Some(state));
                }
                continue;
            }
            let turns = match grid.border_distance(node) {
                0 if cost > 0.0 => continue,
                0 => &TURNS[..1],
                _ => &TURNS,
            };
            for &(turn, turn_cost) in turns {
                let heading = (state.index() + turn) % HEADINGS;
                let move_cost = &mut move_costs[node * HEADINGS + heading];
                if move_cost.is_nan() {
                    *move_cost = cost_of_move(grid, node, MOVES[heading]);
                }
                let total = cost + turn_cost + *move_cost;
                if total.is_finite() {
                    let next = State::new(moved(grid, node, MOVES[heading]), heading);
                    if total < search.cost(next) {
                        search.costs[next.index()] = total;
                        search.earlier[next.index()] = Some(state);
                        queue.push(entry(total, next));
                    }
                }
            }
        }
        Ok(search)
    }

    /// Infinite for a state that was not reached.
    pub fn cost(&self, state: State) -> f32 {
        self.costs[state.index()]
    }

    /// From `last` back to a start.
    pub fn trace(&self, last: State) -> impl Iterator<Item = State> {
        std::iter::successors(Some(last), |state| self.earlier[state.index()])
    }
}

fn moved(grid: &Grid, node: usize, [x, z]: [isize; 2]) -> usize {
    node.wrapping_add_signed(z * grid.side as isize + x)
}

/// The same in both directions.
fn cost_of_move(grid: &Grid, node: usize, step: [isize; 2]) -> f32 {
    let place = grid.place(node);
    if (0..2).any(|axis| place[axis].wrapping_add_signed(step[axis]) >= grid.side) {
        return f32::INFINITY;
    }
    let [x, z] = step;
    let passed = match [x.abs(), z.abs()] {
        [1, 1] => [[x, 0], [0, z]],
        _ => [[x / 2, z / 2], [x - x / 2, z - z / 2]],
    };
    let nodes = [[0, 0], step, passed[0], passed[1]].map(|step| moved(grid, node, step));
    let run = grid.step * ((x * x + z * z) as f32).sqrt();
    let steepness = (grid.heights[nodes[1]] - grid.heights[node]).abs() / run / grid.max_grade;
    let is_bank = nodes.iter().any(|&node| grid.is_wet(node));
    if steepness > if is_bank { BANK_ALLOWANCE } else { 0.92 } {
        return f32::INFINITY;
    }
    let toll = nodes.iter().map(|&node| grid.tolls[node]).sum::<f32>() / 4.0;
    run * (toll + 2.0 * steepness * steepness)
}
