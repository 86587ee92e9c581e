//! Ready-made tracks. The rising ones start gently and are at their hardest from 5 km.

use worldloom_settings::Presets;

use crate::settings::{Component, Fractal, Growth, Hills, Perlin, Simplex, Sine, TrackSettings};

/// Amplitude and frequency, or how much each of them grows.
type Pair = (f32, f32);

const STEADY: Pair = (1.0, 1.0);

pub const PRESETS: Presets<TrackSettings> = Presets(&[
    ("perlin", || track(40.0, [perlin((290.0, 0.68), STEADY)])),
    ("perlin_rising", || {
        track(50.0, [perlin((260.0, 0.64), (2.3, 1.25))])
    }),
    ("fractal", || track(42.0, [fractal((520.0, 0.4), STEADY)])),
    ("fractal_rising", || {
        track(50.0, [fractal((420.0, 0.37), (2.4, 1.2))])
    }),
    ("sine", || track(40.0, [sine((105.0, 0.65), STEADY)])),
    ("sine_rising", || {
        track(55.0, [sine((80.0, 0.55), (2.8, 1.4))])
    }),
    ("sine_perlin", || {
        track(
            45.0,
            [sine((220.0, 0.2), STEADY), perlin((140.0, 1.0), STEADY)],
        )
    }),
    ("simplex", || track(42.0, [simplex((205.0, 0.68), STEADY)])),
    ("simplex_rising", || {
        track(50.0, [simplex((170.0, 0.62), (2.4, 1.25))])
    }),
]);

fn track(max_slope: f32, components: impl Into<Vec<Component>>) -> TrackSettings {
    TrackSettings {
        components: components.into(),
        max_slope,
        ..TrackSettings::default()
    }
}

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
