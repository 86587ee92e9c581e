//! Collects operations. It works out what is constant, and keeps one of each that is asked for twice.

use std::cell::{Cell, Ref, RefCell};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Axes, Binary, Lookup, Operation, Source, Unary};

/// The most words, nodes and operations that are read, with each use of a subgraph counted.
const MAX_STEPS: usize = 50_000;
/// The most different noises, curves and pictures.
const MAX_LOOKUPS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub operation: Operation,
    /// Earlier nodes. Those beyond the operation's arity are 0.
    pub arguments: [u32; 3],
    pub axes: Axes,
}

#[derive(Default)]
pub struct Builder {
    pub seed: i64,
    /// Whether an option out of its range is a mistake. Otherwise it is brought within it, since
    /// one that depends on the seed must not refuse a world that has been checked.
    pub is_checking: bool,
    nodes: RefCell<Vec<Node>>,
    known: RefCell<FxHashMap<Node, u32>>,
    lookups: RefCell<Vec<Arc<Lookup>>>,
    steps: Cell<usize>,
}

/// A value that is being built.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub builder: &'a Builder,
    pub index: u32,
}

/// A term or a plain number.
pub trait Operand<'a>: Copy {
    fn term(self, builder: &'a Builder) -> Term<'a>;
}

impl Builder {
    pub fn new(seed: i64) -> Self {
        Self {
            seed,
            ..Self::default()
        }
    }

    pub fn for_checking() -> Self {
        Self {
            is_checking: true,
            ..Self::default()
        }
    }

    pub fn nodes(&self) -> Ref<'_, Vec<Node>> {
        self.nodes.borrow()
    }

    pub fn lookups(&self) -> Vec<Arc<Lookup>> {
        self.lookups.borrow().clone()
    }

    /// Counts a step of work, and refuses to go on past a limit.
    pub fn step(&self) -> Result<(), String> {
        self.steps.set(self.steps.get() + 1);
        // A seed may part two lookups that were one in the check.
        let slack = if self.is_checking { 1 } else { 64 };
        if self.steps.get() > MAX_STEPS * slack {
            Err(format!(
                "the whole is too large: it may take at most {MAX_STEPS} steps"
            ))
        } else if self.lookups.borrow().len() > MAX_LOOKUPS * slack {
            Err(format!(
                "there may be at most {MAX_LOOKUPS} noises, curves and images"
            ))
        } else {
            Ok(())
        }
    }

    pub fn number(&self, value: f64) -> Term<'_> {
        self.add(Operation::Number(value.to_bits()), &[], Axes::NONE)
    }

    pub fn position(&self, index: u8) -> Term<'_> {
        self.add(
            Operation::Position(index),
            &[],
            Axes::ORDER[usize::from(index)],
        )
    }

    pub fn field(&self, index: u8) -> Term<'_> {
        self.add(Operation::Field(index), &[], Axes::LEVEL)
    }

    pub fn look_up<'a>(&'a self, source: Source, arguments: &[Term<'a>]) -> Term<'a> {
        let mut lookups = self.lookups.borrow_mut();
        let known = lookups.iter().position(|it| it.source == source);
        let index = known.unwrap_or_else(|| {
            lookups.push(Arc::new(Lookup::new(source)));
            lookups.len() - 1
        });
        let operation = Operation::Lookup(index as u16, arguments.len() as u8);
        self.fold(operation, arguments, |values| lookups[index].at(values))
    }

    fn fold<'a>(
        &'a self,
        operation: Operation,
        arguments: &[Term<'a>],
        apply: impl FnOnce([f64; 3]) -> f64,
    ) -> Term<'a> {
        let axes = arguments
            .iter()
            .map(|it| it.node().axes)
            .fold(Axes::NONE, Axes::with);
        if axes != Axes::NONE {
            return self.add(operation, arguments, axes);
        }
        let value = |index: usize| arguments.get(index).and_then(|it| it.constant());
        self.number(apply([0, 1, 2].map(|index| value(index).unwrap_or(0.0))))
    }

    fn add(&self, operation: Operation, arguments: &[Term], axes: Axes) -> Term<'_> {
        self.steps.set(self.steps.get() + 1);
        let arguments = [0, 1, 2].map(|index| arguments.get(index).map_or(0, |it| it.index));
        let node = Node {
            operation,
            arguments,
            axes,
        };
        let index = *self.known.borrow_mut().entry(node).or_insert_with(|| {
            let mut nodes = self.nodes.borrow_mut();
            nodes.push(node);
            nodes.len() as u32 - 1
        });
        Term {
            builder: self,
            index,
        }
    }
}

impl<'a> Term<'a> {
    pub fn constant(self) -> Option<f64> {
        match self.node().operation {
            Operation::Number(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn unary(self, kind: Unary) -> Self {
        self.builder
            .fold(Operation::Unary(kind), &[self], |[a, ..]| kind.apply(a))
    }

    pub fn binary(self, kind: Binary, other: impl Operand<'a>) -> Self {
        let arguments = [self, other.term(self.builder)];
        self.builder
            .fold(Operation::Binary(kind), &arguments, |[a, b, _]| {
                kind.apply(a, b)
            })
    }

    /// `yes` where this is not 0.
    pub fn select(self, yes: impl Operand<'a>, no: impl Operand<'a>) -> Self {
        let (yes, no) = (yes.term(self.builder), no.term(self.builder));
        match self.constant() {
            Some(0.0) => no,
            Some(_) => yes,
            None => self
                .builder
                .fold(Operation::Select, &[self, yes, no], |_| 0.0),
        }
    }

    fn node(self) -> Node {
        self.builder.nodes()[self.index as usize]
    }
}

impl<'a> Operand<'a> for Term<'a> {
    fn term(self, _: &'a Builder) -> Self {
        self
    }
}

impl<'a> Operand<'a> for f64 {
    fn term(self, builder: &'a Builder) -> Term<'a> {
        builder.number(self)
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $kind:ident) => {
        impl<'a, T: Operand<'a>> $trait<T> for Term<'a> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.binary(Binary::$kind, other)
            }
        }

        impl<'a> $trait<Term<'a>> for f64 {
            type Output = Term<'a>;

            fn $method(self, other: Term<'a>) -> Term<'a> {
                other.builder.number(self).binary(Binary::$kind, other)
            }
        }
    };
}

operator!(Add, add, Add);
operator!(Sub, sub, Subtract);
operator!(Mul, mul, Multiply);
operator!(Div, div, Divide);

impl Neg for Term<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.unary(Unary::Negate)
    }
}
