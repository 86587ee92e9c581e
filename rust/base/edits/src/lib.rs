//! Sparse edits on top of a generated world.
//!
//! ```text
//! Edits ─▶ any number of Channels, each with a name ─▶ a Cell for each edited cube of the world
//! ```
//!
//! A new kind of edit implements [`Cell`] and lists its [`Channel`] in its world's [`Edits`]. It then
//! has cheap snapshots, undo patches ([`Design`]) and a place in saves, travels between peers, and leaves
//! memory when nobody is near ([`Spill`]).

#![forbid(unsafe_code)]

mod any_channel;
pub mod bundle;
mod cell;
mod channel;
mod description;
mod design;
mod key;
pub mod laws;
pub mod runs;
mod set;
mod slot;
mod spill;
mod swap;
mod sweep;

pub use any_channel::{AnyChannel, Hold};
pub use cell::{AnyCell, Cell, Shared};
pub use channel::Channel;
pub use description::{Bounds, Description, Detail};
pub use design::{Design, Stroke};
pub use key::Key;
pub use set::{Cells, Change, Edits};
pub use spill::Spill;
pub use swap::Swap;
pub use sweep::{SavedCells, Sweep};
