//! What the words and signs of an expression mean.

use std::sync::Arc;

use worldloom_expression::*;
use worldloom_noise::Seed;
use worldloom_settings::{Curve, HeightGrid};

use crate::{at, axis, compiled};

/// At x = 3, y = 12 and z = -4.
const MEANINGS: &[(&str, f32)] = &[
    ("1 + 2 * x - z / 2", 9.0),
    ("-x ^ 2 + 2 ** 3 ^ 2 + 2 ^ -1", 503.5),
    ("10 - x - 2 + 12 / x / 2", 7.0),
    ("z % 3 + mod(x, -2) + fract(z / 16)", 1.75),
    (
        "\u{feff}r = length(x, z) # from the origin\r\nr = r * 2; r\r\n  + 1_000 × .5 − 1e1",
        500.0,
    ),
    ("a = x\n(a + 1) * 2", 8.0),
    ("x > 1 and z < 0 || false", 1.0),
    ("not x == 3 or !z", 0.0),
    ("x < 0 ? 1 : z < 0 ? 2 : 3", 2.0),
    (
        "select(x, 5, 6) + less(x, y) + greater(x, y) + equal(x, 3) + both(x, 0) + either(x, 0)",
        8.0,
    ),
    (
        "add(x, 1) + subtract(x, 1) + multiply(x, 2) + divide(y, x) + negate(x) + pow(x, 3)",
        40.0,
    ),
    ("x / 0 + sqrt(z) + log(z) + z ^ 0.5", 0.0),
    (
        "sign(z) + sign(x - 3) + ceil(x / 2) + round(x / 2) + seed",
        10.0,
    ),
    (
        "degrees(asin(x / 6) + acos(x / 6) + atan(1) + atan2(x, 0)) + tan(radians(45))",
        226.0,
    ),
    (
        "tanh(x * 1000) - tanh(z * 1000) + cos(pi) + ln(exp(x))",
        4.0,
    ),
    (
        "lerp(0, 10, x / 4) + remap(x, 2, 4, 10, 20) + clamp(z) + clamp(y, max: 5)",
        27.5,
    ),
    (
        "step(3, x) + smoothstep(2, 4, x) + smoothstep(4, 2, y) + smoothstep(2, 2, x)",
        2.5,
    ),
    (
        "band(x, 0, 10) + band(x, 3, 10, 2) + bump(x, 3, 1) + bump(x, 5, 4) + bump(y, 0, 5)",
        3.0,
    ),
    ("terrace(y, 10, 1) + terrace(y, 10, 0)", 22.0),
    ("smooth_min(x, 3, 4) + smooth_max(x, y, 4)", 14.0),
    (
        "turned = rotate(angle: pi / 2); turned.x * 10 + turned.z",
        43.0,
    ),
    (
        "circle(2) + circle(radius = 2, center_x = 3, center_z = -4)",
        1.0,
    ),
    (
        "rectangle(2, 20) + rectangle(10, 10) + line(0, 0, 10, 0) + line(0, 0, 0, 0)",
        10.0,
    ),
    (
        "sphere(3) + box(2, 100, 100) + torus(5, 4) + capsule(1, 0, 0, 0, 0, 50, 0)",
        26.0,
    ),
    (
        "union(x, z) + 10 * difference(z, -x) + 100 * intersection(x, z)",
        326.0,
    ),
    ("exp(x * 1000) - exp(x * 1000)", 0.0),
    ("-exp(x * 1000)", f32::MIN),
];

#[test]
fn each_function_and_sign_means_what_the_manual_says() {
    for (text, expected) in MEANINGS {
        let found = at(
            &compiled(&Formula::new(text), Domain::Volume),
            [3.0, 12.0, -4.0],
        );
        assert!((found - expected).abs() < 1e-4, "{text} gives {found}");
    }
}

