//! Running Godot and judging what it prints.

pub mod assembled;
pub mod display;
pub mod export;
pub mod header;
pub mod log;
pub mod project;
pub mod variant;
