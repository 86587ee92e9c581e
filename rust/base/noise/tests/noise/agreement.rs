//! A position gives the same bits however it is asked for.

use std::array;

use proptest::array::uniform;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use worldloom_noise::{Fractal, MAX_OCTAVES, Noise2, Noise3, NoiseKind, NoiseSpec, SimdLevel};

use crate::support::{FAR, Noise, axis, bits, every_variant, fastest};

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn paths_agree_in_2d(spec in any_spec(), seed: i64, xs in any_axis(40), ys in any_axis(40)) {
        check_paths::<2, Noise2>(&spec, seed, &[xs, ys]);
    }

    #[test]
    fn paths_agree_in_3d(
        spec in any_spec(),
        seed: i64,
        (xs, ys, zs) in (any_axis(24), any_axis(9), any_axis(7)),
    ) {
        check_paths::<3, Noise3>(&spec, seed, &[xs, ys, zs]);
    }
}

#[test]
fn chunks_share_their_edges_1000_km_out() {
    const SIDE: usize = 33;
    for spec in every_variant() {
        let noise = Noise2::build(&spec, 5, fastest());
        let chunk = |x, y| noise.grid(&[axis(FAR + x, 1.0, SIDE), axis(y - FAR, 1.0, SIDE)]);
        let (here, east, south) = (chunk(0.0, 0.0), chunk(32.0, 0.0), chunk(0.0, 32.0));
        for index in 0..SIDE {
            let edges = [here[index * SIDE + 32], here[32 * SIDE + index]];
            assert_eq!(
                bits(&edges),
                bits(&[east[index * SIDE], south[index]]),
                "{spec:?}"
            );
        }
    }
}

#[test]
fn an_offset_moves_the_noise() {
    for spec in every_variant() {
        let moved = NoiseSpec {
            offset: [100.0, -7.5],
            ..spec.clone()
        };
        let at = |spec, position| Noise2::build(spec, 5, fastest()).point(position);
        assert_eq!(at(&moved, [1.0, 2.0]), at(&spec, [101.0, -5.5]), "{spec:?}");
    }
}

#[test]
#[should_panic(expected = "do not match 5 outputs")]
fn a_buffer_of_the_wrong_size_is_refused() {
    let noise = Noise2::build(&NoiseSpec::default(), 0, fastest());
    noise.fill_grid(&[0.0, 1.0], &[0.0, 1.0], &mut [0.0; 5]);
}

fn check_paths<const D: usize, N: Noise<D>>(spec: &NoiseSpec<D>, seed: i64, axes: &[Vec<f64>; D]) {
    let position_of = |mut index: usize| {
        array::from_fn(|axis| {
            let coordinate = axes[axis][index % axes[axis].len()];
            index /= axes[axis].len();
            coordinate
        })
    };
    let positions: Vec<_> = (0..axes.iter().map(Vec::len).product())
        .map(position_of)
        .collect();
    let scalar = N::build(spec, seed, SimdLevel::Scalar);
    let expected: Vec<_> = positions
        .iter()
        .map(|&position| scalar.point(position))
        .collect();
    assert!(expected.iter().all(|value| value.abs() <= 1.0));
    for level in SimdLevel::available() {
        let noise = N::build(spec, seed, level);
        assert!(
            bits(&noise.grid(axes)) == bits(&expected),
            "grid at {level:?}"
        );
        assert!(
            bits(&noise.points(&positions)) == bits(&expected),
            "points at {level:?}"
        );
    }
}

fn any_spec<const D: usize>() -> impl Strategy<Value = NoiseSpec<D>> {
    let look = (select(NoiseKind::ALL), select(Fractal::ALL), 0.0..10.0_f32);
    let place = (uniform(0.5..2000.0), uniform(-FAR..FAR));
    let stack = (1..=MAX_OCTAVES, 0.0..=1.0_f32, 1.0..=4.0);
    let warp = (
        prop_oneof![Just(0.0), 0.0..500.0_f32],
        1.0..2000.0,
        1..4_u32,
    );
    (look, place, stack, warp).prop_map(|(look, place, stack, warp)| NoiseSpec {
        kind: look.0,
        fractal: look.1,
        damping: look.2,
        scale: place.0,
        offset: place.1,
        octaves: stack.0,
        persistence: stack.1,
        lacunarity: stack.2,
        warp: warp.0,
        warp_scale: warp.1,
        warp_octaves: warp.2,
    })
}

/// Ascending and uneven, with repeats and jumps, and possibly empty.
fn any_axis(max_count: usize) -> impl Strategy<Value = Vec<f64>> {
    let gap = prop_oneof![1 => Just(0.0), 6 => 0.0..2.0, 1 => 0.0..500.0];
    (-FAR..FAR, vec(gap, 0..=max_count)).prop_map(|(mut coordinate, gaps)| {
        let advance = |gap: f64| {
            coordinate += gap;
            coordinate
        };
        gaps.into_iter().map(advance).collect()
    })
}
