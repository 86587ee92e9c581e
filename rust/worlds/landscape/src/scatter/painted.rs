//! A rule's spots after brushes have cleared some and planted others.

use rustc_hash::FxHashSet;
use worldloom_core::{Cancel, Cancelled};

use super::InstanceId;
use super::habitat::{Placer, Spot, middles};
use crate::Landscape;
use worldloom_core::Area;
use worldloom_terrain::surface::{Cells, strongest};

/// Planted ground is as dense as the rule's thickets.
const PLANTED_DENSITY: f32 = 2.0;

impl Landscape {
    pub(super) fn spots(
        &self,
        rule: &str,
        placer: &Placer,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let mut spots = placer.spots(self, area, cancel)?;
        if !self.is_edited() {
            return Ok(spots);
        }
        spots.retain(|spot| {
            spot.seed.derive("kept").unit() < self.plant_paint(rule, spot.position)[0]
        });
        let mut planted = self.planted_spots(rule, placer, area, cancel)?;
        if !planted.is_empty() {
            let taken = FxHashSet::from_iter(spots.iter().map(|spot| spot.seed.bits()));
            planted.retain(|spot| !taken.contains(&spot.seed.bits()));
            spots.append(&mut planted);
        }
        Ok(spots)
    }

    pub(super) fn is_felled(&self, spot: &Spot) -> bool {
        let is_in = |edits: &worldloom_terrain::edits::GroundEdits| {
            edits.is_felled(InstanceId::at(spot.position))
        };
        self.is_edited() && self.edit_layers.iter().any(is_in)
    }

    /// They come from the rule's own pattern, so they keep its spacing, but only water and roads stop them.
    fn planted_spots(
        &self,
        rule: &str,
        placer: &Placer,
        area: Area,
        cancel: &Cancel,
    ) -> Result<Vec<Spot>, Cancelled> {
        let mut squares = self.edit_layers[0].planted_squares(rule, area);
        let more = self.edit_layers[1].planted_squares(rule, area);
        squares.extend(Vec::from_iter(
            more.into_iter().filter(|square| !squares.contains(square)),
        ));
        let (share, mut spots) = ((PLANTED_DENSITY * placer.share).min(1.0), Vec::new());
        for Area { min, max } in squares {
            placer
                .pattern
                .for_each(min.into(), max.into(), |position, seed| {
                    let chance = share * self.plant_paint(rule, position)[1];
                    if area.contains_half_open(position) && seed.with(0).unit() < chance {
                        spots.push(Spot::new(position, seed, 1.0));
                    }
                });
        }
        if spots.is_empty() {
            return Ok(spots);
        }
        let sites = middles(&spots);
        let corners = Cells::corners(self, &sites, cancel)?;
        let cells = Cells::new(sites, &corners, 1.0);
        let weights = self.cover(&cells, cancel)?;
        for (index, spot) in spots.iter_mut().enumerate() {
            spot.stand_on(corners[index], cells.gradients[index]);
            spot.surface = strongest(&weights, index) as u8;
        }
        spots.retain(|spot| spot.height >= placer.shore);
        placer.keep_off_works(self, &mut spots, cancel)?;
        Ok(spots)
    }

    /// The share of a rule's own spots that is kept at a point, and how fully it is planted.
    fn plant_paint(&self, rule: &str, point: [f64; 2]) -> [f32; 2] {
        let mut shares = [1.0, 0.0];
        for edits in &self.edit_layers {
            edits.apply_plant_paint(rule, point, &mut shares);
        }
        shares
    }
}
