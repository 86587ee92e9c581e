//! Ids, spacing and records.

mod ids;
mod records;
mod spacing;
