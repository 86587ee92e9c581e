//! Node graphs. A [`Graph`] keeps its nodes as text, which [`Nodes`] reads, changes and writes.

mod editing;
mod kinds;
mod lower;
mod nodes;
mod preview;

use worldloom_settings::Problem;

use crate::compile::Builder;
use crate::{Domain, Graph, Mistake, Program};
pub use kinds::{NodeKind, Purpose};
use lower::Parsed;
pub use nodes::{Input, Link, Node, Nodes};
pub use preview::Preview;

/// A node that hands a value out of its graph.
#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    pub node: String,
    pub purpose: Purpose,
    /// Of a surface, of a vegetation rule, or of the output itself.
    pub name: String,
}

impl Graph {
    pub fn of(nodes: &str) -> Self {
        Self {
            nodes: nodes.into(),
            ..Self::default()
        }
    }

    /// Looks at every node, connected or not.
    pub fn check(&self) -> Result<(), Mistake> {
        let (parsed, builder) = (Parsed::new(self, 0)?, Builder::for_checking());
        parsed.lower_whole(&builder, Domain::Volume).map(drop)
    }

    /// Checks the `graph` of a layer or a mask.
    pub fn check_slot(graph: &Option<Self>) -> Result<(), Problem> {
        let checked = graph.as_ref().map_or(Ok(()), Self::check);
        checked.map_err(|mistake| Problem::from(mistake).within("graph"))
    }

    /// In the order of their nodes' names. Empty if the text cannot be read.
    pub fn outputs(&self) -> Vec<Output> {
        Nodes::parse(&self.nodes).map_or(Vec::new(), |nodes| nodes.outputs())
    }

    /// The program of the one output for heights, or for blocks.
    pub fn compile_output(&self, purpose: Purpose, domain: Domain, seed: i64) -> Option<Program> {
        let output = self
            .outputs()
            .into_iter()
            .find(|it| it.purpose == purpose)?;
        self.compile(&output.node, domain, seed).ok()
    }

    /// The program of a node's first value.
    pub fn compile(&self, node: &str, domain: Domain, seed: i64) -> Result<Program, Mistake> {
        let (parsed, builder) = (Parsed::new(self, 0)?, Builder::new(seed));
        parsed.nodes.get(node)?;
        let values = parsed.lower_whole(&builder, domain)?;
        let first = values[node].0.first().map(|(_, term)| Program::new(*term));
        first.ok_or_else(|| Mistake::in_node(node, "gives no value"))
    }
}
