//! Noises, and what is made of them.

use worldloom_noise::{CELL_REACH, Fractal, NoiseKind, NoiseSpec, Seed};

use super::{Function, Output, Port, PortKind, X, Y, Z, fixed, function, needed, optional};
use crate::compile::{Source, Term};

const SCALE: Port = fixed("scale", 1.0, [0.001, 1e7], false).starting(256.0);
const OCTAVES: Port = fixed("octaves", 1.0, [1.0, 16.0], true);
const SEED: Port = fixed("seed", 0.0, [-1e9, 1e9], true);

/// What follows the position.
macro_rules! noise_ports {
    ($($position:ident),*) => {&[
        $($position,)*
        SCALE,
        OCTAVES.starting(5.0),
        optional("kind", NoiseKind::Simplex as u8 as f64)
            .of(PortKind::Choice(|| NoiseKind::ALL.iter().map(|it| it.name()).collect())),
        optional("fractal", Fractal::Fbm as u8 as f64)
            .of(PortKind::Choice(|| Fractal::ALL.iter().map(|it| it.name()).collect())),
        SEED,
        fixed("persistence", 0.5, [0.0, 2.0], false),
        fixed("lacunarity", 2.0, [1.0, 4.0], false),
        fixed("damping", 1.0, [0.0, 10.0], false),
        fixed("warp", 0.0, [0.0, 1e5], false),
        fixed("warp_scale", 256.0, [0.001, 1e7], false),
    ]};
}

#[rustfmt::skip]
pub const ALL: &[Function] = &[
    function("noise", noise_ports!(X, Z), "Fractal noise over the ground, from -1 to 1. The scale is the size of its largest features.", |it, _| plane(it, spec(&it[2..]), seed(it[6], "noise layer"))),
    function("noise3", noise_ports!(X, Y, Z), "Fractal noise in space, from -1 to 1.", |it, _| it[0].builder.look_up(Source::Space(spec(&it[3..]), seed(it[7], "noise in space")), &[it[0], it[2], it[1]])),
    function("cells", &[X, Z, SCALE, SEED], "Scatters points about a scale apart. Gives the distance to the nearest, roughly that to the border of its cell, and a number from 0 to 1 for the cell.", cells).giving(&["distance", "edge", "id"]),
    function("warp", &[X, Z, needed("amount", 50.0), SCALE, OCTAVES.starting(3.0), SEED], "A position, pushed to and fro by up to the amount. Whatever is given it is bent.", warp).giving(&["x", "z"]),
    function("random", &[optional("a", 0.0), optional("b", 0.0), optional("c", 0.0)], "A number from 0 to 1 that depends only on the world's seed and on these three.", |it, _| it[0].builder.look_up(Source::Hash(Seed::new(it[0].builder.seed).derive("random")), it)),
];

fn number(term: Term) -> f64 {
    term.constant().unwrap_or(0.0)
}

fn seed(offset: Term, purpose: &str) -> Seed {
    Seed::new(offset.builder.seed)
        .derive(purpose)
        .with(number(offset) as i64)
}

/// Rounds as a noise layer's settings do, so that both make the same noise.
fn spec<const D: usize>(options: &[Term]) -> NoiseSpec<D> {
    let option = |index: usize| number(options[index]) as f32;
    NoiseSpec {
        scale: [option(0).into(); D],
        octaves: option(1) as u32,
        kind: NoiseKind::ALL[option(2) as usize],
        fractal: Fractal::ALL[option(3) as usize],
        persistence: option(5),
        lacunarity: option(6).into(),
        damping: option(7),
        warp: option(8),
        warp_scale: option(9).into(),
        ..NoiseSpec::default()
    }
}

fn plain(kind: NoiseKind, scale: Term, octaves: f64) -> NoiseSpec<2> {
    NoiseSpec {
        kind,
        scale: [number(scale); 2],
        octaves: octaves as u32,
        ..NoiseSpec::default()
    }
}

fn plane<'a>(position: &[Term<'a>], spec: NoiseSpec<2>, seed: Seed) -> Term<'a> {
    position[0]
        .builder
        .look_up(Source::Plane(spec, seed), &position[..2])
}

fn cells<'a>(it: &[Term<'a>], output: Output) -> Term<'a> {
    let reach = f64::from(CELL_REACH) * number(it[2]);
    let (kind, greatest) = [
        (NoiseKind::CellDistance, reach),
        // The second distance less the first grows twice as fast as that to the border.
        (NoiseKind::CellEdge, reach / 2.0),
        (NoiseKind::CellId, 1.0),
    ][output];
    (plane(it, plain(kind, it[2], 1.0), seed(it[3], "noise layer")) + 1.0) * (greatest / 2.0)
}

fn warp<'a>(it: &[Term<'a>], axis: Output) -> Term<'a> {
    let spec = plain(NoiseKind::Perlin, it[3], number(it[4]));
    it[axis] + it[2] * plane(it, spec, seed(it[5], "warp").with(axis as i64))
}
