//! Reading and finding blocks. None of it needs a loaded chunk.

use glam::{DVec3, IVec2, IVec3};
use godot::prelude::*;
use worldloom_voxel::light::MAX_LEVEL;
use worldloom_voxel::{BlockBox, EditedWorld, MAX_COORDINATE, Voxel};

use super::{VoxelWorld, moving};
use crate::framework::editing::game_data;
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;
use crate::framework::generator::hits::Hit;
use crate::framework::generator::sampler::{HasSampler, Sampled, declare_sampler};
use crate::render::voxel::{to_godot, with_edits};

const MAX_BLOCKS_AT_ONCE: i64 = 1 << 24;

/// A [VoxelWorld]'s blocks at one moment, from [method VoxelWorld.get_sampler].
///
/// It never changes, so any number of threads may ask it at once, for AI, paths and maps.
#[derive(GodotClass)]
#[class(no_init, base = RefCounted)]
pub(super) struct VoxelWorldSampler {
    snapshot: EditedWorld,
}

impl HasSampler for VoxelWorld {
    type Snapshot = EditedWorld;

    fn take_snapshot(&mut self) -> Result<EditedWorld, Failure> {
        let generated = self.refresh().source.last_good()?;
        Ok(with_edits(&generated, &self.state.edits))
    }
}

