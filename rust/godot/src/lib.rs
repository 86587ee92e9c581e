//! The GDExtension: converts settings and owns engine objects. Algorithms live in the other crates.

use godot::prelude::*;

struct Worldloom;

// SAFETY: this is the library's only entry point, and workers never call the engine.
#[gdextension]
unsafe impl ExtensionLibrary for Worldloom {}
