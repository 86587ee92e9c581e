//! The scenes that are in the tree.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::DVec3;
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use worldloom_objects::{CellKey, Ledgers, Object, ObjectId, Population, Pose, Record, Role};
use worldloom_stream::Budget;

use super::cast::Cast;
use super::{Host, distance};
use crate::framework::generator::held::Parent;
use crate::framework::objects::Era;
use crate::framework::objects::nodes::Anchored;

/// How many scenes are asked in each frame where they have got to.
const LOOKS: usize = 32;
/// A scene this near to where it was put has not moved by itself.
const UNMOVED: f64 = 0.01;

pub struct LiveScenes {
    root: Parent<Node3D>,
    all: FxHashMap<ObjectId, Live>,
    /// What has to be done to some of them. Any may have gone since.
    news: VecDeque<(ObjectId, News)>,
    to_sweep: Vec<ObjectId>,
    /// How many have yet to be measured against the viewers as they are now.
    sweeps_owed: usize,
    has_era_ended: bool,
}

struct Live {
    object: Object,
    /// Its record as the scene last heard of it.
    record: Option<Arc<Record>>,
    /// `None` once the game has freed or taken the scene, it has strayed, or it has been removed. It then stays
    /// away until the viewers have left its place.
    nodes: Option<Anchored>,
    /// Where it was last seen, in metres.
    position: DVec3,
    is_removed: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum News {
    Leave,
    /// It has gone out of reach, but its own place has not.
    Strayed,
    Removed,
    StateChanged,
    Moved(Pose),
    /// The ground under it has risen or sunk.
    Settled(Pose),
}

impl LiveScenes {
    pub fn new(root: &Parent<Node3D>) -> Self {
        Self {
            root: root.clone(),
            all: FxHashMap::default(),
            news: VecDeque::new(),
            to_sweep: Vec::new(),
            sweeps_owed: 0,
            has_era_ended: false,
        }
    }

    pub fn has(&self, id: ObjectId) -> bool {
        self.all.contains_key(&id)
    }

    pub fn is_in_tree(&self) -> bool {
        self.root.get().is_inside_tree()
    }

    pub fn count(&self) -> usize {
        self.all.values().filter(|it| it.nodes.is_some()).count()
    }

    pub fn is_busy(&self) -> bool {
        !self.news.is_empty() || self.sweeps_owed > 0 || self.has_era_ended
    }

    /// Sends away those whose scene is another now.
    pub fn recast(&mut self, old: &Cast, new: &mut Cast) {
        let has_new_unit = old.census.unit != new.census.unit;
        for (id, live) in &self.all {
            let [before, now] = [old.known_part(live.object.kind), new.part(&live.object)]
                .map(|part| part.map(|it| (it.scene.instance_id(), it.role)));
            if before != now || has_new_unit {
                self.news.push_back((*id, News::Leave));
            }
        }
    }

    pub fn renew_plants(&mut self) {
        let plants = self.all.keys().filter(|id| id.is_plant());
        self.news.extend(plants.map(|id| (*id, News::Leave)));
    }

    pub fn end_era(&mut self) {
        self.has_era_ended = !self.all.is_empty();
    }

    pub fn call_sweep(&mut self) {
        self.sweeps_owed = self.to_sweep.len() + self.all.len();
    }

    /// Takes on the records of the `changed` cells.
    pub fn follow(&mut self, changed: &FxHashSet<CellKey>, ledgers: &Ledgers) {
        for (id, live) in self
            .all
            .iter_mut()
            .filter(|it| changed.contains(&it.0.home()))
        {
            let record = ledgers.record(*id).cloned();
            let new = record.clone().unwrap_or_default();
            let old = std::mem::replace(&mut live.record, record).unwrap_or_default();
            let mut tell = |news| self.news.push_back((*id, news));
            let was_placed = old.placement.as_ref().is_some_and(|it| it.is_placed);
            let is_removed = new.is_removed || (was_placed && new.placement.is_none());
            if old.state != new.state && !(is_removed && new.state.is_empty()) {
                tell(News::StateChanged);
            }
            match &new.placement {
                _ if is_removed => tell(News::Removed),
                _ if old.is_removed || (live.is_removed && !id.is_plant()) => tell(News::Leave),
                now if *now == old.placement => {}
                Some(placement) if placement.kind == live.object.kind => {
                    tell(News::Moved(placement.pose))
                }
                _ => tell(News::Leave),
            }
        }
    }

