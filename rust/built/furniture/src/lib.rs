//! Arranges furniture in a room by rules, and models the built-in pieces.
//!
//! ```
//! use glam::vec2;
//! use worldloom_furniture::{Opening, OpeningKind, Room, arrange, built_in_rules};
//!
//! let door = Opening {
//!     kind: OpeningKind::Door { hinge: None },
//!     ends: [vec2(0.3, 0.0), vec2(1.2, 0.0)],
//!     inwards: vec2(0.0, 1.0),
//! };
//! let room = Room {
//!     name: "bedroom",
//!     holes: Vec::new(),
//!     outline: vec![vec2(0.0, 0.0), vec2(4.0, 0.0), vec2(4.0, 4.0), vec2(0.0, 4.0)],
//!     openings: vec![door],
//!     center: vec2(2.0, 2.0),
//!     height: 2.6,
//!     wall_depth: 0.07,
//! };
//! let rules = built_in_rules();
//! let first = arrange(&room, rules, worldloom_noise::Seed::new(1)).pieces[0];
//! assert_eq!(rules[first.rule].name, "bed");
//! ```
//!
//! All is in metres, with the floor at y = 0. A `Vec2` is (x, z). Walls and pieces are square to the axes.

#![forbid(unsafe_code)]

mod arrangement;
mod bounds;
mod defaults;
mod models;
mod paths;
mod piece;
mod places;
mod room;
pub mod settings;

pub use arrangement::{Arrangement, MAX_PIECES, arrange};
pub use bounds::Bounds;
pub use defaults::{built_in_rules, dungeon_rules};
pub use models::Shape;
pub use piece::Piece;
pub use room::{Opening, OpeningKind, Room};
