//! What the language's operators and several functions share.

use super::builder::Operand;
use super::{Binary, Term, Unary};

impl<'a> Term<'a> {
    pub fn abs(self) -> Self {
        self.unary(Unary::Abs)
    }

    pub fn sqrt(self) -> Self {
        self.unary(Unary::Sqrt)
    }

    pub fn floor(self) -> Self {
        self.unary(Unary::Floor)
    }

    pub fn squared(self) -> Self {
        self * self
    }

    pub fn min(self, other: impl Operand<'a>) -> Self {
        self.binary(Binary::Min, other)
    }

    pub fn max(self, other: impl Operand<'a>) -> Self {
        self.binary(Binary::Max, other)
    }

    pub fn clamp(self, low: impl Operand<'a>, high: impl Operand<'a>) -> Self {
        self.max(low).min(high)
    }

    pub fn less(self, other: impl Operand<'a>) -> Self {
        self.binary(Binary::Less, other)
    }

    /// 1 where this is 0, and otherwise 0.
    pub fn denied(self) -> Self {
        self.binary(Binary::Equal, 0.0)
    }

    pub fn and(self, other: Self) -> Self {
        1.0 - self.denied().max(other.denied())
    }

    pub fn or(self, other: Self) -> Self {
        1.0 - self.denied().min(other.denied())
    }

    /// It has the sign of `period`, so patterns go on unbroken below 0.
    pub fn modulo(self, period: Self) -> Self {
        let rest = self - period * (self / period).floor();
        rest.clamp(period.min(0.0), period.max(0.0))
    }

    pub fn power(self, exponent: Self) -> Self {
        match exponent.constant() {
            Some(2.0) => self.squared(),
            Some(3.0) => self.squared() * self,
            Some(4.0) => self.squared().squared(),
            _ => self.binary(Binary::Power, exponent),
        }
    }

    /// Eases from 0 at 0 to 1 at 1.
    pub fn eased(self) -> Self {
        let t = self.clamp(0.0, 1.0);
        (t.squared() * (3.0 - 2.0 * t)).min(1.0)
    }
}