    pub fn check_felled(&mut self, population: &Population) {
        for (id, live) in self.all.iter().filter(|(id, _)| id.is_plant()) {
            match (live.is_removed, population.is_removed(*id)) {
                (false, true) => self.news.push_back((*id, News::Removed)),
                (true, false) => self.news.push_back((*id, News::Leave)),
                _ => {}
            }
        }
    }

    /// Takes on what `cell` generates now.
    pub fn regenerate(
        &mut self,
        cell: CellKey,
        generated: &FxHashMap<ObjectId, &Object>,
        population: &Population,
    ) {
        for (id, live) in self.all.iter().filter(|(id, _)| id.home() == cell) {
            if live
                .record
                .as_ref()
                .is_some_and(|it| it.placement.is_some())
            {
                continue;
            }
            let news = match generated.get(id) {
                None if population.is_removed(*id) => continue,
                Some(now) if now.pose == live.object.pose => continue,
                Some(now) if !id.is_plant() => News::Settled(now.pose),
                _ => News::Leave,
            };
            self.news.push_back((*id, news));
        }
    }

    /// Finds those that are out of reach, and those that the game has taken.
    pub fn sweep(&mut self, cast: &Cast, viewers: &[DVec3], host: &dyn Host, budget: &mut Budget) {
        let mut looks = LOOKS.min(self.all.len());
        while looks > 0
            || (self.sweeps_owed > 0 && (!self.sweeps_owed.is_multiple_of(64) || budget.has_time()))
        {
            if self.to_sweep.is_empty() {
                self.to_sweep.extend(self.all.keys());
            }
            let (is_looked_at, id) = (looks > 0, self.to_sweep.pop());
            (looks, self.sweeps_owed) =
                (looks.saturating_sub(1), self.sweeps_owed.saturating_sub(1));
            let Some((id, live)) = id.and_then(|id| Some((id, self.all.get_mut(&id)?))) else {
                continue;
            };
            let reach = cast
                .known_part(live.object.kind)
                .map_or(0.0, |it| it.leaves);
            let object = live.object;
            let is_held =
                |at| distance(at, viewers, cast.is_flat) <= reach && host.holds(&object, at);
            if is_looked_at || !is_held(live.position) {
                live.look(cast.census.unit, &self.root);
                if !is_held(live.position) {
                    let is_home_held = is_held(object.pose.position * cast.census.unit);
                    self.news
                        .push_back((id, [News::Leave, News::Strayed][usize::from(is_home_held)]));
                }
            }
        }
    }

    /// Returns the objects that are no longer here.
    pub fn work(
        &mut self,
        cast: &Cast,
        era: &Era,
        host: &mut dyn Host,
        budget: &mut Budget,
    ) -> Vec<Object> {
        let mut gone = Vec::new();
        if std::mem::take(&mut self.has_era_ended) {
            // All at once, or they would go on changing a world that is no longer theirs.
            era.is_replacing.set(true);
            for id in Vec::from_iter(self.all.keys().copied()) {
                gone.extend(self.leave(id, host));
            }
            era.is_replacing.set(false);
            self.news.clear();
        }
        while !self.news.is_empty() && budget.has_time() {
            let Some((id, news)) = self.news.pop_front() else {
                break;
            };
            budget.begin_step();
            let Some(live) = self.all.get_mut(&id) else {
                continue;
            };
            let unit = cast.census.unit;
            live.look(unit, &self.root);
            match news {
                News::Leave => gone.extend(self.leave(id, host)),
                News::Strayed => live
                    .nodes
                    .take()
                    .into_iter()
                    .for_each(|it| self.despawn(it, id)),
                News::Removed => self.let_go(id),
                News::StateChanged => self.tell_state(id, cast),
                News::Moved(pose) => {
                    live.put(pose, unit, &self.root);
                    // It may be out of reach now.
                    self.to_sweep.push(id);
                    self.sweeps_owed += 1;
                }
                News::Settled(pose) => {
                    match live.position.distance(live.object.pose.position * unit) < UNMOVED {
                        true => live.put(pose, unit, &self.root),
                        false => live.object.pose = pose,
                    }
                }
            }
        }
        gone
    }

