//! The engine objects of one building: meshes, their materials, doors and collision.

mod alike;
pub mod baked;
mod changes;
mod doors;
pub mod interior;
pub mod materials;
mod meshes;
mod needs;
mod nodes;
pub mod outside;
mod parts;
pub mod plan;
pub mod solid;

use std::sync::Arc;

use glam::{Affine3A, DVec3, Vec3};
use godot::classes::Engine;
use godot::prelude::*;
use worldloom_building::{Building, Storey};
use worldloom_stream::{Wish, Workers};

use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::{self, Counts, Event};
use crate::framework::generator::{self, View};
use crate::framework::streamer::Viewers;
pub use changes::{Change, Changes};
use doors::Doors;
use materials::Materials;
use meshes::Meshes;
use needs::Needs;
use solid::BuildingCollision;
use worldloom_building::settings::DisplaySettings;

pub type Plan = generator::Plan<BuildingView>;
type Frame<'a> = layer::Frame<'a, BuildingView>;

pub struct BuildingView {
    solid: BuildingCollision,
    meshes: Meshes,
    doors: Doors,
    materials: Materials,
    needs: Needs,
}

impl Plan {
    fn building(&self) -> &Arc<Building> {
        &self.settings.world
    }

    /// From a storey's own space to the node's.
    fn placement_of(&self, storey: &Storey) -> Affine3A {
        let elevation = self.building().plan().elevation(storey.floor);
        self.building().placement() * Affine3A::from_translation(Vec3::Y * elevation)
    }

    /// How near a camera must be for a storey's rooms to be drawn; `None` if it need not be near.
    fn reach_of(&self, storey: &Storey) -> Option<f32> {
        // The floor under the cut shows through its stairwell.
        let is_laid_bare = !self.edits.cut.shows(storey.floor + 2);
        (!is_laid_bare).then_some(self.settings.display.interior_distance)
    }

    fn shows(&self, storey: &Storey) -> bool {
        self.settings.display.interiors_enabled && self.edits.cut.shows(storey.floor)
    }
}

/// All of a building is wanted at once, so priorities only order its parts.
fn wishes<K>(keys: impl IntoIterator<Item = K>, priority: f32) -> Vec<Wish<K>> {
    keys.into_iter().map(|key| Wish { key, priority }).collect()
}

impl View for BuildingView {
    type Space = Node3D;
    type Display = DisplaySettings;
    type World = Building;
    type Edits = Changes;
    type Edited = Change;
    /// In a frozen settlement, the distance from which it is drawn as a shell.
    type Live = Option<f32>;

    fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            solid: BuildingCollision::new(root, workers),
            meshes: Meshes::new(root, workers),
            doors: Doors::new(root, workers),
            materials: Materials::new(workers),
            needs: Needs::default(),
        }
    }

    fn apply(&mut self, plan: &Plan, old: Option<&Plan>, _: &mut Vec<Event>) {
        let warnings = &plan.building().plan().warnings;
        let are_new = old.is_none_or(|old| old.building().plan().warnings != *warnings);
        // The editor shows them on the node.
        for warning in warnings
            .iter()
            .filter(|_| are_new && !Engine::singleton().is_editor_hint())
        {
            godot_warn!("BuildingGenerator: {warning}");
        }
        if plan.live.is_none() {
            self.needs = Needs::WHOLE;
        }
        self.solid.restart(plan, self.needs);
        self.meshes.restart(plan, self.needs);
        self.doors.restart(plan, self.needs);
    }

    fn edit(&mut self, plan: &Plan, edited: &[Change], _: &mut Vec<Event>) {
        for change in edited {
            match change {
                Change::Cut => {
                    self.meshes.restart(plan, self.needs);
                    self.doors.restart(plan, self.needs);
                }
                Change::Door(door) => self.doors.swing(plan, *door),
            }
        }
    }

    fn select(&mut self, plan: &Plan, viewers: &Viewers) {
        let needs = self.needs.next(plan, viewers);
        if std::mem::replace(&mut self.needs, needs) != needs {
            self.solid.want(plan, needs);
            self.meshes.want(plan, needs);
            self.doors.want(plan, needs);
        }
    }

    fn work(&mut self, frame: &mut Frame) {
        self.solid.work(frame);
        self.meshes.work(frame, &mut self.materials);
        self.doors.work(frame, &mut self.materials);
        self.materials.work(frame);
    }

    fn counts(&self) -> Counts {
        self.solid.counts() + self.meshes.counts() + self.doors.counts() + self.materials.counts()
    }

    fn is_solid_at(&self, _: DVec3) -> bool {
        self.needs.solid && self.solid.counts().is_idle && self.doors.counts().is_idle
    }

    fn is_remote(&self) -> bool {
        !self.needs.rooms
    }

    fn describe(&self, stats: &mut VarDictionary) {
        stats.set("mesh_chunks", self.meshes.counts().loaded as i64);
        stats.set("collision_chunks", self.solid.counts().loaded as i64);
    }
}
