//! What a game asks of the terrain. Answers come from the settings, so they need no loaded chunk.

use std::ops::Deref;
use std::sync::Arc;

use glam::DVec3;
use godot::classes::Image;
use godot::classes::image::Format;
use godot::prelude::*;
use worldloom_core::Area;
use worldloom_core::Cancel;
use worldloom_landscape::Landscape;
use worldloom_landscape::scatter::Instance;
use worldloom_objects::Ledgers;
use worldloom_stream::Extent;
use worldloom_terrain::import::range_of;

use super::TerrainGenerator;
use crate::framework::convert;
use crate::framework::failure::Failure;
use crate::framework::generator::sampler::{HasSampler, Sampled, declare_sampler};
use crate::framework::objects::Census;
use crate::render::terrain::objects::{BuildingNodes, census, ledgers_of};

/// The longest side of an area in which instances are listed.
const MAX_INSTANCE_SEARCH: f32 = 2048.0;

/// The ground with its edits, at one moment.
#[derive(Clone)]
pub struct Snapshot {
    terrain: Arc<Landscape>,
    pub extent: Extent,
    buildings: BuildingNodes,
    ledgers: Ledgers,
}

/// A [TerrainGenerator]'s world at one moment, from [method TerrainGenerator.get_sampler].
///
/// It never changes, so any number of threads may ask it at once, for AI, paths and maps. Positions
/// are in that node's local space.
#[derive(GodotClass)]
#[class(no_init, base = RefCounted)]
pub(super) struct TerrainSampler {
    snapshot: Snapshot,
}

impl HasSampler for TerrainGenerator {
    type Snapshot = Snapshot;

    fn take_snapshot(&mut self) -> Result<Snapshot, Failure> {
        let terrain = self.edited_world()?;
        let extent = match self.state.source.is_endless() {
            true => Extent::Endless,
            false => Extent::Bounded(terrain.settings().size),
        };
        Ok(Snapshot {
            terrain,
            extent,
            buildings: self.state.own.towns.buildings.all.clone(),
            ledgers: ledgers_of(&self.state.edits),
        })
    }
}

impl Snapshot {
    pub fn census(self) -> Census {
        census(self.terrain, self.extent, &self.buildings, self.ledgers)
    }
}

impl Deref for Snapshot {
    type Target = Landscape;

    fn deref(&self) -> &Landscape {
        &self.terrain
    }
}

