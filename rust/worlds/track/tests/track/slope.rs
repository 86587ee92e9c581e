use proptest::prelude::*;
use worldloom_track::settings::*;
use worldloom_track::{Track, presets::PRESETS};

use crate::{endless, hills, seeded, steps};

fn component() -> impl Strategy<Value = Component> {
    let numbers = (0.0..600.0f32, 0.05..12.0f32, 0.2..4.0f32, 0.2..4.0f32);
    (0..3, numbers).prop_map(
        |(kind, (amplitude, frequency, amplitude_growth, frequency_growth))| {
            let hills = hills(amplitude, frequency);
            let growth = Growth {
                amplitude_growth,
                frequency_growth,
                growth_distance: 3000.0,
            };
            match kind {
                0 => Sine {
                    hills,
                    growth,
                    phase: 70.0,
                }
                .into(),
                1 => Simplex {
                    hills,
                    growth,
                    seed_offset: 0,
                }
                .into(),
                _ => Fractal {
                    hills,
                    growth,
                    ..Fractal::default()
                }
                .into(),
            }
        },
    )
}

/// Tracks of all kinds, most of them far too steep.
pub fn wild_track() -> impl Strategy<Value = TrackSettings> {
    let length = || prop_oneof![Just(0.0), 1.0..900.0f32];
    let components = prop::collection::vec(component(), 1..4);
    let parts = (
        any::<i64>(),
        components,
        5.0..80.0f32,
        length(),
        length(),
        8..100u32,
    );
    parts.prop_map(
        |(seed, components, max_slope, flat_length, blend_length, sample_spacing)| TrackSettings {
            seed,
            components,
            max_slope,
            flat_length,
            blend_length,
            sample_spacing,
            ..TrackSettings::default()
        },
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_limit_holds_between_any_two_points(settings in wild_track(), far in -1e7..1e7f64) {
        let track = endless(settings);
        let limit = f64::from(track.settings().max_slope).to_radians().tan() + 1e-6;
        for centre in [0.0, far] {
            // Each is a stretch of its own, as chunks are.
            let heights: Vec<f64> = steps(centre - 2048.0, centre + 2048.0, 512.0)
                .flat_map(|from| track.heights(from, from + 511.0, 512))
                .collect();
            let steepest = heights.windows(2).map(|it| (it[1] - it[0]).abs()).fold(0.0, f64::max);
            prop_assert!(steepest <= limit, "{steepest} is over {limit}");
        }
    }

    #[test]
    fn the_start_is_level_and_arcs_join_with_one_tangent(settings in wild_track()) {
        let flat = f64::from(settings.flat_length);
        let spline = endless(settings).spline(-3000.0, 3000.0);
        for x in steps(-flat, flat, 7.0) {
            prop_assert_eq!(spline.at(x), (-300.0, 0.0));
        }
        let arcs: Vec<_> = spline.arcs(-3000.0, 3000.0).collect();
        for pair in arcs.windows(2) {
            let (height, slope) = pair[0].at(pair[0].end());
            prop_assert!((height - pair[1].height).abs() < 1e-6);
            prop_assert!((slope - pair[1].slopes[0]).abs() < 1e-6);
        }
    }
}

#[test]
fn a_track_just_below_the_limit_is_left_exactly_as_it_is() {
    for name in PRESETS.names() {
        let heights = |max_slope| {
            let settings = TrackSettings {
                max_slope,
                ..PRESETS.find(name).unwrap()
            };
            endless(settings).heights(-30_000.0, 30_000.0, 30_001)
        };
        let free = heights(90.0);
        let rises = free.windows(2).map(|it| (it[1] - it[0]).abs() / 2.0);
        let steepest = rises.fold(0.0, f64::max).atan().to_degrees() as f32;
        let inner = 5000..25_000;
        assert!(
            heights(steepest + 0.25)[inner.clone()] == free[inner],
            "{name}"
        );
        assert!(heights(steepest - 3.0) != free, "{name}");
    }
}

#[test]
fn limited_hills_are_still_hills_with_round_crests() {
    let track = endless(TrackSettings {
        components: vec![
            Sine {
                hills: hills(900.0, 0.5),
                ..Sine::default()
            }
            .into(),
        ],
        max_slope: 30.0,
        ..TrackSettings::default()
    });
    let spline = track.spline(10_000.0, 14_000.0);
    let slopes: Vec<f64> = steps(10_000.0, 14_000.0, 1.0)
        .map(|x| spline.at(x).1)
        .collect();
    assert!(slopes.iter().any(|it| *it > 0.57) && slopes.iter().any(|it| *it < -0.57));
    let tightest = slopes.windows(2).map(|it| 1.0 / (it[1] - it[0]).abs());
    let radius = tightest.fold(f64::INFINITY, f64::min);
    assert!(radius > 100.0, "a bend has a radius of {radius} px");
}

#[test]
fn a_limit_that_would_take_too_long_is_refused() {
    let settings = TrackSettings {
        components: vec![
            Sine {
                hills: hills(10_000.0, 1.0),
                ..Sine::default()
            }
            .into(),
        ],
        max_slope: 1.0,
        ..TrackSettings::default()
    };
    let problem = Track::new(settings, true).err().unwrap().to_string();
    assert!(problem.starts_with("max_slope: is too gentle"), "{problem}");
}
