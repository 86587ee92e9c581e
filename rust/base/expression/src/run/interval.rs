//! Bounds on a program's values over a box of places.
//!
//! Rounding never reverses an order, so the same operation on the ends of its arguments bounds what
//! the machine computes. Only the results of `libm` are given room.

use std::f64::consts::PI;

use super::Program;
use super::schedule::{Instruction, Operand};
use crate::compile::{Binary, Operation, Unary};

/// The numbers from `low` to `high`. With ends that are NaN, a value may be anything, NaN included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ANY: Self = Self {
        low: f64::NAN,
        high: f64::NAN,
    };

    pub fn new(low: impl Into<f64>, high: impl Into<f64>) -> Self {
        Self::around(&[low.into(), high.into()])
    }

    pub fn around(values: &[f64]) -> Self {
        let (mut low, mut high, mut is_finite) = (f64::MAX, f64::MIN, true);
        for &value in values {
            (low, high) = (
                Binary::Min.apply(value, low),
                Binary::Max.apply(value, high),
            );
            is_finite &= value.is_finite();
        }
        if is_finite {
            Self { low, high }
        } else {
            Self::ANY
        }
    }

    /// Whether every value is above 0, or none is. `None` if that is open.
    pub fn is_positive(self) -> Option<bool> {
        (self.low > 0.0 || self.high <= 0.0).then_some(self.low > 0.0)
    }

    fn is_any(self) -> bool {
        self.low.is_nan()
    }

    fn has_zero(self) -> bool {
        self.low <= 0.0 && self.high >= 0.0
    }

    fn padded(self) -> Self {
        let room = |end: f64| end.abs() * 1e-12 + f64::MIN_POSITIVE;
        Self::new(self.low - room(self.low), self.high + room(self.high))
    }

    fn unary(self, kind: Unary) -> Self {
        let ends = Self::new(kind.apply(self.low), kind.apply(self.high));
        match kind {
            _ if self.is_any() => self,
            Unary::Abs if self.has_zero() => Self::new(0, ends.high),
            Unary::Negate | Unary::Abs | Unary::Sqrt | Unary::Floor => ends,
            Unary::Sin | Unary::Cos => Self::new(-1, 1),
            Unary::Log if self.low <= 0.0 => Self::ANY,
            Unary::Atan | Unary::Exp | Unary::Log => ends.padded(),
        }
    }

    fn binary(self, kind: Binary, other: Self) -> Self {
        let corners = || {
            let row = |a| [other.low, other.high].map(|b| kind.apply(a, b));
            Self::around([self.low, self.high].map(row).as_flattened())
        };
        let is_known = !(self.is_any() || other.is_any());
        match kind {
            Binary::Less | Binary::AtMost if is_known => corners(),
            Binary::Equal if self.high < other.low || other.high < self.low => Self::new(0, 0),
            Binary::Equal if self == other && self.low == self.high => Self::new(1, 1),
            Binary::Less | Binary::AtMost | Binary::Equal => Self::new(0, 1),
            _ if !is_known => Self::ANY,
            Binary::Divide if other.has_zero() => Self::ANY,
            Binary::Power if self.low > 0.0 || (self.low == 0.0 && other.low > 0.0) => {
                corners().padded()
            }
            Binary::Power => Self::ANY,
            Binary::Atan2 => Self::new(-PI, PI).padded(),
            _ => corners(),
        }
    }

    fn select(self, yes: Self, no: Self) -> Self {
        match self {
            _ if self.low > 0.0 || self.high < 0.0 => yes,
            Self {
                low: 0.0,
                high: 0.0,
            } => no,
            _ => Self::around(&[yes.low, yes.high, no.low, no.high]),
        }
    }
}

impl Program {
    /// Bounds on the values in a box of x, y and z, where the fields stay within theirs.
    pub fn bounds(&self, [x, y, z]: [Interval; 3], fields: [Interval; 2]) -> Interval {
        let mut registers = vec![Interval::ANY; self.schedule.register_count];
        self.narrow(
            &self.schedule.instructions,
            [x, z, y],
            fields,
            &mut registers,
        )
    }

    /// Runs `instructions` on bounds, and gives those of the last.
    pub(super) fn narrow(
        &self,
        instructions: &[Instruction],
        position: [Interval; 3],
        fields: [Interval; 2],
        registers: &mut [Interval],
    ) -> Interval {
        let mut last = Interval::ANY;
        for instruction in instructions {
            let [a, b, c] = instruction.arguments.map(|(operand, _)| match operand {
                Operand::Constant(index) => {
                    Interval::around(&self.schedule.constants[index].0[..1])
                }
                Operand::Register(index) => registers[index],
            });
            let first = |kind| match kind {
                Binary::Multiply if instruction.arguments[0] == instruction.arguments[1] => {
                    let size = a.unary(Unary::Abs);
                    size.binary(kind, size)
                }
                _ => a.binary(kind, b),
            };
            last = match instruction.operation {
                Operation::Number(bits) => Interval::around(&[f64::from_bits(bits)]),
                Operation::Position(axis) => position[usize::from(axis)],
                Operation::Field(index) => fields[usize::from(index)],
                Operation::Spread => a,
                Operation::Unary(kind) => a.unary(kind),
                Operation::Binary(kind) => first(kind),
                Operation::Pair { inner, outer } => first(inner).binary(outer, c),
                Operation::Select => a.select(b, c),
                Operation::Lookup(index, _) => {
                    Interval::around(&self.lookups[usize::from(index)].range())
                }
            };
            registers[instruction.target] = last;
        }
        last
    }
}
