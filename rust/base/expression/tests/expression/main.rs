//! The tests of expressions and graphs, in one binary so that they link once.

mod graphs;
mod language;
mod mistakes;
mod random;

use worldloom_expression::{Domain, Formula, Places, Program};

fn compiled(formula: &Formula, domain: Domain) -> Program {
    formula
        .check(domain)
        .unwrap_or_else(|problem| panic!("{}: {problem}", formula.expression));
    formula.compile(domain, 7)
}

fn at(program: &Program, [x, y, z]: [f64; 3]) -> f32 {
    program.fill_at(Places::points(&[x], &[z]), y)[0]
}

fn axis(start: f64, spacing: f64, count: usize) -> Vec<f64> {
    (0..count)
        .map(|index| start + index as f64 * spacing)
        .collect()
}
