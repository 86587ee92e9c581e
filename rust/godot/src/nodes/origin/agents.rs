//! Keeps navigation agents on their paths while the navigation map catches up with a shift.
//!
//! The engine rebuilds its map in the background, and until then answers with the meshes where they
//! were. So each path that an agent gets meanwhile is replaced with the rest of its old one.

use std::time::{Duration, Instant};

use godot::classes::Engine;
use godot::prelude::*;
use rustc_hash::FxHashMap;

use super::census::{Cast, Role, in_tree};

/// A map that was being built when the last region moved is out of date as it arrives. With no second
/// one after this long, the first was the right one.
const SECOND_MAP_WAIT: Duration = Duration::from_millis(500);
const MAX_WAIT: Duration = Duration::from_secs(5);
/// The properties of a path that have an entry for each of its points.
const NOTES: [&str; 3] = ["path_types", "path_rids", "path_owner_ids"];

/// The agents and regions as they were before the shift.
pub struct Noted {
    agents: Vec<(InstanceId, Vector3)>,
    regions: Vec<(InstanceId, Vector3)>,
}

pub struct CatchingUp {
    paths: FxHashMap<InstanceId, Path>,
    /// Those whose bounds are still the old ones, with those bounds.
    regions: Vec<(InstanceId, Variant)>,
    map: Variant,
    /// When the last region moved, and the map's number then.
    moved: Option<(Instant, i64)>,
    start: Instant,
}

#[derive(Clone)]
pub struct Path {
    points: Vec<Vector3>,
    notes: [Variant; 3],
}

impl Noted {
    pub fn new(cast: &Cast) -> Self {
        let agent = |agent: Gd<Node>| Some((agent.instance_id(), position_of(&agent)?));
        let region = |region: Gd<Node3D>| (region.instance_id(), region.get_global_position());
        Self {
            agents: cast.playing(Role::Agent).filter_map(agent).collect(),
            regions: cast.playing(Role::Region).map(region).collect(),
        }
    }

    /// Moves the agents' targets and paths `by`. Each agent calls `on_path`, with its id, when it gets
    /// a new path. `before` is what an earlier shift has left unfinished.
    pub fn shift(
        self,
        by: Vector3,
        world: &Gd<Object>,
        on_path: &Callable,
        before: Option<CatchingUp>,
    ) -> Option<CatchingUp> {
        before
            .into_iter()
            .for_each(|before| before.end(on_path, false));
        let moved = |(id, old): (InstanceId, Vector3)| {
            let mut region = in_tree::<Node3D>(id).filter(|it| it.get_global_position() != old)?;
            let bounds = region.call("get_bounds", &[]);
            let is_empty = bounds.try_to::<Aabb>().ok()?.size == Vector3::ZERO;
            (!is_empty && region.get("enabled").booleanize()).then_some((id, bounds))
        };
        let regions = Vec::from_iter(self.regions.into_iter().filter_map(moved));
        let mut paths = FxHashMap::default();
        for (id, old) in self.agents {
            let agent = in_tree::<Node>(id).filter(|it| position_of(it) != Some(old));
            let Some((mut agent, path)) = agent.and_then(|it| send_on(it, by)) else {
                continue;
            };
            if !regions.is_empty() {
                agent.call("connect", vslice!["path_changed", bound(on_path, id)]);
                paths.insert(id, path);
            }
        }
        (!regions.is_empty()).then(|| CatchingUp {
            paths,
            regions,
            map: world.get("navigation_map"),
            moved: None,
            start: Instant::now(),
        })
    }
}

