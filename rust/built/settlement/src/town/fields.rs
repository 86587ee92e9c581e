//! Lays strips of farmland round a settlement.

use glam::{DVec2, DVec3};

use super::lots::Lots;
use crate::{Crop, Field, Plot, Road, RoadKind};

/// The length and the width of a strip, with the baulk round it.
const STRIP: DVec2 = DVec2::new(52.0, 20.0);
const BAULK: f64 = 1.2;
/// The most that a field rises for each metre across it, and along it.
const MAX_SLOPES: [f64; 2] = [0.16, 0.22];

impl Lots<'_> {
    /// Between the buildings and `radius`.
    pub(super) fn add_fields(&mut self, radius: f64) {
        let (ground, square) = (self.ground, self.square);
        let counts = (radius / STRIP).ceil().as_i64vec2() * i64::from(radius > ground.site.radius);
        for (row, column) in (-counts.y..counts.y)
            .flat_map(|row| (-counts.x..=counts.x).map(move |column| (row, column)))
        {
            let luck = ground.seed.derive("fields").at(column, row);
            let shift = f64::from(ground.seed.derive("furlongs").with(row / 2).signed()) / 2.0;
            let middle = DVec2::new(column as f64 + shift, row as f64 + 0.5) * STRIP;
            // The whole strip, or else each half of it.
            let plot = |offset: f64, share: f64| Plot {
                centre: square.to_world(middle + DVec2::X * offset * STRIP.x),
                facing: square.facing,
                half_size: STRIP * DVec2::new(share, 1.0) / 2.0 - BAULK,
            };
            let crop = Crop::ALL[(luck.bits() % Crop::ALL.len() as u64) as usize];
            if luck.with(0).unit() > 0.12 && !self.sow(plot(0.0, 1.0), crop, radius) {
                [-0.25, 0.25]
                    .into_iter()
                    .for_each(|offset| _ = self.sow(plot(offset, 0.5), crop, radius));
            }
        }
    }

    fn sow(&mut self, plot: Plot, crop: Crop, radius: f64) -> bool {
        let (patch, half) = (&self.ground.patch, plot.half_size);
        let at = |x: f64, z: f64| plot.to_world(DVec2::new(x, z));
        // The soil is a broad road, whose round ends stay within the field.
        let reach = half.x - half.y + 2.0;
        let points = [-1.0, -0.5, 0.0, 0.5, 1.0]
            .map(|it| at(it * reach, 0.0))
            .map(|it| DVec3::new(it.x, patch.top(it), it.y));
        let is_gentle = |point: &DVec3| {
            let x = plot.to_own(DVec2::new(point.x, point.z)).x;
            [-half.y, half.y]
                .iter()
                .all(|z| (patch.top(at(x, *z)) - point.y).abs() < MAX_SLOPES[0] * half.y)
        };
        let is_fit = plot
            .corners()
            .iter()
            .all(|it| it.distance(self.square.centre) < radius + 12.0)
            && points.iter().all(is_gentle)
            && points
                .windows(2)
                .all(|it| (it[1].y - it[0].y).abs() < MAX_SLOPES[1] * reach / 2.0)
            && self.is_unclaimed(&plot, 3.0, None)
            && self.is_open_ground(&plot, 3.5, &plot);
        let Some(farm) = self.nearest_building(plot.centre).filter(|_| is_fit) else {
            return false;
        };
        farm.fields.push(Field { plot, crop });
        farm.surfacing.push(Road {
            kind: RoadKind::Soil,
            width: 2.0 * half.y - 2.0,
            points: points.into(),
            bridges: Vec::new(),
        });
        true
    }
}