macro_rules! queries {
    ($class:ident) => {
        #[godot_api(secondary)]
        impl $class {
            /// The height of the ground, exactly as it is drawn near a viewer and collided with. Like all
            /// queries, it answers anywhere, loaded or not, and outside [member TerrainGenerator.size] too.
            #[func(gd_self)]
            fn get_height(this: Gd<Self>, x: f64, z: f64) -> f32 {
                Self::snapshot(&this).map_or(0.0, |terrain| terrain.height(x, z))
            }

            /// The height at each of [param points], which are along x and z. It is much quicker than a call of
            /// [method get_height] for each.
            #[func(gd_self)]
            fn get_heights(this: Gd<Self>, points: PackedVector2Array) -> PackedFloat32Array {
                let heights =
                    Self::snapshot(&this).map(|terrain| heights_at(&terrain, points.as_slice()));
                Self::logged(&this, heights).unwrap_or_default().into()
            }

            /// The upward normal of the ground, averaged over the metre around the point.
            #[func(gd_self)]
            fn get_normal(this: Gd<Self>, x: f64, z: f64) -> Vector3 {
                Self::snapshot(&this).map_or(Vector3::UP, |terrain| {
                    Vector3::from_array(terrain.normal(x, z))
                })
            }

            /// The name of the [TerrainSurface] that covers most of the ground there, for footsteps.
            /// Roads and pads give `track`, `asphalt` or `cobbles`, and the beds of rivers and lakes `gravel`.
            #[func(gd_self)]
            fn get_surface(this: Gd<Self>, x: f64, z: f64) -> StringName {
                let name = |terrain: &Landscape| StringName::from(&terrain.surface(x, z).name);
                Self::snapshot(&this)
                    .as_deref()
                    .map(name)
                    .unwrap_or_default()
            }

            /// The share of each surface that is there, by name. The shares add up to 1.
            #[func(gd_self)]
            fn get_surface_weights(this: Gd<Self>, x: f64, z: f64) -> VarDictionary {
                let mut shares = VarDictionary::new();
                let Ok(terrain) = Self::snapshot(&this) else {
                    return shares;
                };
                if let Some(paving) = terrain.paving(x, z) {
                    return vdict! { &StringName::from(&paving.name) => 1.0 };
                }
                for (surface, weight) in
                    terrain.surfaces().iter().zip(terrain.surface_weights(x, z))
                {
                    if weight > 0.0 {
                        let name = StringName::from(&surface.name);
                        let before = shares.get(&name).map_or(0.0, |share| share.to::<f32>());
                        shares.set(&name, before + weight);
                    }
                }
                shares
            }

            /// The place of the `"town"`, `"coast"`, `"peak"` or `"river"` that is nearest to [param from], or
            /// [constant Vector3.INF] if there is none within [param max_distance], which is at most 16384.
            ///
            /// A wide search takes seconds, so call it from a thread. A small coast or peak far away may be
            /// passed over.
            #[func(gd_self)]
            fn find_nearest(
                this: Gd<Self>,
                kind: GString,
                from: Vector3,
                #[opt(default = 8192.0)] max_distance: f64,
            ) -> Vector3 {
                let from = glam::DVec2::new(from.x.into(), from.z.into());
                let found = Self::snapshot(&this).and_then(|world| {
                    super::landmarks::search(&world, &kind.to_string(), from, max_distance)
                });
                Self::logged(&this, found).flatten().unwrap_or(Vector3::INF)
            }

            /// The tint at a place: white where [method TerrainGenerator.paint_tint] has left none.
            #[func(gd_self)]
            fn get_tint(this: Gd<Self>, x: f64, z: f64) -> Color {
                let tint = Self::snapshot(&this).ok().and_then(|it| it.tint(x, z));
                tint.map_or(Color::WHITE, |[red, green, blue]| {
                    Color::from_rgb(red, green, blue)
                })
            }

            /// The name of the [TerrainBiome] there; empty if there are no biomes.
            #[func(gd_self)]
            fn get_biome(this: Gd<Self>, x: f64, z: f64) -> StringName {
                let name = |terrain: &Landscape| terrain.biome(x, z).map(StringName::from);
                Self::snapshot(&this)
                    .ok()
                    .as_deref()
                    .and_then(name)
                    .unwrap_or_default()
            }

            /// How far the ground is under the sea, a lake or a river; 0 on dry land.
            #[func(gd_self)]
            fn get_water_depth(this: Gd<Self>, x: f64, z: f64) -> f32 {
                Self::snapshot(&this).map_or(0.0, |terrain| terrain.water_depth(x, z))
            }

            /// The height of the first thing to stand on at or below [param position]: the ground, the deck of a
            /// bridge, the floor of a cave or the top of a volume. Buildings do not count. From inside the solid
            /// it gives the floor above, and over a hole negative infinity.
            #[func(gd_self)]
            fn get_floor_height(this: Gd<Self>, position: Vector3) -> f32 {
                let at = convert::point(position);
                Self::snapshot(&this).map_or(0.0, |terrain| {
                    let floor = terrain.field().floor_height(at);
                    terrain
                        .deck_under(at.into())
                        .map_or(floor, |deck| deck.height.max(floor))
                })
            }

            /// As [method get_surface], for feet at [param position]. On a bridge it gives the road's
            /// paving, or `stone` for a kerb or a parapet. In a cave, a dig or on a volume it gives what that is made of.
            #[func(gd_self)]
            fn get_surface_at(this: Gd<Self>, position: Vector3) -> StringName {
                let name = |terrain: Snapshot| surface_at(&terrain, position);
                Self::snapshot(&this).map(name).unwrap_or_default()
            }

            /// How far [param position] is under the surface of the sea, a lake or a river; 0 if it
            /// is dry, as on a bridge or in a cave.
            #[func(gd_self)]
            fn get_water_depth_at(this: Gd<Self>, position: Vector3) -> f32 {
                let depth =
                    |terrain: Snapshot| terrain.field().water_depth(convert::point(position));
                Self::snapshot(&this).map_or(0.0, depth)
            }

            /// The heights of [param area] in metres, as an [constant Image.FORMAT_RF] image with a pixel for
            /// each metre. Returns `null` for an area that is empty, longer than 16385 or larger than 8193².
            #[func(gd_self)]
            fn get_height_image(this: Gd<Self>, area: Rect2i) -> Option<Gd<Image>> {
                let heights = heights(&this, area);
                let size = area.size.to_array().map(|side| side as usize);
                Some(convert::float_image(
                    size,
                    Format::RF,
                    &Self::logged(&this, heights)?,
                ))
            }

            /// The lowest (x) and the highest (y) of the heights that [method get_height_image] gives.
            #[func(gd_self)]
            fn get_height_range(this: Gd<Self>, area: Rect2i) -> Vector2 {
                let heights = heights(&this, area);
                Self::logged(&this, heights).map_or(Vector2::ZERO, |heights| {
                    Vector2::from_array(range_of(&heights))
                })
            }

            /// The trees, bushes and rocks that stand in [param area], which may be up to 2048 m on a side.
            /// Each has an `id`, the `name` of its rule, its `position` and its whole `transform`. They
            /// come in the order of their ids.
            #[func(gd_self)]
            fn get_instances(this: Gd<Self>, area: Rect2) -> Array<VarDictionary> {
                let area = area.abs();
                let found = instances_in(&this, area);
                let Some((terrain, instances)) = Self::logged(&this, found) else {
                    return Array::new();
                };
                instances
                    .iter()
                    .map(|instance| describe(&terrain, instance))
                    .collect()
            }

            /// The instance whose foot is nearest to [param position] along the ground, as
            /// [method get_instances] gives it; empty if none is within [param max_distance], which
            /// may be up to 1024 m. With a [param name], only that rule's instances count.
            #[func(gd_self)]
            fn get_nearest_instance(
                this: Gd<Self>,
                position: Vector3,
                max_distance: f32,
                #[opt(default = "")] name: GString,
            ) -> VarDictionary {
                let centre = Vector2::new(position.x, position.z);
                let found = instances_around(&this, centre, max_distance, &name.to_string());
                let Some((terrain, instances)) = Self::logged(&this, found) else {
                    return VarDictionary::new();
                };
                let distance = |instance: &Instance| {
                    Vector2::from_array(instance.position.map(|part| part as f32))
                        .distance_to(centre)
                };
                let nearest = instances
                    .iter()
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)));
                let within = nearest.filter(|instance| distance(instance) <= max_distance);
                within
                    .map(|instance| describe(&terrain, instance))
                    .unwrap_or_default()
            }

            /// Where a ray first passes from the air into the ground or a volume, loaded or not, without physics. It
            /// has the `point`, the `normal` and the `distance`, and is empty if there is none. Water and
            /// plants do not stop it. A ray that runs beyond the view waits for the erosion there.
            #[func(gd_self)]
            fn raycast(
                this: Gd<Self>,
                origin: Vector3,
                direction: Vector3,
                max_distance: f64,
            ) -> VarDictionary {
                let [from, towards] =
                    [origin, direction].map(|v| DVec3::from(v.to_array().map(f64::from)));
                let cast = Self::snapshot(&this).and_then(|terrain| {
                    Ok(terrain
                        .field()
                        .raycast(from, towards, max_distance, terrain.extent)?)
                });
                let Some(hit) = Self::logged(&this, cast).flatten() else {
                    return VarDictionary::new();
                };
                vdict! {
                    "point" => convert::vector(from + towards.normalize() * hit.distance),
                    "normal" => Vector3::from_array(hit.normal.into()),
                    "distance" => hit.distance,
                }
            }
        }
    };
}

