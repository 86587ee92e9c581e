//! What baked scenes need and streamed ones do not.

pub mod geometry;
pub mod glb;
pub mod lightmap;
