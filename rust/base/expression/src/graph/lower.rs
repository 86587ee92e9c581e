//! Builds the operations of a graph, a node at a time and each after those that it reads.

use rustc_hash::FxHashMap;

use super::kinds::{find, is_built_in};
use super::{Input, Node, NodeKind, Nodes, Purpose};
use crate::compile::{Builder, Scope, Term, Values, check_name, lower_text};
use crate::functions::{self, Argument};
use crate::mistake::unknown;
use crate::{Domain, Graph, Mistake, Parameter, PortKind};

/// How deeply subgraphs may hold one another.
const MAX_DEPTH: usize = 4;

/// A graph whose text has been read, with those of its subgraphs.
pub struct Parsed<'g> {
    graph: &'g Graph,
    pub nodes: Nodes,
    order: Vec<String>,
    kinds: Vec<NodeKind>,
    subgraphs: Vec<Self>,
}

type Lowered<'a> = FxHashMap<&'a str, Values<'a>>;

impl<'g> Parsed<'g> {
    pub fn new(graph: &'g Graph, depth: usize) -> Result<Self, Mistake> {
        let mut subgraphs: Vec<Self> = Vec::new();
        for subgraph in &graph.subgraphs.0 {
            let name = subgraph.name.trim();
            let within = |cause| Mistake::new(format!("subgraph {name}: {cause}"));
            check_name(name).map_err(|cause| Mistake::new(format!("subgraphs: {cause}")))?;
            if depth == MAX_DEPTH {
                return Err(within(format!(
                    "subgraphs may be nested at most {MAX_DEPTH} deep"
                )));
            } else if is_built_in(name) || subgraphs.iter().any(|it| it.graph.name.trim() == name) {
                return Err(within("another kind of node has this name".into()));
            }
            subgraphs.push(Self::new(subgraph, depth + 1).map_err(|it| within(it.to_string()))?);
        }
        let nodes = Nodes::parse(&graph.nodes)?;
        check_outputs(&nodes)?;
        Ok(Self {
            graph,
            order: order(&nodes)?,
            nodes,
            kinds: graph.kinds(),
            subgraphs,
        })
    }

    pub fn lower_whole<'a>(
        &'a self,
        builder: &'a Builder,
        domain: Domain,
    ) -> Result<Lowered<'a>, Mistake> {
        self.lower(&Scope::new(builder, domain, &self.graph.parameters)?)
    }

    fn lower<'a>(&'a self, scope: &Scope<'a>) -> Result<Lowered<'a>, Mistake> {
        let mut lowered = Lowered::default();
        for name in &self.order {
            let values = self.lower_node(&self.nodes.0[name], scope, &lowered);
            let values = values.and_then(|values| scope.builder.step().map(|()| values));
            lowered.insert(name, values.map_err(|cause| Mistake::in_node(name, cause))?);
        }
        Ok(lowered)
    }

    fn lower_node<'a>(
        &'a self,
        node: &'a Node,
        scope: &Scope<'a>,
        lowered: &Lowered<'a>,
    ) -> Result<Values<'a>, String> {
        let kind = find(&self.kinds, &node.kind)?;
        node.inputs
            .iter()
            .try_for_each(|(name, _)| kind.port(name).map(drop))?;
        let (mut arguments, mut terms) = (Vec::new(), Vec::new());
        for (name, port) in &kind.ports {
            let number = |it| Some(Argument::Term(scope.builder.number(it)));
            let argument = match (node.input(name), port.kind) {
                (None | Some(Input::Text(_)), PortKind::Text) => continue,
                (_, PortKind::Text) => return Err(format!("{name} must be a text in quotes")),
                (None, _) if port.default.is_none() => number(port.start),
                (None, _) => None,
                (Some(Input::Number(it)), _) => number(*it),
                (Some(Input::Text(text)), PortKind::Choice(_)) => Some(Argument::Text(text)),
                (Some(Input::Text(_)), _) => return Err(format!("{name} must be a number")),
                (Some(Input::Link(link)), _) => {
                    let picked = lowered[link.node.as_str()].pick(link.output.as_deref());
                    Some(Argument::Term(
                        picked.map_err(|it| format!("{name} reads {}: {it}", link.node))?,
                    ))
                }
            };
            terms.push((name.as_str(), port.term(scope, argument)?));
            arguments.push(argument);
        }
        let (name, place) = (
            node.text("name").trim(),
            Vec::from_iter(terms.iter().map(|it| it.1)),
        );
        Ok(Values::one(match node.kind.as_str() {
            "comment" => return Ok(Values(Vec::new())),
            "position" | "ground" | "seed" => return inputs(scope, kind),
            "parameter" => {
                let numbers = self
                    .graph
                    .parameters
                    .iter()
                    .filter(|it| matches!(it, Parameter::Number(_)));
                let names = numbers.map(Parameter::name);
                let found = names.clone().find(|it| *it == name);
                return scope.get(found.ok_or_else(|| unknown("parameter", name, names))?);
            }
            "curve" | "image" => scope.read(name, &place)?,
            "expression" => {
                let mut scope = scope.clone();
                // An input that is left alone does not hide a parameter of its name.
                terms.retain(|(name, _)| {
                    node.input(name).is_some() || !scope.names.contains_key(name)
                });
                terms
                    .into_iter()
                    .for_each(|(name, term)| scope.define(name, term));
                lower_text(node.text("formula"), scope).map_err(|it| it.cause)?
            }
            other if other == "number" || Purpose::of(other).is_some() => place[0],
            other => match self
                .subgraphs
                .iter()
                .find(|it| it.graph.name.trim() == other)
            {
                Some(subgraph) => {
                    let lowered = subgraph.lower_inner(scope, kind, &terms);
                    return lowered.map_err(|it| format!("in the subgraph {other}, {it}"));
                }
                None => {
                    return functions::find(other)
                        .ok_or("is no function")?
                        .call(scope, arguments);
                }
            },
        }))
    }

    /// `inputs` has the subgraph's numbers, and then its x, y and z.
    fn lower_inner<'a>(
        &'a self,
        outer: &Scope<'a>,
        kind: &'a NodeKind,
        inputs: &[(&'a str, Term<'a>)],
    ) -> Result<Values<'a>, Mistake> {
        let (numbers, position) = inputs.split_at(inputs.len() - 3);
        let ground = ["height", "slope"].into_iter();
        let ground =
            Vec::from_iter(ground.filter_map(|name| Some((name, outer.get(name).ok()?.0[0].1))));
        let position = [0, 1, 2].map(|axis| position[axis].1);
        let mut scope = Scope::at(outer.builder, position, &ground, &self.graph.parameters)?;
        numbers
            .iter()
            .for_each(|(name, term)| scope.define(name, *term));
        let (lowered, outputs) = (self.lower(&scope)?, self.nodes.outputs());
        let value = |name: &'a String| {
            let output = outputs
                .iter()
                .find(|it| it.purpose.is_passed_on() && it.name == *name)?;
            Some((name.as_str(), lowered[output.node.as_str()].0[0].1))
        };
        Ok(Values(kind.outputs.iter().filter_map(value).collect()))
    }
}

