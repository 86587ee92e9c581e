mod determinism;
mod kinds;
mod lands;
mod rules;

use glam::DVec2;
use lands::Hills;
use worldloom_core::Cancel;
use worldloom_noise::Seed;
use worldloom_settlement::{Region, Settlement, SettlementSettings, Settlements};

pub struct World {
    pub land: Hills,
    pub settlements: Settlements,
}

impl World {
    pub fn new(settings: &SettlementSettings, seed: i64, relief: f64) -> Self {
        let seed = Seed::new(seed);
        Self {
            land: Hills { seed, relief },
            settlements: Settlements::new(settings, seed),
        }
    }

    pub fn plan(&self, region: Region) -> Option<Settlement> {
        Cancel::never(|cancel| self.settlements.plan(region, &self.land, cancel))
    }

    /// At the nearest whole metre.
    pub fn is_wet(&self, point: DVec2) -> bool {
        self.land.at(point.x.round(), point.y.round()).is_wet()
    }
}
