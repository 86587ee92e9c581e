//! Finds or fetches the tools that the commands need.

pub mod gdtoolkit;
pub mod gltf_validator;
pub mod godot;
pub mod standard_library;
pub mod system;
pub mod templates;
pub mod windows_godot;
pub mod wine;
pub mod zig;

mod cache;
mod debian;
mod official;
mod python;
mod version;
