//! The text of expressions and of graphs.

use worldloom_expression::graph::Nodes;
use worldloom_expression::{Domain, Formula, Graph, Interval, Places, Program};
use worldloom_landscape::presets::PRESETS;
use worldloom_landscape::settings::Layer;

use crate::Target;

pub const EXPRESSION: Target = Target {
    name: "expression",
    run: |input| {
        let formula = Formula::new(&String::from_utf8_lossy(input));
        if formula.check(Domain::Volume).is_ok() {
            use_program(&formula.compile(Domain::Volume, 3));
        }
    },
    seeds: || {
        let texts = [
            "20 * sin(x / 50) + max(0, 30 - abs(z), y % 3) ^ 1.5",
            "w = warp(amount: 9, scale: 1e2); cells(w.x, w.z, 40).edge # borders",
            "noise3(kind: 'perlin', octaves = seed + 1) if height > 2 and not slope else tan(y)",
            "x <= 0 ? union(sphere(9), box(1, 2, 3), 4) : terrace(log(y), exp(z)) / random(x)",
        ];
        texts.map(Vec::from).into()
    },
};

pub const GRAPH: Target = Target {
    name: "graph",
    run: |input| {
        let graph = Graph::of(&String::from_utf8_lossy(input));
        let Ok(nodes) = Nodes::parse(&graph.nodes) else {
            return;
        };
        if let Ok(text) = nodes.write() {
            assert_eq!(Nodes::parse(&text).as_ref(), Ok(&nodes));
        }
        for output in graph
            .outputs()
            .iter()
            .take(4)
            .filter(|_| graph.check().is_ok())
        {
            use_program(&graph.compile(&output.node, Domain::Volume, 3).unwrap());
        }
    },
    seeds: || {
        let layers = PRESETS
            .names()
            .filter_map(|name| PRESETS.find(name))
            .flat_map(|it| it.layers);
        let text = |layer| match layer {
            // There are no parameters here.
            Layer::Graph(layer) => Some(
                layer
                    .graph?
                    .nodes
                    .replace("parameter(name:", "number() #")
                    .into(),
            ),
            _ => None,
        };
        layers.filter_map(text).collect()
    },
};

fn use_program(program: &Program) {
    let line = [-2.5, 0.0, 3.0];
    let bounds = program.bounds([Interval::new(-2.5, 3); 3], [Interval::new(0, 0); 2]);
    let [low, high] = [bounds.low, bounds.high].map(|it| (it as f32).clamp(f32::MIN, f32::MAX));
    for value in program.fill_at(Places::grid(&line, &line), 1.0) {
        assert!(value.is_finite() && (low.is_nan() || (low..=high).contains(&value)));
    }
    program.tops(Places::grid(&line, &line), -9..9);
}