/// The inputs that a node's outputs are named after, or that it is.
fn inputs<'a>(scope: &Scope<'a>, kind: &'a NodeKind) -> Result<Values<'a>, String> {
    let value = |output: &'a String| {
        let name = if kind.outputs.len() == 1 {
            &kind.name
        } else {
            output
        };
        Ok((output.as_str(), scope.get(name)?.pick(None)?))
    };
    kind.outputs
        .iter()
        .map(value)
        .collect::<Result<_, String>>()
        .map(Values)
}

fn check_outputs(nodes: &Nodes) -> Result<(), Mistake> {
    let outputs = nodes.outputs();
    for (index, output) in outputs
        .iter()
        .enumerate()
        .filter(|(_, it)| !it.name.is_empty())
    {
        let shares_names = |other: Purpose| {
            other == output.purpose || (other.is_passed_on() && output.purpose.is_passed_on())
        };
        if let Some(twin) = outputs[..index]
            .iter()
            .find(|it| it.name == output.name && shares_names(it.purpose))
        {
            let cause = format!("{} is the output for \"{}\" already", twin.node, twin.name);
            return Err(Mistake::in_node(&output.node, cause));
        }
    }
    Ok(())
}

/// Depth first, so that few values are held at once, and without recursion, since chains are long.
fn order(nodes: &Nodes) -> Result<Vec<String>, Mistake> {
    let (mut order, mut is_done) = (Vec::new(), FxHashMap::default());
    let outputs = nodes.outputs();
    let starts = nodes
        .0
        .keys()
        .rev()
        .chain(outputs.iter().map(|it| &it.node));
    let mut waiting = Vec::from_iter(starts.map(|name| (name.as_str(), false)));
    while let Some((name, has_sources)) = waiting.pop() {
        if has_sources {
            is_done.insert(name, true);
            order.push(name.to_owned());
        } else if !is_done.contains_key(name) {
            is_done.insert(name, false);
            waiting.push((name, true));
            for source in nodes.0[name].sources() {
                nodes.get(source).map_err(|it| Mistake::in_node(name, it))?;
                if is_done.get(source) == Some(&false) {
                    return Err(Mistake::in_node(
                        name,
                        format!("depends on itself, through {source}"),
                    ));
                }
                waiting.push((source, false));
            }
        }
    }
    Ok(order)
}
