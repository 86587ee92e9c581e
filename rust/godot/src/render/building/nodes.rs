//! Makes the nodes that draw a building.

use glam::Affine3A;
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::multi_mesh::TransformFormat;
use godot::classes::{ArrayMesh, GeometryInstance3D, Mesh, MultiMesh, MultiMeshInstance3D};
use godot::prelude::*;
use worldloom_building::{Model, Part};

use super::Plan;
use super::materials::Materials;
use crate::framework::convert;
use crate::framework::generator::held::Held;
use crate::framework::generator::layer::{Event, Loaded};

/// Nodes that are freed together.
#[derive(Default)]
pub struct Nodes(Vec<Held<Node3D>>);

impl Nodes {
    pub fn add(&mut self, root: &mut Gd<Node3D>, node: Gd<Node3D>) {
        self.0.push(Held::under(root, node));
    }
}

impl Loaded for Nodes {
    fn unload(self, events: &mut Vec<Event>) {
        self.0.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.0.is_intact()
    }
}

pub fn mesh(model: &Model, plan: &Plan, materials: &mut Materials) -> Gd<Mesh> {
    let mut mesh = ArrayMesh::new_gd();
    for (material, data) in model
        .surfaces
        .iter()
        .filter(|(_, data)| !data.indices.is_empty())
    {
        convert::add_surface(&mut mesh, data);
        let surface = mesh.get_surface_count() - 1;
        mesh.surface_set_material(surface, materials.get(*material, plan).as_ref());
    }
    mesh.upcast()
}

/// Applies the display settings. With a `reach`, it is hidden unless a camera is about that near.
pub fn dress(node: &mut GeometryInstance3D, plan: &Plan, reach: Option<f32>, bounds: Aabb) {
    let display = &plan.settings.display;
    node.set_layer_mask(display.render_layers);
    if !display.cast_shadows {
        node.set_cast_shadows_setting(ShadowCastingSetting::OFF);
    }
    // The engine measures to the middle.
    if let Some(reach) = reach.filter(|_| node.get_visibility_range_end() == 0.0) {
        node.set_visibility_range_end(reach + bounds.size.length() / 2.0);
    }
}

/// Copies of one model, each of which can be moved.
pub enum Copies {
    Merged(Gd<MultiMesh>, Vec<[f32; 16]>),
    Scenes(Vec<(Gd<Node3D>, Transform3D)>),
}

/// What [`Copies`] are made from.
#[derive(Clone)]
pub enum Original {
    Mesh(Gd<Mesh>),
    Scene(Gd<PackedScene>),
}

impl Original {
    /// The user's own `part`, if they have one.
    pub fn of(part: Part, plan: &Plan) -> Option<Self> {
        let (asset, assets) = (
            part.replacement(plan.building().style()),
            &plan.settings.assets,
        );
        let scene = || assets.get(asset).map(Self::Scene);
        assets.get(asset).map(Self::Mesh).or_else(scene)
    }

    /// Gives the nodes to `add`.
    pub fn copy(
        &self,
        places: &[Affine3A],
        plan: &Plan,
        reach: Option<f32>,
        mut add: impl FnMut(Gd<Node3D>),
    ) -> Copies {
        let places = places.iter().copied().map(convert::transform);
        match self {
            Self::Mesh(mesh) => {
                let mut copies = MultiMesh::new_gd();
                copies.set_transform_format(TransformFormat::TRANSFORM_3D);
                // Without these, Compatibility loses the mesh's own vertex colours.
                copies.set_use_colors(true);
                copies.set_mesh(mesh);
                copies.set_instance_count(places.len() as i32);
                let (own, mut bounds) = (mesh.get_aabb(), None::<Aabb>);
                // A whole buffer, since with no display the engine keeps nothing else.
                let mut buffer = Vec::new();
                for place in places {
                    buffer.push(white_instance(place));
                    bounds = Some(bounds.map_or(place * own, |all| all.merge(place * own)));
                }
                copies.set_buffer(&buffer.as_flattened().into());
                let mut node = MultiMeshInstance3D::new_alloc();
                node.set_multimesh(&copies);
                dress(&mut node, plan, reach, bounds.unwrap_or_default());
                add(node.upcast());
                Copies::Merged(copies, buffer)
            }
            Self::Scene(scene) => {
                let instantiate = |place| {
                    let mut node = instantiate(scene, plan, reach)?;
                    let own = node.get_transform();
                    node.set_transform(place * own);
                    add(node.clone());
                    Some((node, own))
                };
                Copies::Scenes(places.map_while(instantiate).collect())
            }
        }
    }
}

impl Copies {
    pub fn place(&mut self, index: usize, placement: Affine3A) {
        let placement = convert::transform(placement);
        match self {
            Self::Merged(copies, buffer) => {
                buffer[index] = white_instance(placement);
                copies.set_buffer(&buffer.as_flattened().into());
            }
            Self::Scenes(nodes) => {
                if let Some((node, own)) = nodes
                    .get_mut(index)
                    .filter(|(node, _)| node.is_instance_valid())
                {
                    node.set_transform(placement * *own);
                }
            }
        }
    }
}

/// Three rows of a transform, and a colour.
fn white_instance(Transform3D { basis, origin }: Transform3D) -> [f32; 16] {
    std::array::from_fn(|index| match (index / 4, index % 4) {
        (3, _) => 1.0,
        (row, 3) => origin.to_array()[row],
        (row, column) => basis.rows[row].to_array()[column],
    })
}

fn instantiate(scene: &Gd<PackedScene>, plan: &Plan, reach: Option<f32>) -> Option<Gd<Node3D>> {
    let root = scene.can_instantiate().then(|| scene.instantiate())??;
    let node = root.try_cast::<Node3D>().map_err(|other| {
        let path = scene.get_path();
        godot_error!("BuildingGenerator: the root of the scene \"{path}\" must be a Node3D");
        other.free();
    });
    let node = node.ok()?;
    let below = node.find_children_ex("*").owned(false).done();
    for part in below.iter_shared().chain([node.clone().upcast()]) {
        if let Ok(mut drawn) = part.try_cast::<GeometryInstance3D>() {
            let bounds = drawn.get_aabb();
            dress(&mut drawn, plan, reach, bounds);
        }
    }
    Some(node)
}
