//! The kinds of node that a graph can have: every function, its own subgraphs, and those below.

use crate::compile::check_name;
use crate::functions::{self, X, Y, Z, needed, optional};
use crate::mistake::unknown;
use crate::{Graph, Parameter, Port, PortKind};

const VALUE: Port = needed("value", 0.0);
const NAME: Port = text("name");
const ONE: &[&str] = &["value"];

/// Each with its group, its name, its inputs, its outputs and its help.
type Row = (
    &'static str,
    &'static str,
    &'static [Port],
    &'static [&'static str],
    &'static str,
);

#[rustfmt::skip]
const OWN: &[Row] = &[
    ("Inputs", "position", &[], &["x", "y", "z"], "The place that is being worked out."),
    ("Inputs", "ground", &[], &["height", "slope"], "The height of the ground so far, and its slope in degrees."),
    ("Inputs", "seed", &[], ONE, "The world's seed."),
    ("Inputs", "number", &[VALUE], ONE, "One number that several nodes share."),
    ("Inputs", "parameter", &[NAME], ONE, "A number among the graph's parameters, which the inspector and scripts can change."),
    ("Shaping", "curve", &[NAME, VALUE], ONE, "Reads a curve among the graph's parameters, from 0 to 1."),
    ("Inputs", "image", &[NAME, needed("u", 0.0), needed("v", 0.0)], ONE, "Reads a picture among the graph's parameters. Both u and v run from 0 to 1 across it."),
    ("Math", "expression", &[text("formula"), needed("a", 0.0), needed("b", 0.0), needed("c", 0.0), needed("d", 0.0)], ONE, "Any expression, which can use the inputs a to d."),
    ("Outputs", "height_output", &[VALUE], &[], "The value of a TerrainGraphLayer, in metres."),
    ("Outputs", "surface_output", &[NAME, VALUE], &[], "Where the surface of this name lies, from 0 to 1. It takes the place of that surface's own rules."),
    ("Outputs", "plant_output", &[NAME, VALUE], &[], "The share of its density that the vegetation of this name has, from 0 to 1. It takes the place of that rule's mask."),
    ("Outputs", "density_output", &[VALUE], &[], "A VoxelWorldGraphLayer lays its block where this is above 0."),
    ("Outputs", "output", &[NAME, VALUE], &[], "A value for a TerrainGraphMask, or for a graph that has this one as a subgraph."),
    ("Notes", "comment", &[text("text")], &[], "A note for people. It changes nothing."),
];

/// What an output is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Height,
    Surface,
    Plant,
    Density,
    Other,
}

#[derive(Clone, Debug)]
pub struct NodeKind {
    pub name: String,
    pub group: &'static str,
    pub doc: &'static str,
    pub ports: Vec<(String, Port)>,
    pub outputs: Vec<String>,
}

const fn text(name: &'static str) -> Port {
    optional(name, 0.0).of(PortKind::Text)
}

impl Purpose {
    pub fn of(kind: &str) -> Option<Self> {
        Some(match kind {
            "height_output" => Self::Height,
            "surface_output" => Self::Surface,
            "plant_output" => Self::Plant,
            "density_output" => Self::Density,
            "output" => Self::Other,
            _ => return None,
        })
    }

    /// Whether a subgraph's node has it as an output.
    pub(super) fn is_passed_on(self) -> bool {
        !matches!(self, Self::Surface | Self::Plant)
    }
}

impl NodeKind {
    pub fn port(&self, name: &str) -> Result<&Port, String> {
        let found = self.ports.iter().find(|it| it.0 == name).map(|it| &it.1);
        found.ok_or_else(|| unknown("input", name, self.ports.iter().map(|it| it.0.as_str())))
    }

    fn built_in((group, name, ports, outputs, doc): Row) -> Self {
        Self {
            name: name.into(),
            group,
            doc,
            ports: ports.iter().map(|port| (port.name.into(), *port)).collect(),
            outputs: outputs.iter().map(|it| (*it).into()).collect(),
        }
    }

    fn of_subgraph(graph: &Graph) -> Self {
        let numbers = graph
            .parameters
            .iter()
            .filter_map(|parameter| match parameter {
                Parameter::Number(it) => {
                    Some((parameter.name().into(), optional("", it.exact_value())))
                }
                _ => None,
            });
        let outputs = graph.outputs().into_iter();
        let outputs =
            outputs.filter(|it| it.purpose.is_passed_on() && check_name(&it.name).is_ok());
        Self {
            name: graph.name.trim().into(),
            group: "Subgraphs",
            doc: "One of this graph's subgraphs.",
            ports: numbers
                .chain([X, Y, Z].map(|port| (port.name.into(), port)))
                .collect(),
            outputs: outputs.map(|it| it.name).collect(),
        }
    }
}

fn rows() -> impl Iterator<Item = Row> {
    let functions = functions::GROUPS.iter().flat_map(|(group, all)| {
        all.iter()
            .map(move |it| (*group, it.name, it.ports, it.outputs, it.doc))
    });
    OWN.iter().copied().chain(functions)
}

pub fn is_built_in(name: &str) -> bool {
    rows().any(|row| row.1 == name)
}

impl Graph {
    pub fn kinds(&self) -> Vec<NodeKind> {
        let subgraphs = self.subgraphs.0.iter().map(NodeKind::of_subgraph);
        rows().map(NodeKind::built_in).chain(subgraphs).collect()
    }
}

pub fn find<'a>(kinds: &'a [NodeKind], name: &str) -> Result<&'a NodeKind, String> {
    let found = kinds.iter().find(|kind| kind.name == name);
    found.ok_or_else(|| {
        unknown(
            "kind of node",
            name,
            kinds.iter().map(|it| it.name.as_str()),
        )
    })
}
