//! The rooms and doors of the buildings that a viewer is about to enter.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::prelude::*;
use worldloom_building::Building;
use worldloom_stream::{Wish, Workers};

use super::DoorStates;
use super::LoadedTowns;
use super::{Frame, Plan, Stage};
use crate::framework::convert;
use crate::framework::generator::held::Parent;
use crate::framework::generator::hits;
use crate::framework::generator::layer::ChunkLayer;
use crate::framework::generator::layer::{Counts, Event, Loaded};
use crate::framework::streamer::SLACK;
use crate::render::building::interior::Interior;
use worldloom_landscape::towns::BuildingId;
use worldloom_landscape::towns::{House, TownBlocks};

/// Rooms stay until they are this much farther away than where they are made.
const KEPT_FOR: f64 = 10.0;

pub struct Interiors {
    workers: Arc<Workers>,
    /// Workers have nothing to do here, but arriving and leaving take their turns in the budget.
    interiors: ChunkLayer<BuildingId, (), Option<(Interior, Arc<Building>)>>,
}

impl Interiors {
    pub fn new(workers: &Arc<Workers>) -> Self {
        let mut interiors = ChunkLayer::new(workers);
        interiors.restart(|_, _| Ok(()));
        Self {
            workers: workers.clone(),
            interiors,
        }
    }

    pub fn clear(&mut self, events: &mut Vec<Event>) {
        self.interiors.want(&[]);
        self.interiors.unload_all(events);
    }

    pub fn select(&mut self, plan: &Plan, sites: &[TownBlocks], viewers: &[DVec3]) {
        let reach = f64::from(plan.settings.display.interior_distance) + SLACK;
        let near = sites
            .iter()
            .filter(|site| site.distance(viewers) <= reach + KEPT_FOR);
        let wish = |house: House| {
            let (key, distance) = (house.id(), house.distance(viewers));
            let is_wanted =
                distance <= reach + KEPT_FOR * f64::from(self.interiors.get(&key).is_some());
            (is_wanted && house.design().building.is_some()).then_some(Wish { key, priority: 0.0 })
        };
        let wishes = Vec::from_iter(near.flat_map(TownBlocks::houses).filter_map(wish));
        self.interiors.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame, sites: &LoadedTowns, stage: &mut Stage) {
        self.interiors.work(frame, |id, (), _, _| {
            let house = super::find_house(sites, id)?;
            let building = house.design().building.clone()?;
            let middle = house.plot().centre.extend(0.0).xzy();
            let (above, placement) = (stage.root.clone(), house.placement(middle));
            let root = Parent::new(move || {
                let mut root = Node3D::new_alloc();
                root.set_transform(convert::transform(placement));
                above.place(&root, middle + placement.translation.as_dvec3());
                hits::set_building(&mut root, super::public_id(id));
                above.get().add_child(&root);
                root
            });
            let is_open = |door| stage.doors.is_open(id, &building, door);
            Some((
                Interior::new(
                    &stage.context,
                    &building,
                    super::public_id(id),
                    root,
                    &self.workers,
                    is_open,
                ),
                building,
            ))
        });
        for (interior, _) in self
            .interiors
            .iter_mut()
            .filter_map(|(_, interior)| interior.as_mut())
        {
            interior.work(frame.budget, frame.events, &mut stage.materials);
        }
    }

    pub fn move_doors(&mut self, doors: &DoorStates) {
        for (&id, interior) in self.interiors.iter_mut() {
            if let Some((interior, building)) = interior {
                interior.move_doors(|door| doors.is_open(id, building, door));
            }
        }
    }

    pub fn is_solid(&self, id: BuildingId) -> bool {
        matches!(self.interiors.get(&id), Some(Some((interior, _))) if interior.is_solid())
    }

    pub fn count(&self) -> usize {
        self.interiors.loaded_count()
    }

    pub fn counts(&self) -> Counts {
        let interiors = self
            .interiors
            .iter()
            .filter_map(|(_, interior)| interior.as_ref());
        interiors.fold(self.interiors.counts(), |sum, (interior, _)| {
            sum + interior.counts()
        })
    }
}

impl Loaded for (Interior, Arc<Building>) {
    fn unload(self, events: &mut Vec<Event>) {
        self.0.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.0.is_intact()
    }
}