declare_sampler!(TerrainGenerator, TerrainSampler, queries);

pub(super) fn surface_at(terrain: &Landscape, position: Vector3) -> StringName {
    let at = convert::point(position);
    let deck = terrain.deck_under(at.into());
    deck.map_or_else(|| terrain.field().surface_at(at), |deck| deck.surface)
        .into()
}

fn heights_at(terrain: &Landscape, points: &[Vector2]) -> Vec<f32> {
    // Each layer takes memory for every point of a batch.
    let batches = points.chunks(4096).flat_map(|batch| {
        terrain.heights_at(&Vec::from_iter(
            batch.iter().map(|it| [it.x.into(), it.y.into()]),
        ))
    });
    batches.collect()
}

pub fn heights<S: Sampled<Snapshot = Snapshot>>(
    this: &Gd<S>,
    area: Rect2i,
) -> Result<Vec<f32>, Failure> {
    let terrain = S::snapshot(this)?;
    Ok(terrain.heights(area.position.to_array(), area.size.to_array())?)
}

fn instances_in<S: Sampled<Snapshot = Snapshot>>(
    this: &Gd<S>,
    area: Rect2,
) -> Result<(Snapshot, Vec<Instance>), Failure> {
    let is_sane = f64::from(area.position.length()) < worldloom_core::WORLD_LIMIT
        && (area.size.to_array().iter()).all(|side| *side <= MAX_INSTANCE_SEARCH);
    if !is_sane {
        return Err(Failure::invalid(format!(
            "area: must be finite and at most {MAX_INSTANCE_SEARCH} m on a side, but is {area}"
        )));
    }
    let terrain = S::snapshot(this)?;
    let [min, max] = [area.position, area.end()].map(|corner| corner.to_array().map(f64::from));
    let instances = standing(&terrain, Area::new(min.into(), max.into()));
    Ok((terrain, instances))
}

