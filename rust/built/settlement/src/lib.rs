//! Villages and towns, and the roads between them, as a pure function of settings, seed and land.
//!
//! ```text
//! Land ─▶ survey of a region: its site, and the cost of each way out
//!           └─ with its four neighbours' surveys ─▶ highways ─▶ streets ─▶ buildings
//! ```
//!
//! Positions are in metres; a `DVec2` is (x, z).

#![forbid(unsafe_code)]

mod catalogue;
mod country;
mod design;
pub mod furniture;
mod kinds;
mod land;
mod names;
mod placed;
mod plot;
mod props;
mod road;
pub mod settings;
mod settlements;
mod styles;
mod town;

pub use catalogue::Catalogue;
pub use design::{Design, DesignId, joined};
pub use kinds::provincial;
pub use land::{Land, Spot, square_of_points};
pub use placed::{PlacedTown, TownSettings};
pub use plot::Plot;
pub use props::{Crop, Field, Prop, hedge_mesh};
pub use road::{MIN_BRIDGE_CLEARANCE, Road, RoadKind};
pub use settings::SettlementSettings;
pub use settlements::{Building, Region, Settlement, Settlements};
pub use town::{VERGE, WATER_MARGIN};
