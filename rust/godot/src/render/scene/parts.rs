//! Finds what a scene draws.

use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::{GeometryInstance3D, Material, Mesh, MeshInstance3D, MultiMeshInstance3D};
use godot::prelude::*;

use super::sprite::Sprites;
use super::{Placed, bake_csg, visit};

/// Each copy in a scene's own MultiMesh becomes vertices.
const MAX_INNER_COPIES: i32 = 4096;
const DRAWN_CLASSES: [&str; 4] = [
    "MeshInstance3D",
    "MultiMeshInstance3D",
    "CSGShape3D",
    "Sprite3D",
];

#[derive(Clone)]
pub struct Part {
    pub mesh: Gd<Mesh>,
    /// For each surface.
    pub materials: Vec<Option<Gd<Material>>>,
    pub placement: Transform3D,
    pub shadows: ShadowCastingSetting,
    /// The distances between which it is seen; 0 is no limit.
    pub range: [f32; 2],
    pub path: Vec<String>,
}

#[derive(Default)]
pub struct Parts {
    pub drawn: Vec<Part>,
    pub undrawn: Vec<String>,
    pub is_live: bool,
    pub has_others: bool,
    sprites: Sprites,
}

/// Whether a flattened scene draws what this node would.
pub fn is_drawn_part(node: &Node) -> bool {
    DRAWN_CLASSES.iter().any(|class| node.is_class(*class))
}

impl Parts {
    pub fn of(scene: &Gd<PackedScene>) -> Self {
        let mut parts = Self::default();
        visit(scene, &mut |placed| parts.add(placed));
        parts
    }

    fn add(&mut self, placed: &Placed) {
        let node = placed.node;
        let mut groups = node
            .get_groups()
            .iter_shared()
            .collect::<Vec<_>>()
            .into_iter();
        self.is_live |= !node.get("script").is_nil()
            || groups.any(|group| !group.begins_with("_"))
            || ["AnimationMixer", "Skeleton3D", "RigidBody3D"]
                .iter()
                .any(|class| node.is_class(*class));
        self.has_others |= node.get("use_collision").booleanize()
            || !(is_drawn_part(node) || node.get_class() == "Node3D");
        if !placed.is_visible {
            return;
        }
        let is_taken = (node.clone().try_cast().ok())
            .filter(|_| is_drawn_part(node))
            .and_then(|drawn| self.add_drawn(&drawn, placed));
        if is_taken.is_none() && (node.is_class("VisualInstance3D") || node.is_class("GridMap")) {
            let name = format!("{} ({})", node.get_name(), node.get_class());
            self.undrawn.push(name);
        }
    }

    /// `None` if it draws something that cannot be taken.
    fn add_drawn(&mut self, node: &Gd<GeometryInstance3D>, placed: &Placed) -> Option<()> {
        let mut places = vec![Transform3D::IDENTITY];
        let single = node.clone().try_cast::<MeshInstance3D>().ok();
        let mesh = if let Some(single) = &single {
            single.get_mesh()
        } else if let Ok(many) = node.clone().try_cast::<MultiMeshInstance3D>() {
            let copies = many.get_multimesh()?;
            let count = match copies.get_visible_instance_count() {
                ..0 => copies.get_instance_count(),
                count => count,
            };
            let indices = (count <= MAX_INNER_COPIES).then_some(0..count)?;
            places = indices
                .map(|it| copies.get_instance_transform(it))
                .collect();
            copies.get_mesh()
        } else if node.is_class("Sprite3D") {
            self.sprites.mesh_of(placed.node)
        } else {
            bake_csg(placed.node, "bake_static_mesh")
        };
        let Some(mesh) = mesh.filter(|_| node.get_layer_mask() != 0) else {
            return Some(());
        };
        let material = |surface| match &single {
            Some(single) => single.get_active_material(surface),
            None => (node.get_material_override()).or_else(|| mesh.surface_get_material(surface)),
        };
        let materials: Vec<_> = (0..mesh.get_surface_count()).map(material).collect();
        let overlay = node.get_material_overlay();
        let overlay = overlay.map(|overlay| vec![Some(overlay); materials.len()]);
        for materials in [materials].into_iter().chain(overlay) {
            self.drawn.extend(places.iter().map(|place| Part {
                mesh: mesh.clone(),
                materials: materials.clone(),
                placement: placed.placement * *place,
                shadows: node.get_cast_shadows_setting(),
                range: [
                    node.get_visibility_range_begin(),
                    node.get_visibility_range_end(),
                ],
                path: placed.path.to_vec(),
            }));
        }
        Some(())
    }
}
