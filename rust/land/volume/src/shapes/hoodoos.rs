//! Hoodoos: towers with a flared foot, a thin neck and a cap.

use std::sync::Arc;

use glam::DVec2;
use worldloom_core::Area;
use worldloom_noise::Seed;
use worldloom_terrain::math::lerp;

use super::standing::{Grid, Standing, Weathering, footing};
use super::{heading, smooth_min};
use crate::features::Feature;
use crate::ground::Ground;
use crate::samples::{Tag, band};
use crate::settings::Hoodoos;
use crate::{Samples, Space};

/// The radius of the foot, in radii of the shaft.
const FOOT: f32 = 2.3;
/// How far it goes down into the ground.
const ROOT: f32 = 3.0;

struct Hoodoo {
    middle: DVec2,
    base: f64,
    height: f32,
    radius: f32,
    /// The cap's radius, in radii of the shaft.
    cap: f32,
    rock: Arc<Weathering>,
}

pub fn source(settings: &Hoodoos, tag: Tag, seed: Seed, world_seed: i64) -> Standing {
    let (count, sizes) = (settings.count, [settings.min_size, settings.max_size]);
    let spread = f64::from(radius_for(sizes[1]) * 2.6 * (count as f32).sqrt());
    let grid = Grid {
        seed,
        spacing: settings.spacing,
        chance: settings.chance,
        reach: spread + f64::from(4.0 * radius_for(sizes[1])),
        max_step: sizes[1] / 3.5,
    };
    let rock = Weathering::new(tag, seed);
    Standing::new(
        grid,
        &settings.bands,
        world_seed,
        move |centre, seed, land, cancel| {
            let mut towers: Vec<Arc<dyn Feature>> = Vec::new();
            for number in 0..(count as f32 * lerp(0.5, 1.0, seed.unit())).ceil() as i64 {
                let draw = |n| seed.at(n, number).unit();
                let out = draw(0).sqrt();
                let middle = centre + heading(draw(1)) * spread * f64::from(out);
                // The tallest stand in the middle of their group.
                let height = lerp(sizes[0], sizes[1], draw(2) * 0.6 + 0.4 * (1.0 - out));
                let radius = radius_for(height) * lerp(0.85, 1.15, draw(3));
                if let Some(base) = footing(middle, (radius * FOOT).into(), land, cancel)? {
                    let (cap, rock) = (lerp(0.9, 1.45, draw(4)), rock.clone());
                    towers.push(Arc::new(Hoodoo {
                        middle,
                        base,
                        height,
                        radius,
                        cap,
                        rock,
                    }));
                }
            }
            Ok(towers)
        },
    )
}

fn radius_for(height: f32) -> f32 {
    1.3 + 0.085 * height
}

impl Feature for Hoodoo {
    fn bounds(&self) -> Space {
        let girth = self.radius * (FOOT + 0.5 * Weathering::MOST);
        let heights = [-ROOT, self.height + self.radius].map(|it| self.base + f64::from(it));
        Space::over(Area::around([self.middle]).grown(girth.into()), heights)
    }

    fn apply(&self, samples: &mut Samples, ground: &Ground) {
        let step = ground.step as f32;
        let reach = self.bounds().grown((step + band(ground.step)).into());
        let Some(part) = samples
            .lattice
            .within(reach)
            .filter(|_| step <= self.height / 2.5)
        else {
            return;
        };
        let (mut values, levels) = (self.rock.at(part), part.levels(self.base));
        let cap_height = 0.45 * self.radius + 0.4;
        for (point, column) in part.points().zip(values.chunks_mut(levels.len())) {
            let out = point.distance(self.middle) as f32;
            for (value, &y) in column.iter_mut().zip(&levels) {
                let lowness = (1.0 - y / self.height).clamp(0.0, 1.0);
                let taper = 0.6 + 0.6 * lowness + (FOOT - 1.2) * lowness.powi(5);
                let girth = (self.radius * (taper + 0.5 * *value))
                    .max(0.8 * step)
                    .max(1.0);
                let shaft = (girth - out).min(self.height - y).min(y + ROOT);
                let rim = self.radius * (self.cap + 0.3 * *value) - out;
                let cap = smooth_min(rim, cap_height - (y - self.height).abs(), cap_height);
                *value = shaft.max(cap);
            }
        }
        samples.add(part, &values, self.rock.tag);
    }
}
