//! Grows streets outwards from the square and the highways, the nearest first, after Parish and
//! Müller (2001). A street bends to keep its grade, and ends where it meets another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Cancel, Cancelled};

use super::network::{Mark, Network};
use super::{Ground, SQUARE_REACH};
use crate::plot::nudged;
use crate::road::{Course, End, STRIDE, smoothed};
use crate::{Land, Plot, Road, RoadKind};

/// The deepest that a street cuts or fills.
const MAX_EARTHWORK: f64 = 2.2;
/// The longest bridge of a street, in strides.
const MAX_BRIDGE: usize = 20;
/// The least distance between two bridges.
const BRIDGE_SPACING: f64 = 150.0;
/// A street keeps this far from water, besides half its width.
const BANK: f64 = 4.0;
/// The sharpest bend, in radians for each stride.
const MAX_BEND: f64 = 0.06;

/// Where a street may start.
#[derive(Clone, Copy)]
struct Bud {
    point: DVec3,
    heading: DVec2,
    /// How many turnings lie between it and the square or a highway.
    rank: u32,
}

pub(super) struct Streets<'a> {
    ground: &'a Ground<'a>,
    network: &'a mut Network,
    buds: Vec<Bud>,
    /// The turn and the index of each bud that has yet to grow.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    block: f64,
    /// One of the two directions of a grid.
    axis: DVec2,
}

