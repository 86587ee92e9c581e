//! Every bit of a seed matters.

use std::array;
use std::collections::HashSet;

use worldloom_noise::{Noise2, Noise3, Seed};

use crate::support::{Noise, axis, bits, every_variant, fastest};

#[test]
fn every_noise_responds_to_every_bit_of_the_seed() {
    check_responds::<2, Noise2>();
    check_responds::<3, Noise3>();
}

#[test]
fn purposes_and_cells_give_different_seeds() {
    let seed = Seed::new(0);
    let mut seeds = vec![
        seed,
        seed.derive(""),
        seed.derive("abc"),
        seed.derive("ab").derive("c"),
        seed.derive("a").derive("bc"),
    ];
    seeds.extend((-50..50).flat_map(|x| (-50..50).map(move |y| seed.at(x, y))));
    let distinct: HashSet<_> = seeds.iter().map(|seed| seed.bits()).collect();
    assert_eq!(distinct.len(), seeds.len());
}

#[test]
fn random_numbers_are_evenly_spread() {
    let mut counts = [0; 10];
    for index in 0..100_000 {
        let seed = Seed::new(0).at(index % 300, index / 300);
        assert!((0.0..1.0).contains(&seed.unit()) && (-1.0..1.0).contains(&seed.signed()));
        counts[(seed.unit() * 10.0) as usize] += 1;
    }
    assert!(
        counts.iter().all(|count| (9_600..10_400).contains(count)),
        "{counts:?}"
    );
}

fn check_responds<const D: usize, N: Noise<D>>() {
    let seeds: Vec<i64> = (0..64)
        .map(|bit| 1 << bit)
        .chain([0, -1, i64::MAX])
        .collect();
    let axes = array::from_fn(|_| axis(0.0, 50.0, 2));
    for spec in every_variant() {
        let sample = |&seed| bits(&N::build(&spec, seed, fastest()).grid(&axes));
        let distinct: HashSet<_> = seeds.iter().map(sample).collect();
        assert_eq!(distinct.len(), seeds.len(), "{spec:?}");
    }
}
