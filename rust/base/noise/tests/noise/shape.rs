//! Ranges and continuity.

use std::array;

use worldloom_noise::{Fractal, MAX_OCTAVES, Noise2, Noise3, NoiseKind, NoiseSpec, SimdLevel};

use crate::support::{FAR, Noise, axis, every_variant, fastest};

#[test]
fn every_kind_fills_its_range_without_clipping() {
    check_range::<2, Noise2>(400);
    check_range::<3, Noise3>(55);
}

#[test]
fn no_kind_has_steps_even_far_from_the_origin() {
    // At 1e9, an `f32` coordinate would move in steps of 64 cells.
    for start in [-20.0, FAR, -1e9] {
        check_continuity::<2, Noise2>(start);
        check_continuity::<3, Noise3>(start);
    }
}

#[test]
fn damping_runs_from_plain_fbm_to_smooth() {
    for &kind in NoiseKind::ALL {
        let profile = |fractal, damping| {
            let spec = NoiseSpec {
                kind,
                fractal,
                damping,
                ..NoiseSpec::default()
            };
            Noise2::build(&spec, 1, fastest()).grid(&[axis(0.0, 2.0, 4000), vec![0.0]])
        };
        let roughness = |heights: &[f32]| -> f32 {
            heights
                .array_windows()
                .map(|[a, b, c]| (a - 2.0 * b + c).abs())
                .sum()
        };
        let plain = profile(Fractal::Fbm, 0.0);
        assert_eq!(profile(Fractal::Damped, 0.0), plain);
        assert!(
            roughness(&profile(Fractal::Damped, 4.0)) < 0.6 * roughness(&plain),
            "{kind:?}"
        );
    }
}

#[test]
fn extreme_settings_and_positions_stay_in_range() {
    let coordinates = vec![
        f64::NEG_INFINITY,
        f64::MIN,
        -1e18,
        -1.0,
        0.0,
        f64::MIN_POSITIVE,
        1e18,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    for (spec, persistence) in every_variant().flat_map(|spec| [(spec.clone(), 0.0), (spec, 2.0)]) {
        let spec = NoiseSpec {
            scale: [1e-6, 1e9],
            octaves: MAX_OCTAVES,
            persistence,
            lacunarity: 4.0,
            warp: spec.warp * 1e6,
            ..spec
        };
        for level in SimdLevel::available() {
            let values =
                Noise2::build(&spec, 1, level).grid(&[coordinates.clone(), coordinates.clone()]);
            assert!(
                values.iter().all(|value| value.abs() <= 1.0),
                "{spec:?} at {level:?}"
            );
        }
    }
}

#[test]
fn a_cells_id_changes_just_where_its_edge_is_lowest() {
    let line = [axis(0.0, 0.002, 50_000), vec![0.3]];
    let [ids, edges] = [NoiseKind::CellId, NoiseKind::CellEdge]
        .map(|kind| Noise2::build(&one_octave(kind), 1, fastest()).grid(&line));
    let borders = (1..ids.len()).filter(|&at| ids[at] != ids[at - 1]);
    let edges = Vec::from_iter(borders.map(|at| edges[at]));
    assert!((90..160).contains(&edges.len()), "{}", edges.len());
    assert!(edges.iter().all(|edge| *edge < -0.99));
}

fn one_octave<const D: usize>(kind: NoiseKind) -> NoiseSpec<D> {
    NoiseSpec {
        kind,
        scale: [1.0; D],
        octaves: 1,
        ..NoiseSpec::default()
    }
}

fn check_range<const D: usize, N: Noise<D>>(side: usize) {
    for &kind in NoiseKind::ALL {
        let noise = N::build(&one_octave(kind), 1, fastest());
        let mut values = noise.grid(&array::from_fn(|_| axis(0.0, 0.37, side)));
        values.sort_by(f32::total_cmp);
        let (lowest, highest) = (values[0], values[values.len() - 1]);
        let clipped = values.iter().filter(|value| value.abs() == 1.0).count();
        assert!(
            (-1.0..-0.7).contains(&lowest) && (0.7..=1.0).contains(&highest) && clipped < 10,
            "{kind:?} in {D}D runs from {lowest} to {highest}, with {clipped} clipped"
        );
    }
}

/// Walks a slanted line across many cell borders. A step shows as a jolt in the slope.
fn check_continuity<const D: usize, N: Noise<D>>(start: f64) {
    const STEP: f64 = 1e-3;
    let direction = [0.83, 0.47, 0.3];
    let positions: Vec<_> = axis(0.0, STEP, 60_000)
        .into_iter()
        .map(|distance| array::from_fn(|axis| start + distance * direction[axis]))
        .collect();
    for &kind in NoiseKind::ALL {
        let values = N::build(&one_octave(kind), 1, fastest()).points(&positions);
        let jolts = values
            .array_windows()
            .map(|[a, b, c]| (a - 2.0 * b + c).abs());
        let worst = jolts.fold(0.0, f32::max);
        // Worley noise has creases, where the slope of about 1.8 turns round.
        let limit = match kind {
            NoiseKind::Worley | NoiseKind::CellDistance => 4.0 * STEP,
            NoiseKind::CellEdge => 8.0 * STEP,
            NoiseKind::CellId => continue,
            _ => 0.2 * STEP,
        };
        assert!(
            f64::from(worst) < limit,
            "{kind:?} in {D}D from {start} jolts by {worst}"
        );
    }
}
