//! From text to operations.

mod builder;
mod lookup;
mod operation;
mod scope;
mod terms;
mod text;
mod tokens;

use worldloom_settings::Problem;

use crate::{Formula, Mistake, Program};
pub use builder::{Builder, Node, Term};
pub use lookup::{Lookup, Noise, Source};
pub use operation::{Axes, Binary, Operation, Unary};
pub use scope::{Domain, Scope, Values, check_name};
pub use text::lower_text;
pub use tokens::{Token, Tokens};

impl Formula {
    pub fn check(&self, domain: Domain) -> Result<(), Problem> {
        let builder = Builder::for_checking();
        let scope = Scope::new(&builder, domain, &self.parameters);
        let scope = scope.map_err(|it| Problem::from(it).within("parameters"))?;
        let lowered = lower_text(&self.expression, scope).map(drop);
        lowered.map_err(|it| Problem::from(it).within("expression"))
    }

    /// One that has not passed its [`check`](Self::check) gives 0 everywhere.
    pub fn compile(&self, domain: Domain, seed: i64) -> Program {
        let builder = Builder::new(seed);
        let lower = || -> Result<_, Mistake> {
            lower_text(
                &self.expression,
                Scope::new(&builder, domain, &self.parameters)?,
            )
        };
        Program::new(lower().unwrap_or(builder.number(0.0)))
    }
}
