//! What a program reads by position: noises, curves, pictures and hashes.

use std::sync::{Arc, OnceLock};

use worldloom_noise::{Noise2, Noise3, NoiseSpec, Seed};
use worldloom_settings::{Curve, HeightGrid};

/// Two equal sources are one lookup.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// Over x and z.
    Plane(NoiseSpec<2>, Seed),
    /// Over x, z and y.
    Space(NoiseSpec<3>, Seed),
    Curve(Curve),
    /// With whether it repeats.
    Image(Arc<HeightGrid>, bool),
    Hash(Seed),
}

#[derive(Debug)]
pub struct Lookup {
    pub source: Source,
    pub noise: Option<Noise>,
    range: OnceLock<[f64; 2]>,
}

#[derive(Debug)]
pub enum Noise {
    Plane(Box<Noise2>),
    Space(Box<Noise3>),
}

impl Lookup {
    pub fn new(source: Source) -> Self {
        let noise = match &source {
            Source::Plane(spec, seed) => Some(Noise::Plane(Noise2::new(spec, *seed).into())),
            Source::Space(spec, seed) => Some(Noise::Space(Noise3::new(spec, *seed).into())),
            _ => None,
        };
        let range = OnceLock::new();
        Self {
            source,
            noise,
            range,
        }
    }

    pub fn at(&self, [a, b, c]: [f64; 3]) -> f64 {
        match (&self.noise, &self.source) {
            (Some(Noise::Plane(noise)), _) => noise.at(a, b).into(),
            (Some(Noise::Space(noise)), _) => noise.at(a, b, c).into(),
            (_, Source::Curve(curve)) => curve.sample(a as f32).into(),
            (_, Source::Image(image, repeats)) => pixel(image, *repeats, [a, b]),
            (_, Source::Hash(seed)) => {
                let bits = [a, b, c].map(|part| (or_zero(part) + 0.0).to_bits() as i64);
                bits.into_iter().fold(*seed, Seed::with).unit().into()
            }
            _ => 0.0,
        }
    }

    /// No value lies outside it.
    pub fn range(&self) -> [f64; 2] {
        *self.range.get_or_init(|| match &self.source {
            Source::Plane(..) | Source::Space(..) => [-1.0, 1.0],
            Source::Hash(_) => [0.0, 1.0],
            Source::Image(image, _) => padded_range(image.samples.iter().copied()),
            // A cubic stays between its ends and its handles.
            Source::Curve(curve) => {
                let handles = curve.points.array_windows().flat_map(|[a, b]| {
                    let third = (b.x - a.x) / 3.0;
                    [a.y + a.right_slope * third, b.y - b.left_slope * third]
                });
                padded_range(curve.points.iter().map(|it| it.y).chain(handles))
            }
        })
    }
}

/// With room for rounding.
fn padded_range(values: impl Iterator<Item = f32>) -> [f64; 2] {
    let widen = |[low, high]: [f32; 2], value: f32| [low.min(value), high.max(value)];
    let [low, high] = values.fold([f32::MAX, f32::MIN], widen).map(f64::from);
    let room = 1e-5 * low.abs().max(high.abs()) + 1e-30;
    [low - room, high + room]
}

fn or_zero(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value }
}

/// Blends the four pixels around a place.
fn pixel(image: &HeightGrid, repeats: bool, place: [f64; 2]) -> f64 {
    let taps = |share: f64, count: usize| {
        let place = or_zero(share).clamp(-1e9, 1e9) * count as f64 - 0.5;
        let (first, count) = (place.floor(), count as i64);
        let wrap = |index: i64| match repeats {
            true => index.rem_euclid(count) as usize,
            false => index.clamp(0, count - 1) as usize,
        };
        ([wrap(first as i64), wrap(first as i64 + 1)], place - first)
    };
    let ((columns, u), (rows, v)) = (taps(place[0], image.width), taps(place[1], image.height));
    let [top, bottom] = rows.map(|row| {
        let [left, right] = columns.map(|it| f64::from(image.samples[row * image.width + it]));
        left + (right - left) * u
    });
    top + (bottom - top) * v
}
