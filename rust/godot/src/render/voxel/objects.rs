//! What a block world does for the scenes of its objects.

use std::sync::Arc;

use glam::DVec3;
use worldloom_objects::{Ledgers, Object, Population};
use worldloom_stream::Extent;
use worldloom_voxel::{BlockObjects, EditedWorld, Reach};

use super::Plan;
use super::solid::BlockCollision;
use crate::framework::objects::Census;
use crate::render::objects::{Host, Setup};

pub fn census(world: &EditedWorld) -> Census {
    let settings = world.generated.settings();
    Census {
        population: Population {
            source: Arc::new(BlockObjects::new(world.generated.clone())),
            ledgers: Ledgers::new(&world.edits.objects, &world.designed.objects),
        },
        unit: settings.block_size.into(),
        extent: match world.generated.reach() {
            Reach::Endless => Extent::Endless,
            Reach::Bounded => Extent::Bounded([settings.size[0], settings.size[2]]),
        },
    }
}

impl Plan {
    pub(super) fn object_setup(&self) -> Setup {
        let limit = self.settings.display.max_view_distance as f32 * self.block_size();
        let cubes = self
            .settings
            .world
            .cubes(worldloom_voxel::collision::PIECE_SIDE);
        let reach = self.collision_reach();
        Setup {
            census: census(&self.edited_world()),
            assets: self.settings.assets.clone(),
            solid_reach: cubes.reach(reach),
            // Where all is solid, a viewer's height does not matter.
            is_flat: reach.is_infinite(),
            view_distance: match self.streaming {
                Some(_) if self.has_horizon() => self.view_distance(),
                Some(_) => self.view_distance().min(limit.into()),
                None => f64::INFINITY,
            },
            render_layers: self.settings.display.render_layers,
        }
    }
}

impl Host for BlockCollision {
    fn is_solid_under(&self, _: &Object, position: DVec3) -> bool {
        self.is_ready_at(position)
    }

    fn is_busy(&self) -> bool {
        !self.counts().is_idle
    }
}
