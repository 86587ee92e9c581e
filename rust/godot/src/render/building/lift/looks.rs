//! What is seen of a lift.

use std::collections::BTreeSet;

use godot::classes::{ArrayMesh, Material as EngineMaterial, MeshInstance3D};
use godot::prelude::*;
use worldloom_building::lift::{Drive, Lift};
use worldloom_building::{Material, Model, Part};

use super::super::Plan;
use super::super::materials::Materials;
use super::super::nodes::{self, dress};
use super::super::parts::{Copies, Original};
use crate::framework::convert;
use crate::framework::generator::held::Held;

pub struct Looks {
    /// What moves with the car, and what stays on the landings.
    groups: [Held<Node3D>; 2],
    leaves: [Copies; 2],
    lights: [Held<MeshInstance3D>; 2],
    glow: Option<Gd<EngineMaterial>>,
    /// The highest that the cut leaves.
    top_floor: i32,
    /// The floor and the calls that the lights show, and the floor and the openness that the doors do.
    lit: Option<(i32, BTreeSet<i32>)>,
    opened: (i32, f32),
}

impl Looks {
    /// The `parents` are the car and the lift.
    pub fn new(
        lift: &Lift,
        parents: [Gd<Node3D>; 2],
        plan: &Plan,
        materials: &mut Materials,
    ) -> Self {
        let shows = |floor: i32| plan.edits.cut.shows(floor);
        let is_cut = !shows(i32::MAX);
        let reach = (!is_cut).then_some(plan.settings.display.interior_distance);
        let mut groups = [0, 1].map(|_| Node3D::new_alloc());
        for (group, model) in groups
            .iter_mut()
            .zip([lift.car_fittings(), lift.landing_fittings(shows)])
        {
            let (mut node, mesh) = (
                MeshInstance3D::new_alloc(),
                nodes::mesh(&model, plan, materials),
            );
            node.set_mesh(&mesh);
            dress(&mut node, plan, reach, mesh.get_aabb());
            group.add_child(&node);
        }
        let [car, leaf] =
            [Part::LiftCar, Part::LiftDoor].map(|it| Original::of_moving(it, plan, materials));
        Copies::new(&car, &[lift.car_placement()], plan, reach, &mut groups[0]);
        let shown = lift.floors.clone().filter(|floor| shows(*floor));
        let on_landings = Vec::from_iter(
            shown
                .clone()
                .flat_map(|floor| lift.leaves(Some(floor), 0.0)),
        );
        let leaves = [
            Copies::new(&leaf, &lift.leaves(None, 0.0), plan, reach, &mut groups[0]),
            Copies::new(&leaf, &on_landings, plan, reach, &mut groups[1]),
        ];
        let lights = groups.each_ref().map(|group| {
            let mut node = MeshInstance3D::new_alloc();
            dress(&mut node, plan, None, Aabb::default());
            Held::under(group, node)
        });
        Self {
            groups: [0, 1].map(|it| Held::under(&parents[it], groups[it].clone())),
            leaves,
            lights,
            glow: materials.get(Material::Glow, plan),
            top_floor: shown.max().unwrap_or(i32::MIN),
            lit: None,
            opened: (0, 0.0),
        }
    }

    pub fn free(self) {
        self.groups.into_iter().for_each(Held::free);
    }

    pub fn follow(&mut self, lift: &Lift, drive: &Drive) {
        let (floor, top_floor) = (drive.floor(), self.top_floor);
        let was = std::mem::replace(&mut self.opened, (floor, drive.openness));
        if was.1 > 0.0 || drive.openness > 0.0 {
            self.leaves[0].place(0, &lift.leaves(None, drive.openness));
            for (floor, openness) in [(was.0, 0.0), self.opened]
                .into_iter()
                .filter(|it| it.0 <= top_floor)
            {
                self.leaves[1].place(
                    2 * (floor - lift.floors.start()) as usize,
                    &lift.leaves(Some(floor), openness),
                );
            }
        }
        if self
            .lit
            .as_ref()
            .is_none_or(|lit| (lit.0, &lit.1) != (floor, &drive.calls))
        {
            self.lit = Some((floor, drive.calls.clone()));
            self.groups[0].set_visible(floor <= top_floor);
            for (node, model) in self
                .lights
                .iter_mut()
                .zip(lift.lights(floor, drive.calls.iter().copied()))
            {
                node.set_mesh(&mesh_of(&model, self.glow.as_ref()));
            }
        }
    }
}

fn mesh_of(model: &Model, material: Option<&Gd<EngineMaterial>>) -> Gd<ArrayMesh> {
    let mut mesh = ArrayMesh::new_gd();
    if let Some((_, data)) = model.surfaces.first() {
        convert::add_surface(&mut mesh, data);
        mesh.surface_set_material(0, material);
    }
    mesh
}
