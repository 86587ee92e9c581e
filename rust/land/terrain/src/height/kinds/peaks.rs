//! Voronoi peaks.

use std::f32::consts::TAU;
use std::ops::Range;

use worldloom_expression::{Domain, Places, Program};
use worldloom_noise::Seed;

use crate::height::{LayerContext, LayerKind, Operation};
use crate::math::{lerp, smoothstep};
use crate::settings::{Distance, Profile, VoronoiLayer};
use crate::sites::Sites;

impl LayerKind for VoronoiLayer {
    fn operation(&self, context: LayerContext) -> Operation {
        let peaks = Peaks::new(self, context.world_seed, context.size);
        Operation::on_grids(move |grid| peaks.fill(grid))
    }
}

/// A profile that is still above 0 at the reach fades out over this share of it, not in a cliff.
const FADE: f32 = 0.25;

pub struct Peaks {
    settings: VoronoiLayer,
    seed: Seed,
    counted: Vec<Peak>,
    own_profile: Option<Program>,
}

struct Peak {
    x: f64,
    z: f64,
    /// As a share of the greatest height.
    height: f32,
}

impl Peaks {
    pub fn new(settings: &VoronoiLayer, world_seed: i64, size: [i32; 2]) -> Self {
        let mut peaks = Self {
            settings: settings.clone(),
            seed: Seed::new(world_seed)
                .derive("voronoi layer")
                .with(settings.seed_offset),
            counted: Vec::new(),
            own_profile: (settings.profile == Profile::Expression)
                .then(|| settings.formula.compile(Domain::Peak, world_seed)),
        };
        let place = |n: u32| peaks.peak(peaks.seed.with(n.into()), [0, 0], size.map(f64::from));
        peaks.counted = (0..settings.count).map(place).collect();
        peaks
    }

    pub fn fill(&self, grid: &Sites) -> Vec<f32> {
        let mut values = vec![0.0; grid.count()];
        for peak in &self.counted {
            self.raise(peak, grid, &mut values);
        }
        if self.counted.is_empty() {
            let columns = self.cells_reaching(&grid.xs);
            for z in self.cells_reaching(&grid.zs) {
                for &x in &columns {
                    let peak = self.peak(
                        self.seed.at(x, z),
                        [x, z],
                        [self.settings.spacing.into(); 2],
                    );
                    self.raise(&peak, grid, &mut values);
                }
            }
        }
        values
    }

    /// A peak somewhere in a cell. It stands on a whole metre, so the mesh shows its full height.
    fn peak(&self, seed: Seed, cell: [i64; 2], cell_size: [f64; 2]) -> Peak {
        let place = |axis: usize| {
            let within = f64::from(seed.with(axis as i64).unit());
            ((cell[axis] as f64 + within) * cell_size[axis]).floor()
        };
        let lowest = self.settings.min_height / self.settings.max_height.max(1e-6);
        Peak {
            x: place(0),
            z: place(1),
            height: lerp(lowest, 1.0, seed.with(2).unit()),
        }
    }

    fn radius(&self) -> f64 {
        f64::from(self.settings.reach * (1.0 + FADE)) + 1.0
    }

    /// Far chunks span many cells and touch few, so this lists cells by site, not by range.
    fn cells_reaching(&self, axis: &[f64]) -> Vec<i64> {
        let cell = |part: f64| (part / f64::from(self.settings.spacing)).floor() as i64;
        let mut cells: Vec<i64> = Vec::new();
        for part in axis {
            let unseen = cells.last().map_or(i64::MIN, |last| last + 1);
            cells.extend(cell(part - self.radius()).max(unseen)..=cell(part + self.radius()));
        }
        cells
    }

    fn raise(&self, peak: &Peak, grid: &Sites, values: &mut [f32]) {
        let near = |axis: &[f64], centre: f64| -> Range<usize> {
            let place = |limit: f64| axis.partition_point(|part| *part < limit);
            place(centre - self.radius())..place(centre + self.radius())
        };
        let (columns, rows) = (near(&grid.xs, peak.x), near(&grid.zs, peak.z));
        let (xs, zs) = (&grid.xs[columns.clone()], &grid.zs[rows.clone()]);
        let own = self.own_profile.as_ref().map(|program| {
            let row = |&z: &f64| xs.iter().map(move |&x| self.distance(peak, x, z));
            let distances = Vec::from_iter(zs.iter().flat_map(row));
            program
                .fill(Places::grid(xs, zs).with([&distances, &vec![peak.height; distances.len()]]))
        });
        for (index, (row, &z)) in rows.zip(zs).enumerate() {
            let values = &mut values[row * grid.xs.len()..][columns.clone()];
            for (column, (value, &x)) in values.iter_mut().zip(xs).enumerate() {
                let d = self.distance(peak, x, z);
                if d < 1.0 + FADE {
                    let share = match &own {
                        Some(shares) => shares[index * xs.len() + column],
                        None => profile(&self.settings, peak.height, d),
                    };
                    let fade = 1.0 - smoothstep((d - 1.0) / FADE);
                    let height = share * fade * self.settings.max_height;
                    if height > *value {
                        *value = height;
                    }
                }
            }
        }
    }

    /// As a share of the reach.
    fn distance(&self, peak: &Peak, x: f64, z: f64) -> f32 {
        let (dx, dz) = ((x - peak.x) as f32, (z - peak.z) as f32);
        let distance = match self.settings.distance {
            Distance::Euclidean => (dx * dx + dz * dz).sqrt(),
            Distance::Manhattan => dx.abs() + dz.abs(),
        };
        distance / self.settings.reach
    }
}

fn profile(settings: &VoronoiLayer, h: f32, d: f32) -> f32 {
    let (f, p) = (settings.falloff, settings.dropoff);
    match settings.profile {
        Profile::Linear => h - d * f,
        Profile::Power => h - libm::powf(d, p) * f,
        Profile::Combined => h - d * f - libm::powf(d, p),
        Profile::SinPow => h - libm::powf(3.0 * d, f) - libm::sinf(TAU * d) / p,
        Profile::Curve | Profile::Expression => {
            h * settings
                .curve
                .as_ref()
                .map_or(1.0 - d, |curve| curve.sample(d))
        }
    }
}
