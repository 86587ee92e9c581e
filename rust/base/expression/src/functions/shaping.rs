//! Functions that bend, cut and blend values and positions.

use super::{Function, Output, Port, VALUE, X, Z, function, needed, optional};
use crate::compile::{Term, Unary};

const SMOOTH: &[Port] = &[
    needed("a", 0.0),
    needed("b", 0.0),
    needed("smoothness", 20.0),
];

#[rustfmt::skip]
pub const ALL: &[Function] = &[
    function("clamp", &[VALUE, optional("min", 0.0), optional("max", 1.0)], "The value, kept between two limits.", |it, _| it[0].clamp(it[1], it[2])),
    function("mix", &[needed("a", 0.0), needed("b", 1.0), needed("share", 0.5)], "From a at a share of 0 to b at a share of 1.", |it, _| mix(it[0], it[1], it[2])),
    function("remap", &[VALUE, needed("from_min", -1.0), needed("from_max", 1.0), needed("to_min", 0.0), needed("to_max", 100.0)], "Stretches one range over another.", |it, _| mix(it[3], it[4], (it[0] - it[1]) / (it[2] - it[1]))),
    function("step", &[needed("edge", 0.0), VALUE], "0 below the edge, and 1 from there up.", |it, _| it[1].less(it[0]).denied()),
    function("smoothstep", &[needed("from", 0.0), needed("to", 1.0), VALUE], "Eases from 0 where the value is at from to 1 where it is at to.", |it, _| smoothstep(it)),
    function("band", &[VALUE, needed("from", 0.0), needed("to", 10.0), optional("softness", 0.0).starting(2.0)], "1 between from and to, with soft ends.", |it, _| rise(it[0] - it[1], it[3]) * rise(it[2] - it[0], it[3])),
    function("bump", &[VALUE, needed("center", 0.0), needed("width", 10.0)], "A smooth hump: 1 at the centre, and 0 from the width away on each side.", |it, _| (1.0 - (it[0] - it[1]).abs() / it[2].max(1e-9)).eased()),
    function("terrace", &[VALUE, needed("rise", 10.0), optional("sharpness", 0.7)], "Cuts the value into steps that are each one rise high.", |it, _| terrace(it[0] / it[1].max(1e-9), it[2].clamp(0.0, 1.0)) * it[1].max(1e-9)),
    function("smooth_min", SMOOTH, "The lower of the two, rounded where they are within the smoothness.", |it, _| smooth_min(it[0], it[1], it[2])),
    function("smooth_max", SMOOTH, "The higher of the two, rounded where they are within the smoothness.", |it, _| -smooth_min(-it[0], -it[1], it[2])),
    function("rotate", &[X, Z, needed("angle", 0.5)], "A position, turned about the origin by an angle in radians.", rotate).giving(&["x", "z"]),
];

pub fn smooth_min<'a>(a: Term<'a>, b: Term<'a>, smoothness: Term<'a>) -> Term<'a> {
    if smoothness.constant() == Some(0.0) {
        return a.min(b);
    }
    let overlap = (smoothness - (a - b).abs()).max(0.0);
    a.min(b) - overlap.squared() * (0.25 / smoothness.max(1e-9))
}

fn mix<'a>(a: Term<'a>, b: Term<'a>, share: Term<'a>) -> Term<'a> {
    a + (b - a) * share
}

/// With no distance between its ends it is a step.
fn smoothstep<'a>(it: &[Term<'a>]) -> Term<'a> {
    let width = it[1] - it[0];
    ((it[2] - it[0]) / width.select(width, 1e-9)).eased()
}

/// From 0 to 1 over `width`, centred on 0.
fn rise<'a>(value: Term<'a>, width: Term<'a>) -> Term<'a> {
    (value * (1.0 / width.max(1e-9)) + 0.5).eased()
}

/// As a noise layer's terraces are.
fn terrace<'a>(value: Term<'a>, sharpness: Term<'a>) -> Term<'a> {
    let step = value.floor();
    let stepped = step + rise(value - step - 0.5, 1.0 - sharpness);
    let share = sharpness * (2.0 - sharpness);
    value * (1.0 - share) + stepped * share
}

fn rotate<'a>(it: &[Term<'a>], output: Output) -> Term<'a> {
    let (sin, cos) = (it[2].unary(Unary::Sin), it[2].unary(Unary::Cos));
    match output {
        0 => it[0] * cos - it[1] * sin,
        _ => it[0] * sin + it[1] * cos,
    }
}
