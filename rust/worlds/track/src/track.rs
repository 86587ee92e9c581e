//! A checked track, which answers for any x.

use std::ops::RangeInclusive;

use glam::{DVec2, dvec2};
use worldloom_settings::Problem;

use crate::limit::SlopeLimit;
use crate::settings::TrackSettings;
use crate::wave::Wave;
use crate::{Layout, Spline};

/// Queries farther out than this get the answer for here.
pub const MAX_X: f64 = 1e12;
/// The most samples on each side that the slope limit may have to look at.
const MAX_MARGIN: usize = 16_384;
/// Samples stay this far within the limit, which leaves the curve room to turn between them.
const HEADROOM: f64 = 0.9999;

pub struct Track {
    settings: TrackSettings,
    layout: Layout,
    waves: Vec<Wave>,
    spacing: f64,
    /// The most that the waves add to the base or take from it.
    amplitude: f64,
    /// The samples up to this far from 0 are level.
    flat: Option<i64>,
    /// Rise over run.
    max_slope: f64,
    limit: Option<SlopeLimit>,
}

impl Track {
    /// The settings must be within their declared ranges.
    pub fn new(settings: TrackSettings, is_endless: bool) -> Result<Self, Problem> {
        let waves = Wave::all(&settings.components, settings.seed);
        let amplitude = waves.iter().map(Wave::max_amplitude).sum();
        let spacing = f64::from(settings.sample_spacing);
        let flat = (settings.flat_length > 0.0)
            .then(|| (f64::from(settings.flat_length) / spacing).ceil() as i64);
        let max_slope = match settings.max_slope < 90.0 {
            true => libm::tan(f64::from(settings.max_slope).to_radians()),
            false => f64::INFINITY,
        };
        let limit = (max_slope.is_finite())
            .then(|| SlopeLimit::new(max_slope * spacing * HEADROOM, amplitude, flat));
        if limit.as_ref().is_some_and(|it| it.margin() > MAX_MARGIN) {
            let cause = format!(
                "is too gentle for hills of {amplitude:.0} px, whose slopes would be over \
                 {MAX_MARGIN} samples long; lower the amplitudes or raise sample_spacing"
            );
            return Err(Problem::new(cause).within("max_slope"));
        }
        Ok(Self {
            layout: Layout::new(&settings, is_endless),
            settings,
            waves,
            spacing,
            amplitude,
            flat,
            max_slope,
            limit,
        })
    }

    pub fn settings(&self) -> &TrackSettings {
        &self.settings
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The x of the finish line; `None` if the track is endless.
    pub fn finish(&self) -> Option<f64> {
        (self.layout.ends[1].is_finite()).then(|| self.settings.length.into())
    }

    /// The y of the bottom of ground that reaches `depth` below the lowest possible valley.
    pub fn floor(&self, depth: f32) -> f64 {
        // The curve can swing a little beyond its samples.
        1.25 * self.amplitude - f64::from(self.settings.base_height) + f64::from(depth)
    }

    pub fn height(&self, x: f64) -> f64 {
        self.at(x).0
    }

    /// The rise for each pixel towards +x.
    pub fn slope(&self, x: f64) -> f64 {
        self.at(x).1
    }

    /// Of unit length, and out of the ground, so its y is negative.
    pub fn normal(&self, x: f64) -> DVec2 {
        dvec2(-self.slope(x), -1.0).normalize()
    }

    /// How far the hills have grown in steepness, from 0 at the start to 1 once all are at their
    /// caps. It stays 0 on a track that does not get steeper.
    pub fn difficulty(&self, x: f64) -> f64 {
        let [start, here, end] = [0.0, x, f64::INFINITY]
            .map(|x| self.waves.iter().map(|wave| wave.steepness(x)).sum::<f64>());
        match end > start {
            true => ((here - start) / (end - start)).clamp(0.0, 1.0),
            false => 0.0,
        }
    }

    /// `count` evenly spaced heights, of which the first is at `from` and the last at `to`.
    pub fn heights(&self, from: f64, to: f64, count: usize) -> Vec<f64> {
        let [from, to] = [from, to].map(|x| x.clamp(-MAX_X, MAX_X));
        let step = (to - from) / (count.max(2) - 1) as f64;
        let xs: Vec<f64> = (0..count).map(|at| from + step * at as f64).collect();
        // Points share a stretch where that costs less than a margin for each.
        let margin = self.limit.as_ref().map_or(0, SlopeLimit::margin) + 2;
        let samples_apart = step.abs() / self.spacing;
        let batch = match samples_apart < 2.0 * margin as f64 {
            true => ((65_536.0 / samples_apart) as usize).max(1),
            false => 1,
        };
        let mut heights = Vec::with_capacity(count);
        for xs in xs.chunks(batch) {
            let (first, last) = (xs[0], xs[xs.len() - 1]);
            let spline = self.spline(first.min(last), first.max(last));
            heights.extend(xs.iter().map(|&x| spline.at(x).0));
        }
        heights
    }

    /// The curve over the samples from just before `from` to just after `to`.
    pub fn spline(&self, from: f64, to: f64) -> Spline {
        let index = |x: f64| (x.clamp(-MAX_X, MAX_X) / self.spacing).floor() as i64;
        let (first, last) = (index(from), index(to) + 1);
        let samples = self.samples(first - 1..=last + 1);
        let tangent = |(index, around): (i64, &[f64])| match self.flat {
            Some(flat) if index.abs() <= flat => 0.0,
            _ => (around[2] - around[0]) / (2.0 * self.spacing),
        };
        let base = f64::from(self.settings.base_height);
        Spline {
            first,
            spacing: self.spacing,
            max_slope: self.max_slope,
            heights: samples.windows(3).map(|around| base + around[1]).collect(),
            tangents: (first..).zip(samples.windows(3)).map(tangent).collect(),
        }
    }

    fn at(&self, x: f64) -> (f64, f64) {
        self.spline(x, x).at(x.clamp(-MAX_X, MAX_X))
    }

    /// Heights above the base.
    fn samples(&self, indices: RangeInclusive<i64>) -> Vec<f64> {
        let margin = self.limit.as_ref().map_or(0, SlopeLimit::margin);
        let wide = indices.start() - margin as i64..=indices.end() + margin as i64;
        let xs: Vec<f64> = wide.clone().map(|at| at as f64 * self.spacing).collect();
        let mut heights = vec![0.0; xs.len()];
        for wave in &self.waves {
            wave.add(&xs, &mut heights);
        }
        for (height, &x) in heights.iter_mut().zip(&xs) {
            *height *= self.fade(x);
        }
        if let Some(limit) = &self.limit {
            limit.apply(wide, &mut heights);
        }
        heights[margin..heights.len() - margin].to_vec()
    }

    /// 0 on the flat start, and 1 beyond the blend.
    fn fade(&self, x: f64) -> f64 {
        let beyond = x.abs() - self.flat.unwrap_or(0) as f64 * self.spacing;
        let blend = f64::from(self.settings.blend_length);
        if beyond <= 0.0 && self.flat.is_some() {
            0.0
        } else if beyond >= blend {
            1.0
        } else {
            let share = beyond / blend;
            share * share * (3.0 - 2.0 * share)
        }
    }
}
