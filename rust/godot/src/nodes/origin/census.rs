//! The nodes that a shift has to look at. They are noted as they enter the tree, because a walk
//! through all of it would take longer than the shift.

use godot::prelude::*;
use rustc_hash::FxHashMap;

use crate::framework::generator::api::ROOT_NAME;

/// What a shift must do for a node, besides moving it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// A static body or an area.
    Solid,
    /// A body that can move by physics.
    Body,
    Joint,
    Generator,
    Agent,
    Region,
    Particles,
    Doppler,
}

/// The first that fits counts.
const ROLES: [(&str, Role); 14] = [
    ("AnimatableBody3D", Role::Body),
    ("StaticBody3D", Role::Solid),
    ("PhysicsBody3D", Role::Body),
    ("CollisionObject3D", Role::Solid),
    ("CSGShape3D", Role::Solid),
    ("GridMap", Role::Solid),
    ("Joint3D", Role::Joint),
    ("NavigationAgent3D", Role::Agent),
    ("NavigationRegion3D", Role::Region),
    ("GPUParticles3D", Role::Particles),
    ("CPUParticles3D", Role::Particles),
    ("Camera3D", Role::Doppler),
    ("AudioStreamPlayer3D", Role::Doppler),
    ("AudioListener3D", Role::Doppler),
];

const CHUNK_CLASSES: [&str; 4] = [
    "Node3D",
    "MeshInstance3D",
    "MultiMeshInstance3D",
    "StaticBody3D",
];

#[derive(Default)]
pub struct Census {
    /// Each `Node3D` but for chunks, and whether its parent is one too.
    spatial: FxHashMap<InstanceId, (Gd<Node3D>, bool)>,
    cast: FxHashMap<InstanceId, Role>,
    roles_by_class: FxHashMap<GString, Option<Role>>,
}

impl Census {
    pub fn add_all_under(&mut self, top: Gd<Node>) {
        let mut waiting = vec![top];
        // A scene that is entering the tree has nodes that are still to come.
        while let Some(node) = waiting.pop() {
            if node.is_inside_tree() {
                let children = node.get_children_ex().include_internal(true).done();
                waiting.extend(children.iter_shared());
                self.add(node);
            }
        }
    }

    pub fn add(&mut self, node: Gd<Node>) {
        let (id, class) = (node.instance_id(), node.get_class());
        let role = *(self.roles_by_class.entry(class)).or_insert_with(|| role_of(&node));
        self.cast.extend(role.map(|role| (id, role)));
        if let Ok(node) = node.try_cast::<Node3D>() {
            let carrier = (node.get_parent()).and_then(|it| it.try_cast::<Node3D>().ok());
            if !carrier
                .as_ref()
                .is_some_and(|it| self.is_chunk(&node, it.instance_id()))
            {
                self.spatial.insert(id, (node, carrier.is_some()));
            }
        }
    }

    /// Whether a generator has made it, so that it will never be top level. Those are most nodes.
    fn is_chunk(&self, node: &Gd<Node3D>, parent: InstanceId) -> bool {
        let is_among_chunks = match self.cast.get(&parent) {
            Some(Role::Generator) => node.get_name() == ROOT_NAME,
            _ => !self.spatial.contains_key(&parent),
        };
        let is_plain = |class: GString| CHUNK_CLASSES.iter().any(|it| class == *it);
        is_among_chunks
            && is_plain(node.get_class())
            && node.get_owner().is_none()
            && node.get_scene_file_path().is_empty()
            && node.get_script().is_none()
            && !node.is_set_as_top_level()
    }

    pub fn remove(&mut self, id: InstanceId) {
        self.spatial.remove(&id);
        self.cast.remove(&id);
    }

    /// The nodes whose transforms are global ones.
    pub fn tops(&self) -> Vec<Gd<Node3D>> {
        let is_top = |(node, is_carried): &&(Gd<Node3D>, bool)| {
            node.is_instance_valid() && (!is_carried || node.is_set_as_top_level())
        };
        let tops = self.spatial.values().filter(is_top);
        tops.map(|(node, _)| node.clone()).collect()
    }

    pub fn cast(&self) -> Cast {
        let mut cast = Cast::default();
        for (id, role) in &self.cast {
            cast.0.entry(*role).or_default().push(*id);
        }
        cast
    }
}

/// The nodes of each role at one moment.
#[derive(Default)]
pub struct Cast(FxHashMap<Role, Vec<InstanceId>>);

impl Cast {
    /// Those that are still in the tree.
    pub fn playing<T: Inherits<Node>>(&self, role: Role) -> impl Iterator<Item = Gd<T>> {
        let ids = self.0.get(&role).into_iter().flatten();
        ids.filter_map(|id| in_tree(*id))
    }
}

pub fn in_tree<T: Inherits<Node>>(id: InstanceId) -> Option<Gd<T>> {
    let node = Gd::<T>::try_from_instance_id(id).ok()?;
    node.upcast_ref::<Node>().is_inside_tree().then_some(node)
}

fn role_of(node: &Gd<Node>) -> Option<Role> {
    let generator = node
        .clone()
        .try_dynify::<dyn crate::framework::streamer::Streamed>();
    let mut fitting = ROLES.iter().filter(|(class, _)| node.is_class(*class));
    (generator.ok().map(|_| Role::Generator)).or(fitting.next().map(|(_, role)| *role))
}
