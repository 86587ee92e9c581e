//! The ground among a settlement's buildings, which has plants of its own.

use glam::{DVec2, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_core::{Cancel, Cancelled};
use worldloom_settlement::Plot;

use crate::Landscape;

/// Ground this near to a building counts as part of its settlement.
const GARDEN_REACH: f64 = 16.0;

impl Landscape {
    /// False only if no point of the area is among the buildings of a settlement.
    pub(crate) fn may_be_settled(
        &self,
        area: worldloom_core::Area,
        cancel: &Cancel,
    ) -> Result<bool, Cancelled> {
        let gardens = self.gardens(Area::new(area.min, area.max), cancel)?;
        Ok(gardens.iter().any(|garden| !garden.plots.is_empty()))
    }

    /// Whether each point is among the buildings of a settlement.
    pub(crate) fn are_settled(
        &self,
        points: &[DVec2],
        cancel: &Cancel,
    ) -> Result<Vec<bool>, Cancelled> {
        if points.is_empty() {
            return Ok(Vec::new());
        }
        let gardens = self.gardens(Area::around(points.iter().copied()), cancel)?;
        let is_settled = |&point: &DVec2| gardens.iter().any(|garden| garden.contains(point));
        Ok(points.iter().map(is_settled).collect())
    }

    fn gardens(&self, area: Area, cancel: &Cancel) -> Result<Vec<Gardens>, Cancelled> {
        let towns = self.towns_in(area, cancel)?;
        let gardens = towns.iter().map(|town| {
            let plots = town.plan.buildings.iter().map(|building| building.plot);
            let plots = plots.map(|plot| (plot, plot.reach() + GARDEN_REACH));
            Gardens {
                centre: town.plan.position.xz(),
                radius: town.plan.radius + GARDEN_REACH,
                plots: plots
                    .filter(|(plot, reach)| area.grown(*reach).contains(plot.centre))
                    .collect(),
            }
        });
        Ok(gardens.collect())
    }
}

/// Those of one town that reach into an area.
struct Gardens {
    centre: DVec2,
    radius: f64,
    /// Each with the farthest that its garden reaches from its centre.
    plots: Vec<(Plot, f64)>,
}

impl Gardens {
    fn contains(&self, point: DVec2) -> bool {
        let is_within = |centre: DVec2, reach: f64| centre.distance_squared(point) < reach * reach;
        is_within(self.centre, self.radius)
            && self.plots.iter().any(|(plot, reach)| {
                is_within(plot.centre, *reach) && plot.distance(point) < GARDEN_REACH
            })
    }
}
