//! Builds houses wall to wall, in straight rows along the chords of a street.

use glam::{DVec2, Vec3Swizzles};
use worldloom_noise::Seed;

use super::lots::{Frontage, Lots, ROW_VERGE};
use crate::road::STRIDE;
use crate::{DesignId, Plot, Road, RoadKind};

/// In strides.
const LONGEST: usize = 24;
/// How far the street may bend away from a row, in metres.
const MAX_BULGE: f64 = 1.8;
/// The ground before a facade that stays level with its floor.
const DOORSTEP: f64 = 1.0;

/// The line that a row's facades stand on.
#[derive(Clone, Copy)]
struct Front {
    start: DVec2,
    along: DVec2,
    length: f64,
    setback: f64,
}

impl Lots<'_> {
    /// Puts a row just after a point of `frontage`, and returns how many strides it takes.
    pub(super) fn place_row(
        &mut self,
        frontage: &Frontage,
        first: usize,
        luck: Seed,
    ) -> Option<usize> {
        let styles = &self.ground.settings.styles;
        let mut front = (3..=LONGEST)
            .rev()
            .find_map(|strides| chord(frontage, first, strides))?;
        let (mut row, mut length) = (Vec::<DesignId>::new(), 0.0);
        for number in 0..2 * LONGEST as i64 {
            let centrality = self.ground.centrality(front.start + front.along * length) as f32;
            let is_spare = |style: usize| {
                styles[style].max_count == 0
                    || self.has_room_for(style) && row.iter().all(|it| it.style != style)
            };
            let id = self.catalogue.pick(
                styles,
                |it| styles[it].joins() && is_spare(it),
                centrality,
                luck.with(number),
            );
            let design = id.filter(|id| row.last() != Some(id)).and_then(|id| {
                Some((
                    id,
                    self.catalogue.design(DesignId {
                        joined: [true; 2],
                        ..id
                    })?,
                ))
            });
            if let Some((id, design)) = design
                .filter(|it| length + f64::from(it.1.walls[1].x - it.1.walls[0].x) <= front.length)
            {
                length += f64::from(design.walls[1].x - design.walls[0].x);
                row.push(id);
            }
        }
        let designs = row.iter().filter_map(|id| self.catalogue.design(*id));
        let overhang = designs
            .map(|it| it.size.y / 2.0 - it.walls[1].y)
            .fold(0.7, f32::max);
        front.setback = f64::from(styles[row.first()?.style].setback)
            .max(ROW_VERGE + 0.5 + f64::from(overhang));
        front.start += front.along.perp() * front.setback;
        let before = self.buildings.len();
        while !row.is_empty() {
            match self.build_row((frontage, first), front, &row) {
                Ok(length) => return Some((length / STRIDE).ceil() as usize),
                Err(built) => row.truncate(built),
            }
            self.buildings.truncate(before);
            self.claims.truncate(before);
        }
        None
    }

    /// Returns its length, or how many were built before one did not fit. It runs from right to left.
    fn build_row(
        &mut self,
        (frontage, first): (&Frontage, usize),
        front: Front,
        row: &[DesignId],
    ) -> Result<f64, usize> {
        let (before, facing, mut length) = (self.buildings.len(), -front.along.perp(), 0.0);
        for (index, id) in row.iter().enumerate() {
            let design = self
                .catalogue
                .design(DesignId {
                    joined: [index + 1 < row.len(), index > 0],
                    ..*id
                })
                .ok_or(index)?;
            let [low, high] = design.walls.map(|it| it.as_dvec2());
            let centre = front.start + front.along * (length + high.x) - facing * high.y;
            let plot = Plot {
                centre,
                facing,
                half_size: design.size.as_dvec2() / 2.0,
            };
            let ends = [length, length + high.x - low.x].map(|it| front.start + front.along * it);
            let kerbs = ends.map(|it| frontage.kerb(it, facing, first));
            let [Some(right), Some(left)] = kerbs else {
                return Err(index);
            };
            self.settle(
                (frontage, first),
                design,
                (plot, front.setback + high.y - plot.half_size.y),
                before,
            )
            .ok_or(index)?;
            let width = right
                .xz()
                .distance(ends[0])
                .max(left.xz().distance(ends[1]))
                - DOORSTEP;
            let middle =
                |end: DVec2, y: f64| (end + facing * (DOORSTEP + width / 2.0)).extend(y).xzy();
            let points = vec![middle(ends[0], right.y), middle(ends[1], left.y)];
            let own = before + index;
            self.buildings[own].surfacing.push(Road {
                kind: RoadKind::Pavement,
                width,
                points,
                bridges: Vec::new(),
            });
            if index > 0 {
                let step = self.buildings[own].height - self.buildings[own - 1].height;
                (
                    self.buildings[own].steps[1],
                    self.buildings[own - 1].steps[0],
                ) = (step, -step);
            }
            length += high.x - low.x;
        }
        Ok(length)
    }
}

/// A line along the edge of the paving, if the street keeps near to it for so many strides.
fn chord(frontage: &Frontage, first: usize, strides: usize) -> Option<Front> {
    let points = frontage.points.get(first..=first + strides)?;
    let start = points[0].xz();
    let (along, length) = (points[strides].xz() - start).normalize_and_length();
    let offsets = points.iter().map(|it| (it.xz() - start).dot(along.perp()));
    let (low, high) = offsets.fold((0.0, 0.0), |(low, high): (f64, f64), it| {
        (low.min(it), high.max(it))
    });
    (high - low <= MAX_BULGE).then(|| Front {
        start: start + along.perp() * (high + frontage.half_width),
        along,
        length,
        setback: 0.0,
    })
}
