//! Random programs, beside a plain interpreter that shares no code with the machine.

use worldloom_expression::{Domain, Formula, Interval, Places};
use worldloom_noise::{Noise2, Noise3, NoiseKind, NoiseSpec, Seed, SimdLevel};

use crate::{axis, compiled};

/// x, y, z, height and slope.
type Inputs = [f64; 5];
type Value = Box<dyn Fn(Inputs) -> f64>;

struct Dice(Seed);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.with(1);
        self.0.bits() as usize % sides
    }
}

fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn most(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn spec<const D: usize>() -> NoiseSpec<D> {
    NoiseSpec {
        kind: NoiseKind::Perlin,
        scale: [9.0; D],
        octaves: 2,
        ..NoiseSpec::default()
    }
}

type Reference = Box<dyn Fn(f64, f64, f64) -> f64>;

fn function(dice: &mut Dice) -> (&'static str, Reference) {
    type Plain = fn(f64, f64, f64) -> f64;
    const PLAIN: &[(&str, Plain)] = &[
        ("A + B", |a, b, _| a + b),
        ("A - B", |a, b, _| a - b),
        ("A * B", |a, b, _| a * b),
        ("A * B + C", |a, b, c| a * b + c),
        ("C - A * B", |a, b, c| c - a * b),
        ("A * A", |a, _, _| a * a),
        ("A / B", |a, b, _| if b == 0.0 { 0.0 } else { a / b }),
        ("-A", |a, _, _| -a),
        ("min(A, B)", |a, b, _| least(a, b)),
        ("max(A, B, C)", |a, b, c| most(most(a, b), c)),
        ("clamp(A, B, C)", |a, b, c| least(most(a, b), c)),
        ("mix(A, B, C)", |a, b, c| a + (b - a) * c),
        ("abs(A)", |a, _, _| a.abs()),
        ("sqrt(A)", |a, _, _| most(a, 0.0).sqrt()),
        ("floor(A)", |a, _, _| a.floor()),
        ("sin(A)", |a, _, _| libm::sin(a)),
        ("cos(A)", |a, _, _| libm::cos(a)),
        ("atan(A)", |a, _, _| libm::atan(a)),
        ("exp(A)", |a, _, _| libm::exp(a)),
        ("log(A)", |a, _, _| if a > 0.0 { libm::log(a) } else { 0.0 }),
        ("A ^ 1.5", |a, _, _| {
            Some(libm::pow(a, 1.5))
                .filter(|it| !it.is_nan())
                .unwrap_or(0.0)
        }),
        ("atan2(A, B)", |a, b, _| libm::atan2(a + 0.0, b + 0.0)),
        ("A < B", |a, b, _| f64::from(a < b)),
        ("A >= B", |a, b, _| f64::from(a >= b)),
        ("A != B", |a, b, _| f64::from(a != b)),
        ("A and not B", |a, b, _| f64::from(a != 0.0 && b == 0.0)),
        ("A > 0 ? B : C", |a, b, c| if a > 0.0 { b } else { c }),
        ("B if A else C", |a, b, c| if a != 0.0 { b } else { c }),
    ];
    let seed = |purpose| Seed::new(7).derive(purpose).with(0);
    match PLAIN.get(dice.roll(PLAIN.len() + 4)) {
        Some((text, apply)) => (text, Box::new(apply)),
        None if dice.roll(2) == 0 => {
            let noise = Noise2::new(&spec(), seed("noise layer"));
            (
                "noise(A, B, 9, 2, perlin)",
                Box::new(move |a, b, _| noise.at(a, b).into()),
            )
        }
        None => {
            let noise = Noise3::new(&spec(), seed("noise in space"));
            (
                "noise3(A, C, B, 9, 2, perlin)",
                Box::new(move |a, b, c| noise.at(a, b, c).into()),
            )
        }
    }
}

fn tree(dice: &mut Dice, depth: usize, own_axis: usize) -> (String, Value) {
    if depth == 0 || dice.roll(5) == 0 {
        // Often x, z and y in turn, which is when noise takes a whole grid.
        let index = if dice.roll(3) == 0 {
            own_axis
        } else {
            dice.roll(8)
        };
        return match ["x", "y", "z", "height", "slope"].get(index) {
            Some(name) => ((*name).into(), Box::new(move |inputs| inputs[index])),
            None => {
                let number = [0.0, 1.0, 0.1, 2.5, 17.0, 1e6, 1e300][dice.roll(7)];
                (format!("{number:e}"), Box::new(move |_| number))
            }
        };
    }
    let (text, apply) = function(dice);
    let [(a_text, a), (b_text, b), (c_text, c)] = [0, 2, 1].map(|axis| tree(dice, depth - 1, axis));
    let text = text
        .replace('A', &a_text)
        .replace('B', &b_text)
        .replace('C', &c_text);
    (
        format!("({text})"),
        Box::new(move |at| apply(a(at), b(at), c(at))),
    )
}

struct Case {
    formula: Formula,
    value: Value,
    xs: Vec<f64>,
    zs: Vec<f64>,
    fields: [Vec<f32>; 2],
}

impl Case {
    fn new(index: i64) -> Self {
        let dice = &mut Dice(Seed::new(index));
        let depth = 1 + dice.roll(4);
        let (text, value) = tree(dice, depth, 0);
        let start = [-5.0, 0.0, 1e6][dice.roll(3)];
        let [width, rows] = [[1, 1], [3, 5], [19, 18], [67, 2], [2, 35]][dice.roll(5)];
        let field = |seed: Seed| {
            Vec::from_iter((0..width * rows).map(|it| seed.with(it as i64).signed() * 9.0))
        };
        Self {
            formula: Formula::new(&text),
            value,
            xs: axis(start, 1.0, width),
            zs: axis(-7.0, 1.5, rows),
            fields: [field(dice.0), field(dice.0.with(2))],
        }
    }

    fn grid(&self) -> Places<'_> {
        Places::grid(&self.xs, &self.zs).with([&self.fields[0], &self.fields[1]])
    }

    fn expected(&self, y: f64) -> Vec<f64> {
        let value = |index: usize| {
            let [x, z] = [
                self.xs[index % self.xs.len()],
                self.zs[index / self.xs.len()],
            ];
            (self.value)([
                x,
                y,
                z,
                self.fields[0][index].into(),
                self.fields[1][index].into(),
            ])
        };
        (0..self.fields[0].len()).map(value).collect()
    }
}

