//! Shapes as triangles, and tiles that meet.

use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3, vec2, vec3};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use worldloom_navigation::{Patch, Placed, Solid, Square, Triangle, gather};

const EVERYWHERE: Square = Square {
    min: Vec2::MIN,
    max: Vec2::MAX,
};

fn triangles(solid: Solid, placement: Affine3A, is_flooded: fn(Vec2) -> bool) -> Vec<Triangle> {
    let placed = Placed::new(Arc::new(solid), placement);
    gather(placed.iter(), EVERYWHERE, is_flooded)
}

fn volume(triangles: &[Triangle]) -> f32 {
    triangles
        .iter()
        .map(|[a, b, c]| a.dot(c.cross(*b)) / 6.0)
        .sum()
}

/// A fan on one side of x = 0 with a floor at each of `levels`, which crosses it at `places`.
fn strip(side: f32, places: &[f32], levels: &[f32]) -> Patch {
    let floor = |&level: &f32| {
        let apex = vec3(side * 9.0, level, 16.0);
        let beyond = move |z: f32| apex.lerp(vec3(0.0, level + z * 0.2, z), 1.125);
        places
            .windows(2)
            .map(move |ends| vec![apex, beyond(ends[0]), beyond(ends[1])])
    };
    let min = vec2(side.min(0.0) * 32.0, 0.0);
    let max = min + 32.0;
    Patch::new(Square { min, max }, levels.iter().flat_map(floor))
}

fn border_edges(patch: &Patch) -> Vec<[[u32; 3]; 2]> {
    let on_border = |triangle: &[u32; 3]| {
        let corners = triangle.iter().map(|&index| patch.vertices[index as usize]);
        let corners = corners.filter(|corner| corner.x == 0.0);
        let mut ends: Vec<_> = corners.map(|at| at.to_array().map(f32::to_bits)).collect();
        ends.sort_unstable();
        ends.try_into().ok()
    };
    let mut edges: Vec<_> = patch.triangles.iter().filter_map(on_border).collect();
    edges.sort_unstable();
    edges
}

#[test]
fn a_box_keeps_its_volume_when_mirrored_and_under_water() {
    let mirror = Affine3A::from_scale(vec3(-2.0, 1.0, 1.0));
    let faces = triangles(Solid::cuboid(vec3(1.0, 2.0, 3.0)), mirror, |_| true);
    assert_eq!(faces.len(), 12);
    assert!((volume(&faces) - 12.0).abs() < 1e-4);
}

#[test]
fn ground_faces_up_and_lacks_its_holes_and_flooded_parts() {
    let mut heights = [0.0; 15];
    heights[4] = f32::NAN;
    let faces = triangles(Solid::ground(5, &heights), Affine3A::IDENTITY, |at| {
        at.x < 0.0
    });
    assert_eq!(faces.len(), 6);
    assert!(faces.iter().all(|[a, b, c]| (c - a).cross(b - a).y > 0.0));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_hull_is_closed_and_holds_its_points(points in vec([-4..4i8, -4..4i8, -4..4i8], 12..40)) {
        let points: Vec<_> = points.iter().map(|point| Vec3::from(point.map(f32::from))).collect();
        let faces = triangles(Solid::convex(&points), Affine3A::IDENTITY, |_| false);
        let outwards = |[a, b, c]: &Triangle| (c - a).cross(b - a);
        prop_assert!(volume(&faces) > 0.0);
        prop_assert_eq!(faces.iter().map(outwards).sum::<Vec3>(), Vec3::ZERO);
        for face in &faces {
            prop_assert!(points.iter().all(|point| outwards(face).dot(point - face[0]) <= 0.0));
        }
    }

    #[test]
    fn stitched_tiles_share_every_border_edge_on_each_floor(
        cuts in [btree_set(1..255u8, 0..12), btree_set(1..255u8, 0..12)],
        step in -0.2..0.2f32,
    ) {
        let [west, east] = [(0, -1.0, 0.0), (1, 1.0, step)].map(|(index, side, step): (usize, _, _)| {
            let places = [0].iter().chain(&cuts[index]).chain(&[255]);
            let places: Vec<_> = places.map(|&cell| f32::from(cell) / 8.0).collect();
            strip(side, &places, &[step, 2.5 + step])
        });
        let edges = border_edges(&west.stitched(&[&east]));
        prop_assert_eq!(edges.len(), 2 * (cuts[0].union(&cuts[1]).count() + 1));
        prop_assert_eq!(edges, border_edges(&east.stitched(&[&west])));
    }
}
