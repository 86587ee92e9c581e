//! The few operations that every function is made of, and what each gives for plain numbers.

/// The axes along which a value can change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Axes(u8);

impl Axes {
    pub const NONE: Self = Self(0);
    pub const X: Self = Self(1);
    pub const Z: Self = Self(2);
    pub const Y: Self = Self(4);
    pub const LEVEL: Self = Self(3);
    /// From the one along which values lie next to one another.
    pub const ORDER: [Self; 3] = [Self::X, Self::Z, Self::Y];

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// The bits of an `f64`.
    Number(u64),
    /// The coordinate along one of [`Axes::ORDER`].
    Position(u8),
    /// One of the values that the caller has for each column.
    Field(u8),
    Unary(Unary),
    Binary(Binary),
    /// The second argument where the first is not 0, and otherwise the third.
    Select,
    /// An index into the program's lookups, and its number of arguments.
    Lookup(u16, u8),
    /// Repeats its argument along more axes.
    Spread,
    /// `outer(inner(a, b), c)` in one pass, with both roundings.
    Pair {
        inner: Binary,
        outer: Binary,
    },
}

impl Operation {
    pub fn arity(self) -> usize {
        match self {
            Self::Number(_) | Self::Position(_) | Self::Field(_) => 0,
            Self::Unary(_) | Self::Spread => 1,
            Self::Binary(_) => 2,
            Self::Select | Self::Pair { .. } => 3,
            Self::Lookup(_, arity) => arity.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Abs,
    Sqrt,
    Floor,
    Sin,
    Cos,
    Atan,
    Exp,
    Log,
}

impl Unary {
    /// Where mathematics has no answer this gives 0, so that one bad place spoils no other value.
    #[inline(always)]
    pub fn apply(self, a: f64) -> f64 {
        match self {
            Self::Negate => -a,
            Self::Abs => a.abs(),
            Self::Sqrt => Binary::Max.apply(a, 0.0).sqrt(),
            Self::Floor => a.floor(),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
            Self::Atan => libm::atan(a),
            Self::Exp => libm::exp(a),
            Self::Log if a > 0.0 => libm::log(a),
            Self::Log => 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    Less,
    AtMost,
    Equal,
    Power,
    Atan2,
}

impl Binary {
    /// See [`Unary::apply`].
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => choose(b != 0.0, a / b, 0.0),
            // Processors' own minima disagree about NaN and -0.
            Self::Min => choose(a < b, a, b),
            Self::Max => choose(a > b, a, b),
            Self::Less => choose(a < b, 1.0, 0.0),
            Self::AtMost => choose(a <= b, 1.0, 0.0),
            Self::Equal => choose(a == b, 1.0, 0.0),
            Self::Power => {
                let power = libm::pow(a, b);
                choose(power.is_nan() || (a == 0.0 && b < 0.0), 0.0, power)
            }
            Self::Atan2 => libm::atan2(a + 0.0, b + 0.0),
        }
    }

    /// Whether it can be part of an [`Operation::Pair`].
    pub fn can_pair(self) -> bool {
        use Binary::*;
        matches!(self, Add | Subtract | Multiply | Min | Max)
    }
}

#[inline(always)]
fn choose(condition: bool, yes: f64, no: f64) -> f64 {
    if condition { yes } else { no }
}