#[test]
fn parameters_are_numbers_curves_and_pictures() {
    let image = |name: &str, repeat| ImageParameter {
        name: name.into(),
        image: Some(Arc::new(HeightGrid {
            width: 2,
            height: 2,
            samples: vec![0.0, 1.0, 2.0, 3.0],
        })),
        repeat,
    };
    let curve = Some(Curve::through(&[(0.0, 5.0), (1.0, 7.0)]));
    let parameters = vec![
        Parameter::number("größe", 0.1),
        CurveParameter {
            curve,
            ..CurveParameter::default()
        }
        .into(),
        image("map", false).into(),
        image("tiles", true).into(),
    ];
    for (text, expected) in [
        ("größe == 0.1", 1.0),
        ("profile(x) + profile(9)", 13.0),
        ("map(x, z)", 0.5),
        ("map(x + 5, z + 5) + map(0.75, 0.25)", 4.0),
        ("tiles(x + 5, z - 3)", 0.5),
    ] {
        let formula = Formula {
            parameters: parameters.clone(),
            ..Formula::new(text)
        };
        let program = compiled(&formula, Domain::Ground);
        assert_eq!(
            program.fill(Places::grid(&[0.5], &[0.25])),
            [expected],
            "{text}"
        );
        let bounds = program.bounds([Interval::new(0, 1); 3], [Interval::ANY; 2]);
        assert!(
            (bounds.low..=bounds.high).contains(&expected.into()),
            "{text}"
        );
    }
}

#[test]
fn constants_are_folded_and_shared_work_is_done_once() {
    let count = |text| compiled(&Formula::new(text), Domain::Ground).instruction_count();
    assert_eq!(count("x * (sin(2) + noise(1, 2))"), count("x * 3"));
    assert_eq!(
        count("sin(x / 5) * sin(x / 5)"),
        count("a = sin(x / 5); a * a")
    );
    assert_eq!(count("unused = noise(); 1 < 2 ? x : noise()"), count("x"));
}

#[test]
fn a_cell_has_one_id_and_its_distances_are_in_metres() {
    let line = axis(0.0, 1.0, 400);
    let fill = |output| {
        let formula = Formula::new(&format!("cells(scale: 100).{output}"));
        compiled(&formula, Domain::Ground).fill(Places::grid(&line, &line))
    };
    let (distances, mut ids) = (fill("distance"), fill("id"));
    let steps = distances
        .chunks(400)
        .flat_map(|row| row.array_windows().map(|[a, b]| (a - b).abs()));
    assert!((0.99..1.01).contains(&steps.fold(0.0, f32::max)));
    ids.sort_by(f32::total_cmp);
    ids.dedup();
    assert!((16..36).contains(&ids.len()), "{}", ids.len());
}

/// Saved worlds depend on what every function gives: a changed hash is a breaking change.
#[test]
fn values_are_unchanged() {
    let noises = "w = warp(amount: 30, scale: 90); c = cells(w.x, w.z, 40)
        noise(w.x, w.z, 70, 4, fractal: ridged, warp: 9) + noise3(scale: 30, kind: fast_value)
        + c.distance + c.edge * c.id + random(floor(x / 9), z)";
    let mut hash = Seed::new(0);
    for text in MEANINGS.iter().map(|it| it.0).chain([noises]) {
        let program = compiled(&Formula::new(text), Domain::Volume);
        for start in [-9.0, 1e6] {
            let line = axis(start, 1.3, 20);
            let values = program.fill_at(Places::grid(&line, &line), 4.0);
            hash = values
                .iter()
                .fold(hash, |hash, value| hash.with(value.to_bits().into()));
        }
    }
    assert_eq!(hash.bits(), 0x2a1bb2acfe54d41b);
}

#[test]
fn the_manual_names_every_function() {
    let manual = include_str!("../../../../../docs/expressions.md");
    let graphs_only = ["Inputs", "Outputs", "Notes"];
    for kind in worldloom_expression::Graph::default().kinds() {
        let name = kind.name;
        let is_function =
            !graphs_only.contains(&kind.group) && name != "curve" && name != "expression";
        let is_named =
            manual.contains(&format!("`{name}(")) || manual.contains(&format!("`{name}`"));
        assert!(is_named || !is_function, "{name}");
    }
}
