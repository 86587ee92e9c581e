//! Places for gameplay: routes, roads, water and spawn points.

use glam::{DVec2, DVec3, Vec3Swizzles};
use godot::prelude::*;
use worldloom_core::{Cancel, WORLD_LIMIT};
use worldloom_landscape::places::{MAX_ROAD_SEARCH, MAX_ROUTE, RoadClass, RoadSpot, Traveller};
use worldloom_stream::Extent;

use super::TerrainGenerator;
use super::queries::{Snapshot, TerrainSampler};
use crate::framework::convert::{point, vector};
use crate::framework::failure::Failure;
use crate::framework::generator::sampler::Sampled;

macro_rules! places {
    ($class:ident) => {
        #[godot_api(secondary)]
        impl $class {
            /// A way from [param from] to [param to], up to 16384 m apart, as points on the ground and on
            /// bridges; empty if it finds none. It goes round deep water, cliffs, buildings, fences and
            /// trees, loaded or not. A long search takes seconds, so call it from a thread.
            ///
            /// Off the roads it keeps to [param max_slope] degrees and [param max_water_depth], and stays
            /// [param radius] clear of obstacles. It goes up to [param off_road_cost] metres by road to
            /// save one across country.
            #[func(gd_self)]
            fn find_route(
                this: Gd<Self>,
                from: Vector3,
                to: Vector3,
                #[opt(default = 2.0)] off_road_cost: f64,
                #[opt(default = 35.0)] max_slope: f64,
                #[opt(default = 0.4)] max_water_depth: f64,
                #[opt(default = 0.5)] radius: f64,
            ) -> PackedVector3Array {
                let found = Self::snapshot(&this).and_then(|world| {
                    let traveller = Traveller {
                        off_road_cost: within("off_road_cost", off_road_cost, 1.0, 100.0)?,
                        max_slope: within("max_slope", max_slope, 1.0, 89.0)?,
                        max_depth: within("max_water_depth", max_water_depth, 0.0, 1e4)? as f32,
                        radius: within("radius", radius, 0.0, 8.0)?,
                    };
                    route(&world, [from, to].map(point), traveller)
                });
                Self::logged(&this, found).unwrap_or_default()
            }

            /// The point in the middle of a road that is nearest to [param position] along the ground; empty
            /// if none is within [param max_distance], which is at most 8192. Roads narrower than
            /// [param min_width], such as the paths to doors, do not count.
            ///
            /// It has the `position`, its `distance`, the road's `direction`, `width` and `surface`, whether
            /// it `is_bridge` there, and its `kind`: `highway`, `street`, or `own` with the [TerrainRoad] as `node`.
            #[func(gd_self)]
            fn get_nearest_road(
                this: Gd<Self>,
                position: Vector3,
                #[opt(default = 1024.0)] max_distance: f64,
                #[opt(default = 2.0)] min_width: f64,
            ) -> VarDictionary {
                let found = Self::snapshot(&this).and_then(|world| {
                    let from = in_world("position", point(position).xz())?;
                    let reach = within("max_distance", max_distance, 0.0, MAX_ROAD_SEARCH)?;
                    let width = within("min_width", min_width, 0.0, 1e4)? as f32;
                    let spot = Cancel::never(|cancel| {
                        world.nearest_road(from, reach, width, world.extent, cancel)
                    });
                    Ok(spot.map(|spot| describe(&world, &spot)))
                });
                Self::logged(&this, found).flatten().unwrap_or_default()
            }

            /// The height of the surface of the sea, a lake or a river, without its waves. It is `-INF` over
            /// dry ground, so nothing is under water there.
            #[func(gd_self)]
            fn get_water_height(this: Gd<Self>, x: f64, z: f64) -> f32 {
                let world = Self::snapshot(&this).ok();
                let water = world.and_then(|world| world.open_water(DVec2::new(x, z)));
                water.map_or(f32::NEG_INFINITY, |water| water.level)
            }

            /// The level velocity of a river's water in metres a second, as it is drawn. It is zero in lakes,
            /// in the sea and on land.
            #[func(gd_self)]
            fn get_water_flow(this: Gd<Self>, x: f64, z: f64) -> Vector3 {
                let world = Self::snapshot(&this).ok();
                let water = world.and_then(|world| world.open_water(DVec2::new(x, z)));
                water.map_or(Vector3::ZERO, |it| Vector3::new(it.flow.x, 0.0, it.flow.y))
            }

            /// A place for a player's feet: dry, nearly level, off the roads, clear of trees and buildings, and
            /// with open ground to walk to, as close as may be to [param near] (x and z). The default is the
            /// middle of a bounded world and the origin of an endless one. Returns [constant Vector3.INF] if
            /// there is none within 4096 m.
            #[func(gd_self)]
            fn get_spawn_point(
                this: Gd<Self>,
                #[opt(default = Vector2::INF)] near: Vector2,
            ) -> Vector3 {
                let found = Self::snapshot(&this).and_then(|world| spawn_point(&world, near));
                Self::logged(&this, found)
                    .flatten()
                    .map_or(Vector3::INF, vector)
            }
        }
    };
}

