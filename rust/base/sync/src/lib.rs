//! Keeps the edits of one world the same on several peers, whatever their channels are.
//!
//! [`changes`] turns edits into bytes and back, and leaves the rest to the game. A [`Server`] and its
//! [`Client`]s do the whole job, over any transport that delivers packets once and in order:
//!
//! ```text
//! client                                server
//!   Hello         ───────────────▶      compares versions
//!                 ◀───────────────      Welcome: the seed, and hashes of the settings
//!   WantSettings  ◀──────────────▶      Welcome with the settings, only if they differ
//!   Ready         ───────────────▶      Update … Progress: every cell, the nearest first
//!   Requests      ───────────────▶      asks the game
//!                 ◀───────────────      Update: the answers, and what has changed
//! ```
//!
//! Nobody reports an edit. Both ends compare snapshots, so no kind of edit can be forgotten.

#![forbid(unsafe_code)]

mod batch;
pub mod changes;
mod client;
mod error;
mod fingerprint;
pub mod limits;
mod message;
pub mod packet;
mod server;
mod wire;
mod world;

pub use batch::digest;
pub use client::{Client, ClientEvent, ClientOptions, Stage};
pub use error::Error;
pub use fingerprint::{Fingerprint, Mark, hash_bytes, hash_record};
pub use server::{Check, Server, ServerEvent, ServerOptions};
pub use world::{Moment, PeerId, Sender, World};
