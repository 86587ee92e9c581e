//! Floating islands: a rolling top over a cluster of cones that hang down.

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::{Area, Cancel};
use worldloom_noise::{Noise2, Noise3, NoiseKind, NoiseSpec, Seed};
use worldloom_terrain::Terrain;
use worldloom_terrain::math::{lerp, smoothstep};

use super::{Found, Source, lumps, smooth_min, squares_over};
use crate::features::Feature;
use crate::ground::Ground;
use crate::samples::{Tag, band};
use crate::settings::Islands;
use crate::{Samples, Space};

/// How far the rim strays from a circle, as a share of the radius.
const BAYS: f32 = 0.3;
/// The height of the hills on top, as a share of the radius.
const HILLS: f32 = 0.2;
/// How far crags stand out from the sides, in metres.
const CRAGS: f32 = 4.0;
/// Nothing grows nearer to the rim than this.
const BRINK: f32 = CRAGS + 1.0;

pub struct Sky(Arc<Style>);

struct Style {
    settings: Islands,
    seed: Seed,
    tag: Tag,
    /// The outline, the hills and the cones.
    flat: [Noise2; 3],
    crags: Noise3,
}

struct Island {
    style: Arc<Style>,
    middle: DVec2,
    level: f64,
    radius: f32,
    tier: i64,
}

/// Heights are from the island's level.
struct Column {
    /// How far inside the rim it is.
    inside: f32,
    top: f32,
    bottom: f32,
}

impl Sky {
    pub fn new(settings: &Islands, tag: Tag, seed: Seed) -> Self {
        let radius = f64::from(settings.min_radius + settings.max_radius) / 2.0;
        let flat = |purpose: &str, kind, scale: f64, octaves| {
            let spec = NoiseSpec {
                kind,
                scale: [scale * radius; 2],
                octaves,
                ..NoiseSpec::default()
            };
            Noise2::new(&spec, seed.derive(purpose))
        };
        Self(Arc::new(Style {
            settings: settings.clone(),
            seed,
            tag: tag.with(Tag::TOPSOIL),
            flat: [
                flat("outline", NoiseKind::Perlin, 0.9, 3),
                flat("hills", NoiseKind::Perlin, 1.0, 3),
                flat("cones", NoiseKind::CellDistance, 0.42, 2),
            ],
            crags: lumps(13.0, 26.0, 3, seed.derive("crags")),
        }))
    }

    fn island(&self, tier: i64, [x, z]: [i64; 2], shift: DVec2) -> Option<Island> {
        let (settings, seed) = (&self.0.settings, self.0.seed.with(tier).at(x, z));
        let draw = |n| seed.with(n).unit();
        let radius = lerp(
            settings.min_radius,
            settings.max_radius,
            draw(0) * draw(1).sqrt(),
        );
        let room = (settings.spacing - 2.0 * (radius * (1.0 + BAYS) + CRAGS)).max(0.0);
        let stray = DVec2::new((draw(2) - 0.5).into(), (draw(3) - 0.5).into()) * f64::from(room);
        let level = settings.height + settings.tier_spacing * (tier as f32 + 0.5 * (draw(4) - 0.5));
        (seed.unit() < settings.chance).then(|| Island {
            style: self.0.clone(),
            middle: (DVec2::new(x as f64, z as f64) + 0.5) * f64::from(settings.spacing)
                + stray
                + shift,
            level: level.into(),
            radius,
            tier,
        })
    }
}

impl Source for Sky {
    fn gather(&self, area: Area, step: i64, _: &Terrain, _: &Cancel) -> Found {
        let (settings, mut found) = (&self.0.settings, Vec::new());
        let is_seen = |radius: f32| step as f32 <= radius / 2.0;
        for tier in (0..settings.tiers.into()).filter(|_| is_seen(settings.max_radius)) {
            let shift = DVec2::new(0.382, 0.618) * tier as f64 * f64::from(settings.spacing);
            let shifted = Area::new(area.min - shift, area.max - shift).grown(CRAGS.into());
            let squares = squares_over(shifted, settings.spacing.into()).into_iter();
            let islands = squares.filter_map(|square| self.island(tier, square, shift));
            found.extend(
                islands
                    .filter(|it| is_seen(it.radius))
                    .map(|it| Arc::new(it) as _),
            );
        }
        Ok(found)
    }

    fn influence(&self) -> f64 {
        0.0
    }