places!(TerrainGenerator);
places!(TerrainSampler);

fn route(
    world: &Snapshot,
    ends: [DVec3; 2],
    traveller: Traveller,
) -> Result<PackedVector3Array, Failure> {
    let distance = in_world("from", ends[0].xz())?.distance(in_world("to", ends[1].xz())?);
    if distance > MAX_ROUTE {
        return Err(Failure::invalid(format!(
            "to: must be within {MAX_ROUTE} m of from, but is {distance:.0} m away"
        )));
    }
    let points = Cancel::never(|cancel| world.route(ends, traveller, world.extent, cancel));
    Ok(points.into_iter().flatten().map(vector).collect())
}

fn spawn_point(world: &Snapshot, near: Vector2) -> Result<Option<DVec3>, Failure> {
    let near = match world.extent {
        _ if near != Vector2::INF => in_world("near", DVec2::new(near.x.into(), near.y.into()))?,
        Extent::Bounded(size) => DVec2::from(size.map(f64::from)) / 2.0,
        Extent::Endless => DVec2::ZERO,
    };
    Ok(Cancel::never(|cancel| {
        world.spawn_point(near, world.extent, cancel)
    }))
}

fn describe(world: &Snapshot, spot: &RoadSpot) -> VarDictionary {
    let (kind, node) = match spot.class {
        RoadClass::Highway => ("highway", None),
        RoadClass::Street => ("street", None),
        RoadClass::Own(id) => ("own", InstanceId::try_from_i64(id)),
    };
    let position = vector(spot.position);
    let mut entries = vdict! {
        "position" => position,
        "distance" => spot.distance,
        "direction" => vector(spot.direction),
        "width" => spot.width,
        "surface" => &super::queries::surface_at(world, position),
        "is_bridge" => spot.is_bridge,
        "kind" => &StringName::from(kind),
    };
    if let Some(node) = node.and_then(|id| Gd::<Object>::try_from_instance_id(id).ok()) {
        entries.set("node", &node);
    }
    entries
}

fn within(name: &str, value: f64, min: f64, max: f64) -> Result<f64, Failure> {
    let refusal = || {
        Failure::invalid(format!(
            "{name}: must be from {min} to {max}, but is {value}"
        ))
    };
    (min..=max)
        .contains(&value)
        .then_some(value)
        .ok_or_else(refusal)
}

fn in_world(name: &str, point: DVec2) -> Result<DVec2, Failure> {
    let is_inside = point.abs().cmple(DVec2::splat(WORLD_LIMIT)).all();
    is_inside.then_some(point).ok_or_else(|| {
        Failure::invalid(format!(
            "{name}: must lie within {WORLD_LIMIT} m of the origin, but is at {point}"
        ))
    })
}
