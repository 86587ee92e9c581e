//! A rectangle of the terrain that has changed, and which pieces of the world that reaches.

use worldloom_stream::{Extent, Tile};

use crate::chunk::ChunkKey;
use worldloom_core::Area;

/// What has changed. Each implies those before it, but for [`Change::Volume`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// Trees and rocks have been removed or restored, which moves no other plant.
    Instances,
    Plants,
    Surfaces,
    /// Digs and fills, which leave the heights and their surfaces as they are.
    Volume,
    Heights,
    /// Heights over so wide an area that the nearest ground should not wait for the rest.
    Land,
}

/// Whatever changes part of a terrain reports one of these, and the pieces that it reaches are
/// built again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EditedArea {
    /// Holds every changed height, metre square and instance.
    pub area: Area,
    pub change: Change,
}

impl worldloom_edits::Change for EditedArea {
    fn merged(self, other: Self) -> Self {
        let change = match [self.change.min(other.change), self.change.max(other.change)] {
            [Change::Surfaces, Change::Volume] => Change::Heights,
            [_, greater] => greater,
        };
        let area = self.area.union(other.area);
        Self { area, change }
    }
}

impl EditedArea {
    pub fn reaches_chunk(&self, key: ChunkKey) -> bool {
        self.reaches(Change::Surfaces, key.tile, key.margin())
    }

    pub fn reaches_collision(&self, tile: Tile) -> bool {
        self.reaches(Change::Volume, tile, 2.0 * crate::chunk::OVERLAP as f64)
    }

    pub fn reaches_details(&self, tile: Tile) -> bool {
        self.reaches(Change::Plants, tile, 0.0)
    }

    /// An instance that comes or goes may crowd out those of other rules, or make room for them, as
    /// far away as the `widest_spacing` of any rule.
    pub fn reaches_instances(&self, tile: Tile, widest_spacing: f32) -> bool {
        let margin = match self.change {
            Change::Instances => 0.0,
            Change::Volume => 1.0,
            _ => widest_spacing + 1.0,
        };
        self.reaches(Change::Instances, tile, margin.into())
    }

    pub fn reaches_rows(&self, tile: Tile) -> bool {
        self.reaches(Change::Heights, tile, 8.0)
    }

    /// A tile's far edges count, since it shares their heights with the next.
    pub fn reaches(&self, least: Change, tile: Tile, margin: f64) -> bool {
        let (own, other) = (self.area, Extent::Endless.area_of(tile).grown(margin));
        self.change >= least
            && (0..2)
                .all(|axis| own.min[axis] <= other.max[axis] && other.min[axis] < own.max[axis])
    }
}
