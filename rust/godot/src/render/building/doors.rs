//! The leaves of doors: drawn, swung, and solid while they are shut.

use std::sync::Arc;

use glam::Affine3A;
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_building::{Door, Part};
use worldloom_stream::Workers;

use super::materials::Materials;
use super::nodes::{self, Copies, Nodes, Original};
use super::solid::{Boxes, enter};
use super::{Frame, Plan, wishes};
use crate::framework::generator::bodies::Body;
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};

const SWING_SECONDS: f32 = 0.45;

/// The doors of one storey, or with `None` those that are seen from the street.
type Key = Option<usize>;

pub struct Doors {
    groups: ChunkLayer<Key, (), Group>,
    maker: Maker,
    /// How far open each door that is on the move is.
    swinging: FxHashMap<usize, f32>,
}

struct Maker {
    root: Parent<Node3D>,
    leaves: FxHashMap<Part, Original>,
    boxes: Boxes,
}

struct Group {
    nodes: Nodes,
    /// With the ids of their doors.
    leaves: Vec<(Vec<usize>, Copies)>,
    body: Body,
}

impl Loaded for Group {
    fn unload(self, events: &mut Vec<Event>) {
        self.nodes.unload(events);
        self.body.unload(events);
    }

    fn is_intact(&self) -> bool {
        // The user's own doors may free themselves.
        let has_scenes = self
            .leaves
            .iter()
            .any(|(_, it)| matches!(it, Copies::Scenes(_)));
        self.body.is_intact() && (has_scenes || self.nodes.is_intact())
    }
}

fn key_of(door: &Door) -> Key {
    (door.leaf != Part::StreetDoor).then_some(door.storey)
}

fn members(plan: &Plan, key: Key) -> impl Iterator<Item = (usize, &Door)> {
    let doors = plan.building().doors();
    let start_of = |storey| doors.partition_point(|door| door.storey < storey);
    let ids = key.map_or(0..doors.len(), |storey| {
        start_of(storey)..start_of(storey + 1)
    });
    ids.map(|id| (id, &doors[id]))
        .filter(move |(_, door)| key_of(door) == key)
}

fn openness(plan: &Plan, door: usize) -> f32 {
    plan.edits.is_open(&plan.settings, door).into()
}

fn placement(plan: &Plan, door: usize, openness: f32) -> Affine3A {
    let eased = openness * openness * (3.0 - 2.0 * openness);
    plan.building().placement() * plan.building().doors()[door].placement(eased)
}

impl Doors {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            groups: ChunkLayer::new(workers),
            maker: Maker {
                root: root.clone(),
                leaves: FxHashMap::default(),
                boxes: Boxes::default(),
            },
            swinging: FxHashMap::default(),
        }
    }

    pub fn restart(&mut self, plan: &Plan) {
        self.maker.leaves.clear();
        self.maker.boxes = Boxes::default();
        self.swinging.clear();
        let storeys = 0..plan.building().storeys().len();
        let inside = storeys.filter(|_| plan.settings.display.interiors_enabled);
        // Workers have nothing to do, but the main thread's share is spread over frames.
        self.groups.restart(|_, _| Ok(()));
        self.groups
            .want(&wishes(inside.map(Some).chain([None]), 5.0));
    }

    /// Starts a door towards where it should now be.
    pub fn swing(&mut self, plan: &Plan, door: usize) {
        let Some(key) = plan.building().doors().get(door).map(key_of) else {
            return;
        };
        if self.groups.is_current(&key)
            && let Some(group) = self.groups.get_mut(&key)
        {
            let body = self.maker.body(plan, key);
            std::mem::replace(&mut group.body, body).unload(&mut Vec::new());
            self.swinging
                .entry(door)
                .or_insert(1.0 - openness(plan, door));
        }
    }

    pub fn work(&mut self, frame: &mut Frame, materials: &mut Materials) {
        let plan = frame.plan;
        self.groups.work(frame, |key, (), stale, events| {
            // Made first, so that the materials that both have are never freed.
            let group = self.maker.group(plan, key, materials);
            stale.unload(events);
            group
        });
        let stride = self.maker.root.get().get_process_delta_time() as f32 / SWING_SECONDS;
        self.swinging.retain(|door, now| {
            let goal = openness(plan, *door);
            *now = goal.clamp(*now - stride, *now + stride);
            let group = self
                .groups
                .get_mut(&key_of(&plan.building().doors()[*door]));
            for (doors, copies) in group.into_iter().flat_map(|group| &mut group.leaves) {
                if let Some(index) = doors.iter().position(|other| other == door) {
                    copies.place(index, placement(plan, *door, *now));
                }
            }
            *now != goal
        });
    }

    pub fn counts(&self) -> Counts {
        self.groups.counts()
    }
}

impl Maker {
    fn group(&mut self, plan: &Plan, key: Key, materials: &mut Materials) -> Group {
        let building = plan.building();
        let reach = key.and_then(|storey| plan.reach_of(&building.storeys()[storey]));
        let is_shown = |(_, door): &(usize, &Door)| {
            plan.edits.cut.shows(building.storeys()[door.storey].floor)
        };
        let mut doors: Vec<_> = members(plan, key).filter(is_shown).collect();
        doors.sort_by_key(|(_, door)| door.leaf as u8);
        let (mut nodes, mut leaves) = (Nodes::default(), Vec::new());
        for alike in doors.chunk_by(|a, b| a.1.leaf == b.1.leaf) {
            let leaf = alike[0].1.leaf;
            let original = self.leaves.entry(leaf).or_insert_with(|| {
                let built_in =
                    || Original::Mesh(nodes::mesh(&building.leaf(leaf), plan, materials));
                Original::of(leaf, plan).unwrap_or_else(built_in)
            });
            let ids: Vec<usize> = alike.iter().map(|(id, _)| *id).collect();
            let places: Vec<_> = ids
                .iter()
                .map(|id| placement(plan, *id, openness(plan, *id)))
                .collect();
            let copies = original.copy(&places, plan, reach, |node| {
                nodes.add(&mut self.root.get(), node)
            });
            leaves.push((ids, copies));
        }
        let body = self.body(plan, key);
        Group {
            nodes,
            leaves,
            body,
        }
    }

    fn body(&mut self, plan: &Plan, key: Key) -> Body {
        let mut body = Body::default();
        let is_solid = plan.settings.display.collision.collision_enabled;
        for (_, door) in members(plan, key).filter(|(id, _)| is_solid && openness(plan, *id) == 0.0)
        {
            self.boxes
                .add_to(&mut body, &door.block(), plan.building().placement());
        }
        body.let_paths_through();
        enter(body, &mut self.root.get(), plan)
    }
}
