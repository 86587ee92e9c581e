//! What each collision shape stands for, so that a game can ask what it has hit.

use glam::DVec3;
use godot::prelude::*;

use crate::framework::failure::Failure;
use crate::framework::streamer::Space;

/// The metadata of a body: a kind and a number for each of its shapes.
pub const LABELS: &str = "_worldloom_labels";
/// The metadata of a body, or of a node above it.
const BUILDING: &str = "_worldloom_building";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Ground,
    Bridge,
    Plant,
    Fence,
    Block,
    Wall,
    Window,
    Floor,
    Stairs,
    Railing,
    Roof,
    Door,
    Furniture,
    Lift,
}

const KINDS: [(Kind, &str); 14] = [
    (Kind::Ground, "ground"),
    (Kind::Bridge, "bridge"),
    (Kind::Plant, "plant"),
    (Kind::Fence, "fence"),
    (Kind::Block, "block"),
    (Kind::Wall, "wall"),
    (Kind::Window, "window"),
    (Kind::Floor, "floor"),
    (Kind::Stairs, "stairs"),
    (Kind::Railing, "railing"),
    (Kind::Roof, "roof"),
    (Kind::Door, "door"),
    (Kind::Furniture, "furniture"),
    (Kind::Lift, "lift"),
];

/// A kind, and the id of the plant or the door.
#[derive(Clone, Copy)]
pub struct Label(pub Kind, pub i64);

#[derive(Default)]
pub struct Labels(Vec<i64>);

/// A contact with one of a generator's bodies, in its space.
pub struct Hit {
    pub label: Label,
    pub point: DVec3,
    /// Zero for a ray that starts inside.
    pub normal: Vector3,
    pub building: Option<Vector3i>,
    /// The nearest `BuildingGenerator` above the body.
    pub generator: Option<Gd<Node>>,
}

impl From<Kind> for Label {
    fn from(kind: Kind) -> Self {
        Self(kind, 0)
    }
}

impl Labels {
    pub fn push(&mut self, Label(kind, id): Label) {
        self.0.extend([kind as i64, id]);
    }

    /// For a body of the game's, all of whose shapes stand for one thing.
    pub fn attach_one_to(label: Label, body: &mut Node) {
        let mut labels = Self::default();
        labels.push(label);
        labels.attach_to(body);
    }

    pub fn attach_to(self, body: &mut Node) {
        body.set_meta(LABELS, &PackedInt64Array::from(self.0).to_variant());
    }
}

/// The indices of the shapes of `body` that stand for a plant.
pub fn shapes_of_plant(body: &Node, id: i64) -> Vec<u32> {
    let labels: PackedInt64Array = meta(body, LABELS).unwrap_or_default();
    let labels = (0..).zip(labels.as_slice().as_chunks::<2>().0);
    let own = labels.filter(|(_, label)| **label == [Kind::Plant as i64, id]);
    own.map(|(index, _)| index).collect()
}

pub fn set_building(node: &mut Node, building: Vector3i) {
    node.set_meta(BUILDING, &building.to_variant());
}

impl Hit {
    /// `None` if it has hit nothing, or nothing of `generator`.
    pub fn read(generator: &Gd<Node3D>, contact: &Variant) -> Result<Option<Self>, Failure> {
        let parts = parts_of(contact).ok_or_else(|| {
            Failure::invalid("hit: must be a RayCast3D, a KinematicCollision3D, or a Dictionary as intersect_ray gives it")
        })?;
        Ok(Self::within(generator, parts))
    }

    fn within(
        generator: &Gd<Node3D>,
        [collider, shape, point, normal]: [Variant; 4],
    ) -> Option<Self> {
        let body: Gd<Node> = collider.try_to().ok()?;
        let labels: PackedInt64Array = meta(&body, LABELS)?;
        let labels = labels.as_slice().as_chunks().0;
        let index = shape.try_to::<u32>().ok()? as usize;
        let [kind, id] = *labels.get(if labels.len() == 1 { 0 } else { index })?;
        let line = Vec::from_iter(std::iter::successors(Some(body), |node| node.get_parent()));
        let top = line
            .iter()
            .position(|it| it.instance_id() == generator.instance_id())?;
        let point = Node3D::local_position(generator, point.try_to().ok()?)?;
        let normal = generator.get_global_basis().transposed()
            * normal.try_to::<Vector3>().unwrap_or_default();
        Some(Self {
            label: Label(KINDS.get(kind as usize)?.0, id),
            point,
            normal: normal.normalized_or_zero(),
            building: line[..top].iter().find_map(|node| meta(node, BUILDING)),
            generator: line[..=top]
                .iter()
                .find(|it| it.is_class("BuildingGenerator"))
                .cloned(),
        })
    }

    /// What all generators say of a hit.
    pub fn describe(&self) -> VarDictionary {
        let Label(kind, id) = self.label;
        let mut entries = vdict! {
            "kind" => &StringName::from(KINDS[kind as usize].1),
            "point" => crate::framework::convert::vector(self.point),
        };
        if kind == Kind::Door {
            entries.set("door", id);
        }
        entries
    }
}

fn meta<T: FromGodot>(node: &Node, name: &str) -> Option<T> {
    node.has_meta(name)
        .then(|| node.get_meta(name).try_to().ok())?
}

/// The collider, the index of its shape, the global point and the normal.
fn parts_of(contact: &Variant) -> Option<[Variant; 4]> {
    if let Ok(entries) = contact.try_to::<VarDictionary>() {
        let keys = ["collider", "shape", "position", "normal"];
        let is_whole = entries.is_empty() || keys[..3].iter().all(|key| entries.contains_key(*key));
        return is_whole.then(|| keys.map(|key| entries.get_or_nil(key)));
    }
    if contact.is_nil() {
        return Some(Default::default());
    }
    let mut object: Gd<Object> = contact.try_to().ok()?;
    let getters = match object.is_class("RayCast3D") {
        true => [
            "get_collider",
            "get_collider_shape",
            "get_collision_point",
            "get_collision_normal",
        ],
        false => [
            "get_collider",
            "get_collider_shape_index",
            "get_position",
            "get_normal",
        ],
    };
    let is_known = object.is_class("RayCast3D") || object.is_class("KinematicCollision3D");
    is_known.then(|| getters.map(|getter| object.call(getter, &[])))
}
