//! Arithmetic, comparison and choice.

use std::f64::consts::PI;

use super::{Function, Port, VALUE, function, needed, optional};
use crate::compile::{Binary, Term, Unary};

const ONE: &[Port] = &[VALUE];
const ANGLE: &[Port] = &[needed("angle", 0.0)];
const TWO: &[Port] = &[needed("a", 0.0), needed("b", 0.0)];
const FACTORS: &[Port] = &[needed("a", 1.0), needed("b", 1.0)];

#[rustfmt::skip]
pub const ARITHMETIC: &[Function] = &[
    function("add", TWO, "The sum a + b.", |it, _| it[0] + it[1]),
    function("subtract", TWO, "The difference a - b.", |it, _| it[0] - it[1]),
    function("multiply", FACTORS, "The product a * b.", |it, _| it[0] * it[1]),
    function("divide", FACTORS, "The quotient a / b, or 0 where b is 0.", |it, _| it[0] / it[1]),
    function("mod", FACTORS, "The remainder a % b, which has the sign of b.", |it, _| it[0].modulo(it[1])),
    function("pow", &[VALUE, needed("exponent", 2.0)], "The value raised to a power.", |it, _| it[0].power(it[1])),
    function("negate", ONE, "The value with its sign turned round.", |it, _| -it[0]),
    function("min", TWO, "The lower of the two.", |it, _| it[0].min(it[1])),
    function("max", TWO, "The higher of the two.", |it, _| it[0].max(it[1])),
    function("abs", ONE, "The value without its sign.", |it, _| it[0].abs()),
    function("sign", ONE, "-1 below 0, and 1 above it.", |it, _| (-it[0]).less(0.0) - it[0].less(0.0)),
    function("floor", ONE, "The value rounded down.", |it, _| it[0].floor()),
    function("ceil", ONE, "The value rounded up.", |it, _| -(-it[0]).floor()),
    function("round", ONE, "The nearest whole number, with halves rounded up.", |it, _| (it[0] + 0.5).floor()),
    function("fract", ONE, "How far the value is above the whole number under it.", |it, _| (it[0] - it[0].floor()).clamp(0.0, 1.0)),
    function("sqrt", ONE, "The square root, or 0 below 0.", |it, _| it[0].sqrt()),
    function("exp", ONE, "The number e raised to the value.", |it, _| it[0].unary(Unary::Exp)),
    function("log", ONE, "The natural logarithm, or 0 from 0 down.", |it, _| it[0].unary(Unary::Log)),
    function("length", &[needed("a", 0.0), needed("b", 0.0), optional("c", 0.0)], "The length of a vector.", |it, _| length(it)),
    function("sin", ANGLE, "The sine of an angle in radians.", |it, _| it[0].unary(Unary::Sin)),
    function("cos", ANGLE, "The cosine of an angle in radians.", |it, _| it[0].unary(Unary::Cos)),
    function("tan", ANGLE, "The tangent of an angle in radians.", |it, _| it[0].unary(Unary::Sin) / it[0].unary(Unary::Cos)),
    function("asin", ONE, "The angle that has this sine.", |it, _| it[0].binary(Binary::Atan2, other_side(it[0]))),
    function("acos", ONE, "The angle that has this cosine.", |it, _| other_side(it[0]).binary(Binary::Atan2, it[0])),
    function("atan", ONE, "The angle that has this tangent.", |it, _| it[0].unary(Unary::Atan)),
    function("atan2", TWO, "The angle of the point (b, a), from -pi to pi.", |it, _| it[0].binary(Binary::Atan2, it[1])),
    function("tanh", ONE, "An S curve from -1 to 1.", |it, _| 1.0 - 2.0 / ((it[0].min(40.0) * 2.0).unary(Unary::Exp) + 1.0)),
    function("radians", ONE, "Degrees as radians.", |it, _| it[0] * (PI / 180.0)),
    function("degrees", ONE, "Radians as degrees.", |it, _| it[0] * (180.0 / PI)),
];

#[rustfmt::skip]
pub const LOGIC: &[Function] = &[
    function("less", TWO, "1 where a is below b, and otherwise 0.", |it, _| it[0].less(it[1])),
    function("greater", TWO, "1 where a is above b, and otherwise 0.", |it, _| it[1].less(it[0])),
    function("equal", TWO, "1 where a equals b, and otherwise 0.", |it, _| it[0].binary(Binary::Equal, it[1])),
    function("both", TWO, "1 where neither is 0, and otherwise 0.", |it, _| it[0].and(it[1])),
    function("either", TWO, "0 where both are 0, and otherwise 1.", |it, _| it[0].or(it[1])),
    function("select", &[needed("condition", 0.0), needed("yes", 1.0), needed("no", 0.0)], "No where the condition is 0, and otherwise yes.", |it, _| it[0].select(it[1], it[2])),
];

pub fn length<'a>(parts: &[Term<'a>]) -> Term<'a> {
    let others = parts[1..]
        .iter()
        .filter(|part| part.constant() != Some(0.0));
    others
        .fold(parts[0].squared(), |sum, part| sum + part.squared())
        .sqrt()
}

/// Of a right triangle whose longest side is 1.
fn other_side(side: Term) -> Term {
    (1.0 - side.squared()).sqrt()
}
