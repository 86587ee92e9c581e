//! Arches: half a ring that thickens towards its feet, on legs that go down into the ground.

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::Area;
use worldloom_noise::Seed;
use worldloom_terrain::math::lerp;

use super::heading;
use super::standing::{Grid, Standing, Weathering, footing};
use crate::features::Feature;
use crate::ground::Ground;
use crate::samples::{Tag, band};
use crate::settings::Arches;
use crate::{Samples, Space};

/// How many times as thick as the crown each foot may be.
const MAX_FLARE: f32 = 3.0;
/// How much wider than thick the ring is.
const BREADTH: f32 = 1.25;

struct Arch {
    middle: DVec2,
    along: DVec2,
    half_span: f32,
    /// The height of the ring's middle.
    base: f64,
    rise: f32,
    /// Half the thickness at the crown.
    thickness: f32,
    /// For each foot.
    flares: [f32; 2],
    bottom: f64,
    rock: Arc<Weathering>,
}

pub fn source(settings: &Arches, tag: Tag, seed: Seed, world_seed: i64) -> Standing {
    let grid = Grid {
        seed,
        spacing: settings.spacing,
        chance: settings.chance,
        reach: f64::from(settings.max_span) + 12.0,
        max_step: settings.max_span / 4.0,
    };
    let (rock, spans) = (
        Weathering::new(tag, seed),
        [settings.min_span, settings.max_span],
    );
    Standing::new(
        grid,
        &settings.bands,
        world_seed,
        move |middle, seed, land, cancel| {
            let draw = |n| seed.with(n).unit();
            let (half_span, along) = (lerp(spans[0], spans[1], draw(0)) / 2.0, heading(draw(1)));
            let thickness = 1.3 + half_span * lerp(0.055, 0.09, draw(2));
            let foot = |side: f64| {
                let point = middle + along * side * f64::from(half_span);
                footing(point, (thickness * MAX_FLARE).into(), land, cancel)
            };
            let Some((first, second)) = foot(-1.0)?.zip(foot(1.0)?) else {
                return Ok(Vec::new());
            };
            let arch = Arch {
                middle,
                along,
                half_span,
                base: first.max(second) + f64::from(half_span * 0.25 * draw(3)),
                rise: half_span * lerp(0.75, 1.25, draw(4)),
                thickness,
                flares: [lerp(1.7, 2.2, draw(5)), lerp(2.2, MAX_FLARE, draw(6))],
                bottom: first.min(second) - 8.0,
                rock: rock.clone(),
            };
            let is_level = (first - second).abs() < 0.6 * f64::from(half_span);
            Ok(Vec::from_iter(is_level.then(|| Arc::new(arch) as _)))
        },
    )
}

impl Arch {
    fn roughness(&self) -> f32 {
        0.45 * self.thickness
    }
}

impl Feature for Arch {
    fn bounds(&self) -> Space {
        let bumps = self.roughness() * Weathering::MOST;
        let girth = f64::from((self.thickness * MAX_FLARE + bumps) * BREADTH);
        let feet =
            [-1.0, 1.0].map(|side| self.middle + self.along * side * f64::from(self.half_span));
        let top = self.base + f64::from(self.rise) + girth;
        Space::over(Area::around(feet).grown(girth), [self.bottom, top])
    }

    fn apply(&self, samples: &mut Samples, ground: &Ground) {
        let step = ground.step as f32;
        let reach = self
            .bounds()
            .grown((step + BREADTH * band(ground.step)).into());
        let Some(part) = samples
            .lattice
            .within(reach)
            .filter(|_| step <= self.half_span / 2.0)
        else {
            return;
        };
        let (mut values, levels) = (self.rock.at(part), part.levels(self.base));
        let (bottom, roughness) = ((self.bottom - self.base) as f32, self.roughness());
        for (point, column) in part.points().zip(values.chunks_mut(levels.len())) {
            let offset = point - self.middle;
            let u = offset.dot(self.along) as f32 / self.half_span;
            let across = offset.perp_dot(self.along) as f32 / BREADTH;
            let flare = self.flares[usize::from(u > 0.0)];
            for (value, y) in column.iter_mut().zip(&levels) {
                let v = y.max(0.0) / self.rise;
                let square = (u * u + v * v).max(1e-6);
                // From 0 at the crown to 1 at a foot.
                let lowness = u * u / square;
                let out = (square.sqrt() - 1.0) * lerp(self.rise, self.half_span, lowness);
                let girth =
                    self.thickness * lerp(1.0, flare, lowness * lowness) + roughness * *value;
                let girth = girth.max(0.5 * self.thickness).max(0.8 * step).max(1.0);
                *value = (girth - (out * out + across * across).sqrt()).min(y - bottom);
            }
        }
        samples.add(part, &values, self.rock.tag);
    }
}
