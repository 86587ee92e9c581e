//! The GDExtension: converts settings and owns engine objects. Algorithms live in the other crates.
//!
//! [`nodes`] use [`render`], and both use [`framework`]. Nothing points the other way.

mod entry;
mod framework;
mod nodes;
mod render;
