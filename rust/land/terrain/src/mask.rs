//! Works out masks.

use worldloom_core::{Cancel, Cancelled};
use worldloom_erosion::Channel;
use worldloom_expression::{Domain, Formula, Places, Program};
use worldloom_noise::{Noise2, NoiseKind, NoiseSpec, Seed};

use crate::height::Layers;
use crate::math::{Band, rise, smoothstep};
use crate::settings::{self, RadialMask, Trace};
use crate::sites::Sites;

/// What a mask can see.
#[derive(Clone, Copy)]
pub struct Land<'a> {
    pub sites: &'a Sites,
    /// May be empty unless [`Mask::needs_ground`].
    pub heights: &'a [f32],
    /// In degrees. May be empty unless [`Mask::needs_slopes`].
    pub slopes: &'a [f32],
    /// The layers that made the heights.
    pub layers: Layers<'a>,
    pub cancel: &'a Cancel,
}

impl Land<'_> {
    /// The value of an expression or a graph at each site.
    pub fn run(&self, program: &Program) -> Vec<f32> {
        let Sites {
            xs, zs, is_grid, ..
        } = self.sites;
        program.fill(Places {
            xs,
            zs,
            is_grid: *is_grid,
            fields: [self.heights, self.slopes],
        })
    }
}

pub struct Mask {
    source: MaskInput,
    invert: bool,
}

enum MaskInput {
    Noise(Noise2, Threshold),
    Height(Band),
    Slope(Band),
    Radial(Circles),
    Erosion(Channel, Threshold),
    Program(Program),
}

struct Threshold {
    edge: f32,
    softness: f32,
}

struct Circles {
    settings: RadialMask,
    bays: Noise2,
    seed: Seed,
}

impl Mask {
    pub fn new(mask: &settings::Mask, seed: i64) -> Self {
        let world_seed = Seed::new(seed);
        let threshold = |edge, softness| Threshold { edge, softness };
        let (source, invert) = match mask {
            settings::Mask::Noise(mask) => {
                let seed = world_seed.derive("noise mask").with(mask.noise.seed_offset);
                let noise = Noise2::new(&mask.noise.spec(), seed);
                (
                    MaskInput::Noise(noise, threshold(mask.threshold, mask.softness)),
                    mask.invert,
                )
            }
            settings::Mask::Height(mask) => {
                let band = Band::new(mask.min_height, mask.max_height, mask.blend_width);
                (MaskInput::Height(band), mask.invert)
            }
            settings::Mask::Slope(mask) => {
                let band = Band::of_slopes(mask.min_slope, mask.max_slope, mask.blend_width);
                (MaskInput::Slope(band), mask.invert)
            }
            settings::Mask::Radial(mask) => (
                MaskInput::Radial(Circles::new(mask, world_seed)),
                mask.invert,
            ),
            settings::Mask::Expression(mask) => (
                MaskInput::Program(mask.formula.compile(Domain::Ground, seed)),
                mask.invert,
            ),
            settings::Mask::Graph(mask) => {
                let output = mask.graph.as_ref().zip(mask.find_output());
                let program = output
                    .and_then(|(graph, it)| graph.compile(&it.node, Domain::Ground, seed).ok());
                let open = || Formula::new("1").compile(Domain::Ground, seed);
                (
                    MaskInput::Program(program.unwrap_or_else(open)),
                    mask.invert,
                )
            }
            settings::Mask::Erosion(mask) => {
                let channel = match mask.trace {
                    Trace::Flow => Channel::Flow,
                    Trace::Sediment => Channel::Sediment,
                };
                (
                    MaskInput::Erosion(channel, threshold(mask.threshold, mask.softness)),
                    mask.invert,
                )
            }
        };
        Self { source, invert }
    }

    pub fn needs_ground(&self) -> bool {
        self.reads().contains(&true)
    }

    pub fn needs_slopes(&self) -> bool {
        self.reads()[1]
    }

    /// Whether it reads the heights, and the slopes.
    fn reads(&self) -> [bool; 2] {
        match &self.source {
            MaskInput::Height(_) => [true, false],
            MaskInput::Slope(_) => [false, true],
            MaskInput::Program(program) => program.reads_fields(),
            _ => [false; 2],
        }
    }