/// An empty `name` stands for any.
fn instances_around<S: Sampled<Snapshot = Snapshot>>(
    this: &Gd<S>,
    centre: Vector2,
    radius: f32,
    name: &str,
) -> Result<(Snapshot, Vec<Instance>), Failure> {
    let limit = MAX_INSTANCE_SEARCH / 2.0;
    if radius.is_nan() || radius > limit {
        return Err(Failure::invalid(format!(
            "max_distance: must be at most {limit} m, but is {radius}"
        )));
    }
    if !centre.is_finite()
        || f64::from(centre.length() + limit * 2.0) >= worldloom_core::WORLD_LIMIT
    {
        return Err(Failure::invalid(format!(
            "position: must be finite and within the world, but is at {centre}"
        )));
    }
    let (terrain, mut instances) = instances_in(
        this,
        Rect2::new(centre, Vector2::ZERO).grow(radius.max(0.0)),
    )?;
    let rules = &terrain.settings().vegetation;
    if !name.is_empty() && rules.iter().all(|rule| rule.name != name) {
        let names = Vec::from_iter(rules.iter().map(|rule| rule.name.as_str())).join(", ");
        return Err(Failure::invalid(format!(
            "name: no vegetation is named \"{name}\"; the names are {names}"
        )));
    }
    instances
        .retain(|it| name.is_empty() || terrain.scatter_rules()[it.rule].settings.name == name);
    Ok((terrain, instances))
}

/// Unlike heights, instances outside a bounded world are left out: a game would act on them.
pub fn standing(terrain: &Snapshot, area: Area) -> Vec<Instance> {
    let mut instances = Cancel::never(|cancel| terrain.instances(area, usize::MAX, cancel));
    if let Extent::Bounded(size) = terrain.extent {
        let world = Area::sized([0, 0], size.map(i64::from));
        instances.retain(|instance| world.contains_half_open(instance.position));
    }
    instances.sort_unstable_by_key(|instance| instance.id.0);
    instances
}

pub fn describe(terrain: &Landscape, instance: &Instance) -> VarDictionary {
    let transform = convert::transform(instance.transform_from([0.0; 2]));
    vdict! {
        "id" => instance.id.0,
        "name" => &StringName::from(&terrain.scatter_rules()[instance.rule].settings.name),
        "position" => transform.origin,
        "transform" => transform,
    }
}
