//! What is seen from the street of a building that another generator shows. Its copies share it.

use std::sync::Arc;

use glam::Affine3A;
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::{Mesh, MeshInstance3D};
use godot::prelude::*;
use worldloom_building::{Building, Cut, Material, Model, Part};
use worldloom_mesh::{MeshData, PackedSurface};

use super::interior::TownContext;
use super::kit::KitShapes;
use super::materials::Materials;
use super::nodes;
use super::parts::{Fittings, Instance, Merged, Original};
use super::plan::label_door;
use super::{Plan, meshes};
use crate::framework::convert;
use crate::framework::generator::held::Held;

/// Keeps a building from flickering between its shell and its detail, in metres.
const SWITCH_MARGIN: f32 = 2.0;
const ANY_DISTANCE: f32 = 1e6;

/// The workers' share of an [`Outside`].
pub struct Models {
    building: Arc<Building>,
    /// Its surfaces have been taken out.
    exterior: Model,
    /// Of the exterior, and of the shell.
    surfaces: [Vec<(Material, PackedSurface)>; 2],
    silhouette: Option<MeshData>,
}

pub struct Outside {
    plan: Plan,
    fittings: Fittings,
    exterior: Gd<Mesh>,
    silhouette: Option<Gd<Mesh>>,
    shell: Gd<Mesh>,
    /// From a camera to the middle of the shell.
    detail_range: f32,
    street_door: Original,
}

/// The street doors of one copy of an [`Outside`], which do not move.
pub struct StillDoors {
    node: Held<Node3D>,
    ids: Vec<usize>,
    merged: Merged,
    scenes: Vec<Instance>,
}

impl Models {
    pub fn new(building: Arc<Building>, kit: &KitShapes) -> Self {
        let mut exterior = kit.fitted(&building, building.exterior(Cut::default()));
        Self {
            silhouette: exterior.silhouette(),
            surfaces: [&mut exterior, &mut building.shell()].map(nodes::pack),
            exterior,
            building,
        }
    }
}

impl Outside {
    pub fn new(context: &TownContext, models: Models, materials: &mut Materials) -> Self {
        let (plan, model) = (context.plan(&models.building), models.exterior);
        let [exterior, shell] = models
            .surfaces
            .map(|it| nodes::packed_mesh(&it, &plan, materials));
        let street_door = Original::of_moving(Part::StreetDoor, &plan, materials);
        Self {
            silhouette: models.silhouette.map(|data| convert::mesh(&data).upcast()),
            detail_range: match context.is_flat {
                true => ANY_DISTANCE,
                false => context.detail_distance + shell.get_aabb().size.length() / 2.0,
            },
            fittings: Fittings::of(&model, &plan, materials),
            plan,
            exterior,
            shell,
            street_door,
        }
    }

    /// Adds a copy under `parent`. `placement` is where a `BuildingGenerator` would be.
    pub fn copy(&self, parent: &mut Gd<Node3D>, placement: Affine3A, id: Vector3i) -> StillDoors {
        let mut shell = self.instance(&self.shell, "Shell");
        shell.set_transform(convert::transform(
            placement * self.plan.building().placement(),
        ));
        shell.set_visibility_range_begin(self.detail_range);
        shell.set_visibility_range_begin_margin(SWITCH_MARGIN);

        // The engine draws it, with its children, for each camera that is too near for the shell.
        let mut detail = meshes::instance(
            &self.fittings,
            &self.exterior,
            &self.plan,
            Affine3A::IDENTITY,
            None,
        );
        detail.set_name("Exterior");
        detail.set_visibility_parent("..");
        if let Some(silhouette) = &self.silhouette {
            meshes::cast_shadows_with(&mut detail, silhouette, &self.plan);
        }
        let mut doors = self.doors(id);
        doors.node.enter(&detail);
        shell.add_child(&detail);
        parent.add_child(&shell);
        doors
    }

    fn instance(&self, mesh: &Gd<Mesh>, name: &str) -> Gd<MeshInstance3D> {
        let mut node = MeshInstance3D::new_alloc();
        node.set_name(name);
        node.set_mesh(mesh);
        nodes::dress(&mut node, &self.plan, None, Aabb::default());
        node
    }

    fn doors(&self, building: Vector3i) -> StillDoors {
        let doors = self.plan.building().doors();
        let ids = Vec::from_iter((0..doors.len()).filter(|id| doors[*id].leaf == Part::StreetDoor));
        let places = Vec::from_iter(ids.iter().map(|id| doors[*id].placement(0.0)));
        let mut node = Node3D::new_alloc();
        let merged = self
            .street_door
            .merge(&places, &self.plan, None, |mut leaves| {
                // There are no rooms behind them to keep the sun out of.
                if leaves.get_cast_shadows_setting() != ShadowCastingSetting::SHADOWS_ONLY {
                    leaves.set_cast_shadows_setting(ShadowCastingSetting::OFF);
                }
                node.add_child(&leaves);
            });
        let scene = |(id, place): (&usize, &Affine3A)| {
            let mut instance = self.street_door.instantiate(*place, &self.plan, None)?;
            label_door(
                &mut instance.node,
                self.plan.building(),
                *id,
                Some(building),
            );
            node.add_child(&instance.node);
            Some(instance)
        };
        let scenes = ids.iter().zip(&places).map_while(scene).collect();
        StillDoors {
            node: Held::new(node),
            ids,
            merged,
            scenes,
        }
    }
}

impl StillDoors {
    pub fn show(&mut self, building: &Building, is_open: impl Fn(usize) -> bool) {
        for (index, &id) in self.ids.iter().enumerate() {
            let placement = building.doors()[id].placement(is_open(id).into());
            self.merged.place(index, placement);
            if let Some(scene) = self.scenes.get_mut(index) {
                scene.place(placement);
            }
        }
        self.node.show();
    }

    /// They are the last of their building's nodes, so they go with any other.
    pub fn is_intact(&self) -> bool {
        self.node.is_intact()
    }

    pub fn hide(&mut self) {
        self.node.hide();
    }
}
