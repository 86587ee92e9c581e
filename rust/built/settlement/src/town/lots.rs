//! Lines the square and the streets with buildings.

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::Seed;

use super::Ground;
use super::network::Network;
use crate::plot::nearest_share;
use crate::road::STRIDE;
use crate::{Building, Catalogue, Design, Plot, Road, RoadKind};

/// The least distance from a building to the edge of a road, or to a building on another level.
/// Ground that has heights only at whole metres needs this much to be level under both.
pub const VERGE: f64 = 2.9;
/// The same for a row, whose pavement takes up the difference.
pub const ROW_VERGE: f64 = 1.5;
/// The most that a joined building stands above its neighbour. Its footing covers that.
const MAX_STEP: f64 = 0.85;
/// The least distance from a building to water.
pub const WATER_MARGIN: f64 = 3.0;
/// The most that a building's pad cuts or fills, besides what its size calls for.
const MAX_EARTHWORK: f64 = 1.8;
const PATH_WIDTH: f64 = 1.6;
/// From the edge of the street to a fence.
const FENCE_SETBACK: f64 = 1.5;

/// A line with room for buildings on its `perp()` side.
pub(super) struct Frontage {
    pub points: Vec<DVec3>,
    /// From the line to the edge of the paving.
    pub half_width: f64,
}

pub(super) struct Lots<'a> {
    pub ground: &'a Ground<'a>,
    pub catalogue: &'a Catalogue,
    pub network: &'a Network,
    pub square: Plot,
    pub buildings: Vec<Building>,
    /// For each building, it and its front garden, and the gap that it wants.
    pub claims: Vec<(Plot, f64)>,
}

impl<'a> Lots<'a> {
    pub fn fill(
        ground: &'a Ground,
        catalogue: &'a Catalogue,
        network: &'a Network,
        square: Plot,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let mut lots = Self {
            ground,
            catalogue,
            network,
            square,
            buildings: Vec::new(),
            claims: Vec::new(),
        };
        let sides = network.roads.iter().flat_map(|road| {
            let points = road.points.iter().copied();
            [points.clone().collect(), points.rev().collect()].map(|points| Frontage {
                points,
                half_width: road.width / 2.0,
            })
        });
        let frontages = edges_of(&square, ground.site.height)
            .into_iter()
            .chain(sides);
        for (number, frontage) in frontages.enumerate() {
            cancel.check()?;
            lots.line(&frontage, ground.seed.derive("lots").with(number as i64));
        }
        for index in 0..lots.buildings.len() {
            lots.buildings[index].garden = lots.garden(index);
        }
        Ok(lots)
    }

    fn line(&mut self, frontage: &Frontage, seed: Seed) {
        let (mut index, mut misses) = (0, 0);
        while index < frontage.points.len() {
            let point = frontage.points[index].xz();
            if point.distance(self.ground.site.centre) > self.ground.site.radius {
                index += 1;
                continue;
            }
            // A choice gets several tries, or small buildings would win every place.
            let luck = seed.at(self.buildings.len() as i64, misses / 4);
            let centrality = self.ground.centrality(point);
            let is_vacant = f64::from(luck.with(0).unit()) < 0.4 - 2.0 * centrality;
            let styles = &self.ground.settings.styles;
            let id = self
                .catalogue
                .pick(styles, |it| self.has_room_for(it), centrality as f32, luck)
                .filter(|_| !is_vacant);
            let placed = id.and_then(|id| match styles[id.style].joins() {
                true => self.place_row(frontage, index, luck),
                false => self.place(frontage, index, self.catalogue.design(id)?, luck),
            });
            match placed {
                Some(strides) => (index, misses) = (index + strides, 0),
                None => (index, misses) = (index + 1, misses + 1),
            }
        }
    }

    /// Whether the settlement may have another of a style.
    pub fn has_room_for(&self, style: usize) -> bool {
        let most = self.ground.settings.styles[style].max_count as usize;
        most == 0
            || self
                .buildings
                .iter()
                .filter(|it| it.design.style == style)
                .count()
                < most
    }

    /// Puts a building just after a point of `frontage`, and returns how many strides it takes.
    fn place(
        &mut self,
        frontage: &Frontage,
        first: usize,
        design: &Design,
        luck: Seed,
    ) -> Option<usize> {
        let style = &self.ground.settings.styles[design.id.style];
        let half_size = design.size.as_dvec2() / 2.0;
        let strides = (2.0 * half_size.x / STRIDE).ceil() as usize;
        let front = frontage.points.get(first..=first + strides)?;
        let [start, end] = [front[0].xz(), front[strides].xz()];
        let inwards = (end - start).normalize_or_zero().perp();
        let bulge = front
            .iter()
            .map(|point| (point.xz() - start).dot(inwards))
            .fold(0.0, f64::max);
        let setback = f64::from(style.setback * (0.85 + 0.3 * luck.with(1).unit()));
        let porch = design
            .doors
            .iter()
            .map(|door| f64::from(door.y) - half_size.y)
            .fold(0.0, f64::max);
        let setback = setback.max(VERGE + 0.5).max(porch + 0.5);
        let distance = bulge + frontage.half_width + setback + half_size.y;
        let plot = Plot {
            centre: start.midpoint(end) + inwards * distance,
            facing: -inwards,
            half_size,
        };
        self.settle(
            (frontage, first),
            design,
            (plot, setback),
            self.buildings.len(),
        )
        .map(|()| strides)
    }

