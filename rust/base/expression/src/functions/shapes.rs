//! Shapes, as the distance to their surface: below 0 inside, and above 0 outside.

use super::math::length;
use super::shaping::smooth_min;
use super::{Function, Port, X, Y, Z, function, needed, optional};
use crate::compile::Term;

const CENTER_X: Port = optional("center_x", 0.0);
const CENTER_Y: Port = optional("center_y", 0.0);
const CENTER_Z: Port = optional("center_z", 0.0);
const JOINED: &[Port] = &[
    needed("a", 0.0),
    needed("b", 0.0),
    optional("smoothness", 0.0),
];

#[rustfmt::skip]
pub const ALL: &[Function] = &[
    function("circle", &[needed("radius", 200.0), CENTER_X, CENTER_Z, X, Z], "The distance to a circle on the ground.", |it, _| length(&[it[3] - it[1], it[4] - it[2]]) - it[0]),
    function("rectangle", &[needed("width", 300.0), needed("depth", 200.0), CENTER_X, CENTER_Z, X, Z], "The distance to a rectangle on the ground.", |it, _| cuboid(it)),
    function("line", &[needed("from_x", 0.0), needed("from_z", 0.0), needed("to_x", 400.0), needed("to_z", 400.0), X, Z], "The distance to a straight line between two points on the ground.", |it, _| segment(it)),
    function("sphere", &[needed("radius", 20.0), CENTER_X, CENTER_Y, CENTER_Z, X, Y, Z], "The distance to a ball.", |it, _| length(&[it[4] - it[1], it[5] - it[2], it[6] - it[3]]) - it[0]),
    function("box", &[needed("width", 30.0), needed("height", 20.0), needed("depth", 30.0), CENTER_X, CENTER_Y, CENTER_Z, X, Y, Z], "The distance to a box.", |it, _| cuboid(it)),
    function("torus", &[needed("radius", 30.0), needed("thickness", 10.0), CENTER_X, CENTER_Y, CENTER_Z, X, Y, Z], "The distance to a ring that lies level.", |it, _| torus(it)),
    function("capsule", &[needed("radius", 5.0), needed("from_x", 0.0), needed("from_y", 0.0), needed("from_z", 0.0), needed("to_x", 0.0), needed("to_y", 40.0), needed("to_z", 0.0), X, Y, Z], "The distance to a rod with round ends.", |it, _| segment(&it[1..]) - it[0]),
    function("union", JOINED, "Both shapes as one, with the joint rounded.", |it, _| smooth_min(it[0], it[1], it[2])),
    function("difference", JOINED, "Shape a with shape b cut out of it.", |it, _| -smooth_min(-it[0], it[1], it[2])),
    function("intersection", JOINED, "What lies inside both shapes.", |it, _| -smooth_min(-it[0], -it[1], it[2])),
];

/// Three vectors of one length, one after another.
fn vectors<'s, 'a>(terms: &'s [Term<'a>]) -> impl Iterator<Item = [Term<'a>; 3]> + Clone + 's {
    let count = terms.len() / 3;
    (0..count).map(move |axis| [0, 1, 2].map(|vector| terms[vector * count + axis]))
}

fn cuboid<'a>(terms: &[Term<'a>]) -> Term<'a> {
    let beyond = vectors(terms).map(|[size, center, at]| (at - center).abs() - size * 0.5);
    let beyond = Vec::from_iter(beyond);
    let inside = beyond[1..]
        .iter()
        .fold(beyond[0], |most, part| most.max(*part))
        .min(0.0);
    length(&Vec::from_iter(beyond.iter().map(|part| part.max(0.0)))) + inside
}

fn segment<'a>(terms: &[Term<'a>]) -> Term<'a> {
    let parts = Vec::from_iter(vectors(terms).map(|[from, to, at]| (to - from, at - from)));
    let dot = |product: fn(&(Term<'a>, Term<'a>)) -> Term<'a>| {
        parts[1..]
            .iter()
            .fold(product(&parts[0]), |sum, part| sum + product(part))
    };
    let share = (dot(|it| it.0 * it.1) / dot(|it| it.0.squared())).clamp(0.0, 1.0);
    length(&Vec::from_iter(
        parts.iter().map(|(along, at)| *at - *along * share),
    ))
}

fn torus<'a>(it: &[Term<'a>]) -> Term<'a> {
    let from_ring = length(&[it[5] - it[2], it[7] - it[4]]) - it[0];
    length(&[from_ring, it[6] - it[3]]) - it[1] * 0.5
}
