//! What baked scenes need and streamed ones do not.

#![forbid(unsafe_code)]

pub mod geometry;
pub mod glb;
pub mod lightmap;
