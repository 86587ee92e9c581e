//! Ready-made tracks. The rising ones start gently and are at their hardest from 5 km.

use crate::settings::{Component, Fractal, Growth, Hills, Perlin, Simplex, Sine, TrackSettings};

/// Amplitude and frequency, or how much each of them grows.
type Pair = (f32, f32);
/// A name, the greatest slope, and the components.
type Preset = (&'static str, f32, fn() -> Vec<Component>);

const STEADY: Pair = (1.0, 1.0);

const PRESETS: [Preset; 9] = [
    ("perlin", 40.0, || vec![perlin((290.0, 0.68), STEADY)]),
    ("perlin_rising", 50.0, || {
        vec![perlin((260.0, 0.64), (2.3, 1.25))]
    }),
    ("fractal", 42.0, || vec![fractal((520.0, 0.4), STEADY)]),
    ("fractal_rising", 50.0, || {
        vec![fractal((420.0, 0.37), (2.4, 1.2))]
    }),
    ("sine", 40.0, || vec![sine((105.0, 0.65), STEADY)]),
    ("sine_rising", 55.0, || vec![sine((80.0, 0.55), (2.8, 1.4))]),
    ("sine_perlin", 45.0, || {
        vec![sine((220.0, 0.2), STEADY), perlin((140.0, 1.0), STEADY)]
    }),
    ("simplex", 42.0, || vec![simplex((205.0, 0.68), STEADY)]),
    ("simplex_rising", 50.0, || {
        vec![simplex((170.0, 0.62), (2.4, 1.25))]
    }),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|preset| preset.0)
}

pub fn find(name: &str) -> Option<TrackSettings> {
    let (_, max_slope, components) = PRESETS.iter().find(|preset| preset.0 == name)?;
    Some(TrackSettings {
        components: components(),
        max_slope: *max_slope,
        ..TrackSettings::default()
    })
}

/// Unlike the presets, these never change.
pub(crate) fn default_components() -> Vec<Component> {
    vec![fractal((300.0, 0.5), STEADY)]
}

macro_rules! component {
    ($name:ident, $type:ident) => {
        fn $name(
            (amplitude, frequency): Pair,
            (amplitude_growth, frequency_growth): Pair,
        ) -> Component {
            Component::$type($type {
                hills: Hills {
                    enabled: true,
                    amplitude,
                    frequency,
                },
                growth: Growth {
                    amplitude_growth,
                    frequency_growth,
                    ..Growth::default()
                },
                ..$type::default()
            })
        }
    };
}

component!(perlin, Perlin);
component!(simplex, Simplex);
component!(fractal, Fractal);
component!(sine, Sine);
