//! Each mistake is named, with its place.

use worldloom_expression::{Domain, Formula, Parameter, Places};
use worldloom_noise::Seed;

fn refusal(text: &str) -> String {
    Formula::new(text)
        .check(Domain::Ground)
        .unwrap_err()
        .to_string()
}

#[test]
fn a_mistake_has_its_line_its_column_and_the_nearest_name() {
    for (text, expected) in [
        (
            "é = 1\né + hieght",
            "expression: line 2, column 5: unknown name \"hieght\"; did you mean \"height\"?",
        ),
        (
            "smothstep(0, 1, x)",
            "column 1: unknown function \"smothstep\"; did you mean \"smoothstep\"?",
        ),
        (
            "noise(octave: 3)",
            "column 7: unknown input \"octave\"; did you mean \"octaves\"?",
        ),
        (
            "noise(kind: perlim)",
            "unknown kind \"perlim\"; did you mean \"perlin\"?",
        ),
        (
            "noise(octaves: 40)",
            "octaves must be a whole number from 1 to 16, but is 40",
        ),
        ("noise(scale: x)", "scale must be the same everywhere"),
        ("noise(x, x: 1)", "x is given twice"),
        ("noise(scale: 9, 3)", "this needs its name"),
        ("sin(x, z)", "column 8: sin takes only angle"),
        ("mix(1, 2)", "in mix, share is missing"),
        (
            "1 + warp(amount: 3)",
            "column 5: this gives several values; add .x or .z",
        ),
        ("cells().egde", "did you mean \"edge\"?"),
        ("sin + 1", "sin needs ( ) after it"),
        ("(1 + x", "column 7: expected \")\", but found the end"),
        ("", "expected a number or a name, but found the end"),
        ("2x", "a product needs its *"),
        (
            "1,5 * x",
            "column 2: expected an operator or the end, but found \",\"",
        ),
        ("x $ 2", "'$' has no meaning here"),
        ("1e999", "is too large"),
        ("0 < x < 9", "comparisons cannot be chained"),
        ("a = 5\nb = 6\n-a", "a last line with the result"),
        ("a = 5 b = 6; a", "expected an operator or a new line"),
        ("x\nz", "line 2, column 1: expected an operator or the end"),
    ] {
        let found = refusal(text);
        assert!(found.contains(expected), "{text}: {found}");
    }
}

#[test]
fn length_depth_and_work_have_limits() {
    assert!(refusal(&"x+".repeat(9000)).contains("at most 16384 bytes"));
    for opening in ["(", "-", "not ", "sin(", "2^", "1?1:"] {
        assert!(
            refusal(&opening.repeat(4000)).contains("nested more than 64 deep"),
            "{opening}"
        );
    }
    let noises = String::from_iter((0..300).map(|seed| format!("noise(seed: {seed}) + ")));
    assert!(refusal(&(noises + "1")).contains("at most 256 noises"));
    let long = Formula::new(&("x+".repeat(8000) + "x"));
    assert_eq!(
        long.compile(Domain::Ground, 0)
            .fill(Places::points(&[1.0], &[0.0])),
        [8001.0]
    );
}

#[test]
fn a_parameter_needs_a_name_of_its_own() {
    for (names, expected) in [
        (["a", "a"], "two parameters"),
        (["a", "x"], "an input"),
        (["a", "b c"], "cannot be a name"),
    ] {
        let parameters = names.map(|name| Parameter::number(name, 1.0)).into();
        let problem = Formula {
            parameters,
            ..Formula::new("1")
        }
        .check(Domain::Ground)
        .unwrap_err()
        .to_string();
        assert!(
            problem.starts_with("parameters: ") && problem.contains(expected),
            "{problem}"
        );
    }
}

#[test]
fn an_option_that_one_seed_takes_out_of_its_range_is_brought_back() {
    let formula = Formula::new("noise(x, z, 9, octaves: 1 + seed)");
    formula.check(Domain::Ground).unwrap();
    let fill = |formula: &Formula| {
        formula
            .compile(Domain::Ground, 99)
            .fill(Places::points(&[1.0], &[2.0]))
    };
    assert_eq!(fill(&formula), fill(&Formula::new("noise(x, z, 9, 16)")));
}

#[test]
fn any_row_of_words_is_refused_or_gives_finite_values() {
    let words = Vec::from_iter("x z 1 0 1e308 ( ( ) ) , + - * / ^ % ? : < = ; . a ' é \n min( noise( warp( tan( kind: not if else".split(' '));
    let mut accepted = 0;
    for seed in (0..30_000).map(Seed::new) {
        let word = |index| words[seed.with(index).bits() as usize % words.len()];
        let formula =
            Formula::new(&Vec::from_iter((0..=seed.bits() as i64 & 7).map(word)).join(" "));
        if formula.check(Domain::Ground).is_ok() {
            accepted += 1;
            let values = formula
                .compile(Domain::Ground, 0)
                .fill(Places::grid(&[0.0, -3.0], &[0.0, 1e9]));
            assert!(
                values.iter().all(|value| value.is_finite()),
                "{}",
                formula.expression
            );
        }
    }
    assert!(accepted > 300, "{accepted}");
}
