//! What a game does to objects. None of it needs a loaded chunk.

use glam::DVec3;
use godot::classes::ClassDb;
use godot::global::Error;
use godot::prelude::*;
use worldloom_core::Area;
use worldloom_objects::{Detail, Entry, ObjectId, Pose, Refusal, Role};
use worldloom_stream::Extent;

use super::{Census, Populated, nodes, peers, scenes};
use crate::framework::convert;
use crate::framework::editing::game_data;
use crate::framework::failure::Failure;
use crate::framework::generator::WorldOf;
use crate::framework::generator::update::announce;

/// Runs a method that may change objects, and then sends its signals.
pub fn run<G: Populated, T>(
    mut this: Gd<G>,
    method: impl FnOnce(&mut G, Census) -> Result<T, Failure>,
) -> Result<T, Error> {
    let result = {
        let node = &mut *this.bind_mut();
        let result = open_census(node).and_then(|census| method(node, census));
        result.map_err(|failure| node.parts().1.outcome(Err(failure)))
    };
    announce(this);
    result
}

pub fn set_state<G: Populated>(
    node: &mut G,
    census: Census,
    id: ObjectId,
    state: VarDictionary,
) -> Result<(), Failure>
where
    WorldOf<G>: 'static,
{
    let bytes = match state.is_empty() {
        true => Vec::new(),
        false => game_data::to_bytes(&state, "the state")?.to_vec(),
    };
    check_known(node, &census, id)?;
    write(node, census.population.ledgers.set_state(id, bytes))
}

pub fn set_removed<G: Populated>(
    node: &mut G,
    census: Census,
    id: ObjectId,
    is_removed: bool,
) -> Result<(), Failure> {
    let population = &census.population;
    if is_removed {
        let object = population.find(id).ok_or_else(|| unknown(id))?;
        if matches!(object.detail, Detail::Door { .. }) {
            return Err(Failure::invalid("id: a door cannot be removed"));
        }
    } else if !population.is_removed(id) {
        let message = format!("no object {} has been removed that could come back", id.0);
        return Err(Failure::new(Error::ERR_DOES_NOT_EXIST, message));
    }
    if !id.is_plant() {
        return write(node, population.ledgers.set_removed(id, is_removed));
    }
    let refusal = || Failure::new(Error::ERR_UNAVAILABLE, "the design has removed that plant");
    node.set_felled(id, is_removed)
        .then_some(())
        .ok_or_else(refusal)
}

pub fn place<G: Populated>(
    node: &mut G,
    census: Census,
    scene: Option<Gd<PackedScene>>,
    pose: Pose,
) -> Result<ObjectId, Failure> {
    let scene = scene.filter(|scene| scene.can_instantiate());
    let scene =
        scene.ok_or_else(|| Failure::invalid("scene: must be a PackedScene that holds a node"))?;
    check_root(&scene)?;
    let pose = census.checked(pose)?;
    let id = scene.instance_id().to_i64();
    let mut rules = census.population.source.kinds().iter();
    let rule = rules
        .find(|it| it.role == Role::ForPlacing && it.scene.as_ref().is_some_and(|it| it.id == id));
    rule.iter()
        .for_each(|rule| peers::note_name(rule.key, &rule.name));
    let (kind, path) = rule.map_or_else(|| scenes::enrol(&scene), |rule| (rule.key, None));
    let placed = census.population.ledgers.place(kind, path.as_deref(), pose);
    let (id, entry) = placed.map_err(refused)?;
    node.write(entry);
    node.keeper().scenes.insert(kind, scene);
    Ok(id)
}

pub fn move_to<G: Populated>(
    node: &mut G,
    census: Census,
    id: ObjectId,
    pose: Pose,
) -> Result<(), Failure> {
    let object = census.population.find(id).ok_or_else(|| unknown(id))?;
    if matches!(object.detail, Detail::Door { .. } | Detail::Plant { .. }) {
        return Err(Failure::invalid("id: a plant or a door cannot be moved"));
    }
    let entry = census
        .population
        .ledgers
        .move_to(&object, census.checked(pose)?);
    write(node, entry)
}

pub fn keep_place<G: Populated>(node: &mut G, census: Census, id: ObjectId) -> Result<(), Failure> {
    let scene = nodes::find(node.base().upcast_ref(), id);
    let pose = scene
        .and_then(nodes::Anchored::of)
        .map(|it| it.pose())
        .ok_or_else(|| {
            let message = format!("the scene of object {} is not in the tree", id.0);
            Failure::new(Error::ERR_DOES_NOT_EXIST, message)
        })?;
    move_to(node, census, id, pose)
}

/// In metres.
pub fn pose_of(transform: Transform3D, offset: Vector3i) -> Pose {
    let offset = DVec3::from(offset.to_array().map(f64::from));
    Pose::new(offset, convert::affine(transform))
}

pub fn write<G: Populated>(node: &mut G, entry: Result<Entry, Refusal>) -> Result<(), Failure> {
    node.write(entry.map_err(refused)?);
    Ok(())
}

fn open_census<G: Populated>(node: &mut G) -> Result<Census, Failure> {
    if node.keeper().is_replacing.get() {
        let message = "the scenes that are leaving belong to the world before the load";
        return Err(Failure::new(Error::ERR_BUSY, message));
    }
    let mut census = node.take_census()?;
    census.population.ledgers = node.open_ledgers();
    Ok(census)
}

fn check_known<G: Populated>(node: &mut G, census: &Census, id: ObjectId) -> Result<(), Failure>
where
    WorldOf<G>: 'static,
{
    let (population, world) = (&census.population, node.parts().1.source.last_good()?);
    let is_known = population.ledgers.record(id).is_some()
        || match id.is_plant() {
            true => population.is_removed(id) || population.source.plant(id).is_some(),
            false => node.keeper().is_resident(world, &*population.source, id),
        };
    is_known.then_some(()).ok_or_else(|| unknown(id))
}

impl Census {
    /// From metres to the world's own units.
    fn checked(&self, mut pose: Pose) -> Result<Pose, Failure> {
        pose.position /= self.unit;
        let world = match self.extent {
            Extent::Bounded(size) => Area::sized([0; 2], size.map(i64::from)),
            Extent::Endless => Area::around([glam::DVec2::ZERO]).grown(worldloom_core::WORLD_LIMIT),
        };
        match (pose.is_sound(), world.contains_half_open(pose.point())) {
            (false, _) => Err(refused(Refusal::BadPose)),
            (_, false) => Err(Failure::invalid(format!(
                "transform: must be within the world, but is at {}",
                convert::vector(pose.position * self.unit)
            ))),
            _ => Ok(pose),
        }
    }
}

/// A scene that inherits from another does not say, and is refused only when it is instantiated.
fn check_root(scene: &Gd<PackedScene>) -> Result<(), Failure> {
    let state = scene.clone().call("get_state", &[]);
    let class: StringName = state
        .call("get_node_type", vslice![0])
        .try_to()
        .unwrap_or_default();
    match class.is_empty() || ClassDb::singleton().is_parent_class(&class, "Node3D") {
        true => Ok(()),
        false => Err(Failure::invalid(format!(
            "scene: its root must be a Node3D, but is a {class}"
        ))),
    }
}

fn unknown(id: ObjectId) -> Failure {
    Failure::new(
        Error::ERR_DOES_NOT_EXIST,
        format!("there is no object {}", id.0),
    )
}

fn refused(refusal: Refusal) -> Failure {
    Failure::invalid(refusal.to_string())
}
