//! Tells a game what its rays and bodies have hit.

use godot::prelude::*;
use worldloom_landscape::scatter::InstanceId;

use super::TerrainGenerator;
use super::queries::{describe, standing};
use super::towns::frozen_houses;
use crate::framework::generator::hits::{Hit, Kind, Label};
use crate::framework::generator::sampler::Sampled;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// What a physics query has hit; empty if it is no part of this world. [param hit] is a
    /// [RayCast3D], a [KinematicCollision3D] or the result of `intersect_ray`.
    ///
    /// The answer has the local `point`, and a `kind`. The `ground` and a `bridge` have a `surface`.
    /// A `plant` has what [method get_instances] gives. A `fence` has no more. The parts of a building are as in
    /// [method BuildingGenerator.describe_hit], with the id of a settlement's `building`, and the
    /// `node` of one that has a node.
    #[func(gd_self)]
    fn describe_hit(this: Gd<Self>, hit: Variant) -> VarDictionary {
        let hit = Self::logged(&this, Hit::read(&this.clone().upcast(), &hit)).flatten();
        let Some((hit, terrain)) = hit.zip(Self::snapshot(&this).ok()) else {
            return VarDictionary::new();
        };
        let mut entries = hit.describe();
        match hit.label {
            Label(Kind::Ground, _) => entries.set(
                "surface",
                &StringName::from(terrain.field().surface_at(hit.point)),
            ),
            Label(Kind::Bridge, _) => {
                let deck = terrain.deck_under(hit.point.into());
                let deck = deck.filter(|_| hit.normal.y > 0.5);
                entries.set(
                    "surface",
                    &StringName::from(deck.map_or("stone", |it| it.surface)),
                );
            }
            Label(Kind::Plant, id) => {
                entries.set("id", id);
                for instance in standing(&terrain, InstanceId(id).area()) {
                    entries.extend_dictionary(&describe(&terrain, &instance), true);
                }
            }
            _ => {}
        }
        let mut building = hit.building;
        if let Some(node) = &hit.generator {
            let houses = frozen_houses(&this);
            building = houses
                .iter()
                .find(|it| it.node == node.instance_id())
                .map(|it| it.id);
            entries.set("node", node);
        }
        building
            .into_iter()
            .for_each(|id| entries.set("building", id));
        entries
    }
}
