//! Things that stand in a world, and that a game can name, change and take away.
//!
//! ```text
//! Source: what the settings generate ──┐
//!                                      ├─▶ Population: the objects as they are now
//! Ledger: what a game has done to it ──┘
//! ```
//!
//! Plants, doors, the scenes of rules and the scenes that players place all have an [`ObjectId`].
//! An id tells its cell, so the [`Record`] of any object is found without an index.
//!
//! Lengths are in a world's own unit: metres, or blocks.

#![forbid(unsafe_code)]

mod blob;
mod diff;
mod id;
mod kind;
mod ledger;
mod object;
mod population;
mod record;
pub mod settings;
mod spacing;

pub use id::{CELL_EXPONENT, CELL_SIDE, CellKey, ObjectId, cell_area, cell_at};
pub use kind::{Kind, KindKey, Role};
pub use ledger::{Entry, Ledger, Ledgers, Refusal};
pub use object::{Detail, Object, Pose};
pub use population::{MAX_SEARCH, Population, Source, Wanted};
pub use record::{MAX_STATE_BYTES, Placement, Record, Records, RecordsCell};
pub use spacing::{Candidate, Spacing};
