//! Finds a good place to start a player.

use glam::{DVec2, DVec3, IVec2};
use rustc_hash::FxHashSet;
use worldloom_core::{Cancel, Cancelled};
use worldloom_stream::Extent;

use super::land::{FINE, Land};
use super::{Traveller, area_of};
use crate::Landscape;

const MAX_SEARCH: f64 = 4096.0;
/// Candidates lie on rings, each as far from the next as this share of its radius.
const RING_GAP: f64 = 1.0 / 16.0;
/// About 14°.
const MAX_GRADE: f32 = 0.25;
/// How far it is above any water there, which keeps it clear of waves.
const FREEBOARD: f32 = 0.5;
/// Nothing solid is nearer than this, which leaves room for a camera.
const ELBOW_ROOM: f64 = 2.0;
/// One can walk from it to this many fine cells, or half a hectare, so it is no ledge, pit or rock.
const OPEN_CELLS: f64 = 1250.0;

impl Landscape {
    /// Dry, level and open ground, off the roads, as near as may be to `near`.
    pub fn spawn_point(
        &self,
        near: DVec2,
        extent: Extent,
        cancel: &Cancel,
    ) -> Result<Option<DVec3>, Cancelled> {
        let bounds = area_of(extent);
        let near = near.clamp(bounds.min, bounds.max);
        let mut land = Land::new(self, Traveller::default(), FINE, bounds, &[], cancel);
        let cell_count = (bounds.max - bounds.min).element_product() / f64::from(FINE * FINE);
        let needed = OPEN_CELLS.min(cell_count / 8.0) as usize;
        let sea = self.settings().water.level().unwrap_or(f32::MIN);
        let (mut radius, mut cramped) = (0.0, FxHashSet::default());
        while radius <= MAX_SEARCH {
            let gap = (radius * RING_GAP).max(FINE.into());
            let count = (std::f64::consts::TAU * radius / gap).ceil().max(1.0);
            for index in 0..count as u32 {
                let (sin, cos) = libm::sincos(std::f64::consts::TAU * f64::from(index) / count);
                let cell = land.cell_at(near + DVec2::new(cos, sin) * radius);
                let at = land.middle_of(cell);
                // Most fail these, which take no survey.
                let is_likely = bounds.contains(at)
                    && self.height(at.x, at.y) > sea + FREEBOARD
                    && self.normal(at.x, at.y)[1] > 0.95;
                if is_likely
                    && !cramped.contains(&cell)
                    && self.is_roomy(&mut land, cell)?
                    && is_open(&mut land, cell, needed, &mut cramped)?
                {
                    return Ok(Some(DVec3::new(at.x, land.cell(cell)?.height.into(), at.y)));
                }
            }
            radius += gap;
        }
        Ok(None)
    }

    fn is_roomy(&self, land: &mut Land, cell: IVec2) -> Result<bool, Cancelled> {
        let (own, at) = (land.cell(cell)?, land.middle_of(cell));
        if own.grade > MAX_GRADE || own.depth > -FREEBOARD {
            return Ok(false);
        }
        for index in 0..9 {
            if land.cell(cell + IVec2::new(index % 3, index / 3) - 1)?.toll > 1.0 {
                return Ok(false);
            }
        }
        let around = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y]
            .map(|way| at + way * ELBOW_ROOM);
        let is_shaped = |at: &DVec2| {
            let foot = DVec3::new(at.x, self.height(at.x, at.y).into(), at.y);
            let is_solid = |rise: f64| self.field().is_solid(foot + DVec3::Y * rise);
            !is_solid(-0.2) || is_solid(0.2) || is_solid(1.8)
        };
        if !self.field().is_heightfield() && around.iter().any(is_shaped) {
            return Ok(false);
        }
        Ok(!land.is_barred([at; 2], ELBOW_ROOM)? && !self.is_on_road(at.x, at.y))
    }
}

/// Whether `needed` cells can be reached from `start`. If not, they are added to `cramped`.
fn is_open(
    land: &mut Land,
    start: IVec2,
    needed: usize,
    cramped: &mut FxHashSet<IVec2>,
) -> Result<bool, Cancelled> {
    let (mut reached, mut queue, mut next) = (FxHashSet::from_iter([start]), vec![start], 0);
    while let Some(&cell) = queue.get(next).filter(|_| queue.len() < needed) {
        for beside in [IVec2::X, IVec2::Y, -IVec2::X, -IVec2::Y].map(|way| cell + way) {
            let way = [cell, beside].map(|it| land.middle_of(it));
            if !reached.contains(&beside)
                && land.cell(beside)?.toll.is_finite()
                && !land.is_barred(way, land.traveller.radius)?
            {
                reached.insert(beside);
                queue.push(beside);
            }
        }
        next += 1;
    }
    let is_open = queue.len() >= needed;
    cramped.extend(queue.into_iter().filter(|_| !is_open));
    Ok(is_open)
}
