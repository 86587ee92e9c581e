//! Gives each cavern its shape, and its columns and stalagmites.

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_terrain::math::lerp;

use super::{Cavern, Planner, passage};
use crate::caves::layout::{Formation, Hollow, LIFT};
use crate::shapes::heading;

impl Planner<'_> {
    pub(super) fn hollow_out(&mut self, cavern: Cavern) {
        let first = self.draw();
        for lobe in 0..4 {
            let (out, share) = if lobe == 0 {
                (0.0, 0.8)
            } else {
                (0.42, lerp(0.45, 0.62, self.draw()))
            };
            let offset = heading(first + lobe as f32 / 3.0) * f64::from(out * cavern.radius);
            let middle = cavern.floor + DVec3::new(offset.x, 0.0, offset.y);
            let squash = lerp(0.6, 0.78, self.draw());
            self.network.hollows.push(Hollow {
                squash,
                roughness: 0.23 * cavern.radius.min(19.0),
                ..passage(middle, middle, [share * cavern.radius; 2])
            });
        }
        self.caverns.push(cavern);
    }

    pub(super) fn grow_formations(&mut self) {
        for cavern in self.caverns.clone() {
            for _ in 0..(self.settings.formations * cavern.radius * cavern.radius / 4.5) as usize {
                let way = heading(self.draw()) * f64::from(cavern.radius * self.draw().sqrt());
                // On a column of the lattice, so that it comes to a point.
                let point = (cavern.floor.xz() + way).round();
                let (radius, waist) = (lerp(1.1, 2.0, self.draw()), lerp(-0.45, 0.55, self.draw()));
                let level = self
                    .network
                    .hollows
                    .iter()
                    .filter(|it| (it.ends[1].y - cavern.floor.y).abs() < 3.0);
                let (lobes, mut passages) =
                    (level.clone(), level.filter(|it| it.ends[0] != it.ends[1]));
                let height = lobes.map(|it| headroom(it, point)).fold(0.0, f32::max);
                let is_in_the_way = passages.any(|it| it.section(point).out < 1.4 * radius + 1.6);
                let is_crowded = self
                    .network
                    .formations
                    .iter()
                    .any(|it| it.foot.xz().distance(point) < 3.5);
                if height > 5.0 && !is_in_the_way && !is_crowded {
                    let foot = DVec3::new(point.x, cavern.floor.y, point.y);
                    self.network.formations.push(Formation {
                        foot,
                        height,
                        radius,
                        waist,
                    });
                }
            }
        }
    }
}

fn headroom(hollow: &Hollow, point: DVec2) -> f32 {
    let section = hollow.section(point);
    match section.radius * section.radius - section.out * section.out {
        ..=0.0 => 0.0,
        square => (LIFT * section.radius + square.sqrt()) * hollow.squash,
    }
}