#[test]
fn grids_and_points_equal_the_plain_interpreter_to_the_bit_on_every_instruction_set() {
    let bits = |values: Vec<f32>| Vec::from_iter(values.into_iter().map(f32::to_bits));
    for case in (0..600).map(Case::new) {
        let finite = |value: f64| {
            if value.is_nan() {
                0.0
            } else {
                (value as f32).clamp(f32::MIN, f32::MAX)
            }
        };
        let expected = bits(case.expected(3.0).into_iter().map(finite).collect());
        let xs = case.xs.repeat(case.zs.len());
        let zs = Vec::from_iter(case.zs.iter().flat_map(|z| vec![*z; case.xs.len()]));
        for level in SimdLevel::available() {
            let program = level.as_default_in(|| compiled(&case.formula, Domain::Volume));
            for places in [
                case.grid(),
                Places::points(&xs, &zs).with(case.grid().fields),
            ] {
                let found = bits(program.fill_at(places, 3.0));
                assert!(found == expected, "{level:?}: {}", case.formula.expression);
            }
        }
    }
}

#[test]
fn bounds_hold_every_value_and_skipping_by_them_loses_no_block() {
    let (mut bounded, heights) = (0, -9..14);
    for case in (1000..1500).map(Case::new) {
        let (program, text) = (
            compiled(&case.formula, Domain::Volume),
            &case.formula.expression,
        );
        let position = [
            Interval::around(&case.xs),
            Interval::new(-9, 13),
            Interval::around(&case.zs),
        ];
        let bounds = program.bounds(position, [Interval::new(-9, 9); 2]);
        bounded += usize::from(!bounds.low.is_nan());
        let mut expected = vec![Vec::new(); case.fields[0].len()];
        for y in heights.clone() {
            for (value, solid) in case.expected(y.into()).into_iter().zip(&mut expected) {
                assert!(
                    bounds.low.is_nan() || (bounds.low..=bounds.high).contains(&value),
                    "{text}"
                );
                solid.extend((value > 0.0).then_some(y));
            }
        }
        let mut found = vec![Vec::new(); expected.len()];
        program.for_each_solid(case.grid(), heights.clone(), |column, run| {
            found[column].extend(run)
        });
        found.iter_mut().for_each(|column| column.sort_unstable());
        assert!(found == expected, "{text}");
        let tops = Vec::from_iter(expected.iter().map(|it| it.last().map(|y| y + 1)));
        assert!(program.tops(case.grid(), heights.clone()) == tops, "{text}");
    }
    assert!(bounded > 350, "only {bounded} have bounds");
}

#[test]
fn heights_far_from_a_surface_are_settled_without_being_sampled() {
    let program = compiled(
        &Formula::new("40 * noise(x, z, 90) + 3 * noise3(scale: 8) - y"),
        Domain::Volume,
    );
    let (line, mut runs) = (axis(0.0, 1.0, 16), 0);
    program.for_each_solid(Places::grid(&line, &line), -1_000_000..1_000_000, |_, _| {
        runs += 1
    });
    assert!((256..256 * 40).contains(&runs), "{runs}");
}
