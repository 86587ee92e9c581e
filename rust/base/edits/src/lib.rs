//! Sparse edits on top of a generated world.
//!
//! ```text
//! Edits ─▶ any number of Channels, each with a name ─▶ a Cell for each edited cube of the world
//! ```
//!
//! A new kind of edit implements [`Cell`] and lists its [`Channel`] in its world's [`Edits`]. It then
//! has cheap snapshots, undo patches ([`Design`]) and a place in saves.

#![forbid(unsafe_code)]

pub mod bundle;
mod channel;
mod design;
mod key;
mod set;

pub use channel::{AnyCell, AnyChannel, Cell, Channel};
pub use design::{Design, Stroke};
pub use key::Key;
pub use set::{Cells, Change, Edits};