    /// Builds on `plot`, if it is free and can be reached. It may touch the buildings from `row` on.
    pub fn settle(
        &mut self,
        (frontage, first): (&Frontage, usize),
        design: &Design,
        (plot, setback): (Plot, f64),
        row: usize,
    ) -> Option<()> {
        let style = &self.ground.settings.styles[design.id.style];
        let claim = Plot {
            centre: plot.centre + plot.facing * setback / 2.0,
            half_size: plot.half_size + DVec2::Y * setback / 2.0,
            ..plot
        };
        let (gap, verge) = (
            f64::from(style.gap),
            if style.joins() { ROW_VERGE } else { VERGE },
        );
        if !self.is_free(&plot, &claim, gap, row) || !self.is_open_ground(&plot, verge, &claim) {
            return None;
        }
        let doors = design
            .doors
            .iter()
            .map(|door| plot.to_world(door.as_dvec2()));
        let kerbs: Option<Vec<_>> = doors
            .map(|door| Some((door, frontage.kerb(door, plot.facing, first)?)))
            .collect();
        let is_paved = |(_, kerb): &(_, DVec3)| {
            frontage.half_width > 0.0 || self.square.distance(kerb.xz()) < 0.06
        };
        let kerbs = kerbs.filter(|kerbs| kerbs.iter().all(is_paved))?;
        let height = self.level(&plot, &kerbs)?;
        if !self.has_room_for_banks(&plot, height, row) {
            return None;
        }
        let path = |&(door, kerb): &(DVec2, DVec3)| Road {
            kind: RoadKind::Path,
            width: PATH_WIDTH,
            points: vec![DVec3::new(door.x, height, door.y), kerb],
            bridges: Vec::new(),
        };
        self.buildings.push(Building {
            design: design.id,
            plot,
            height,
            garden: None,
            paths: kerbs.iter().map(path).collect(),
            steps: [0.0; 2],
            has_hedge: self.ground.kind.is_some_and(|it| it.has_hedges),
            surfacing: Vec::new(),
            fields: Vec::new(),
            props: Vec::new(),
        });
        self.claims.push((claim, gap));
        Some(())
    }

    fn is_free(&self, plot: &Plot, claim: &Plot, gap: f64, row: usize) -> bool {
        let (site, mut others) = (
            &self.ground.site,
            self.buildings[..row].iter().zip(&self.claims),
        );
        plot.corners()
            .iter()
            .all(|corner| corner.distance(site.centre) <= site.radius)
            && !others.any(|(other, (other_claim, other_gap))| {
                claim.overlaps(other_claim)
                    || plot.grown(gap.midpoint(*other_gap)).overlaps(&other.plot)
            })
    }

    /// Whether no building or garden is within `margin` of `plot`, but for those of `owner`.
    pub fn is_unclaimed(&self, plot: &Plot, margin: f64, owner: Option<usize>) -> bool {
        let taken = |other: usize| self.buildings[other].garden.unwrap_or(self.claims[other].0);
        (0..self.claims.len())
            .all(|other| Some(other) == owner || !plot.grown(margin).overlaps(&taken(other)))
    }

    pub fn nearest_building(&mut self, point: DVec2) -> Option<&mut Building> {
        self.buildings
            .iter_mut()
            .min_by(|a, b| a.plot.distance(point).total_cmp(&b.plot.distance(point)))
    }

    /// The largest plot round a building that is free to be fenced.
    fn garden(&self, index: usize) -> Option<Plot> {
        let (claim, gap) = self.claims[index];
        if !self.ground.settings.styles[self.buildings[index].design.style].has_fence
            || self.buildings[index].design.joined != [false; 2]
        {
            return None;
        }
        let sides = [(gap / 2.0).min(8.0), 1.5].into_iter();
        let mut gardens = sides.flat_map(|side| {
            [13.0, 9.0, 5.0, 2.0].map(|back| Plot {
                centre: claim.centre - claim.facing * (back + FENCE_SETBACK) / 2.0,
                half_size: claim.half_size + DVec2::new(side, (back - FENCE_SETBACK) / 2.0),
                ..claim
            })
        });
        gardens.find(|garden| {
            self.is_unclaimed(garden, 0.3, Some(index)) && self.is_open_ground(garden, 0.5, garden)
        })
    }

