//! Puts the operations that a result needs in order, and gives each a place for its values.

use rustc_hash::FxHashMap;

use super::kernels::{Group, LANES};
use crate::compile::{Axes, Binary, Node, Operation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    /// An index into the constants.
    Constant(usize),
    Register(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub operation: Operation,
    /// Each with its own axes. Those beyond the arity name the target.
    pub arguments: [(Operand, Axes); 3],
    pub axes: Axes,
    /// Never the register of an argument.
    pub target: usize,
}

#[derive(Debug, Default)]
pub struct Schedule {
    /// The last one gives the result, along both level axes at least.
    pub instructions: Vec<Instruction>,
    /// The instructions before this do not depend on y. Their registers outlast the others' runs.
    pub first_of_heights: usize,
    pub constants: Vec<Group>,
    pub register_count: usize,
    pub has_lookups: bool,
}

impl Schedule {
    pub fn new(nodes: &[Node], result: u32) -> Self {
        let mut nodes = spread(&needed(nodes, result));
        pair(&mut nodes);
        let nodes = needed(&nodes, nodes.len() as u32 - 1);
        let is_number = |node: &Node| matches!(node.operation, Operation::Number(_));
        let mut order = Vec::from_iter((0..nodes.len()).filter(|&it| !is_number(&nodes[it])));
        order.sort_by_key(|&index| nodes[index].axes.has(Axes::Y));

        let mut last_use = vec![0; nodes.len()];
        for (time, &index) in order.iter().enumerate() {
            for argument in arguments(&nodes[index]) {
                let is_reused =
                    nodes[index].axes.has(Axes::Y) && !nodes[argument].axes.has(Axes::Y);
                last_use[argument] = if is_reused { usize::MAX } else { time };
            }
        }
        let mut schedule = Self::default();
        let mut places = vec![Operand::Constant(0); nodes.len()];
        for (node, place) in nodes.iter().zip(&mut places) {
            if let Operation::Number(bits) = node.operation {
                *place = Operand::Constant(schedule.constants.len());
                schedule
                    .constants
                    .push(Group([f64::from_bits(bits); LANES]));
            }
        }
        let mut free = Vec::new();
        for (time, &index) in order.iter().enumerate() {
            let target = free.pop().unwrap_or(schedule.register_count);
            places[index] = Operand::Register(target);
            schedule.push(&nodes, index, &places, target);
            for argument in arguments(&nodes[index]) {
                if let Operand::Register(register) = places[argument]
                    && last_use[argument] == time
                {
                    last_use[argument] = usize::MAX;
                    free.push(register);
                }
            }
        }
        schedule
    }

    fn push(&mut self, nodes: &[Node], index: usize, places: &[Operand], target: usize) {
        let Node {
            operation,
            arguments,
            axes,
        } = nodes[index];
        let mut arguments = arguments.map(|it| (places[it as usize], nodes[it as usize].axes));
        arguments[operation.arity()..].fill((Operand::Register(target), axes));
        self.instructions.push(Instruction {
            operation,
            arguments,
            axes,
            target,
        });
        self.register_count = self.register_count.max(target + 1);
        self.first_of_heights += usize::from(!axes.has(Axes::Y));
        self.has_lookups |= matches!(operation, Operation::Lookup(..));
    }
}

fn arguments(node: &Node) -> impl Iterator<Item = usize> {
    node.arguments[..node.operation.arity()]
        .iter()
        .map(|it| *it as usize)
}

/// Only the nodes that `result` depends on, with it last.
fn needed(nodes: &[Node], result: u32) -> Vec<Node> {
    let mut is_needed = vec![false; result as usize];
    is_needed.push(true);
    for index in (0..is_needed.len()).rev() {
        if is_needed[index] {
            arguments(&nodes[index]).for_each(|argument| is_needed[argument] = true);
        }
    }
    let (mut kept, mut places) = (Vec::new(), Vec::new());
    for (node, is_needed) in nodes.iter().zip(is_needed) {
        places.push(kept.len() as u32);
        if is_needed {
            let arguments = node.arguments.map(|it| places[it as usize]);
            kept.push(Node { arguments, ..*node });
        }
    }
    kept
}

/// Gives each argument the axes of the operation that takes it, so that both are one flat list.
fn spread(nodes: &[Node]) -> Vec<Node> {
    let mut known = FxHashMap::default();
    let mut spread_to = |all: &mut Vec<Node>, index: u32, axes: Axes| {
        if all[index as usize].axes == axes {
            return index;
        }
        *known.entry((index, axes)).or_insert_with(|| {
            all.push(Node {
                operation: Operation::Spread,
                arguments: [index, 0, 0],
                axes,
            });
            all.len() as u32 - 1
        })
    };
    let (mut all, mut places) = (Vec::<Node>::new(), Vec::new());
    for mut node in nodes.iter().copied() {
        let is_lookup = matches!(node.operation, Operation::Lookup(..));
        let grid_axes = Axes::ORDER.into_iter().take(node.operation.arity());
        // Noise is quickest on a grid, which it takes as one list for each axis.
        let is_on_grid = is_lookup && arguments(&node).map(|it| nodes[it].axes).eq(grid_axes);
        for argument in &mut node.arguments[..node.operation.arity()] {
            let is_constant = nodes[*argument as usize].axes == Axes::NONE;
            *argument = places[*argument as usize];
            if !is_on_grid && (is_lookup || !is_constant) {
                *argument = spread_to(&mut all, *argument, node.axes);
            }
        }
        places.push(all.len() as u32);
        all.push(node);
    }
    let result = all.len() - 1;
    let axes = all[result].axes.with(Axes::LEVEL);
    spread_to(&mut all, result as u32, axes);
    all
}

/// Joins two operations into one pass where nothing else needs the value between them.
fn pair(nodes: &mut [Node]) {
    let mut uses = vec![0; nodes.len()];
    nodes
        .iter()
        .flat_map(arguments)
        .for_each(|argument| uses[argument] += 1);
    for index in 0..nodes.len() {
        let (Operation::Binary(outer), [a, b, _]) =
            (nodes[index].operation, nodes[index].arguments)
        else {
            continue;
        };
        let commutes = matches!(outer, Binary::Add | Binary::Multiply);
        for (first, other) in [(a, b), (b, a)].into_iter().take(1 + usize::from(commutes)) {
            if let Operation::Binary(inner) = nodes[first as usize].operation
                && outer.can_pair()
                && inner.can_pair()
                && uses[first as usize] == 1
            {
                let [a, b, _] = nodes[first as usize].arguments;
                nodes[index].operation = Operation::Pair { inner, outer };
                nodes[index].arguments = [a, b, other];
                break;
            }
        }
    }
}
