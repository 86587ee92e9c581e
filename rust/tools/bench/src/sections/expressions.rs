//! Expressions beside the built-in layers and beside `fidget`, and what compiling costs.

use std::hint::black_box;

use fidget::context::Tree;
use fidget::eval::{Function, MathFunction};
use fidget::jit::JitFunction;
use fidget::shape::{EzShape, Shape};
use fidget::vm::VmFunction;
use worldloom_expression::graph::Purpose;
use worldloom_expression::{Domain, Formula, Graph, Places};
use worldloom_landscape::Landscape;
use worldloom_landscape::settings::{ExpressionLayer, TerrainSettings};

use super::axis;
use crate::table;
use crate::timing::best_times;

const SIDE: usize = 1024;
/// The side of one request, which is about that of a chunk.
const TILE: usize = 128;
const CONES: usize = 12;

const DEFAULT_TERRAIN: &str = "
    hills = noise(x, z, 1250, 8, seed: 1250, persistence: 0.42, warp: 1250 / 32, warp_scale: 1250 / 4)
    ranges = noise(x, z, 1900, 8, fractal: ridged, seed: 1900, warp: 1900 / 32, warp_scale: 1900 / 4)
    55 * hills + 150 * (ranges + 1) * smoothstep(-0.25, 0.65, noise(x, z, 3100, 4))";

type Run<'a> = Box<dyn FnMut() + 'a>;

pub fn run() {
    println!("{SIDE}² samples on one thread.\n");
    beside_layers();
    println!("\n{CONES} hills, in requests of {TILE}². fidget works in f32, and Worldloom in f64.");
    for has_roots in [false, true] {
        println!();
        beside_fidget(has_roots);
    }
    println!();
    compiling();
}

fn beside_layers() {
    let own = ExpressionLayer {
        formula: Formula::new(DEFAULT_TERRAIN),
        ..ExpressionLayer::default()
    };
    own.formula
        .check(Domain::Ground)
        .expect("it has no mistake");
    let written = TerrainSettings {
        layers: vec![own.into()],
        ..TerrainSettings::default()
    };
    let fills = [TerrainSettings::default(), written].map(|settings| {
        let terrain = Landscape::new(settings, None).expect("it passes its checks");
        move || _ = black_box(terrain.heights([0; 2], [SIDE as i32; 2]))
    });
    let [layers, expression] = best_times(9, fills);
    table::header(&[
        "Terrain",
        "Built-in layers",
        "Expression",
        "Expression ÷ layers",
    ]);
    table::row(
        "default",
        [
            table::time(layers),
            table::time(expression),
            table::ratio(expression, layers),
        ],
    );
}

/// Each has its x, z, slope and height.
fn cones() -> impl Iterator<Item = [f32; 4]> {
    (1..=CONES)
        .map(|it| [it * 37 % 128, it * 91 % 128, 1 + it % 3, 40 + it].map(|part| part as f32 + 0.5))
}

/// The hills are cones with square roots, and domes without.
fn beside_fidget(has_roots: bool) {
    let root = if has_roots { "sqrt" } else { "" };
    let text = cones().map(|[x, z, slope, top]| {
        format!(", {top} - {slope} * {root}((x - {x}) ^ 2 + (z - {z}) ^ 2)")
    });
    let program =
        Formula::new(&format!("max(0{})", String::from_iter(text))).compile(Domain::Ground, 0);
    let line = axis(TILE, 1.0);
    let (xs, zs) = (
        line.repeat(TILE),
        Vec::from_iter(line.iter().flat_map(|z| [*z; TILE])),
    );
    let [narrow_xs, narrow_zs] =
        [&xs, &zs].map(|it| Vec::from_iter(it.iter().map(|it| *it as f32)));
    let expected = program.fill(Places::grid(&line, &line));
    let contenders: [Run; _] = [
        Box::new(|| _ = black_box(program.fill(Places::grid(&line, &line)))),
        Box::new(|| _ = black_box(program.fill(Places::points(&xs, &zs)))),
        fidget::<JitFunction>([&narrow_xs, &narrow_zs], has_roots, &expected),
        fidget::<VmFunction>([&narrow_xs, &narrow_zs], has_roots, &expected),
    ];
    let [grid, points, jit, interpreter] = best_times(
        9,
        contenders.map(|mut run| move || (0..(SIDE / TILE).pow(2)).for_each(|_| run())),
    );
    table::header(&[
        if has_roots { "Cones" } else { "Domes" },
        "Time",
        "÷ fidget's JIT",
        "÷ its interpreter",
    ]);
    for (label, time) in [
        ("Worldloom, on a grid", grid),
        ("Worldloom, on a list of points", points),
        ("fidget 0.5, JIT", jit),
        ("fidget 0.5, interpreter", interpreter),
    ] {
        table::row(
            label,
            [
                table::time(time),
                table::ratio(time, jit),
                table::ratio(time, interpreter),
            ],
        );
    }
}

fn fidget<'a, F: Function + MathFunction + 'a>(
    [xs, zs]: [&'a [f32]; 2],
    has_roots: bool,
    expected: &[f32],
) -> Run<'a> {
    let cone = |[x, z, slope, top]: [f32; 4]| {
        let square = (Tree::x() - x).square() + (Tree::z() - z).square();
        top - slope * if has_roots { square.sqrt() } else { square }
    };
    let shape = Shape::<F>::from(
        cones()
            .map(cone)
            .fold(Tree::constant(0.0), |most, it| most.max(it)),
    );
    let (tape, mut evaluator) = (
        shape.ez_float_slice_tape(),
        Shape::<F>::new_float_slice_eval(),
    );
    let found = evaluator
        .eval(&tape, xs, xs, zs)
        .expect("the lists are alike");
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 1e-3)
    );
    Box::new(move || _ = black_box(evaluator.eval(&tape, xs, xs, zs)))
}

fn compiling() {
    let node = |it: usize| match it % 4 {
        0 => format!("n{it} = noise(scale: {}, octaves: 5)\n", 100 + it),
        1 => format!(
            "n{it} = smoothstep(from: -0.5, to: 0.5, value: n{})\n",
            it - 1
        ),
        2 => format!(
            "n{it} = expression(formula: '20 * a + sin(x / {it})', a: n{})\n",
            it - 1
        ),
        _ => format!(
            "n{it} = smooth_max(a: n{}, b: n{})\n",
            it - 1,
            it.saturating_sub(4)
        ),
    };
    let graph =
        Graph::of(&(String::from_iter((0..200).map(node)) + "out = height_output(value: n199)"));
    let compile = || {
        graph.check().expect("it has no mistake");
        black_box(graph.compile_output(Purpose::Height, Domain::Ground, 0));
    };
    table::header(&["Graph", "Reading, checking and compiling"]);
    table::row(
        "200 nodes, 50 of them noise",
        best_times(9, [compile]).map(table::time),
    );
}
