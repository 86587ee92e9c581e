//! What a peer is told of the nodes that shape the ground, since they do not travel.

use godot::classes::Curve3D;
use godot::prelude::*;
use worldloom_sync::{Mark, hash_bytes};

use super::{Placing, Seen, Shaper, TerrainGenerator};

impl TerrainGenerator {
    /// Call it after a refresh.
    pub(in crate::nodes::terrain) fn shaper_marks(&self) -> Vec<Mark> {
        let mark = |seen: &Seen| {
            let is_there = seen.directive.is_some() && seen.node.is_instance_valid();
            let Placing { pose, curve } = seen.placing.as_ref().filter(|_| is_there)?;
            let shaper = seen.node.clone().try_dynify::<dyn Shaper>().ok()?;
            let vectors = pose.basis.to_cols().into_iter().chain([pose.origin]);
            let vectors = vectors.chain(curve.iter().flat_map(points));
            // Peers may round the last bits of a turned node differently.
            let parts = vectors.flat_map(|it| it.to_array().map(|it| (it * 128.0).round() as i64));
            let mut bytes = Vec::from_iter(parts.flat_map(i64::to_le_bytes));
            bytes.extend(shaper.dyn_bind().settings_hash().to_le_bytes());
            let name = format!("the node {}", self.base().get_path_to(&seen.node));
            Some((name, hash_bytes(&bytes)))
        };
        let shapers = &self.state.own.nodes.shapers;
        shapers.iter().filter_map(mark).collect()
    }
}

fn points(curve: &Gd<Curve3D>) -> impl Iterator<Item = Vector3> {
    (0..curve.get_point_count()).flat_map(|index| {
        [
            curve.get_point_position(index),
            curve.get_point_in(index),
            curve.get_point_out(index),
        ]
    })
}
