//! What all nodes share: properties, the life of a generator, streaming, edits and saves.

pub mod classes;
pub mod convert;
pub mod editing;
pub mod failure;
pub mod files;
pub mod generator;
pub mod objects;
pub mod origin;
pub mod settings;
pub mod streamer;
pub mod workers;
