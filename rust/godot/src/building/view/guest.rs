//! Buildings that another generator shows, with no node of their own. Copies of one building share
//! an [`Outside`], and each gets a [`Guest`] while someone is near enough to enter it.

use std::sync::Arc;

use godot::classes::{Material as EngineMaterial, Mesh};
use godot::prelude::*;
use worldloom_building::settings::DisplaySettings;
use worldloom_building::{Building, Material, Model, Part};
use worldloom_stream::{Budget, Workers};

use super::doors::Doors;
use super::materials::{self, Materials};
use super::meshes::{self, Meshes};
use super::nodes::{self, Copies, Original};
use super::solid::Solid;
use super::{Frame, Plan};
use crate::building::Changes;
use crate::convert;
use crate::generator::Snapshot;
use crate::generator::stage::{Counts, Event, Loaded};
use crate::settings::Assets;

/// How one generator shows its buildings.
#[derive(Clone, Default)]
pub struct Host {
    pub display: Arc<DisplaySettings>,
    pub assets: Assets,
}

/// The meshes that are seen from the street.
pub struct Outside {
    plan: Plan,
    /// Only its parts are left.
    model: Model,
    mesh: Gd<Mesh>,
    street_door: Original,
}

/// The street doors of one copy of an [`Outside`], which do not move.
pub struct StillDoors {
    node: Gd<Node3D>,
    ids: Vec<usize>,
    copies: Copies,
}

/// The rooms, doors and collision of one building.
pub struct Guest {
    root: Gd<Node3D>,
    plan: Plan,
    solid: Solid,
    meshes: Meshes,
    doors: Doors,
}

/// The material of [`Building::shell`].
pub fn paint() -> Gd<EngineMaterial> {
    materials::shared((Material::Outdoor(None), None)).upcast()
}

impl Host {
    fn plan(&self, building: &Arc<Building>) -> Plan {
        Plan {
            settings: Snapshot {
                world: building.clone(),
                display: self.display.clone(),
                assets: self.assets.clone(),
            },
            streaming: None,
            edits: Changes {
                plan: Some(building.plan().clone()),
                is_guest: true,
                ..Changes::default()
            },
        }
    }
}

impl Outside {
    /// `model` is the building's exterior.
    pub fn new(
        host: &Host,
        building: &Arc<Building>,
        mut model: Model,
        materials: &mut Materials,
    ) -> Self {
        let plan = host.plan(building);
        let mesh = nodes::mesh(&model, &plan, materials);
        model.surfaces.clear();
        let built_in = || {
            Original::Mesh(nodes::mesh(
                &building.leaf(Part::StreetDoor),
                &plan,
                materials,
            ))
        };
        let street_door = Original::of(Part::StreetDoor, &plan).unwrap_or_else(built_in);
        Self {
            plan,
            model,
            mesh,
            street_door,
        }
    }

    /// Adds a copy under `parent`. `placement` is where a `BuildingGenerator` would be.
    pub fn copy(&self, parent: &mut Gd<Node3D>, placement: glam::Affine3A) -> StillDoors {
        let building = self.plan.building();
        let placement = placement * building.placement();
        parent.add_child(&meshes::instance(
            &self.model,
            &self.mesh,
            &self.plan,
            placement,
            None,
        ));
        let doors = building.doors();
        let ids = Vec::from_iter((0..doors.len()).filter(|id| doors[*id].leaf == Part::StreetDoor));
        let places = Vec::from_iter(ids.iter().map(|id| doors[*id].placement(0.0)));
        let mut node = Node3D::new_alloc();
        node.set_transform(convert::transform(placement));
        let copies = self
            .street_door
            .copy(&places, &self.plan, None, |copy| node.add_child(&copy));
        parent.add_child(&node);
        StillDoors { node, ids, copies }
    }
}

impl StillDoors {
    pub fn show(&mut self, building: &Building, is_open: impl Fn(usize) -> bool) {
        for (index, &id) in self.ids.iter().enumerate() {
            self.copies
                .place(index, building.doors()[id].placement(is_open(id).into()));
        }
        self.node.show();
    }

    pub fn hide(&mut self) {
        self.node.hide();
    }
}

impl Guest {
    /// It frees `root` when it is unloaded.
    pub fn new(
        host: &Host,
        building: &Arc<Building>,
        root: Gd<Node3D>,
        workers: &Arc<Workers>,
        is_open: impl Fn(usize) -> bool,
    ) -> Self {
        let mut plan = host.plan(building);
        plan.edits.doors = Arc::new(
            (0..building.doors().len())
                .map(|id| (id, is_open(id)))
                .collect(),
        );
        let mut guest = Self {
            solid: Solid::new(&root, workers),
            meshes: Meshes::new(&root, workers),
            doors: Doors::new(&root, workers),
            root,
            plan,
        };
        guest.solid.restart(&guest.plan);
        guest.meshes.restart(&guest.plan);
        guest.doors.restart(&guest.plan);
        guest
    }

    /// Swings the doors that are not as `is_open` says.
    pub fn move_doors(&mut self, is_open: impl Fn(usize) -> bool) {
        for id in 0..self.plan.building().doors().len() {
            if Arc::make_mut(&mut self.plan.edits.doors).insert(id, is_open(id))
                != Some(is_open(id))
            {
                self.doors.swing(&self.plan, id);
            }
        }
    }

    pub fn work(
        &mut self,
        budget: &mut Budget,
        events: &mut Vec<Event>,
        materials: &mut Materials,
    ) {
        let frame = &mut Frame {
            budget,
            events,
            plan: &self.plan,
            looking: &[],
        };
        self.solid.work(frame);
        self.meshes.work(frame, materials);
        self.doors.work(frame, materials);
    }

    /// Whether its walls, floors and doors are all there.
    pub fn is_solid(&self) -> bool {
        self.solid.counts().is_idle && self.doors.counts().is_idle
    }

    pub fn counts(&self) -> Counts {
        self.solid.counts() + self.meshes.counts() + self.doors.counts()
    }
}

impl Loaded for Guest {
    fn unload(self, _: &mut Vec<Event>) {
        self.root.free();
    }
}
