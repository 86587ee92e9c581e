//! Copying, pasting and finding structures.

use godot::global::Error;
use godot::prelude::*;
use worldloom_voxel::voxel::Orientation;
use worldloom_voxel::{BlockBox, EditedWorld, Site};

use super::blocks::change;
use super::queries::from_godot;
use super::{VoxelWorld, VoxelWorldStructure};
use crate::framework::convert::point;
use crate::framework::failure::Failure;
use crate::framework::generator::sampler::Sampled;
use crate::render::voxel::{bounds_of, to_godot};

#[godot_api(secondary)]
impl VoxelWorld {
    /// The blocks from one corner to the other, both included, with their states and data. It holds up
    /// to 16 million, and 512 along a side. Returns `null` if it is refused.
    #[func(gd_self)]
    fn copy_structure(
        this: Gd<Self>,
        from: Vector3i,
        to: Vector3i,
    ) -> Option<Gd<VoxelWorldStructure>> {
        let copy = |world: EditedWorld| {
            let copied = world.copy(from_godot(from), from_godot(to));
            copied.map_err(|cause| Failure::invalid(format!("the box from {from} to {to} {cause}")))
        };
        Self::logged(&this, Self::snapshot(&this).and_then(copy)).map(VoxelWorldStructure::holding)
    }

    /// Lays a structure into the box whose least corner is [param at]. It is first [param mirrored] across
    /// x, and then given quarter [param turns], anticlockwise when seen from above. Its stairs and doors turn
    /// with it. Without [param with_air], its air leaves the world's blocks as they are.
    #[func(gd_self)]
    fn paste_structure(
        mut this: Gd<Self>,
        structure: Option<Gd<VoxelWorldStructure>>,
        at: Vector3i,
        #[opt(default = 0)] turns: i64,
        #[opt(default = false)] mirrored: bool,
        #[opt(default = true)] with_air: bool,
    ) -> Error {
        match structure.map_or(Err("is null".into()), |mut it| it.bind_mut().blocks()) {
            Ok(blocks) => change(this, |world| {
                world.paste(
                    &blocks,
                    from_godot(at),
                    Orientation::new(turns, mirrored),
                    with_air,
                )
            }),
            Err(cause) => this
                .bind_mut()
                .state
                .outcome(Err(Failure::invalid(format!("structure: {cause}")))),
        }
    }
}

pub fn list(world: &EditedWorld, area: Aabb) -> Result<Array<VarDictionary>, Failure> {
    if !area.is_finite() {
        return Err(Failure::invalid(format!(
            "area: must be finite, but is {area}"
        )));
    }
    let [min, max] =
        [area.abs().position.floor(), area.abs().end().ceil()].map(|it| point(it).as_ivec3());
    let sites = world
        .generated
        .sites(BlockBox::new(min, max))
        .map_err(|it| it.within("area"))?;
    let describe = |site: &Site| {
        vdict! {
            "name" => &StringName::from(&site.name),
            "position" => to_godot(site.entrance),
            "bounds" => bounds_of(site.bounds, 1.0),
            "rooms" => &Array::from_iter(site.rooms.iter().copied().map(to_godot)),
        }
    };
    Ok(sites.iter().map(|site| describe(site)).collect())
}
