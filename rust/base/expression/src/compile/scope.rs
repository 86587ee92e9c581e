//! The names that an expression can use.

use std::f64::consts::{E, PI, TAU};

use rustc_hash::FxHashMap;
use worldloom_settings::json::excerpt;

use super::tokens::is_in_word;
use super::{Builder, Source, Term};
use crate::mistake::unknown;
use crate::{Mistake, Parameter};

const CONSTANTS: [(&str, f64); 7] = [
    ("pi", PI),
    ("PI", PI),
    ("tau", TAU),
    ("TAU", TAU),
    ("e", E),
    ("true", 1.0),
    ("false", 0.0),
];
const KEYWORDS: [&str; 5] = ["and", "or", "not", "if", "else"];

/// Where a rule is used, which settles its inputs. Two of them are the caller's fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// The fields are `height` and `slope`, and `y` is the height too.
    Ground,
    /// The same fields, and a `y` of its own.
    Volume,
    /// The first field is `height`, and `z` is 0.
    Line,
    /// The fields are `d` and `h`.
    Peak,
}

/// What a function gives: one value, or several with names.
#[derive(Clone)]
pub struct Values<'a>(pub Vec<(&'a str, Term<'a>)>);

#[derive(Clone)]
pub struct Scope<'a> {
    pub builder: &'a Builder,
    /// What a function takes for a position that is left out: x, y and z.
    pub position: [Term<'a>; 3],
    pub names: FxHashMap<&'a str, Values<'a>>,
    pub parameters: &'a [Parameter],
}

impl<'a> Values<'a> {
    pub fn one(term: Term<'a>) -> Self {
        Self(vec![("value", term)])
    }

    pub fn pick(&self, output: Option<&str>) -> Result<Term<'a>, String> {
        let names = || self.0.iter().map(|it| it.0);
        match (output, &self.0[..]) {
            (None, [(_, only)]) => Ok(*only),
            (_, []) => Err("gives no value".into()),
            (None, _) => Err(format!(
                "gives several values; add .{}",
                Vec::from_iter(names()).join(" or .")
            )),
            (Some(output), all) => {
                let found = all.iter().find(|it| it.0 == output);
                found
                    .map(|it| it.1)
                    .ok_or_else(|| unknown("output", output, names()))
            }
        }
    }
}

impl<'a> Scope<'a> {
    pub fn new(
        builder: &'a Builder,
        domain: Domain,
        parameters: &'a [Parameter],
    ) -> Result<Self, Mistake> {
        let [x, z, y] = [0, 1, 2].map(|index| builder.position(index));
        let ([first, second], zero) = ([0, 1].map(|it| builder.field(it)), builder.number(0.0));
        let (position, fields): (_, &[_]) = match domain {
            Domain::Ground => ([x, first, z], &[("height", first), ("slope", second)]),
            Domain::Volume => ([x, y, z], &[("height", first), ("slope", second)]),
            Domain::Line => ([x, first, zero], &[("height", first)]),
            Domain::Peak => ([x, zero, z], &[("d", first), ("h", second)]),
        };
        Self::at(builder, position, fields, parameters)
    }

    pub fn at(
        builder: &'a Builder,
        position: [Term<'a>; 3],
        fields: &[(&'a str, Term<'a>)],
        parameters: &'a [Parameter],
    ) -> Result<Self, Mistake> {
        let mut scope = Self {
            builder,
            position,
            names: FxHashMap::default(),
            parameters,
        };
        let seed = ("seed", builder.number(builder.seed as f64));
        let inputs = ["x", "y", "z"].into_iter().zip(position).chain([seed]);
        for (name, term) in inputs.chain(fields.iter().copied()) {
            scope.define(name, term);
        }
        for (index, parameter) in parameters.iter().enumerate() {
            let name = parameter.name();
            check_name(name).map_err(Mistake::new)?;
            if parameters[..index].iter().any(|other| other.name() == name) {
                return Err(Mistake::new(format!("two parameters are named \"{name}\"")));
            } else if scope.names.contains_key(name) {
                return Err(Mistake::new(format!(
                    "a parameter cannot be named \"{name}\", which is an input"
                )));
            } else if let Parameter::Number(number) = parameter {
                scope.define(name, builder.number(number.exact_value()));
            }
        }
        Ok(scope)
    }

    pub fn define(&mut self, name: &'a str, term: Term<'a>) {
        self.names.insert(name, Values::one(term));
    }

    pub fn get(&self, name: &str) -> Result<Values<'a>, String> {
        let constant = || {
            let (_, value) = CONSTANTS.iter().find(|it| it.0 == name)?;
            Some(Values::one(self.builder.number(*value)))
        };
        let known = self.names.keys().copied().chain(["pi", "tau"]);
        (self.names.get(name).cloned().or_else(constant))
            .ok_or_else(|| unknown("name", name, known))
    }

    /// Reads the curve or the picture of this name.
    pub fn read(&self, name: &str, at: &[Term<'a>]) -> Result<Term<'a>, String> {
        let fits = |it: &&Parameter| {
            matches!(
                (it, at.len()),
                (Parameter::Curve(_), 1) | (Parameter::Image(_), 2)
            )
        };
        let all = || self.parameters.iter().filter(fits);
        let source = match all().find(|it| it.name() == name) {
            Some(Parameter::Curve(it)) => match it.curve.clone().filter(|it| !it.points.is_empty())
            {
                Some(curve) => Source::Curve(curve),
                None => return Ok(at[0]),
            },
            Some(Parameter::Image(it)) => match it.image.clone() {
                Some(image) => Source::Image(image, it.repeat),
                None => return Ok(self.builder.number(0.0)),
            },
            _ => {
                let what = if at.len() == 1 { "curve" } else { "image" };
                return Err(unknown(what, name, all().map(Parameter::name)));
            }
        };
        Ok(self.builder.look_up(source, at))
    }
}

/// Refuses what could not be written as one word.
pub fn check_name(name: &str) -> Result<(), String> {
    let starts_well = name.starts_with(|it: char| !it.is_ascii_digit());
    if starts_well && name.len() <= 64 && name.chars().all(is_in_word) && !KEYWORDS.contains(&name)
    {
        return Ok(());
    }
    Err(format!(
        "\"{}\" cannot be a name; use up to 64 letters, digits and underscores, and start with a letter",
        excerpt(name)
    ))
}
