//! Turns an expression or a node graph into a [`Program`], which works out many places at once.
//!
//! ```
//! use worldloom_expression::{Formula, Places, Domain};
//!
//! let program = Formula::new("a = x / 2; a * a + z").compile(Domain::Ground, 7);
//! let values = program.fill(Places::grid(&[2.0, 4.0], &[0.0, 10.0]));
//! assert_eq!(values, [1.0, 4.0, 11.0, 14.0]);
//! ```
//!
//! Both are lowered to the same few operations, in `f64` and with no fused multiply-add, so a value
//! is the same to the bit on every machine and in every batch.

#![forbid(unsafe_code)]

mod compile;
mod functions;
pub mod graph;
mod mistake;
mod run;
mod settings;

pub use compile::Domain;
pub use functions::{Port, PortKind};
pub use mistake::Mistake;
pub use run::{Interval, Places, Program};
pub use settings::*;