macro_rules! queries {
    ($class:ident) => {
        #[godot_api(secondary)]
        impl $class {
            /// The id of the block at [param position], loaded or not. 0 is air.
            #[func(gd_self)]
            fn get_block(this: Gd<Self>, position: Vector3i) -> i64 {
                Self::snapshot(&this)
                    .ok()
                    .map_or(0, |world| world.block(from_godot(position)).into())
            }

            /// The state of the block at [param position], from 0 to 255. See [constant VoxelWorld.STATE_TURN].
            #[func(gd_self)]
            fn get_block_state(this: Gd<Self>, position: Vector3i) -> i64 {
                Self::snapshot(&this)
                    .ok()
                    .map_or(0, |world| world.voxel(from_godot(position)).state.into())
            }

            /// A copy of what [method VoxelWorld.set_block_data] has kept with a block; empty if there is none.
            #[func(gd_self)]
            fn get_block_data(this: Gd<Self>, position: Vector3i) -> VarDictionary {
                let bytes = Self::snapshot(&this)
                    .ok()
                    .and_then(|world| world.data(from_godot(position)));
                bytes
                    .and_then(|it| game_data::from_bytes(&it))
                    .unwrap_or_default()
            }

            /// The light in the block at [param position], loaded or not: that of blocks in red, green and blue,
            /// and that of the sky in alpha, whatever the time of day. Each goes from 0 to 1 in 15 steps.
            #[func(gd_self)]
            fn get_light(this: Gd<Self>, position: Vector3i) -> Color {
                let levels = Self::snapshot(&this)
                    .ok()
                    .map(|world| world.light_at(from_godot(position)));
                let [red, green, blue, sky] = levels
                    .unwrap_or_default()
                    .map(|it| f32::from(it) / f32::from(MAX_LEVEL));
                Color::from_rgba(red, green, blue, sky)
            }

            /// The name of the [VoxelWorldBiome] in a column of blocks; empty if there are no biomes.
            #[func(gd_self)]
            fn get_biome(this: Gd<Self>, x: f64, z: f64) -> StringName {
                let name = |world: EditedWorld| {
                    world
                        .generated
                        .biome(x.floor() as i32, z.floor() as i32)
                        .map(StringName::from)
                };
                Self::snapshot(&this)
                    .ok()
                    .and_then(name)
                    .unwrap_or_default()
            }

            /// The generated structures that reach into [param area], which counts in blocks. Each has its rule's
            /// `name`, its `bounds`, the `position` of a block to stand in, and such a block for each of its `rooms`.
            #[func(gd_self)]
            fn get_structures(this: Gd<Self>, area: Aabb) -> Array<VarDictionary> {
                let found =
                    Self::snapshot(&this).and_then(|world| super::structures::list(&world, area));
                Self::logged(&this, found).unwrap_or_default()
            }

            /// The states of a box of blocks, in the order of [method get_blocks_in].
            #[func(gd_self)]
            fn get_block_states_in(
                this: Gd<Self>,
                from: Vector3i,
                size: Vector3i,
            ) -> PackedByteArray {
                let states = Self::snapshot(&this)
                    .and_then(|world| blocks_in(&world, from, size, |it| it.state));
                Self::logged(&this, states).unwrap_or_default().into()
            }

            /// Moves a box among the solid blocks, loaded or not, and slides it along them. From the ground it
            /// climbs whatever is no higher than [param step_height]. All is in metres, up to 32 blocks. It
            /// returns the `motion` that was possible, and whether it ended `on_floor`, `on_ceiling` or `on_wall`.
            #[func(gd_self)]
            fn sweep_box(
                this: Gd<Self>,
                bounds: Aabb,
                motion: Vector3,
                #[opt(default = 0.0)] step_height: f64,
            ) -> VarDictionary {
                let swept = Self::snapshot(&this)
                    .and_then(|world| moving::sweep(&world, bounds, motion, step_height));
                Self::logged(&this, swept).unwrap_or_default()
            }

            /// The blocks that the feet of a creature one block wide pass through, with both ends; empty if no way
            /// is found among [param max_search] places. It uses doors and ladders, swims if it must, and keeps out
            /// of liquids that glow. [param height], [param max_climb] and [param max_drop] are in blocks.
            #[func(gd_self)]
            fn find_path(
                this: Gd<Self>,
                from: Vector3i,
                to: Vector3i,
                #[opt(default = 2)] height: i64,
                #[opt(default = 1)] max_climb: i64,
                #[opt(default = 3)] max_drop: i64,
                #[opt(default = 20_000)] max_search: i64,
            ) -> Array<Vector3i> {
                let walker = moving::walker([height, max_climb, max_drop, max_search]);
                let path = Self::snapshot(&this).and_then(|world| {
                    Ok(world.find_path(from_godot(from), from_godot(to), walker?))
                });
                Self::logged(&this, path)
                    .into_iter()
                    .flatten()
                    .map(to_godot)
                    .collect()
            }

            /// The ids of a box of up to 16 million blocks, which starts at [param from] and has [param size].
            /// The block at an offset (x, y, z) has the index `x + size.x * (y + size.y * z)`.
            #[func(gd_self)]
            fn get_blocks_in(this: Gd<Self>, from: Vector3i, size: Vector3i) -> PackedInt32Array {
                let blocks = Self::snapshot(&this)
                    .and_then(|world| blocks_in(&world, from, size, |it| i32::from(it.block)));
                Self::logged(&this, blocks).unwrap_or_default().into()
            }

            /// The first block along a ray of up to 4096 blocks; empty if there is none. It has the block's
            /// `position` and id `block`, the `point` and `distance` of the hit in metres, and the `normal`
            /// of the face, so `position + normal` is where a new block goes.
            #[func(gd_self)]
            fn raycast(
                this: Gd<Self>,
                origin: Vector3,
                direction: Vector3,
                max_distance: f64,
                #[opt(default = false)] hit_liquids: bool,
            ) -> VarDictionary {
                let Some(world) = Self::snapshot(&this).ok() else {
                    return VarDictionary::new();
                };
                let hit = world.raycast(
                    in_blocks(&world, origin),
                    in_blocks(&world, direction),
                    max_distance / side(&world),
                    hit_liquids,
                );
                let Some(hit) = hit else {
                    return VarDictionary::new();
                };
                let distance = (hit.distance * side(&world)) as f32;
                vdict! {
                    "position" => to_godot(hit.position),
                    "normal" => to_godot(hit.normal),
                    "block" => i64::from(hit.block),
                    "distance" => distance,
                    "point" => origin + direction.normalized_or_zero() * distance,
                }
            }

            /// A place for a player's feet: on dry ground or an island, with room to stand, as close as may
            /// be to [param near] (x and z). The default is the middle of a bounded world and the origin of
            /// an endless one. Returns [constant Vector3.INF] if there is no land within 512 blocks.
            #[func(gd_self)]
            fn get_spawn_point(
                this: Gd<Self>,
                #[opt(default = Vector2::INF)] near: Vector2,
            ) -> Vector3 {
                let Some(world) = Self::snapshot(&this).ok() else {
                    return Vector3::INF;
                };
                let bounds = world.generated.bounds();
                let near = match near.is_finite() {
                    true => in_blocks(&world, Vector3::new(near.x, 0.0, near.y))
                        .floor()
                        .as_ivec3(),
                    false => (bounds.min + bounds.max) / 2,
                };
                let feet = world.spawn_point(IVec2::new(near.x, near.z));
                feet.map_or(Vector3::INF, |feet| {
                    (to_godot(feet).to_vector3() + Vector3::new(0.5, 0.0, 0.5))
                        * side(&world) as f32
                })
            }

            /// The block that holds a point of the world's local space.
            #[func(gd_self)]
            fn local_to_block(this: Gd<Self>, position: Vector3) -> Vector3i {
                let block = |world| to_godot(in_blocks(&world, position).floor().as_ivec3());
                Self::snapshot(&this).ok().map(block).unwrap_or_default()
            }

            /// The middle of a block, in the world's local space.
            #[func(gd_self)]
            fn block_to_local(this: Gd<Self>, position: Vector3i) -> Vector3 {
                let side = Self::snapshot(&this)
                    .ok()
                    .map_or(1.0, |world| world.generated.settings().block_size);
                (position.to_vector3() + Vector3::splat(0.5)) * side
            }

            /// The id of the first of [member VoxelWorld.blocks] with this name; 0 for `"air"`, and -1 if there is none.
            #[func(gd_self)]
            fn get_block_id(this: Gd<Self>, name: GString) -> i64 {
                let (name, world) = (name.to_string(), Self::snapshot(&this).ok());
                let found = world
                    .iter()
                    .flat_map(|world| &world.generated.settings().blocks)
                    .find(|block| block.name == name);
                found.map_or(if name == "air" { 0 } else { -1 }, |block| block.id.into())
            }
        }
    };
}

