//! The leaves of doors: drawn, swung, and solid while they are shut.

use std::sync::Arc;

use glam::Affine3A;
use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_building::{Door, Part};
use worldloom_stream::Workers;

use super::materials::Materials;
use super::nodes::Nodes;
use super::parts::{Instance, Merged, Original};
use super::plan::label_door;
use super::solid::shape_of;
use super::{Frame, Needs, Plan, wishes};
use crate::framework::convert;
use crate::framework::generator::bodies::{Body, Boxes};
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::hits::{Kind, Label};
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
    /// They outlast their groups, since they may hold a game's state.
    scenes: FxHashMap<usize, Scene>,
    /// The plan and the root that those scenes belong to.
    home: Option<(Arc<worldloom_floorplan::Plan>, InstanceId)>,
}

/// The user's scene for one door.
struct Scene {
    held: Held<Node3D>,
    instance: Instance,
    source: Option<Gd<PackedScene>>,
    is_cut_away: bool,
}

struct Group {
    nodes: Nodes,
    /// With the ids of their doors.
    leaves: Vec<(Vec<usize>, Merged)>,
    body: Body,
}

impl Loaded for Group {
    fn unload(self, events: &mut Vec<Event>) {
        self.nodes.unload(events);
        self.body.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.body.is_intact() && self.nodes.is_intact()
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
                scenes: FxHashMap::default(),
                home: None,
            },
            swinging: FxHashMap::default(),
        }
    }

    pub fn want(&mut self, plan: &Plan, needs: Needs) {
        let is_near = needs.rooms || needs.solid;
        let has_inner = is_near && plan.settings.display.interiors_enabled;
        let inner = (0..plan.building().storeys().len()).filter(|_| has_inner);
        let outer = (is_near || needs.exterior).then_some(None);
        self.groups.want(&wishes(inner.map(Some).chain(outer), 5.0));
        let is_kept = |id: usize| {
            let door = plan.building().doors().get(id);
            door.is_some_and(|door| self.groups.is_wanted(&key_of(door)))
        };
        let gone = self.maker.scenes.extract_if(|id, _| !is_kept(*id));
        gone.for_each(|(_, scene)| scene.held.free());
    }

    pub fn restart(&mut self, plan: &Plan, needs: Needs) {
        self.maker.leaves.clear();
        self.maker.boxes = Boxes::default();
        self.swinging.clear();
        // Workers have nothing to do, but the main thread's share is spread over frames.
        self.groups.restart(|_, _| Ok(()));
        self.want(plan, needs);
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
            if let Some(scene) = self.maker.scenes.get_mut(door) {
                scene.instance.place(placement(plan, *door, *now));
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
        self.forget_other_scenes(plan);
        let is_shown = |door: &Door| plan.edits.cut.shows(building.storeys()[door.storey].floor);
        let mut doors: Vec<_> = members(plan, key).collect();
        for (id, door) in &doors {
            let make = || Original::of_moving(door.leaf, plan, materials);
            let original = self.leaves.entry(door.leaf).or_insert_with(make).clone();
            self.keep_scene(plan, *id, &original, reach, !is_shown(door));
        }
        doors.retain(|(_, door)| is_shown(door));
        doors.sort_by_key(|(_, door)| door.leaf);
        let (mut nodes, mut leaves) = (Nodes::default(), Vec::new());
        for alike in doors.chunk_by(|a, b| a.1.leaf == b.1.leaf) {
            let ids: Vec<usize> = alike.iter().map(|(id, _)| *id).collect();
            let places: Vec<_> = ids
                .iter()
                .map(|id| placement(plan, *id, openness(plan, *id)))
                .collect();
            let copies = self.leaves[&alike[0].1.leaf].merge(&places, plan, reach, |node| {
                nodes.add(&mut self.root.get(), node.upcast())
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

    fn forget_other_scenes(&mut self, plan: &Plan) {
        let home = (
            plan.building().plan().clone(),
            self.root.get().instance_id(),
        );
        let old = self.home.replace(home.clone());
        if !old.is_some_and(|old| Arc::ptr_eq(&old.0, &home.0) && old.1 == home.1) {
            self.scenes.drain().for_each(|(_, scene)| scene.held.free());
        }
    }

    /// Makes a door's scene, or brings the one that it has up to date.
    fn keep_scene(
        &mut self,
        plan: &Plan,
        id: usize,
        original: &Original,
        reach: Option<f32>,
        is_cut_away: bool,
    ) -> Option<()> {
        let place = placement(plan, id, openness(plan, id));
        let mut scene = match self.scenes.remove(&id) {
            Some(scene) if scene.source == original.scene => scene,
            old => {
                old.into_iter().for_each(|old| old.held.free());
                let mut instance = original.instantiate(place, plan, reach)?;
                label_door(&mut instance.node, plan.building(), id, plan.edits.id);
                Scene {
                    held: Held::under(&self.root.get(), instance.node.clone()),
                    instance,
                    source: original.scene.clone(),
                    is_cut_away: false,
                }
            }
        };
        scene.instance.place(place);
        scene.instance.dress(plan, reach);
        if std::mem::replace(&mut scene.is_cut_away, is_cut_away) != is_cut_away {
            scene.held.set_visible(!is_cut_away);
        }
        self.scenes.insert(id, scene);
        Some(())
    }

    fn body(&mut self, plan: &Plan, key: Key) -> Body {
        let (collision, mut body) = (&plan.settings.display.collision, Body::default());
        let is_solid = |id: usize| collision.collision_enabled && openness(plan, id) == 0.0;
        for (id, door) in members(plan, key).filter(|(id, _)| is_solid(*id)) {
            let block = door.block();
            let placement = convert::transform(plan.building().placement() * block.placement);
            let label = Label(Kind::Door, id as i64);
            body.add_shape(shape_of(&block, &mut self.boxes), placement, label);
        }
        body.let_paths_through();
        body.enter(
            &mut self.root.get(),
            Vector3::ZERO,
            collision,
            &plan.settings.assets,
        )
    }
}