impl CatchingUp {
    pub fn is_done(&mut self) -> bool {
        self.regions.retain(|(id, old)| {
            in_tree::<Node>(*id).is_some_and(|mut it| it.call("get_bounds", &[]) == *old)
        });
        let server = Engine::singleton().get_singleton("NavigationServer3D");
        let number = server.map(|mut it| it.call("map_get_iteration_id", vslice![self.map]));
        let number = number.and_then(|it| it.try_to().ok()).unwrap_or(0);
        if self.regions.is_empty() {
            let (since, first) = *self.moved.get_or_insert((Instant::now(), number));
            if number > first + 1 || (number > first && since.elapsed() > SECOND_MAP_WAIT) {
                return true;
            }
        }
        self.start.elapsed() > MAX_WAIT
    }

    /// With `must_search`, the agents that are on their way look for a path on the map as it is now.
    pub fn end(self, on_path: &Callable, must_search: bool) {
        for id in self.paths.into_keys() {
            let Ok(mut agent) = Gd::<Node>::try_from_instance_id(id) else {
                continue;
            };
            agent.call("disconnect", vslice!["path_changed", bound(on_path, id)]);
            if must_search && let Some(mut result) = result_of(&mut agent) {
                result.set("path", &PackedVector3Array::new().to_variant());
            }
        }
    }

    pub fn path_of(&self, agent: InstanceId) -> Option<Path> {
        self.paths.get(&agent).cloned()
    }
}

impl Path {
    /// Gives `agent` what lies ahead of it, in place of the path that it has just found.
    pub fn give_rest(&self, agent: &mut Gd<Node>) -> Option<()> {
        let position = position_of(agent)?;
        let nearest_on = |pair: &[Vector3]| {
            let way = pair[1] - pair[0];
            let share = (position - pair[0]).dot(way) / way.length_squared().max(1e-12);
            pair[0] + way * share.clamp(0.0, 1.0)
        };
        let distance = |(_, point): &(usize, Vector3)| point.distance_to(position);
        let nearest = self.points.windows(2).map(nearest_on).enumerate();
        let (first, start) = nearest.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let mut points = self.points[first..].to_vec();
        points[0] = start;
        let notes = (self.notes.each_ref()).map(|it| it.call("slice", vslice![first as i64]));
        Self { points, notes }.give(agent)
    }

    fn give(&self, agent: &mut Gd<Node>) -> Option<()> {
        let mut result = result_of(agent)?;
        let points = PackedVector3Array::from(self.points.as_slice());
        result.set("path", &points.to_variant());
        for (name, notes) in NOTES.iter().zip(&self.notes) {
            result.set(*name, &notes.call("duplicate", &[]));
        }
        Some(())
    }
}

/// Moves an agent's target and path. One that has arrived, or was never sent, would take that for a
/// new order, and is left alone.
fn send_on(mut agent: Gd<Node>, by: Vector3) -> Option<(Gd<Node>, Path)> {
    let result = result_of(&mut agent)?;
    let points: PackedVector3Array = result.get("path").try_to().ok()?;
    let target: Vector3 = agent.get("target_position").try_to().ok()?;
    if agent.call("is_target_reached", &[]).booleanize()
        || (points.is_empty() && target == Vector3::ZERO)
    {
        return None;
    }
    let path = Path {
        points: points.as_slice().iter().map(|point| *point + by).collect(),
        // A result empties the very array that it was given or has handed out, so all are copies.
        notes: NOTES.map(|name| result.get(name).call("duplicate", &[])),
    };
    agent.set("target_position", &(target + by).to_variant());
    path.give(&mut agent)?;
    Some((agent, path))
}

fn bound(on_path: &Callable, agent: InstanceId) -> Callable {
    on_path.bind(vslice![agent.to_i64()])
}

fn result_of(agent: &mut Gd<Node>) -> Option<Gd<Object>> {
    let result = agent.call("get_current_navigation_result", &[]);
    result.try_to().ok()
}

fn position_of(agent: &Gd<Node>) -> Option<Vector3> {
    let parent = agent.get_parent()?.try_cast::<Node3D>().ok()?;
    parent
        .is_inside_tree()
        .then(|| parent.get_global_position())
}
