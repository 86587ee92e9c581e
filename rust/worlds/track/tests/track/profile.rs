use std::f64::consts::TAU;

use worldloom_track::placement::place;
use worldloom_track::settings::*;
use worldloom_track::{PIXELS_PER_METER, Track, presets::PRESETS};

use crate::{endless, preset, steps};

#[test]
fn sine_presets_follow_their_formula() {
    for name in ["sine", "sine_rising"] {
        // Far out, the rising one meets its limit.
        let track = endless(TrackSettings {
            max_slope: 90.0,
            ..PRESETS.find(name).unwrap()
        });
        let Component::Sine(Sine { hills, growth, .. }) = &track.settings().components[0] else {
            panic!("{name} is not a sine");
        };
        let grown = |cap: f32, x: f64| 1.0 + (f64::from(cap) - 1.0) * (x / 250_000.0).min(1.0);
        let mut cycles = 0.0;
        for x in steps(0.0, 300_000.0, 50.0) {
            let blend = ((x - 384.0) / 768.0).clamp(0.0, 1.0);
            let amplitude = f64::from(hills.amplitude) * grown(growth.amplitude_growth, x);
            let wave = blend * blend * (3.0 - 2.0 * blend) * amplitude * (TAU * cycles).sin();
            let tolerance = if x % 32.0 == 0.0 { 1e-6 } else { 0.06 };
            for side in [-1.0, 1.0] {
                let error = track.height(side * x) - (side * wave - 300.0);
                assert!(error.abs() < tolerance, "{name} is {error} off at {x}");
            }
            cycles += f64::from(hills.frequency) * grown(growth.frequency_growth, x + 25.0) * 0.05;
        }
    }
}

#[test]
fn rising_presets_are_harder_at_5_km_and_the_others_are_not() {
    let five_km = 5000.0 * PIXELS_PER_METER;
    for name in PRESETS.names() {
        let steepness = |from: f64| -> f64 {
            let heights = |seed| preset(name, seed).heights(from, from + 25_000.0, 500);
            let climb = |it: Vec<f64>| it.windows(2).map(|it| (it[1] - it[0]).abs()).sum::<f64>();
            (0..4).map(heights).map(climb).sum()
        };
        let ratio = steepness(five_km) / steepness(1200.0);
        let difficulties = [0.0, -five_km, 1e9].map(|x| preset(name, 0).difficulty(x));
        if name.ends_with("_rising") {
            assert!(ratio > 1.8, "{name} is only {ratio} times as steep");
            assert_eq!(difficulties, [0.0, 1.0, 1.0]);
        } else {
            assert!((0.75..1.3).contains(&ratio), "{name}: {ratio}");
            assert_eq!(difficulties, [0.0; 3]);
        }
    }
}

#[test]
fn the_frequency_of_noise_is_about_its_count_of_hills() {
    for component in [Perlin::default().into(), Simplex::default().into()] {
        let track = endless(TrackSettings {
            components: vec![component],
            ..TrackSettings::default()
        });
        let heights = track.heights(2000.0, 502_000.0, 20_000);
        let crests = heights.windows(3).filter(|it| it[1] > it[0].max(it[2]));
        let count = crests.count();
        assert!((400..600).contains(&count), "{count} crests");
    }
}

#[test]
fn a_height_does_not_depend_on_the_stretch_it_is_part_of() {
    let track = endless(TrackSettings {
        max_slope: 9.0,
        ..PRESETS.find("fractal_rising").unwrap()
    });
    for from in [-4000.0, -250_000.0, 1e9] {
        for (index, height) in track
            .heights(from, from + 8192.0, 513)
            .into_iter()
            .enumerate()
        {
            assert_eq!(height, track.height(from + 16.0 * index as f64));
        }
    }
    assert_eq!(
        track.heights(1e9, -1e9, 3),
        [1e9, 0.0, -1e9].map(|x| track.height(x))
    );
    assert_eq!(track.heights(5000.0, 5000.0, 2), [track.height(5000.0); 2]);
}

#[test]
fn other_components_leave_a_noise_alone_and_seeds_change_it() {
    let height = |seed, components| {
        let settings = TrackSettings {
            seed,
            components,
            max_slope: 90.0,
            base_height: 0.0,
            ..TrackSettings::default()
        };
        endless(settings).height(4096.0)
    };
    let perlin = || Component::from(Perlin::default());
    let mut disabled = Simplex::default();
    disabled.hills.enabled = false;
    let alone = height(1, vec![perlin()]);
    assert_eq!(height(1, vec![disabled.into(), perlin()]), alone);
    assert_ne!(height(2, vec![perlin()]), alone);
    assert_ne!(height(1, vec![perlin(), perlin()]), 2.0 * alone);
}

/// Users' levels depend on these values: a changed hash is a breaking change.
#[test]
fn tracks_are_unchanged() {
    let growth = Growth {
        amplitude_growth: 3.0,
        frequency_growth: 1.5,
        ..Growth::default()
    };
    let sine = Sine {
        growth,
        ..Sine::default()
    };
    let mixed = TrackSettings {
        seed: -9,
        components: vec![
            sine.into(),
            Perlin::default().into(),
            Simplex::default().into(),
        ],
        placement_rules: vec![Rule::default()],
        ..TrackSettings::default()
    };
    let hashes = [TrackSettings::default(), mixed].map(|settings| hash(&endless(settings)));
    assert!(
        hashes == [0x1235_672f_31dc_b65a, 0x4552_01fd_1961_1717],
        "{hashes:#018x?}"
    );
}

fn hash(track: &Track) -> u64 {
    let heights = [-3000.0, 1e6].map(|from| track.heights(from, from + 9000.0, 777));
    let placed = place(track, -9000.0, 9000.0);
    let ids = placed
        .iter()
        .flat_map(|it| [it.id as u64, it.position.x.to_bits()]);
    let words = heights.iter().flatten().map(|it| it.to_bits()).chain(ids);
    words.fold(0, |hash, word| {
        (hash.rotate_left(23) ^ word).wrapping_mul(0x0100_0000_01b3)
    })
}

#[test]
fn an_expression_adds_to_the_components_before_it_up_to_its_limit() {
    let own = |text, limit| {
        Expression {
            formula: worldloom_expression::Formula::new(text),
            limit,
            enabled: true,
        }
        .into()
    };
    let components = vec![own("x / 100", 50.0), own("height + 3", 2000.0)];
    let track = endless(TrackSettings {
        components,
        base_height: 0.0,
        ..TrackSettings::default()
    });
    assert_eq!([3200.0, 64_000.0].map(|x| track.height(x)), [67.0, 103.0]);
    assert_eq!(track.difficulty(64_000.0), 0.0);
}
