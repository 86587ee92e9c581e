//! The rooms and doors of the buildings that a viewer is about to enter.

use std::sync::Arc;

use glam::DVec3;
use godot::prelude::*;
use worldloom_building::Building;
use worldloom_stream::{Chunks, Wish, Workers};

use worldloom_landscape::towns::{House, Site};
use super::Sites;
use super::{Frame, Plan, Stage};
use crate::render::building::guest::Guest;
use crate::framework::convert;
use crate::framework::generator::held::Parent;
use crate::framework::generator::layer::{Counts, Event, Loaded, unload_all};
use crate::framework::streamer::SLACK;
use worldloom_landscape::towns::BuildingId;
use super::{DoorStates};

/// Rooms stay until they are this much farther away than where they are made.
const KEPT_FOR: f64 = 10.0;

pub struct Guests {
    workers: Arc<Workers>,
    /// Workers have nothing to do here, but arriving and leaving take their turns in the budget.
    guests: Chunks<BuildingId, (), Option<(Guest, Arc<Building>)>>,
}

impl Guests {
    pub fn new(workers: &Arc<Workers>) -> Self {
        let mut guests = Chunks::new(workers.clone());
        guests.restart(|_, _| Ok(()));
        Self {
            workers: workers.clone(),
            guests,
        }
    }

    pub fn clear(&mut self, events: &mut Vec<Event>) {
        self.guests.want(&[]);
        unload_all(&mut self.guests, events);
    }

    pub fn select(&mut self, plan: &Plan, sites: &[Site], viewers: &[DVec3]) {
        let reach = f64::from(plan.settings.display.interior_distance) + SLACK;
        let near = sites
            .iter()
            .filter(|site| site.distance(viewers) <= reach + KEPT_FOR);
        let wish = |house: House| {
            let (key, distance) = (house.id(), house.distance(viewers));
            let is_wanted =
                distance <= reach + KEPT_FOR * f64::from(self.guests.get(&key).is_some());
            (is_wanted && house.design().building.is_some()).then_some(Wish { key, priority: 0.0 })
        };
        let wishes = Vec::from_iter(near.flat_map(Site::houses).filter_map(wish));
        self.guests.want(&wishes);
    }

    pub fn work(&mut self, frame: &mut Frame, sites: &Sites, stage: &mut Stage) {
        frame.step(&mut self.guests, |id, (), _, _| {
            let house = super::find_house(sites, id)?;
            let building = house.design().building.clone()?;
            let (above, placement) = (stage.root.clone(), house.placement(DVec3::ZERO));
            let root = Parent::new(move || {
                let mut root = Node3D::new_alloc();
                root.set_transform(convert::transform(placement));
                above.get().add_child(&root);
                root
            });
            let is_open = |door| stage.doors.is_open(id, &building, door);
            Some((
                Guest::new(&stage.host, &building, root, &self.workers, is_open),
                building,
            ))
        });
        for (guest, _) in self
            .guests
            .iter_mut()
            .filter_map(|(_, guest)| guest.as_mut())
        {
            guest.work(frame.budget, frame.events, &mut stage.materials);
        }
    }

    pub fn move_doors(&mut self, doors: &DoorStates) {
        for (&id, guest) in self.guests.iter_mut() {
            if let Some((guest, building)) = guest {
                guest.move_doors(|door| doors.is_open(id, building, door));
            }
        }
    }

    pub fn is_solid(&self, id: BuildingId) -> bool {
        matches!(self.guests.get(&id), Some(Some((guest, _))) if guest.is_solid())
    }

    pub fn count(&self) -> usize {
        self.guests.loaded_count()
    }

    pub fn counts(&self) -> Counts {
        let guests = self.guests.iter().filter_map(|(_, guest)| guest.as_ref());
        guests.fold(Counts::of(&self.guests), |sum, (guest, _)| {
            sum + guest.counts()
        })
    }
}

impl Loaded for (Guest, Arc<Building>) {
    fn unload(self, events: &mut Vec<Event>) {
        self.0.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.0.is_intact()
    }
}
