//! What a building does for the scenes of its objects.

use std::sync::Arc;

use glam::DVec3;
use worldloom_building::BuildingObjects;
use worldloom_objects::{Ledger, Ledgers, Object, Population};
use worldloom_stream::Extent;

use super::{BuildingView, Changes, Plan};
use crate::framework::generator::Snapshot;
use crate::framework::objects::Census;
use crate::framework::streamer::SLACK;
use crate::render::objects::{Host, Setup};

/// Whether a building's floors are solid, and whether they will stay so.
pub struct Floors {
    pub are_solid: bool,
    pub are_needed: bool,
}

pub fn census(settings: &Snapshot<BuildingView>, changes: &Changes) -> Census {
    let display = &settings.display;
    let rules = &display.spawns[..display.spawns.len() * usize::from(display.interiors_enabled)];
    Census {
        population: Population {
            source: Arc::new(BuildingObjects::new(settings.world.clone(), rules)),
            ledgers: changes.ledgers(),
        },
        unit: 1.0,
        extent: Extent::Endless,
    }
}

impl Changes {
    pub fn ledgers(&self) -> Ledgers {
        Ledgers::new(&self.objects, &Ledger::default())
    }
}

impl Plan {
    pub(super) fn object_setup(&self) -> Setup {
        let reach = self.streaming.as_ref().map(|it| it.collision_distance);
        Setup {
            census: census(&self.settings, &self.edits),
            assets: self.settings.assets.clone(),
            solid_reach: reach.map_or(f64::INFINITY, |it| f64::from(it) + SLACK),
            is_flat: true,
            view_distance: 0.0,
            render_layers: self.settings.display.render_layers,
        }
    }
}

impl Host for Floors {
    fn is_solid_under(&self, _: &Object, _: DVec3) -> bool {
        self.are_solid
    }

    fn holds(&self, _: &Object, _: DVec3) -> bool {
        self.are_needed
    }

    fn is_busy(&self) -> bool {
        self.are_needed && !self.are_solid
    }
}
