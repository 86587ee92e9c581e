//! What a game asks about caves, volumes and holes.

use godot::prelude::*;
use worldloom_core::{Area, Cancel, WORLD_LIMIT};
use worldloom_stream::Extent;
use worldloom_volume::Entrance;

use super::TerrainGenerator;
use super::queries::{Snapshot, TerrainSampler};
use crate::framework::convert::{point, vector};
use crate::framework::failure::Failure;
use crate::framework::generator::sampler::Sampled;

/// The longest side of an area in which caves are listed, in squares of their `spacing`.
const MAX_SQUARES: f32 = 32.0;

macro_rules! queries {
    ($class:ident) => {
        #[godot_api(secondary)]
        impl $class {
            /// Whether [param position] is in the ground, a volume or a fill, exactly as bodies collide with
            /// those. Plants and buildings do not count, and there is no ground under a hole.
            #[func(gd_self)]
            fn is_solid(this: Gd<Self>, position: Vector3) -> bool {
                Self::snapshot(&this).is_ok_and(|terrain| terrain.field().is_solid(point(position)))
            }

            /// Whether [method TerrainGenerator.cut_hole] has taken the ground away there.
            #[func(gd_self)]
            fn is_hole(this: Gd<Self>, x: f64, z: f64) -> bool {
                Self::snapshot(&this).is_ok_and(|terrain| terrain.field().is_hole([x, z].into()))
            }

            /// How much of the sky's light the ground's shader lets reach [param position]: 1 above the ground,
            /// and 0 deep in a cave. Use it to dim what stands there. Under the ground it takes up to a millisecond.
            #[func(gd_self)]
            fn get_daylight(this: Gd<Self>, position: Vector3) -> f32 {
                Self::snapshot(&this)
                    .map_or(1.0, |terrain| terrain.field().daylight(point(position)))
            }

            /// The mouths of generated caves in [param area], which may be up to 32 times their `spacing` on a side.
            ///
            /// Each has its `position` on the floor and the level `direction` that leads in. Its `path` has points on
            /// the floor that can be walked from there to the middle of a cavern.
            #[func(gd_self)]
            fn get_cave_entrances(this: Gd<Self>, area: Rect2) -> Array<VarDictionary> {
                let found =
                    Self::snapshot(&this).and_then(|terrain| entrances(&terrain, area.abs()));
                Self::logged(&this, found)
                    .iter()
                    .flatten()
                    .map(describe)
                    .collect()
            }
        }
    };
}

queries!(TerrainGenerator);
queries!(TerrainSampler);

fn entrances(terrain: &Snapshot, area: Rect2) -> Result<Vec<Entrance>, Failure> {
    let limit =
        (terrain.settings().volume.caves.as_ref()).map_or(f32::MAX, |it| MAX_SQUARES * it.spacing);
    if !(f64::from(area.position.length()) < WORLD_LIMIT
        && area.size.x <= limit
        && area.size.y <= limit)
    {
        let cause = format!(
            "must be finite and at most {MAX_SQUARES} times the caves' spacing on a side, but is {area}"
        );
        return Err(Failure::invalid(format!("area: {cause}")));
    }
    let area =
        Area::around([area.position, area.end()].map(|it| it.to_array().map(f64::from).into()));
    let mut found = Cancel::never(|cancel| terrain.field().entrances(area, cancel));
    if let Extent::Bounded(size) = terrain.extent {
        let world = Area::sized([0, 0], size.map(i64::from));
        found.retain(|it| world.contains([it.position().x, it.position().z].into()));
    }
    Ok(found)
}

fn describe(entrance: &Entrance) -> VarDictionary {
    vdict! {
        "position" => vector(entrance.position()),
        "direction" => vector(entrance.direction()),
        "path" => &PackedVector3Array::from_iter(entrance.path.iter().copied().map(vector)),
    }
}
