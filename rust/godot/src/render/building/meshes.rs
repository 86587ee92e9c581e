//! The exterior, as one mesh, and an interior for each storey.

use std::sync::Arc;

use glam::Affine3A;
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::{Mesh, MeshInstance3D};
use godot::prelude::*;
use worldloom_bake::lightmap::unwrap;
use worldloom_building::{Material, Model};
use worldloom_mesh::PackedSurface;
use worldloom_stream::Workers;

use super::kit::KitShapes;
use super::materials::Materials;
use super::nodes::{self, Nodes};
use super::parts::Fittings;
use super::{Frame, Needs, Plan, wishes};
use crate::framework::convert;
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Loaded};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Exterior,
    /// Stands in for the exterior from afar.
    Shell,
    /// The interiors of the storeys that have this layout.
    Layout(usize),
}

/// In a lightmap.
const TEXELS_PER_METRE: f32 = 5.0;

pub struct Meshes {
    root: Parent<Node3D>,
    models: ChunkLayer<Key, Built, Nodes>,
}

struct Built {
    model: Model,
    /// The model's surfaces, unless they are still to be unwrapped for a lightmap.
    packed: Option<Vec<(Material, PackedSurface)>>,
    /// Casts the shadows of a floor in a town, in one draw call.
    silhouette: Option<PackedSurface>,
}

impl Meshes {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            models: ChunkLayer::new(workers),
        }
    }

    pub fn want(&mut self, plan: &Plan, needs: Needs) {
        let building = plan.building();
        let layouts = building.layouts().iter().enumerate();
        let shown = layouts
            .filter(|(_, storeys)| needs.rooms && plan.shows(&building.storeys()[storeys[0]]));
        let mut wanted = wishes(shown.map(|(layout, _)| Key::Layout(layout)), 4.0);
        wanted.extend(wishes(
            (needs.exterior && !building.is_buried()).then_some(Key::Exterior),
            0.0,
        ));
        wanted.extend(wishes(needs.shell.then_some(Key::Shell), 0.0));
        self.models.want(&wanted);
    }

    pub fn restart(&mut self, plan: &Plan, needs: Needs) {
        let (building, cut) = (plan.building().clone(), plan.edits.cut);
        let is_baked = plan.edits.is_baked;
        let kit = KitShapes::read(building.kit_pieces(), &plan.settings.assets);
        // First, so that the new builder is never given a key of the old building.
        self.models.want(&[]);
        self.models.restart(move |key, _| {
            let model = match *key {
                Key::Exterior => building.exterior(cut),
                Key::Shell => building.shell(),
                Key::Layout(layout) => {
                    building.interior(&building.storeys()[building.layouts()[layout][0]])
                }
            };
            let mut model = kit.fitted(&building, model);
            // A lightmapper would take the furniture's painted shade for a solid.
            model
                .surfaces
                .retain(|it| !is_baked || it.0 != Material::Shade);
            let is_in_town = !needs.exterior && !is_baked && matches!(key, Key::Layout(_));
            let silhouette = is_in_town
                .then(|| model.silhouette())
                .flatten()
                .filter(|it| !it.indices.is_empty());
            let packed = (!is_baked).then(|| nodes::pack(&mut model));
            Ok(Built {
                model,
                packed,
                silhouette: silhouette.as_ref().map(PackedSurface::of),
            })
        });
        self.want(plan, needs);
    }

    pub fn work(&mut self, frame: &mut Frame, materials: &mut Materials) {
        let (plan, building) = (frame.plan, frame.plan.building());
        self.models.work(frame, |key, built, stale, events| {
            let Built {
                mut model,
                packed,
                silhouette,
            } = built;
            let silhouette: Option<Gd<Mesh>> =
                silhouette.map(|it| convert::packed_mesh([&it].into_iter()).upcast());
            let lightmap = plan.edits.is_baked.then(|| {
                let mut surfaces = Vec::from_iter(model.surfaces.iter_mut().map(|(_, data)| data));
                unwrap(&mut surfaces, TEXELS_PER_METRE)
            });
            let mut mesh = super::alike::mesh(plan, key, || match &packed {
                Some(surfaces) => nodes::packed_mesh(surfaces, plan, materials),
                None => nodes::mesh(&model, plan, materials),
            });
            if let Some(size) = lightmap {
                crate::render::bake::nodes::set_lightmap_size(&mut mesh, size);
            }
            let fittings = Fittings::of(&model, plan, materials);
            stale.unload(events);
            let mut nodes = Nodes::default();
            match key {
                Key::Exterior => {
                    let mut node = instance(&fittings, &mesh, plan, building.placement(), None);
                    // Walls and roofs are single faces, which light must not pass from behind.
                    if plan.settings.display.cast_shadows {
                        node.set_cast_shadows_setting(ShadowCastingSetting::DOUBLE_SIDED);
                    }
                    nodes.add(&mut self.root.get(), named(node, "Exterior"));
                }
                Key::Shell => {
                    let node = instance(&fittings, &mesh, plan, building.placement(), None);
                    nodes.add(&mut self.root.get(), named(node, "Shell"));
                }
                Key::Layout(layout) => {
                    let storeys = building.layouts()[layout]
                        .iter()
                        .map(|index| &building.storeys()[*index]);
                    for storey in storeys.filter(|storey| plan.shows(storey)) {
                        let mut node = instance(
                            &fittings,
                            &mesh,
                            plan,
                            plan.placement_of(storey),
                            plan.reach_of(storey),
                        );
                        if building.is_buried() && plan.settings.display.cast_shadows {
                            node.set_cast_shadows_setting(ShadowCastingSetting::DOUBLE_SIDED);
                        }
                        if let Some(silhouette) = &silhouette {
                            cast_shadows_with(&mut node, silhouette, plan);
                        }
                        let name = format!("Section{}Floor{}", storey.section, storey.floor);
                        nodes.add(&mut self.root.get(), named(node, &name));
                    }
                }
            }
            nodes
        });
        let is_detailed = self.models.get(&Key::Exterior).is_some();
        if let Some(shell) = self.models.get_mut(&Key::Shell) {
            shell.set_visible(!is_detailed);
        }
    }

    pub fn counts(&self) -> Counts {
        self.models.counts()
    }
}

/// Leaves a node's shadows to a child with one surface.
pub(super) fn cast_shadows_with(node: &mut Gd<MeshInstance3D>, silhouette: &Gd<Mesh>, plan: &Plan) {
    let mut shadow = MeshInstance3D::new_alloc();
    shadow.set_name("Shadow");
    shadow.set_mesh(silhouette);
    shadow.set_cast_shadows_setting(ShadowCastingSetting::SHADOWS_ONLY);
    shadow.set_visibility_range_end(node.get_visibility_range_end());
    nodes::dress(&mut shadow, plan, None, Aabb::default());
    node.set_cast_shadows_setting(ShadowCastingSetting::OFF);
    node.add_child(&shadow);
}

fn named(mut node: Gd<MeshInstance3D>, name: &str) -> Gd<Node3D> {
    node.set_name(name);
    node.upcast()
}

/// It has the user's parts as its children.
pub(super) fn instance(
    fittings: &Fittings,
    mesh: &Gd<Mesh>,
    plan: &Plan,
    placement: Affine3A,
    reach: Option<f32>,
) -> Gd<MeshInstance3D> {
    let mut node = MeshInstance3D::new_alloc();
    node.set_mesh(mesh);
    node.set_transform(convert::transform(placement));
    nodes::dress(&mut node, plan, reach, mesh.get_aabb());
    fittings.add_to(&mut node, plan, reach);
    node
}