    /// Multiplies each of `weights` by the mask.
    pub fn apply(&self, land: Land, weights: &mut [f32]) -> Result<(), Cancelled> {
        if weights.iter().all(|weight| *weight == 0.0) {
            return Ok(());
        }
        match &self.source {
            MaskInput::Noise(noise, threshold) => {
                let opening = |value: f32| threshold.opening(value * 0.5 + 0.5);
                self.multiply(weights, &land.sites.noise(noise), opening);
            }
            MaskInput::Height(band) => self.multiply(weights, land.heights, |h| band.weight(h)),
            MaskInput::Slope(band) => self.multiply(weights, land.slopes, |s| band.weight(s)),
            MaskInput::Radial(circles) => self.multiply(weights, &circles.fill(land.sites), |v| v),
            MaskInput::Program(it) => self.multiply(weights, &land.run(it), |v| v.clamp(0.0, 1.0)),
            MaskInput::Erosion(channel, threshold) => {
                let traces = land
                    .layers
                    .erosion_trace(*channel, land.sites, land.cancel)?;
                self.multiply(weights, &traces, |trace| threshold.opening(trace));
            }
        }
        Ok(())
    }

    fn multiply(&self, weights: &mut [f32], inputs: &[f32], opening: impl Fn(f32) -> f32) {
        for (weight, input) in weights.iter_mut().zip(inputs) {
            let open = opening(*input);
            *weight *= if self.invert { 1.0 - open } else { open };
        }
    }
}

impl Threshold {
    fn opening(&self, value: f32) -> f32 {
        rise(value, self.edge, self.softness)
    }
}

impl Circles {
    fn new(settings: &RadialMask, world_seed: Seed) -> Self {
        let seed = world_seed.derive("radial mask");
        let spec = NoiseSpec {
            kind: NoiseKind::Perlin,
            scale: [f64::from(settings.radius) * 0.6; 2],
            octaves: 4,
            ..NoiseSpec::default()
        };
        Self {
            settings: settings.clone(),
            bays: Noise2::new(&spec, seed),
            seed,
        }
    }

    fn fill(&self, sites: &Sites) -> Vec<f32> {
        let RadialMask {
            center,
            falloff,
            roughness,
            spacing,
            ..
        } = self.settings;
        let mut nearby = (None, Vec::new());
        let mut values = sites.map(|x, z| {
            let (x, z) = (x - f64::from(center[0]), z - f64::from(center[1]));
            let cell = [x, z].map(|part| match spacing {
                0.0 => 0,
                _ => (part / f64::from(spacing)).round() as i64,
            });
            if nearby.0 != Some(cell) {
                nearby = (Some(cell), self.around(cell));
            }
            let squared = |[cx, cz, radius]: &[f64; 3]| {
                ((x - cx) * (x - cx) + (z - cz) * (z - cz)) / (radius * radius)
            };
            nearby.1.iter().map(squared).fold(f64::MAX, f64::min).sqrt() as f32
        });
        for (value, bay) in values.iter_mut().zip(sites.noise(&self.bays)) {
            let outline = 1.0 - roughness * 0.95 * (0.5 + bay).clamp(0.0, 1.0);
            *value = smoothstep((1.0 - *value / outline) / falloff.max(1e-6));
        }
        values
    }

    /// The centre and radius of each circle that can reach into `cell`.
    fn around(&self, cell: [i64; 2]) -> Vec<[f64; 3]> {
        let (radius, spacing) = (
            f64::from(self.settings.radius),
            f64::from(self.settings.spacing),
        );
        let reach = i64::from(spacing > 0.0);
        let cells = (-reach..=reach)
            .flat_map(|dz| (-reach..=reach).map(move |dx| (cell[0] + dx, cell[1] + dz)));
        let circle = |(x, z): (i64, i64)| {
            if (x, z) == (0, 0) {
                return [0.0, 0.0, radius];
            }
            let random = |n| f64::from(self.seed.at(x, z).with(n).signed());
            let place = |cell: i64, n| (cell as f64 + 0.35 * random(n)) * spacing;
            [place(x, 0), place(z, 1), radius * (0.7 + 0.3 * random(2))]
        };
        cells.map(circle).collect()
    }
}