declare_sampler!(VoxelWorld, VoxelWorldSampler, queries);

#[godot_api(secondary)]
impl VoxelWorld {
    /// The block that a physics query has hit; empty if it is none of this world's. [param hit] is
    /// a [RayCast3D], a [KinematicCollision3D] or the result of `intersect_ray`. The answer has the
    /// `kind` `block`, and the `position`, `block`, `normal` and `point` that [method raycast] gives.
    #[func(gd_self)]
    fn describe_hit(this: Gd<Self>, hit: Variant) -> VarDictionary {
        let hit = Self::logged(&this, Hit::read(&this.clone().upcast(), &hit)).flatten();
        let Some((hit, world)) = hit.zip(Self::snapshot(&this).ok()) else {
            return VarDictionary::new();
        };
        let normal = crate::framework::convert::point(hit.normal);
        let (position, face) = world.block_touched(hit.point / side(&world), normal);
        let mut entries = hit.describe();
        entries.set("position", to_godot(position));
        entries.set("normal", to_godot(face));
        entries.set("block", i64::from(world.block(position)));
        entries
    }
}

pub fn block_count(size: Vector3i) -> Result<usize, Failure> {
    let count = from_godot(size).as_dvec3().element_product();
    if from_godot(size).min_element() < 0 || count > MAX_BLOCKS_AT_ONCE as f64 {
        return Err(Failure::invalid(format!(
            "size: must not be negative, or hold more than {MAX_BLOCKS_AT_ONCE} blocks, but is {size}"
        )));
    }
    Ok(count as usize)
}

/// One `part` of each block, with x fastest and z slowest.
pub fn blocks_in<T: Clone>(
    world: &EditedWorld,
    from: Vector3i,
    size: Vector3i,
    part: impl Fn(Voxel) -> T,
) -> Result<Vec<T>, Failure> {
    let [first, sides] = [from, size].map(from_godot);
    let mut ids = vec![part(Voxel::AIR); block_count(size)?];
    // All is air beyond the world.
    let limit = IVec3::splat(MAX_COORDINATE);
    let corners = [first, first.saturating_add(sides)].map(|it| it.clamp(-limit, limit));
    let area = BlockBox::new(corners[0], corners[1]).intersection(world.generated.bounds());
    if !area.is_empty() {
        let grid = world.blocks(area);
        for position in area.positions() {
            let IVec3 { x, y, z } = position - first;
            ids[(x + sides.x * (y + sides.y * z)) as usize] = part(grid.voxel(position));
        }
    }
    Ok(ids)
}

pub fn side(world: &EditedWorld) -> f64 {
    world.generated.settings().block_size.into()
}

pub fn in_blocks(world: &EditedWorld, metres: Vector3) -> DVec3 {
    DVec3::from(metres.to_array().map(f64::from)) / side(world)
}

pub fn from_godot(position: Vector3i) -> IVec3 {
    position.to_array().into()
}
