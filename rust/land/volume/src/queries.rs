//! What a game asks of the solid. Answers come from the triangles that bodies collide with.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};
use worldloom_core::{Area, Cancel, WORLD_LIMIT};
use worldloom_settings::Problem;
use worldloom_stream::Extent;
use worldloom_terrain::MAX_RAY;
use worldloom_terrain::settings::MAX_HEIGHT;

use crate::caves::CaveDetail;
use crate::ground::Ground;
use crate::holes::Holes;
use crate::marching::Maker;
use crate::probe::{Hit, Probe, TOLERANCE, intersect, with_cliffs};
use crate::survey::{Survey, daylight, lit_from};
use crate::{Field, Lattice, Space};

/// A ray is followed in long stretches, and in short ones where those come near anything.
const STRETCHES: [f64; 2] = [64.0, 4.0];

impl<'a> Field<'a> {
    pub fn is_hole(self, point: DVec2) -> bool {
        point.is_finite()
            && Holes::over(self.terrain, Area::around([point]))
                .has(point.floor().as_i64vec2().into())
    }

    /// Under a hole there is no ground, however far down.
    pub fn is_solid(self, point: DVec3) -> bool {
        let under_ground = || point.y < self.terrain.height(point.x, point.z).into();
        let ask = |probe: &Probe| probe.is_solid(point);
        self.ask(point, 0.0, ask).unwrap_or_else(under_ground)
    }

    /// The first floor at or below `point`, or the top of the solid that it is in. It is negative
    /// infinity if there is none, as over a hole.
    pub fn floor_height(self, point: DVec3) -> f32 {
        let point = point.with_y(
            point
                .y
                .clamp(-f64::from(2.0 * MAX_HEIGHT), f64::from(2.0 * MAX_HEIGHT)),
        );
        let floor = |probe: &Probe| probe.floor_height(point);
        self.ask(point, 0.0, floor)
            .unwrap_or_else(|| self.terrain.height(point.x, point.z))
    }

    /// The name of the surface next to `point`, or else of the ground's.
    pub fn surface_at(self, point: DVec3) -> &'a str {
        let strata = &self.volumes.strata;
        let nearest = |probe: &Probe| {
            let lattice = Lattice::covering(Space::around([point]), 1).grown(2);
            let (surface, corner) = probe.march(lattice, 1)?;
            let gap = |vertex: &usize| {
                Vec3::from(surface.positions[*vertex])
                    .as_dvec3()
                    .distance(point - corner)
            };
            let vertex = (0..surface.positions.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
            let height = f64::from(self.terrain.height(point.x, point.z));
            let is_ground = surface.marks[vertex].maker == Maker::Ground
                || ((point.y - height).abs() < TOLERANCE && !probe.is_shaped(point));
            let weights = strata
                .weights(&surface, corner.xz(), self.terrain, probe.ground.cancel)
                .ok()?;
            (!is_ground).then(|| weights.strongest(vertex))
        };
        let own = self.ask(point, 3.0, nearest).flatten();
        own.map_or_else(
            || &*self.terrain.surface(point.x, point.z).name,
            |it| strata.name(it),
        )
    }

    /// How far `point` is under water.
    pub fn water_depth(self, point: DVec3) -> f32 {
        let (terrain, DVec3 { x, y, z }) = (self.terrain, point);
        let is_flooded = |sea: &f32| {
            y < (*sea).into()
                && self.may_be_hollow()
                && !crate::sea::is_dry_under(terrain, x, z)
                && !self.is_solid(point)
        };
        let level = match terrain.water_depth(x, z) > 0.0 {
            // A cave that runs under a river is dry.
            true if self.may_be_hollow()
                && y < f64::from(terrain.height(x, z) - 1.0)
                && !self.is_solid(point) =>
            {
                terrain.settings().water.level().filter(is_flooded)
            }
            true => terrain.water_level(x, z),
            false => terrain.settings().water.level().filter(is_flooded),
        };
        level.map_or(0.0, |level| (level - y as f32).max(0.0))
    }

    /// From 0 deep under the ground to 1 above it.
    pub fn daylight(self, point: DVec3) -> f32 {
        if point.y + TOLERANCE >= self.terrain.height(point.x, point.z).into()
            || self.is_hole(point.xz())
        {
            return 1.0;
        }
        let light = |probe: &Probe| {
            let ground = Ground::remembered(self.terrain, 1, probe.ground.cancel);
            let columns = ground.columns(Area::around([point.xz()]));
            daylight(
                &Survey::new(&probe.features, &ground, columns, true).openings,
                point,
                1.0,
                1,
            )
        };
        let reach = lit_from(Area::around([DVec2::ZERO]), 1).max.x;
        self.ask(point, reach, light).unwrap_or(0.0)
    }

