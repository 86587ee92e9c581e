//! The functions of expressions, which are also the kinds of node in a graph.

mod math;
mod noise;
mod shapes;
mod shaping;

use crate::compile::{Scope, Term, Values};
use crate::mistake::unknown;

pub const GROUPS: [(&str, &[Function]); 5] = [
    ("Noise", noise::ALL),
    ("Shaping", shaping::ALL),
    ("Shapes", shapes::ALL),
    ("Math", math::ARITHMETIC),
    ("Logic", math::LOGIC),
];
/// Other languages' names.
const ALIASES: [(&str, &str); 3] = [("lerp", "mix"), ("hypot", "length"), ("ln", "log")];

pub struct Function {
    pub name: &'static str,
    pub doc: &'static str,
    pub ports: &'static [Port],
    pub outputs: &'static [&'static str],
    body: Body,
}

/// Takes a term for each port, where a choice is its index.
type Body = for<'a> fn(&[Term<'a>], Output) -> Term<'a>;
/// An index into a function's outputs.
type Output = usize;

/// One input of a function or a node.
#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub name: &'static str,
    pub kind: PortKind,
    /// What it is when left out; `None` if an expression must give it.
    pub default: Option<f64>,
    /// What a new node starts with.
    pub start: f64,
}

#[derive(Clone, Copy, Debug)]
pub enum PortKind {
    Number,
    /// The place's own x, y or z when left out.
    Position(usize),
    /// The same everywhere, and within a range.
    Fixed {
        min: f64,
        max: f64,
        is_whole: bool,
    },
    Choice(fn() -> Vec<&'static str>),
    Text,
}

#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Term(Term<'a>),
    Text(&'a str),
}

pub fn all() -> impl Iterator<Item = &'static Function> {
    GROUPS.iter().flat_map(|(_, functions)| *functions)
}

pub fn find(name: &str) -> Option<&'static Function> {
    let name = ALIASES
        .iter()
        .find(|it| it.0 == name)
        .map_or(name, |it| it.1);
    all().find(|function| function.name == name)
}

const fn function(
    name: &'static str,
    ports: &'static [Port],
    doc: &'static str,
    body: Body,
) -> Function {
    Function {
        name,
        doc,
        ports,
        outputs: &["value"],
        body,
    }
}

pub const fn needed(name: &'static str, start: f64) -> Port {
    Port {
        name,
        kind: PortKind::Number,
        default: None,
        start,
    }
}

pub const fn optional(name: &'static str, default: f64) -> Port {
    Port {
        default: Some(default),
        ..needed(name, default)
    }
}

const fn fixed(name: &'static str, default: f64, [min, max]: [f64; 2], is_whole: bool) -> Port {
    optional(name, default).of(PortKind::Fixed { min, max, is_whole })
}

const VALUE: Port = needed("value", 0.0);
pub const X: Port = optional("x", 0.0).of(PortKind::Position(0));
pub const Y: Port = optional("y", 0.0).of(PortKind::Position(1));
pub const Z: Port = optional("z", 0.0).of(PortKind::Position(2));

impl Port {
    pub(crate) const fn of(self, kind: PortKind) -> Self {
        Self { kind, ..self }
    }

    const fn starting(self, start: f64) -> Self {
        Self { start, ..self }
    }

    pub(crate) fn term<'a>(
        &self,
        scope: &Scope<'a>,
        argument: Option<Argument<'a>>,
    ) -> Result<Term<'a>, String> {
        let (name, builder) = (self.name, scope.builder);
        let number = match (self.kind, argument) {
            (PortKind::Position(axis), None) => return Ok(scope.position[axis]),
            (_, None) => self.default.ok_or(format!("{name} is missing"))?,
            (PortKind::Choice(choices), Some(Argument::Text(text))) => {
                let index = choices().iter().position(|choice| *choice == text);
                index.ok_or_else(|| unknown(name, text, choices()))? as f64
            }
            (PortKind::Choice(choices), _) => {
                return Err(format!("{name} must be one of {}", choices().join(", ")));
            }
            (_, Some(Argument::Text(_))) => return Err(format!("{name} must be a number")),
            (PortKind::Fixed { min, max, is_whole }, Some(Argument::Term(term))) => {
                match term.constant() {
                    Some(it) if (min..=max).contains(&it) && !(is_whole && it.fract() != 0.0) => it,
                    other if !builder.is_checking => other.unwrap_or(self.start).max(min).min(max),
                    Some(it) => {
                        let whole = if is_whole { "a whole number " } else { "" };
                        return Err(format!(
                            "{name} must be {whole}from {min} to {max}, but is {}",
                            it as f32
                        ));
                    }
                    None => {
                        return Err(format!(
                            "{name} must be the same everywhere, but depends on the place"
                        ));
                    }
                }
            }
            (_, Some(Argument::Term(term))) => return Ok(term),
        };
        Ok(builder.number(number))
    }
}

impl Function {
    const fn giving(self, outputs: &'static [&'static str]) -> Self {
        Self { outputs, ..self }
    }

    pub fn port(&self, name: &str) -> Result<usize, String> {
        let names = || self.ports.iter().map(|port| port.name);
        names()
            .position(|it| it == name)
            .ok_or_else(|| unknown("input", name, names()))
    }

    pub fn signature(&self) -> String {
        Vec::from_iter(self.ports.iter().map(|port| port.name)).join(", ")
    }

    /// `arguments` has one for each port.
    pub fn call<'a>(
        &self,
        scope: &Scope<'a>,
        arguments: Vec<Option<Argument<'a>>>,
    ) -> Result<Values<'a>, String> {
        let terms = self
            .ports
            .iter()
            .zip(arguments)
            .map(|(port, it)| port.term(scope, it));
        let terms: Result<Vec<_>, _> = terms.collect();
        let terms = terms.map_err(|cause| format!("in {}, {cause}", self.name))?;
        let output = |(index, name): (usize, &&'static str)| (*name, (self.body)(&terms, index));
        Ok(Values(
            self.outputs.iter().enumerate().map(output).collect(),
        ))
    }
}
