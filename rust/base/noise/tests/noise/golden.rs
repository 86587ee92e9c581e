//! Saved worlds depend on these values: a changed hash is a breaking change.

use std::array;

use worldloom_noise::{Noise2, Noise3, NoiseKind, Seed, SimdLevel};

use crate::support::{FAR, Noise, axis, variants};

/// In the order of `NoiseKind::ALL`.
const HASHES_2D: [u64; 10] = [
    0x1882_8234_e4fd_f74b,
    0x263d_311b_2f37_aa37,
    0xd5e1_3e06_2e48_6ab2,
    0x7902_bcea_5835_d6ba,
    0x7c29_75fb_3731_18ad,
    0x25b1_c232_b5a8_1ff0,
    0x7e6c_41c2_0327_f89b,
    0x9c2f_0f48_19a5_acc7,
    0x15a7_827b_b629_755f,
    0xcbd9_793b_8281_f321,
];
const HASHES_3D: [u64; 10] = [
    0xb74c_98c8_8638_bddf,
    0x556c_09bb_fd84_a647,
    0x8f52_d678_f293_6c00,
    0x1b3e_2868_5f54_96e8,
    0x91e0_634a_d415_ec75,
    0xd08f_4e6f_ceff_9154,
    0x9d44_7f71_ddaa_409a,
    0xf9b7_1a13_ed54_6f6b,
    0xab80_02b6_d33d_dbe2,
    0x8079_7787_50d9_0d08,
];

#[test]
fn noise_in_2d_is_unchanged() {
    check::<2, Noise2>([37, 35], HASHES_2D);
}

#[test]
fn noise_in_3d_is_unchanged() {
    check::<3, Noise3>([19, 7, 6], HASHES_3D);
}

#[test]
fn seeds_are_unchanged() {
    let seed = Seed::new(-42).derive("trees").with(3).at(-5, 1 << 40);
    assert_eq!(seed.bits(), 0x3d5f_1923_dbde_766d);
    assert_eq!((seed.unit(), seed.signed()), (0.23973233, -0.52053535));
}

fn check<const D: usize, N: Noise<D>>(counts: [usize; D], expected: [u64; 10]) {
    for level in SimdLevel::available() {
        let hash_of = |&kind| hash::<D, N>(kind, counts, level);
        let hashes: Vec<_> = NoiseKind::ALL.iter().map(hash_of).collect();
        assert!(
            hashes == expected,
            "{D}D at {level:?} gives {hashes:#018x?}"
        );
    }
}

/// FNV-1a over every variant of `kind`, around the origin and far from it.
fn hash<const D: usize, N: Noise<D>>(kind: NoiseKind, counts: [usize; D], level: SimdLevel) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    for spec in variants(kind) {
        let noise = N::build(&spec, 2024, level);
        for start in [-10.0, FAR] {
            let values = noise.grid(&array::from_fn(|index| axis(start, 3.7, counts[index])));
            for byte in values.into_iter().flat_map(f32::to_le_bytes) {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
            }
        }
    }
    hash
}