    /// Where a ray first passes from the air into the solid.
    pub fn raycast(
        self,
        origin: DVec3,
        direction: DVec3,
        max_distance: f64,
        extent: Extent,
    ) -> Result<Option<Hit>, Problem> {
        if self.is_heightfield() || max_distance.is_nan() || !is_sane(origin) {
            return self.cast_at_ground(origin, direction, [0.0, max_distance], extent);
        }
        // Under the ground, a search of the heightfield along the whole ray would be wasted.
        let (far, near) = (max_distance.min(MAX_RAY), max_distance.min(STRETCHES[0]));
        for [start, end] in [[0.0, near], [near, far]] {
            let ground = self.cast_at_ground(origin, direction, [start, end], extent)?;
            let end = ground.map_or(end, |it| it.distance);
            let hit = self
                .cast_at_volumes(origin, direction.normalize(), [start, end], extent)
                .or(ground);
            if hit.is_some() {
                return Ok(hit);
            }
        }
        Ok(None)
    }

    fn cast_at_ground(
        self,
        origin: DVec3,
        direction: DVec3,
        [mut start, end]: [f64; 2],
        extent: Extent,
    ) -> Result<Option<Hit>, Problem> {
        let at = |distance: f64| origin + direction.normalize_or_zero() * distance;
        while let Some(more) = self
            .terrain
            .raycast(at(start), direction, end - start, extent)?
        {
            let point = at(start + more);
            let is_gone = |probe: &Probe| !probe.has_plain_ground(point.xz());
            if self.ask(point, 0.0, is_gone) != Some(true) {
                let normal = self.terrain.normal(point.x, point.z).into();
                return Ok(Some(Hit {
                    distance: start + more,
                    normal,
                }));
            }
            start += more + 1e-3;
            if start >= end {
                break;
            }
        }
        Ok(None)
    }

    fn cast_at_volumes(
        self,
        origin: DVec3,
        direction: DVec3,
        span: [f64; 2],
        extent: Extent,
    ) -> Option<Hit> {
        let stretches = |[start, end]: [f64; 2], length: f64| {
            let starts = (0..((end - start) / length).ceil() as usize)
                .map(move |n| start + n as f64 * length);
            starts.map(move |start| [start, (start + length).min(end)])
        };
        let space =
            |span: [f64; 2]| Space::around(span.map(|it| origin + direction * it)).grown(0.01);
        let is_in_world = |hit: &Hit| match extent {
            Extent::Bounded(size) => Area::sized([0; 2], size.map(i64::from))
                .contains((origin + direction * hit.distance).xz()),
            Extent::Endless => true,
        };
        Cancel::never(|cancel| {
            for long in stretches(span, STRETCHES[0]) {
                let around = Lattice::covering(space(long), 1).space();
                let mut probe =
                    self.probe(around.area(), Ground::remembered(self.terrain, 1, cancel))?;
                probe.features = probe.features.reaching(with_cliffs(around), &probe.ground);
                for short in stretches(long, STRETCHES[1]).filter(|_| !probe.features.is_empty()) {
                    let Some((surface, corner)) =
                        probe.march(Lattice::covering(space(short), 1), 0)
                    else {
                        continue;
                    };
                    let hits = surface
                        .triangles()
                        .filter_map(|it| intersect(it, origin - corner, direction));
                    let is_first = |hit: &Hit| {
                        hit.normal.as_dvec3().dot(direction) < 0.0
                            && (0.0..=short[1] + 1e-3).contains(&hit.distance)
                    };
                    let nearest = hits
                        .filter(is_first)
                        .filter(is_in_world)
                        .min_by(|a, b| a.distance.total_cmp(&b.distance));
                    if nearest.is_some() {
                        return Ok(nearest);
                    }
                }
            }
            Ok(None)
        })
    }

    pub(crate) fn probe<'b>(
        self,
        area: Area,
        ground: Ground<'b>,
    ) -> Result<Probe<'b>, worldloom_core::Cancelled> {
        let features = self.gather(area.grown(1.0), 1, CaveDetail::Whole, ground.cancel)?;
        Ok(Probe {
            features,
            ground,
            holes: Holes::over(self.terrain, area),
        })
    }

    /// `None` where the heightfield alone has the answer.
    fn ask<T>(self, point: DVec3, reach: f64, question: impl FnOnce(&Probe) -> T) -> Option<T> {
        if self.is_heightfield() || !is_sane(point) {
            return None;
        }
        Cancel::never(|cancel| {
            let probe = self.probe(
                Area::around([point.xz()]).grown(reach),
                Ground::exact(self.terrain, cancel),
            )?;
            Ok((!probe.features.is_empty() || !probe.holes.is_empty()).then(|| question(&probe)))
        })
    }
}

fn is_sane(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(2.0 * WORLD_LIMIT)).all()
}
