//! The engine objects of one terrain: ground, collision, plants and water.

mod ground;
mod materials;
mod models;
mod own_models;
mod plants;
mod solid;
mod stage;
mod surfaces;
mod water;

use std::sync::Arc;

use glam::DVec3;
use godot::prelude::*;
use worldloom_stream::{Budget, Extent, StreamerSettings, Workers};
use worldloom_terrain::Changes;
use worldloom_terrain::chunk::Lod;
use worldloom_terrain::scatter::{Backdrop, InstanceId, Removed};

use super::world::Snapshot;
use crate::streamer::Viewers;
use ground::Ground;
use models::Models;
use plants::{Kind, Plants};
use solid::Solid;
use stage::{Counts, Frame};
use surfaces::Surfaces;
use water::Water;

/// What should be built.
#[derive(Clone)]
pub struct Plan {
    pub world: Snapshot,
    /// `None` without a streamer.
    pub streaming: Option<StreamerSettings>,
    pub removed: Arc<Removed>,
}

pub enum Event {
    Loaded(Aabb),
    Unloaded(Aabb),
    Failed(String),
}

pub struct View {
    plan: Option<Plan>,
    viewers: Viewers,
    events: Vec<Event>,
    solid: Solid,
    ground: Ground,
    surfaces: Surfaces,
    models: Models,
    plants: [Plants; 2],
    water: Water,
}

impl Plan {
    fn extent(&self) -> Extent {
        match &self.streaming {
            Some(streaming) if streaming.endless => Extent::Endless,
            _ => Extent::Bounded(self.world.terrain.settings().size),
        }
    }

    fn view_distance(&self) -> f64 {
        self.streaming
            .as_ref()
            .map_or(f64::INFINITY, |streaming| streaming.view_distance.into())
    }

    fn lod(&self) -> Lod {
        Lod::new(self.world.display.mesh_detail)
    }

    /// The budget makes no difference to what is built.
    fn is_same(&self, other: &Self) -> bool {
        let reach = |plan: &Self| {
            plan.streaming
                .as_ref()
                .map(|s| (s.view_distance, s.collision_distance, s.endless))
        };
        self.world.is_same(&other.world) && reach(self) == reach(other)
    }

    fn changes_since(&self, old: Option<&Self>) -> Changes {
        match old {
            Some(old) if old.extent() == self.extent() => {
                self.world.terrain.changes_since(&old.world.terrain)
            }
            _ => Changes {
                heights: true,
                surfaces: true,
                plants: true,
            },
        }
    }
}

impl View {
    pub fn new(root: &Gd<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            plan: None,
            viewers: Viewers::default(),
            events: Vec::new(),
            solid: Solid::new(root, workers),
            ground: Ground::new(root, workers),
            surfaces: Surfaces::new(workers),
            models: Models::new(workers),
            plants: [Kind::Scatter, Kind::Details].map(|kind| Plants::new(kind, root, workers)),
            water: Water::new(root, workers),
        }
    }

    /// Sets the workers to whatever the plan and the viewers now need. Returns whether the
    /// settings differ from those of the last plan.
    pub fn follow(&mut self, plan: Plan, edited: &[InstanceId], viewers: Viewers) -> bool {
        let old = self.plan.replace(plan.clone());
        let has_changed = !old.as_ref().is_some_and(|old| old.is_same(&plan));
        if has_changed {
            self.apply(&plan, old.as_ref());
        }
        if !edited.is_empty() {
            self.solid.edit(&plan, edited);
            self.plants[0].edit(&plan, edited);
        }
        if has_changed || !viewers.is_near(&self.viewers) {
            let is_seen = !viewers.looking.is_empty();
            self.solid.select(&plan, &viewers.standing);
            self.ground.select(&viewers.looking);
            self.surfaces.select(is_seen);
            self.models.select(is_seen);
            self.water.select(is_seen);
            self.plants
                .iter_mut()
                .for_each(|plants| plants.select(&viewers.looking));
            self.viewers = viewers;
        }
        has_changed
    }

    /// Hands finished chunks to the engine, the most urgent kinds first.
    pub fn work(&mut self, budget: &mut Budget) {
        let Some(plan) = &self.plan else { return };
        let mut frame = Frame {
            budget,
            events: &mut self.events,
            plan,
            looking: &self.viewers.looking,
        };
        self.solid.work(&mut frame);
        self.surfaces.work(&mut frame);
        self.water.work(&mut frame);
        self.models.work(&mut frame);
        self.ground.work(&mut frame);
        if let Some(looks) = self.models.looks(plan) {
            for (plants, looks) in self.plants.iter_mut().zip(looks) {
                plants.work(&mut frame, looks);
            }
        }
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    pub fn first_failure(&self) -> Option<String> {
        self.events.iter().find_map(|event| match event {
            Event::Failed(message) => Some(message.clone()),
            _ => None,
        })
    }

    pub fn is_solid_at(&self, position: DVec3) -> bool {
        self.solid.is_ready_at(position)
    }

    pub fn is_idle(&self) -> bool {
        self.counts().is_idle
    }

    /// 1 only when idle.
    pub fn progress(&self) -> f32 {
        let Counts {
            wanted,
            missing,
            is_idle,
            ..
        } = self.counts();
        if is_idle {
            1.0
        } else {
            (wanted - missing) as f32 / (wanted + 1) as f32
        }
    }

    pub fn stats(&self) -> VarDictionary {
        let counts = self.counts();
        vdict! {
            "loaded" => counts.loaded as i64,
            "wanted" => counts.wanted as i64,
            "pending" => counts.missing as i64,
            "progress" => self.progress(),
            "ground_chunks" => self.ground.counts().loaded as i64,
            "collision_chunks" => self.solid.tile_count() as i64,
            "instances" => self.plants.iter().map(Plants::instance_count).sum::<usize>() as i64,
        }
    }

    fn apply(&mut self, plan: &Plan, old: Option<&Plan>) {
        let changes = plan.changes_since(old);
        self.solid.apply(plan, old, changes);
        self.surfaces.apply(plan, &mut self.events);
        self.ground.apply(plan, changes, self.surfaces.uniforms());
        self.models.apply(plan, changes);
        self.water.apply(plan);
        let backdrop = Backdrop {
            extent: plan.extent(),
            lod: plan.lod(),
            surface_colors: self.surfaces.colors().to_vec(),
        };
        self.plants
            .iter_mut()
            .for_each(|plants| plants.apply(plan, changes, &backdrop));
    }

    fn counts(&self) -> Counts {
        let [scatter, details] = self.plants.each_ref().map(Plants::counts);
        let art = self.surfaces.counts() + self.models.counts() + self.water.counts();
        self.solid.counts() + self.ground.counts() + scatter + details + art
    }
}
