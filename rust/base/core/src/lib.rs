//! The few things that several crates need, and that none of them should own.

#![forbid(unsafe_code)]

mod area;
pub mod cache;
mod cancel;
mod circle;
pub mod leb128;

pub use area::Area;
pub use cancel::{Cancel, Cancelled};
pub use circle::Circle;

/// How far an endless landscape reaches from the origin along x and z, in metres.
pub const WORLD_LIMIT: f64 = 1e8;
