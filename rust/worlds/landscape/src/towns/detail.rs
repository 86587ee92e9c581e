//! Which blocks of buildings are shown as shells, and which in detail.

use glam::DVec3;
use rustc_hash::FxHashSet;
use worldloom_settlement::DesignId;
use worldloom_stream::Wish;

use super::{BlockId, TownBlocks};

/// A block keeps what it has until it is this much farther away than where it got it.
const HYSTERESIS: f64 = 12.0;

/// How far from a viewer each kind of thing is needed.
#[derive(Clone, Copy)]
pub struct DetailReach {
    pub view: f64,
    pub detail: f64,
    pub collision: f64,
}

pub struct LoadedDetail<'a> {
    pub designs: FxHashSet<DesignId>,
    pub is_far: &'a dyn Fn(&BlockId) -> bool,
    pub is_near: &'a dyn Fn(&BlockId) -> bool,
}

#[derive(Default)]
pub struct WantedDetail {
    /// They stay once loaded, so that walking into a town never has to wait for one.
    pub designs: Vec<Wish<DesignId>>,
    /// Shells, and the user's own scenes, which are also their collision.
    pub far: Vec<Wish<BlockId>>,
    /// Only blocks whose designs are loaded.
    pub near: Vec<Wish<BlockId>>,
}

pub fn choose_detail(
    towns: &[TownBlocks],
    looking: &[DVec3],
    standing: &[DVec3],
    reach: DetailReach,
    loaded: LoadedDetail,
) -> WantedDetail {
    let mut wanted = WantedDetail::default();
    let kept = loaded
        .designs
        .iter()
        .map(|&key| Wish { key, priority: 0.0 });
    wanted.designs.extend(kept);
    for town in towns {
        let is_stood_on = town.distance(standing) <= reach.collision;
        let away = town.distance(looking);
        for block in 0..town.blocks.len() {
            let (key, houses) = ((town.town.region, block), || town.houses_of(block));
            let distances = houses().map(|house| house.distance(looking));
            let distance = distances.fold(f64::MAX, f64::min);
            let priority = distance as f32;

            let view = reach.view.min(1e9) + HYSTERESIS * f64::from((loaded.is_far)(&key));
            if is_stood_on && houses().any(|house| house.design().building.is_none()) {
                wanted.far.push(Wish { key, priority: 0.0 });
            } else if distance <= view {
                wanted.far.push(Wish { key, priority });
            }

            let designs = houses().map(|house| house.building().design);
            let missing = designs.filter(|id| !loaded.designs.contains(id) && away <= view);
            let count = wanted.designs.len();
            wanted
                .designs
                .extend(missing.map(|key| Wish { key, priority }));

            let detail = reach.detail.min(view) + HYSTERESIS * f64::from((loaded.is_near)(&key));
            if distance <= detail && wanted.designs.len() == count {
                wanted.near.push(Wish { key, priority });
            }
        }
    }
    // The last wish for a design counts.
    (wanted.designs).sort_by(|a, b| b.priority.total_cmp(&a.priority));
    wanted
}
