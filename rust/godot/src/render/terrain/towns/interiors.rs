//! The rooms and doors of the buildings that a viewer is about to enter.

use std::sync::Arc;

use glam::{DVec3, Vec3Swizzles};
use godot::prelude::*;
use worldloom_building::Premises;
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
    interiors: ChunkLayer<BuildingId, (), Option<Entered>>,
}

struct Entered {
    interior: Interior,
    premises: Premises,
    /// The terrain, once it has told the game of these rooms.
    herald: Option<Gd<Node>>,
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
            let premises = house.premises()?;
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
            let (building, id) = (&premises.building, super::public_id(id));
            let is_open = |door| stage.doors.is_open(&premises, door);
            Some(Entered {
                interior: Interior::new(
                    &stage.context,
                    building,
                    Some(id),
                    root,
                    &self.workers,
                    is_open,
                ),
                premises,
                herald: None,
            })
        });
        for entered in self.interiors.iter_mut().filter_map(|(_, it)| it.as_mut()) {
            (entered.interior).work(frame.budget, frame.events, &mut stage.materials);
            if entered.herald.is_none() && entered.interior.is_solid() {
                entered.herald = stage.root.get().get_parent();
                entered.announce("interior_loaded");
            }
        }
    }

    pub fn move_doors(&mut self, doors: &DoorStates, may_differ: impl Fn(&Premises) -> bool) {
        let all = self.interiors.iter_mut().filter_map(|(_, it)| it.as_mut());
        for Entered {
            interior, premises, ..
        } in all.filter(|it| may_differ(&it.premises))
        {
            interior.move_doors(|door| doors.is_open(premises, door));
        }
    }

    pub fn is_solid(&self, id: BuildingId) -> bool {
        matches!(self.interiors.get(&id), Some(Some(entered)) if entered.interior.is_solid())
    }

    pub fn is_wanted(&self, id: BuildingId) -> bool {
        self.interiors.is_wanted(&id)
    }

    pub fn count(&self) -> usize {
        self.interiors.loaded_count()
    }

    pub fn counts(&self) -> Counts {
        let interiors = self
            .interiors
            .iter()
            .filter_map(|(_, interior)| interior.as_ref());
        interiors.fold(self.interiors.counts(), |sum, entered| {
            sum + entered.interior.counts()
        })
    }
}

impl Entered {
    fn announce(&self, signal: &str) {
        let herald = self.herald.as_ref().filter(|it| it.is_instance_valid());
        if let Some((mut terrain, id)) = herald.cloned().zip(self.premises.id) {
            terrain.emit_signal(signal, vslice![Vector3i::from_array(id)]);
        }
    }
}

impl Loaded for Entered {
    fn unload(self, events: &mut Vec<Event>) {
        self.announce("interior_unloading");
        self.interior.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.interior.is_intact()
    }
}
