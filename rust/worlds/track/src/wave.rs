//! One component, ready to be sampled.

use std::f64::consts::TAU;

use worldloom_expression::{Domain, Interval, Places, Program};
use worldloom_noise::{Noise2, NoiseKind, NoiseSpec, Seed};

use crate::settings::{Component, Expression, Growth, Hills};
use crate::track::MAX_X;

/// Noise is read along a slanted line. Along a row of its lattice, roughness would vary by seed.
const SLANT: [f64; 2] = [0.932, 0.362];

pub struct Wave {
    shape: Shape,
    hills: Hills,
    growth: Growth,
}

enum Shape {
    /// With its phase in cycles.
    Sine(f64),
    Noise(Box<Noise2>),
    Own(Program),
}

impl Wave {
    /// The waves of the enabled components. Each one's seed comes from its kind and its rank within
    /// that kind, so that adding or disabling another leaves it alone.
    pub fn all(components: &[Component], world_seed: i64) -> Vec<Self> {
        let seed = Seed::new(world_seed).derive("track");
        let kind = std::mem::discriminant::<Component>;
        let wave = |(index, component)| {
            let earlier = components[..index].iter();
            let rank = earlier.filter(|other| kind(other) == kind(component));
            Self::new(component, seed.with(rank.count() as i64), world_seed)
        };
        let waves = components.iter().enumerate().map(wave);
        waves.filter(|wave| wave.hills.enabled).collect()
    }

    /// Adds the wave's height at each of `xs` to `heights`.
    pub fn add(&self, xs: &[f64], heights: &mut [f64]) {
        let cycles = xs.iter().map(|&x| self.cycles(x));
        match &self.shape {
            Shape::Sine(phase) => {
                for ((&x, height), cycles) in xs.iter().zip(heights).zip(cycles) {
                    *height += self.amplitude(x) * libm::sin(TAU * (cycles + phase).fract());
                }
            }
            Shape::Own(program) => {
                let so_far = Vec::from_iter(heights.iter().map(|height| *height as f32));
                let values = program.fill(Places::points(xs, xs).with([&so_far, &[]]));
                let limit = self.hills.amplitude;
                for (height, value) in heights.iter_mut().zip(values) {
                    *height += f64::from(value.clamp(-limit, limit));
                }
            }
            Shape::Noise(noise) => {
                let (us, vs): (Vec<f64>, Vec<f64>) =
                    cycles.map(|at| (at * SLANT[0], at * SLANT[1])).unzip();
                let mut values = vec![0.0; xs.len()];
                noise.fill_points(&us, &vs, &mut values);
                for ((&x, height), value) in xs.iter().zip(heights).zip(values) {
                    *height += self.amplitude(x) * f64::from(value);
                }
            }
        }
    }

    pub fn max_amplitude(&self) -> f64 {
        self.amplitude(0.0).max(self.amplitude(f64::INFINITY))
    }

    /// In proportion to the slopes that it makes around `x`.
    pub fn steepness(&self, x: f64) -> f64 {
        let frequency = f64::from(self.hills.frequency);
        self.amplitude(x) * frequency * self.grown(self.growth.frequency_growth, x)
    }

    fn new(component: &Component, seed: Seed, world_seed: i64) -> Self {
        let plain = |kind, cells_per_hill: f64| NoiseSpec {
            kind,
            scale: [1.0 / cells_per_hill; 2],
            octaves: 1,
            ..NoiseSpec::default()
        };
        let perlin = plain(NoiseKind::Perlin, 1.25);
        let noise = |spec, name, offset| {
            Shape::Noise(Box::new(Noise2::new(&spec, seed.derive(name).with(offset))))
        };
        let (shape, hills, growth) = match component {
            Component::Expression(it) => return Self::own(it, world_seed),
            Component::Sine(it) => {
                let phase = f64::from(it.phase) / 360.0;
                (Shape::Sine(phase), &it.hills, &it.growth)
            }
            Component::Perlin(it) => {
                let shape = noise(perlin, "perlin", it.seed_offset);
                (shape, &it.hills, &it.growth)
            }
            Component::Simplex(it) => {
                let shape = noise(plain(NoiseKind::Simplex, 0.8), "simplex", it.seed_offset);
                (shape, &it.hills, &it.growth)
            }
            Component::Fractal(it) => {
                let spec = NoiseSpec {
                    octaves: it.octaves,
                    lacunarity: it.lacunarity.into(),
                    persistence: it.persistence,
                    ..perlin
                };
                let shape = noise(spec, "fractal", it.seed_offset);
                (shape, &it.hills, &it.growth)
            }
        };
        Self {
            shape,
            hills: hills.clone(),
            growth: growth.clone(),
        }
    }

    /// The slope limit looks as far as the amplitude calls for, so that is kept as low as is sure.
    fn own(settings: &Expression, world_seed: i64) -> Self {
        let program = settings.formula.compile(Domain::Line, world_seed);
        let bounds = program.bounds(
            [Interval::new(-2.0 * MAX_X, 2.0 * MAX_X); 3],
            [Interval::ANY; 2],
        );
        let amplitude = settings.limit.min(bounds.high.max(-bounds.low) as f32);
        Self {
            shape: Shape::Own(program),
            hills: Hills {
                enabled: settings.enabled,
                amplitude,
                frequency: 0.0,
            },
            growth: Growth::default(),
        }
    }

    fn amplitude(&self, x: f64) -> f64 {
        f64::from(self.hills.amplitude) * self.grown(self.growth.amplitude_growth, x)
    }

    /// Goes from 1 at the start to `cap`.
    fn grown(&self, cap: f32, x: f64) -> f64 {
        let share = (x.abs() / f64::from(self.growth.growth_distance)).min(1.0);
        1.0 + (f64::from(cap) - 1.0) * share
    }

    /// The integral of the frequency from 0 to `x`. The frequency times `x` would grow twice as
    /// fast as was asked, and jump back at the cap.
    fn cycles(&self, x: f64) -> f64 {
        let cap = self.growth.frequency_growth;
        let growing = x.abs().min(self.growth.growth_distance.into());
        let stretched =
            growing * (1.0 + self.grown(cap, x)) / 2.0 + (x.abs() - growing) * f64::from(cap);
        stretched.copysign(x) * f64::from(self.hills.frequency) / 1000.0
    }
}
