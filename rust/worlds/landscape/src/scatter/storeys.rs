//! Plants on top of volumes, and those that volumes and digs take away.

use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_volume::Storey;

use super::habitat::{Placer, Spot};
use crate::Landscape;

impl Landscape {
    /// The ground, as `None`, and then the top of each volume over `area`.
    pub(super) fn storeys(
        &self,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<Option<Storey>>, Cancelled> {
        let aloft = self.field().storeys(area, cancel)?.into_iter().map(Some);
        Ok([None].into_iter().chain(aloft).collect())
    }

    /// Brushes paint only the ground, and a rule with a `max_count` stays on it.
    pub(super) fn spots_on(
        &self,
        storey: Option<&Storey>,
        rule: &str,
        placer: &Placer,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let Some(storey) = storey else {
            return self.spots(rule, placer, area, cancel);
        };
        let area = Area::new(area.min.max(storey.area.min), area.max.min(storey.area.max));
        match placer.cap.is_none() && area.min.cmplt(area.max).all() {
            true => placer.uncapped_spots(self, area, Some(storey), cancel),
            false => Ok(Vec::new()),
        }
    }

    /// Drops the spots that are undermined or buried.
    pub(crate) fn keep_standing(
        &self,
        spots: &mut Vec<Spot>,
        storey: Option<&Storey>,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        if self.field().is_heightfield() {
            return Ok(());
        }
        if storey.is_some() {
            let mut ground = self
                .heights_at(&Vec::from_iter(spots.iter().map(|it| it.position)))
                .into_iter();
            spots.retain(|spot| ground.next().is_some_and(|height| height < spot.height));
        }
        let feet = Vec::from_iter(spots.iter().map(Spot::foot));
        let mut are_standing = self
            .field()
            .are_standing(&feet, storey, cancel)?
            .into_iter();
        spots.retain(|_| are_standing.next() == Some(true));
        Ok(())
    }
}
