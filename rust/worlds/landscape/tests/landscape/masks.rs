//! Each mask, seen through a layer that adds 1 where it is open.

use worldloom_landscape::settings::*;
use worldloom_terrain::import::range_of;

use crate::{flat, masked, ramp, terrain_of};

fn opening(gradient: f32, mask: impl Into<Mask>) -> impl Fn(f64, f64) -> f32 {
    let ground = terrain_of(vec![ramp(gradient).into()]);
    let raised = terrain_of(vec![
        ramp(gradient).into(),
        NoiseLayer {
            mix: masked(mask),
            ..flat(1.0)
        }
        .into(),
    ]);
    move |x, z| ((raised.height(x, z) - ground.height(x, z)) * 100.0).round() / 100.0
}

#[test]
fn a_height_mask_opens_across_its_limits() {
    let mask = HeightMask {
        min_height: 50.0,
        max_height: 100.0,
        blend_width: 20.0,
        invert: false,
    };
    let places = [40.0, 50.0, 60.0, 100.0, 110.0];
    let open = opening(1.0, mask.clone());
    assert_eq!(places.map(|x| open(x, 0.0)), [0.0, 0.5, 1.0, 0.5, 0.0]);
    let closed = opening(
        1.0,
        HeightMask {
            invert: true,
            ..mask
        },
    );
    assert_eq!(places.map(|x| closed(x, 0.0)), [1.0, 0.5, 0.0, 0.5, 1.0]);
}

#[test]
fn a_slope_mask_sees_the_ground_so_far() {
    let mask = SlopeMask {
        min_slope: 0.0,
        max_slope: 45.0,
        ..SlopeMask::default()
    };
    assert_eq!(
        [0.0, 1.0, 2.0].map(|gradient| opening(gradient, mask.clone())(30.0, 0.0)),
        [1.0, 0.5, 0.0]
    );
}

#[test]
fn a_radial_mask_makes_one_island_or_many() {
    let mask = RadialMask {
        center: [10.0, 20.0],
        radius: 100.0,
        falloff: 0.5,
        roughness: 0.0,
        ..RadialMask::default()
    };
    let open = opening(0.0, mask.clone());
    assert_eq!(
        [0.0, 50.0, 75.0, 100.0, 900.0].map(|dz| open(10.0, 20.0 + dz)),
        [1.0, 1.0, 0.5, 0.0, 0.0]
    );

    let mix = masked(RadialMask {
        spacing: 100.0,
        roughness: 0.3,
        falloff: 1.0,
        ..mask
    });
    let far = terrain_of(vec![NoiseLayer { mix, ..flat(1.0) }.into()])
        .heights([-500_000, 70_000], [600, 600])
        .unwrap();
    let [low, high] = range_of(&far);
    assert!(low == 0.0 && high > 0.99);
    assert!(
        far.chunks(600)
            .all(|row| row.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.15))
    );
}

#[test]
fn a_noise_mask_opens_less_as_its_threshold_rises() {
    let share = |threshold| {
        let open = opening(
            0.0,
            NoiseMask {
                threshold,
                ..NoiseMask::default()
            },
        );
        (0..400)
            .map(|n| open(f64::from(n) * 331.0, 0.0))
            .sum::<f32>()
            / 400.0
    };
    let [low, middle, high] = [0.2, 0.5, 0.8].map(share);
    assert!(
        low > 0.85 && (0.4..0.6).contains(&middle) && high < 0.15,
        "{low} {middle} {high}"
    );
}
