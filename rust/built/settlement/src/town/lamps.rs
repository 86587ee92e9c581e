//! Places lamp posts.

use glam::{DVec2, Vec3Swizzles};

use super::Ground;
use super::network::Network;
use crate::{Building, Plot};

/// Points of a road from one post to the next, which is on the other side.
const INTERVAL: usize = 7;
/// From the edge of the paving to a post.
const KERB: f64 = 0.7;
const MIN_CENTRALITY: f64 = 0.22;

pub(super) fn places(
    ground: &Ground,
    network: &Network,
    square: &Plot,
    buildings: &[Building],
) -> Vec<DVec2> {
    if !ground.settings.street_lamps_enabled {
        return Vec::new();
    }
    let mut lamps = Vec::from(square.grown(-1.5).corners());
    for road in &network.roads {
        for index in (INTERVAL / 2..road.points.len()).step_by(INTERVAL) {
            let side = if (index / INTERVAL).is_multiple_of(2) {
                1.0
            } else {
                -1.0
            };
            let outwards = road.heading(index).perp() * side;
            let foot = road.points[index].xz() + outwards * (road.width / 2.0 + KERB);
            if ground.centrality(foot) > MIN_CENTRALITY
                && !road.is_near_bridge(index, 2)
                && square.distance(foot) > 4.0
            {
                lamps.push(foot);
            }
        }
    }
    lamps.retain(|&foot| {
        let mut marks = network.around(foot, ground.widest_road());
        let mut paths = buildings.iter().flat_map(|building| &building.paths);
        !marks.any(|mark| {
            network.point(mark).xz().distance(foot)
                < network.roads[mark.road].width / 2.0 + 0.9 * KERB
        }) && !paths.any(|path| path.points[1].xz().distance(foot) < path.width + KERB)
    });
    lamps
}
