use glam::{DVec3, IVec3, dvec3, ivec3};
use worldloom_stream::{Cubes, MAX_CUBES};

const SLAB: Cubes = Cubes {
    side: 32.0,
    occupied: [ivec3(-1 << 20, 0, -1 << 20), ivec3(1 << 20, 3, 1 << 20)],
};

#[test]
fn wants_each_occupied_cube_in_reach_once() {
    let viewers = [dvec3(-5.0, 70.0, 9.0), dvec3(40.0, 10.0, 9.0), DVec3::NAN];
    let outliers = [ivec3(0, 4, 0), ivec3(0, 1, 0), ivec3(0, 40, 0)];
    let wishes = SLAB.within_radius(&viewers, 100.0, outliers, |_| false);
    let all = (0..20 * 4 * 20).map(|n| ivec3(n % 20 - 10, n / 400, n / 20 % 20 - 10));
    let near = all.filter(|cube| SLAB.distance(*cube, &viewers) <= 100.0);
    let expected: Vec<IVec3> = near.chain([outliers[0]]).collect();
    assert_eq!(wishes.len(), expected.len());
    assert!(wishes.iter().all(|wish| expected.contains(&wish.key)));
}

#[test]
fn keeps_loaded_cubes_a_little_longer() {
    let wants = |is_loaded| {
        let wishes = SLAB.within_radius(&[DVec3::ZERO], 120.0, [], |_| is_loaded);
        wishes.iter().any(|wish| wish.key == ivec3(4, 0, 0))
    };
    assert!(wants(true) && !wants(false));
}

#[test]
fn shortens_only_a_radius_that_takes_in_too_much() {
    let endless = SLAB.within_radius(&[DVec3::ZERO], f64::INFINITY, [], |_| true);
    assert!((10_000..=MAX_CUBES as usize).contains(&endless.len()));
    let bounded = Cubes {
        occupied: [IVec3::ZERO, IVec3::splat(3)],
        ..SLAB
    };
    let far = [DVec3::splat(1e9)];
    assert_eq!(
        bounded
            .within_radius(&far, f64::INFINITY, [], |_| false)
            .len(),
        64
    );
}
