//! The lifts of one building. Each outlasts all but a new plan, since somebody may be riding it.

mod bodies;
mod looks;
mod node;

use std::sync::Arc;

use godot::prelude::*;
use worldloom_stream::Workers;

use super::materials::Materials;
use super::{Frame, Needs, Plan, wishes};
use crate::framework::convert;
use crate::framework::generator::held::{Held, Parent};
use crate::framework::generator::layer::{ChunkLayer, Counts, Event, Loaded};
use node::BuildingLift;

pub struct Lifts {
    root: Parent<Node3D>,
    all: ChunkLayer<usize, (), Shaft>,
}

struct Shaft {
    node: Held<Node3D>,
    plan: Arc<worldloom_floorplan::Plan>,
}

impl Loaded for Shaft {
    fn unload(self, events: &mut Vec<Event>) {
        self.node.unload(events);
    }

    fn is_intact(&self) -> bool {
        self.node.is_intact()
    }
}

impl Lifts {
    pub fn new(root: &Parent<Node3D>, workers: &Arc<Workers>) -> Self {
        Self {
            root: root.clone(),
            all: ChunkLayer::new(workers),
        }
    }

    pub fn want(&mut self, plan: &Plan, needs: Needs) {
        let is_needed = (needs.rooms || needs.solid) && plan.settings.display.interiors_enabled;
        self.all.want(&wishes(
            (0..plan.building().lifts().len()).filter(|_| is_needed),
            2.0,
        ));
    }

    pub fn restart(&mut self, plan: &Plan, needs: Needs) {
        self.all.restart(|_, _| Ok(()));
        self.want(plan, needs);
    }

    pub fn work(&mut self, frame: &mut Frame, materials: &mut Materials) {
        let (plan, building) = (frame.plan, frame.plan.building());
        self.all.work(frame, |index, (), mut stale, events| {
            let kept = stale.take_if(|it| it.is_intact() && Arc::ptr_eq(&it.plan, building.plan()));
            stale.unload(events);
            let shaft = kept.unwrap_or_else(|| {
                let lift = &building.lifts()[index];
                let mut node = BuildingLift::create(lift.clone(), plan.edits.id).upcast::<Node3D>();
                node.set_transform(convert::transform(building.placement() * lift.placement()));
                Shaft {
                    node: Held::under(&self.root.get(), node),
                    plan: building.plan().clone(),
                }
            });
            Gd::clone(&shaft.node)
                .cast::<BuildingLift>()
                .bind_mut()
                .fit(plan, materials);
            shaft
        });
    }

    pub fn counts(&self) -> Counts {
        self.all.counts()
    }
}
