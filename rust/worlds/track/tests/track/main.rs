mod chunks;
mod placement;
mod profile;
mod slope;

use proptest::test_runner::{Config, RngSeed};
use worldloom_settings::Settings;
use worldloom_track::settings::*;
use worldloom_track::{Track, presets::PRESETS};

fn seeded(cases: u32) -> Config {
    let mut config = Config::with_cases(cases);
    (config.rng_seed, config.failure_persistence) = (RngSeed::Fixed(6), None);
    config
}

/// Checks the settings as the node would.
fn endless(settings: TrackSettings) -> Track {
    Track::new(
        TrackSettings::from_record(&settings.to_record()).unwrap(),
        true,
    )
    .unwrap()
}

fn preset(name: &str, seed: i64) -> Track {
    endless(TrackSettings {
        seed,
        ..PRESETS.find(name).unwrap()
    })
}

fn hills(amplitude: f32, frequency: f32) -> Hills {
    Hills {
        enabled: true,
        amplitude,
        frequency,
    }
}

/// From `from` up to `to`.
fn steps(from: f64, to: f64, step: f64) -> impl Iterator<Item = f64> {
    (0..((to - from) / step) as usize).map(move |index| from + index as f64 * step)
}