    /// Whether `plot` is more than `verge` from any paving, and `dry` is clear of water.
    pub fn is_open_ground(&self, plot: &Plot, verge: f64, dry: &Plot) -> bool {
        let network = self.network;
        let mut marks = network.around(plot.centre, plot.reach() + self.ground.widest_road());
        let mut spots = self
            .ground
            .patch
            .around(dry.centre, dry.reach() + 2.0 * WATER_MARGIN);
        !plot.grown(verge).overlaps(&self.square)
            && !marks.any(|mark| {
                // A road passes a little nearer than its points do.
                let room = network.roads[mark.road].width / 2.0 + verge + 0.4;
                plot.distance(network.point(mark).xz()) < room
            })
            && !spots.any(|(point, spot)| {
                spot.is_wet() && dry.distance(point) < WATER_MARGIN + self.ground.sample_step
            })
    }

    /// The height of the pad: as near to the ground's as the paths allow.
    fn level(&self, plot: &Plot, kerbs: &[(DVec2, DVec3)]) -> Option<f64> {
        let (patch, settings) = (&self.ground.patch, self.ground.settings);
        let corners = plot.corners().map(|corner| patch.top(corner));
        let [a, b, c, d] = corners;
        let slope = DVec2::new(b + c - a - d, a + b - c - d) / (4.0 * plot.half_size);
        let (mut low, mut high) = (f64::MIN, f64::MAX);
        for (door, kerb) in kerbs {
            let rise = door.distance(kerb.xz()) * settings.grade() * 0.999;
            (low, high) = (low.max(kerb.y - rise), high.min(kerb.y + rise));
        }
        let own = ((a + b + c + d) / 4.0).max(low).min(high);
        let is_terrace = |other: &&Building| {
            (low..=high).contains(&other.height) && plot.grown(VERGE + 1.0).overlaps(&other.plot)
        };
        let height = self
            .buildings
            .iter()
            .find(is_terrace)
            .map_or(own, |other| other.height);
        let allowed = MAX_EARTHWORK + 0.04 * plot.reach();
        let heights = corners.into_iter().chain([patch.top(plot.centre)]);
        let is_near = heights
            .into_iter()
            .all(|ground| (ground - height).abs() <= allowed);
        // A pad that is cut below a river nearby would look wrong, and below the sea it would flood.
        let mut spots = patch.around(plot.centre, plot.reach() + 15.0);
        let is_low = spots.any(|(_, spot)| spot.is_wet() && f64::from(spot.top()) + 0.4 > height);
        (low <= high && is_near && !is_low && slope.length() <= settings.slope()).then_some(height)
    }

    /// Whether the ground can slope from this pad to each of its neighbours.
    fn has_room_for_banks(&self, plot: &Plot, height: f64, row: usize) -> bool {
        let is_clear = |other: &Building| {
            let step = (other.height - height).abs();
            step == 0.0 || !plot.grown(VERGE + step).overlaps(&other.plot)
        };
        let is_near = |other: &Building| (other.height - height).abs() <= MAX_STEP;
        self.buildings[..row].iter().all(is_clear)
            && self.buildings[row..].last().is_none_or(is_near)
    }
}

impl Frontage {
    /// Where a straight walk from `door` reaches the paving, near the point `first`.
    pub fn kerb(&self, door: DVec2, heading: DVec2, first: usize) -> Option<DVec3> {
        let near = &self.points[first.saturating_sub(2)..self.points.len().min(first + 60)];
        let mut point = door;
        for _ in 0..16 {
            let on_line = near.windows(2).map(|pair| {
                pair[0] + (pair[1] - pair[0]) * nearest_share(point, [pair[0].xz(), pair[1].xz()])
            });
            let distance = |on_line: &DVec3| on_line.xz().distance(point);
            let nearest = on_line.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
            let left = distance(&nearest) - self.half_width;
            if left < 0.05 {
                return Some(DVec3::new(point.x, nearest.y, point.y));
            }
            point += heading * left;
        }
        None
    }
}

/// They reach past the square, so that buildings can close its corners.
fn edges_of(square: &Plot, height: f64) -> [Frontage; 4] {
    let corners = square.corners();
    [0, 1, 2, 3].map(|side| {
        let (start, end) = (corners[side], corners[(side + 1) % 4]);
        let along = (end - start).normalize();
        let strides = (start.distance(end) / STRIDE).round() as i32;
        let points = (-3..=strides + 3).map(|n| start + along * STRIDE * f64::from(n));
        Frontage {
            points: points
                .map(|point| DVec3::new(point.x, height, point.y))
                .collect(),
            half_width: 0.0,
        }
    })
}