    fn has_topsoil(&self) -> bool {
        true
    }
}

impl Island {
    fn hang(&self) -> f32 {
        self.radius * self.style.settings.hang
    }

    fn column(&self, point: DVec2, [outline, hills, cones]: [f32; 3]) -> Column {
        let rim = self.radius * (1.0 + (0.8 * outline).clamp(-BAYS, BAYS));
        let inside = rim - point.distance(self.middle) as f32;
        let share = (inside / self.radius).clamp(0.0, 1.0);
        let relief = (0.3 + 1.6 * hills).clamp(-1.0, 1.0) * smoothstep(2.0 * share);
        let shoulder = 1.0 - smoothstep(inside / 14.0);
        let cone = (0.5 - 0.9 * cones).clamp(0.0, 1.0);
        let depth = (0.45 * share.sqrt() + 0.55 * share) * (0.35 + 0.9 * cone);
        Column {
            inside,
            top: HILLS * self.radius * relief - 2.5 * shoulder * shoulder,
            bottom: -7.0 - HILLS * self.radius * share - self.hang() * depth,
        }
    }
}

impl Feature for Island {
    fn bounds(&self) -> Space {
        let reach = self.radius * (1.0 + BAYS) + CRAGS;
        let bottom = -7.0 - HILLS * self.radius - 1.25 * self.hang() - 2.5 * CRAGS;
        let heights = [bottom, HILLS * self.radius].map(|it| self.level + f64::from(it));
        Space::over(Area::around([self.middle]).grown(reach.into()), heights)
    }

    fn span(&self, area: Area, ground: &Ground) -> Option<[f64; 2]> {
        let gap = self
            .middle
            .max(area.min)
            .min(area.max)
            .distance(self.middle) as f32;
        let inside = self.radius * (1.0 + BAYS) - gap;
        let share = (inside / self.radius).clamp(0.0, 1.0);
        let [bottom, top] = self.bounds().heights();
        // The underside hangs least near the rim.
        let spared = 1.25 * self.hang() * (1.0 - share.sqrt());
        (inside + CRAGS > -ground.step as f32).then(|| [bottom + f64::from(spared), top])
    }

    fn apply(&self, samples: &mut Samples, ground: &Ground) {
        let reach = self.bounds().grown((2.5 * band(ground.step)).into());
        let Some(part) = samples.lattice.within(reach) else {
            return;
        };
        let flat = self
            .style
            .flat
            .each_ref()
            .map(|noise| part.flat_noise(noise));
        let (mut values, levels) = (part.noise(&self.style.crags), part.levels(self.level));
        for (number, (point, values)) in part
            .points()
            .zip(values.chunks_mut(levels.len()))
            .enumerate()
        {
            let column = self.column(point, flat.each_ref().map(|it| it[number]));
            for (value, y) in values.iter_mut().zip(&levels) {
                let crag = (2.2 * *value).clamp(-1.0, 1.0) * CRAGS;
                // The underside is steep, so it is much nearer than it is below.
                let body = smooth_min(0.4 * (y - column.bottom), column.inside, 3.0) + crag;
                let soil = (column.inside - CRAGS).min(y - column.top + 3.0);
                *value = body.max(soil).min(column.top - y);
            }
        }
        samples.add(part, &values, self.style.tag);
    }

    fn storey(&self) -> Option<i64> {
        Some(self.style.seed.with(self.tier).bits() as i64)
    }

    fn tops(&self, points: &[DVec2], _: &Ground) -> Vec<Option<[f32; 4]>> {
        let square = |point: &DVec2| {
            [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|it| point.floor() + it)
        };
        let corners = Vec::from_iter(points.iter().flat_map(square));
        let (xs, zs): (Vec<_>, Vec<_>) = corners.iter().map(|it| (it.x, it.y)).unzip();
        let [outline, hills] = [0, 1].map(|noise| {
            let mut values = vec![0.0; corners.len()];
            self.style.flat[noise].fill_points(&xs, &zs, &mut values);
            values
        });
        let top = |point: usize| {
            let columns = [0, 1, 2, 3]
                .map(|n| 4 * point + n)
                .map(|n| self.column(corners[n], [outline[n], hills[n], 0.0]));
            (columns[0].inside > BRINK).then(|| columns.map(|it| self.level as f32 + it.top))
        };
        (0..points.len()).map(top).collect()
    }
}