    pub fn enter(&mut self, object: Object, cast: &mut Cast, host: &mut dyn Host) {
        let (Some(part), Some(generator)) =
            (cast.known_part(object.kind).cloned(), self.generator())
        else {
            return;
        };
        let Some(scene) = instantiate(&part.scene) else {
            return cast.strike(object.kind);
        };
        let nodes = Anchored::new(scene, object.id, &generator);
        let mut live = Live {
            object,
            record: cast.census.population.ledgers.record(object.id).cloned(),
            nodes: Some(nodes.clone()),
            position: DVec3::INFINITY,
            is_removed: false,
        };
        live.put(object.pose, cast.census.unit, &self.root);
        if let Role::Plant(rule) = part.role {
            host.lend(&object, rule, &mut nodes.scene.clone());
        }
        self.all.insert(object.id, live);
        self.root.get().add_child(&nodes.anchor);
        self.emit("object_spawned", &nodes, object.id);
    }

    fn leave(&mut self, id: ObjectId, host: &mut dyn Host) -> Option<Object> {
        let live = self.all.remove(&id)?;
        live.nodes.into_iter().for_each(|it| self.despawn(it, id));
        if id.is_plant() {
            host.take_back(&live.object);
        }
        Some(live.object)
    }

    fn despawn(&self, nodes: Anchored, id: ObjectId) {
        self.emit("object_despawning", &nodes, id);
        nodes.free();
    }

    /// Frees the scene of a removed object, unless it wants to end in its own way.
    fn let_go(&mut self, id: ObjectId) {
        let Some(live) = self.all.get_mut(&id) else {
            return;
        };
        live.is_removed = true;
        let Some(mut nodes) = live.nodes.take() else {
            return;
        };
        self.emit("object_despawning", &nodes, id);
        if !nodes.has_method("_object_removed") {
            return nodes.free();
        }
        nodes.release();
        nodes.scene.call("_object_removed", &[]);
    }

    fn tell_state(&self, id: ObjectId, cast: &Cast) {
        let Some(mut nodes) = self.all.get(&id).and_then(|it| it.nodes.clone()) else {
            return;
        };
        if nodes.has_method("_object_state_changed") {
            let state = cast.census.state(id).unwrap_or_default();
            nodes.scene.call("_object_state_changed", vslice![state]);
        }
        self.emit("object_state_changed", &nodes, id);
    }

    fn emit(&self, signal: &str, nodes: &Anchored, id: ObjectId) {
        if let Some(mut generator) = self.generator().filter(|_| nodes.is_intact()) {
            generator.emit_signal(signal, vslice![nodes.scene, id.0]);
        }
    }

    fn generator(&self) -> Option<Gd<Node>> {
        self.root.get().get_parent()
    }
}

impl Live {
    /// Finds where its scene is, and whether the game has taken that.
    fn look(&mut self, unit: f64, root: &Parent<Node3D>) {
        self.nodes
            .take_if(|it| !it.is_intact())
            .into_iter()
            .for_each(Anchored::free);
        self.position = self.object.pose.position * unit;
        if let Some(nodes) = &mut self.nodes {
            self.position = nodes.pose().position;
            nodes.follow(self.position, root);
        }
    }

    fn put(&mut self, mut pose: Pose, unit: f64, root: &Parent<Node3D>) {
        self.object.pose = pose;
        pose.position *= unit;
        self.position = pose.position;
        let is_there = |now: Pose| {
            now.position.distance(pose.position) < UNMOVED
                && now.basis.abs_diff_eq(pose.basis, 1e-3)
        };
        // Setting a body's own place again would only disturb it.
        if let Some(nodes) = self.nodes.as_mut().filter(|it| !is_there(it.pose())) {
            nodes.put(pose, root);
        }
    }
}

fn instantiate(scene: &Gd<PackedScene>) -> Option<Gd<Node3D>> {
    let refuse = |class: &str| {
        godot_error!(
            "Worldloom: the root of an object's scene must be a Node3D, but that of {:?} is {class}",
            scene.get_path().to_string()
        );
    };
    let Some(root) = scene
        .can_instantiate()
        .then(|| scene.instantiate())
        .flatten()
    else {
        refuse("missing");
        return None;
    };
    let free = |other: Gd<Node>| {
        refuse(&format!("a {}", other.get_class()));
        other.free();
    };
    root.try_cast().map_err(free).ok()
}
