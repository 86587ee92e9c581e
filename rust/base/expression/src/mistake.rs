//! What is wrong with an expression or a graph, and where.

use std::fmt;

use worldloom_settings::Problem;
use worldloom_settings::json::{excerpt, suggestion};

/// It reads as `line 2, column 7: unknown name "hieght"; did you mean "height"?`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// The graph's node that it is in.
    pub node: Option<String>,
    pub cause: String,
}

impl Mistake {
    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            node: None,
            cause: cause.into(),
        }
    }

    /// A mistake that starts `offset` bytes into `text`.
    pub(crate) fn in_text(text: &str, offset: usize, cause: impl fmt::Display) -> Self {
        let before = &text[..offset];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|it| *it != '\n').count() + 1;
        Self::new(format!("line {line}, column {column}: {cause}"))
    }

    pub(crate) fn in_node(node: &str, cause: impl fmt::Display) -> Self {
        Self {
            node: Some(node.into()),
            cause: cause.to_string(),
        }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(node) = &self.node {
            write!(f, "node {node}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl From<Mistake> for Problem {
    fn from(mistake: Mistake) -> Self {
        Self::new(mistake.to_string())
    }
}

/// Says that `typed` is no `what`, and offers the nearest of the `known`, or all if they are few.
pub fn unknown<'a>(what: &str, typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let mut known = Vec::from_iter(known);
    known.sort_unstable();
    known.dedup();
    let advice = suggestion(typed, &known).or_else(|| {
        (1..=16)
            .contains(&known.len())
            .then(|| format!("use {}", known.join(", ")))
    });
    let advice = advice.map(|it| format!("; {it}")).unwrap_or_default();
    format!("unknown {what} \"{}\"{advice}", excerpt(typed))
}