impl<'a> Streets<'a> {
    pub fn grow(
        land: &dyn Land,
        ground: &'a Ground,
        square: &Plot,
        network: &'a mut Network,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let mut streets = Self {
            ground,
            network,
            buds: Vec::new(),
            queue: BinaryHeap::new(),
            block: ground.settings.block_size.into(),
            axis: square.facing,
        };
        let point = DVec3::new(square.centre.x, ground.site.height, square.centre.y);
        for heading in ways_out(square, &streets.network.roads) {
            streets.add_bud(Bud {
                point,
                heading,
                rank: 0,
            });
        }
        for road in 0..streets.network.roads.len() {
            streets.add_turnings(road, 1);
        }
        while let Some(Reverse((_, number))) = streets.queue.pop() {
            cancel.check()?;
            streets.try_bud(land, number, cancel)?;
        }
        Ok(())
    }

    fn add_bud(&mut self, bud: Bud) {
        let turn = bud.point.xz().distance(self.ground.site.centre) + 30.0 * f64::from(bud.rank);
        self.queue.push(Reverse((turn as u32, self.buds.len())));
        self.buds.push(bud);
    }

    /// Puts buds on both sides of a road, about a block apart.
    fn add_turnings(&mut self, road: usize, rank: u32) {
        let seed = self.ground.seed.derive("turnings").with(road as i64);
        let mut index = 0;
        loop {
            let luck = seed.with(index as i64);
            let crookedness = self.ground.crookedness();
            let chance =
                f64::from(luck.unit()) * crookedness.min(1.0) + 0.5 * (1.0 - crookedness).max(0.0);
            index += (self.block * (0.85 + 0.4 * chance) / STRIDE) as usize;
            let parent = &self.network.roads[road];
            let last = parent.points.len() - 1;
            if index > last + 6 {
                return;
            }
            let at = index.min(last);
            let (point, across) = (parent.points[at], parent.heading(at).perp());
            if parent.is_near_bridge(at, 4) || !self.ground.holds(point.xz()) {
                continue;
            }
            let on_grid = [self.axis, self.axis.perp()]
                .into_iter()
                .find(|it| crookedness == 0.0 && it.dot(across).abs() > 0.8);
            let across = on_grid.unwrap_or_else(|| {
                nudged(
                    across,
                    0.14 * crookedness * f64::from(luck.with(0).signed()),
                )
            });
            for heading in [across, -across] {
                self.add_bud(Bud {
                    point,
                    heading,
                    rank,
                });
            }
        }
    }

    fn try_bud(
        &mut self,
        land: &dyn Land,
        number: usize,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let mut bud = self.buds[number];
        // A crossroads is better than two junctions close together.
        if let Some(junction) = self
            .network
            .nearest_junction(bud.point.xz(), 0.4 * self.block)
        {
            bud.point = self.network.point(junction);
        }
        let Some((line, met)) = self.walk(bud, number) else {
            return Ok(());
        };
        let course = Course {
            kind: RoadKind::Street,
            width: self.ground.settings.street_width.into(),
            line: smoothed(&line, 14),
            start: self.end_at(bud.point),
            end: met.map(|mark| self.end_at(self.network.point(mark))),
        };
        let laid = course.lay(land, self.ground.settings.grade(), cancel)?;
        let Some((street, _)) = laid.filter(|(_, depth)| *depth <= MAX_EARTHWORK) else {
            return Ok(());
        };
        let last = street.points.len() - 1;
        let (point, heading) = (street.points[last], street.heading(last));
        let road = self.network.add(street);
        self.add_turnings(road, bud.rank + 1);
        if met.is_some() {
            self.network.junctions.push(Mark { road, index: last });
            self.add_bud(Bud {
                point,
                heading,
                ..bud
            });
        }
        Ok(())
    }

    fn end_at(&self, point: DVec3) -> End {
        let is_square = point.xz() == self.ground.site.centre;
        End {
            height: point.y,
            level_for: if is_square { SQUARE_REACH } else { STRIDE },
        }
    }

    /// The line of a street from `bud`, and the place where it meets another.
    fn walk(&self, bud: Bud, number: usize) -> Option<(Vec<DVec2>, Option<Mark>)> {
        let (ground, luck) = (
            self.ground,
            self.ground.seed.derive("walks").with(number as i64),
        );
        let clearance = 0.52 * self.block;
        let bank = f64::from(ground.settings.street_width) / 2.0 + BANK;
        let max_rise = STRIDE * ground.settings.grade();
        let (mut line, mut heading, mut height) = (vec![bud.point.xz()], bud.heading, bud.point.y);
        let (mut bend, mut bridged_until) = (0.0, 0);
        for stride in 1..(3.0 * ground.site.radius / STRIDE) as usize {
            let (from, walked) = (line[stride - 1], stride as f64 * STRIDE);
            if stride > 4.max(bridged_until) {
                let spell = (24.0 / ground.crookedness().max(1.0)) as i64;
                let whim = 0.012
                    * ground.crookedness()
                    * f64::from(luck.with(stride as i64 / spell).signed());
                bend = 0.5 * bend + 0.5 * self.best_bend(from, heading, whim, bud.rank);
                heading = nudged(heading, bend);
            }
            let point = from + heading * STRIDE;
            if stride > bridged_until {
                if ground.patch.has_water_near(point, bank) {
                    let span = self.bridge_length(point, heading, bank);
                    let Some(span) = span.filter(|_| bud.rank <= 1) else {
                        break;
                    };
                    bridged_until = stride + span;
                }
                let natural = ground.patch.top(point);
                height = natural.clamp(height - max_rise, height + max_rise);
                if (height - natural).abs() > MAX_EARTHWORK || !ground.holds(point) {
                    break;
                }
            }
            if let Some(near) = self.network.nearest(point, clearance.min(0.78 * walked)) {
                let met = self.meeting(point, heading, near).filter(|_| stride > 3);
                if let Some(met) = met {
                    line.push(self.network.point(met).xz());
                    return Some((line, Some(met)));
                }
                break;
            }
            line.push(point);
        }
        // A dead end must be worth having, and so must a bridge to it.
        let is_long = line.len() > bridged_until + (0.6 * self.block / STRIDE) as usize;
        is_long.then_some((line, None))
    }

    /// Where a street that has come `near` another joins it, unless it would do so at a slant.
    fn meeting(&self, point: DVec2, heading: DVec2, near: Mark) -> Option<Mark> {
        let way_to = |mark| (self.network.point(mark).xz() - point).normalize_or_zero();
        let nearest = self.network.point(near).xz();
        let ahead = point + (heading + way_to(near)).normalize_or_zero() * point.distance(nearest);
        let on_road = self.network.nearest(ahead, self.block)?;
        let met = self
            .network
            .nearest_junction(self.network.point(on_road).xz(), 0.28 * self.block);
        let met = met.unwrap_or(on_road);
        let target = self.network.point(met).xz();
        let crowds = |share: f64| {
            let on_way = point + (target - point) * share;
            self.network
                .nearest(on_way, 0.62 * on_way.distance(target))
                .is_some()
        };
        let is_fit = way_to(met).dot(heading) > 0.6
            && !self.network.roads[met.road].is_near_bridge(met.index, 3)
            && target.distance(self.ground.site.centre) > SQUARE_REACH + 8.0
            && ![0.25, 0.5, 0.75].into_iter().any(crowds);
        is_fit.then_some(met)
    }

    /// The bend that best keeps the grade and the banks ahead.
    fn best_bend(&self, point: DVec2, heading: DVec2, whim: f64, rank: u32) -> f64 {
        const LOOK: f64 = 21.0;
        let (patch, max_grade) = (&self.ground.patch, self.ground.settings.grade());
        let cost = |share: f64| {
            let ahead = point + nudged(heading, share * 0.5) * LOOK;
            let steepness = (patch.top(ahead) - patch.top(point)).abs() / LOOK / max_grade;
            let is_wet = rank > 0 && patch.has_water_near(ahead, 9.0);
            (steepness - 0.45).max(0.0) + 0.14 * share * share + f64::from(u8::from(is_wet))
        };
        let bends = [0.0, -0.4, 0.4, -1.0, 1.0].map(|share| (cost(share), share * MAX_BEND));
        let best = bends.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        whim + best.map_or(0.0, |(_, bend)| bend)
    }

    /// How many strides it takes to cross the water ahead, if a bridge is wanted there.
    fn bridge_length(&self, point: DVec2, heading: DVec2, bank: f64) -> Option<usize> {
        let mut ends = self.network.roads.iter().flat_map(|road| {
            road.bridges
                .iter()
                .map(|span| road.points[*span.start()].xz())
        });
        if ends.any(|end| end.distance(point) < BRIDGE_SPACING) {
            return None;
        }
        let (patch, at) = (&self.ground.patch, |n: usize| {
            point + heading * STRIDE * n as f64
        });
        let span = (1..MAX_BRIDGE).find(|&n| !patch.has_water_near(at(n), bank))?;
        (1..span)
            .any(|n| patch.has_water_near(at(n), 2.0))
            .then_some(span)
    }
}

/// Directions for main streets, in the gaps between the highways that leave the square.
fn ways_out(square: &Plot, highways: &[Road]) -> Vec<DVec2> {
    let from_square = highways
        .iter()
        .filter(|road| road.points[0].xz() == square.centre);
    let mut taken: Vec<DVec2> = from_square
        .map(|road| road.heading(road.points.len().min(7) - 1))
        .collect();
    let given = taken.len();
    let straight = [
        square.right(),
        square.facing,
        -square.right(),
        -square.facing,
    ];
    let slanted = straight
        .into_iter()
        .flat_map(|way| [0.4, -0.4, 1.0].map(|turn| nudged(way, turn)));
    for way in straight.into_iter().chain(slanted) {
        if taken.iter().all(|other| other.dot(way) < 0.4) {
            taken.push(way);
        }
    }
    taken.split_off(given)
}
