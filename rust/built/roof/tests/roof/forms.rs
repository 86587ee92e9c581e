//! Simple roofs have the shape that a builder would expect.

use glam::{DVec3, Vec2, Vec3};
use worldloom_roof::{CreaseKind, Roof};

use crate::shapes::{rectangle, ring, tee};

fn count(roof: &Roof, kind: CreaseKind) -> usize {
    roof.creases().iter().filter(|c| c.kind == kind).count()
}

#[test]
fn a_rectangle_has_four_slopes_four_hips_and_a_ridge() {
    let roof = Roof::new(&rectangle(0.0, 0.0, 10.0, 6.0), &[], 45.0).unwrap();
    let sizes: Vec<_> = roof.faces().iter().map(|f| f.corners.len()).collect();
    assert_eq!(sizes, [4, 3, 4, 3]);
    assert_eq!(roof.faces()[0].eave, [[0.0; 3], [10.0, 0.0, 0.0]]);
    let outwards = DVec3::new(0.0, 1.0, -1.0).normalize();
    assert!(outwards.abs_diff_eq(roof.faces()[0].normal.into(), 1e-9));
    assert_eq!(count(&roof, CreaseKind::Hip), 4);
    let ridges = roof
        .creases()
        .iter()
        .filter(|c| c.kind == CreaseKind::Ridge);
    let mut ends: Vec<_> = ridges.flat_map(|ridge| [ridge.from, ridge.to]).collect();
    ends.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_eq!(ends, [[3.0, 3.0, 3.0], [7.0, 3.0, 3.0]]);
}

#[test]
fn a_square_has_one_apex() {
    let roof = Roof::new(&rectangle(-2.0, -2.0, 4.0, 4.0), &[], 45.0).unwrap();
    assert_eq!(roof.mesh().triangle_count(), 4);
}

#[test]
fn a_tee_has_two_valleys_and_no_crease_between_its_walls_in_line() {
    let roof = Roof::new(&tee(), &[], 30.0).unwrap();
    assert_eq!(count(&roof, CreaseKind::Valley), 2);
    assert_eq!(count(&roof, CreaseKind::Hip), 6);
}

#[test]
fn heights_follow_the_slopes_and_stop_at_the_eaves() {
    let yard = rectangle(4.0, 4.0, 4.0, 4.0);
    let roof = Roof::new(&rectangle(0.0, 0.0, 12.0, 12.0), &[yard], 45.0).unwrap();
    for (point, height) in [([6.0, 0.0], 0.0), ([6.0, 2.0], 2.0), ([3.0, 3.5], 1.0)] {
        assert!((roof.height_at(point).unwrap() - height).abs() < 1e-6);
    }
    for point in [
        [6.0, 6.0],
        [-0.1, 3.0],
        [f64::NAN, 1.0],
        [f64::INFINITY, 1.0],
    ] {
        assert_eq!(roof.height_at(point), None);
    }
}

#[test]
fn normals_match_the_winding_and_uvs_are_in_metres() {
    let mesh = Roof::new(&tee(), &[], 30.0).unwrap().mesh();
    for triangle in mesh.indices.as_chunks::<3>().0 {
        let points = triangle.map(|i| Vec3::from(mesh.positions[i as usize]));
        let uvs = triangle.map(|i| Vec2::from(mesh.uvs[i as usize]));
        let front = (points[2] - points[0]).cross(points[1] - points[0]);
        for (a, b) in [(0, 1), (1, 2), (2, 0)] {
            let normal = mesh.normals[triangle[a] as usize];
            assert!(front.normalize().abs_diff_eq(normal.into(), 1e-5));
            assert!((points[a].distance(points[b]) - uvs[a].distance(uvs[b])).abs() < 1e-5);
            assert!((uvs[a].y - 2.0 * points[a].y).abs() < 1e-5);
        }
    }
}

#[test]
fn repeated_collinear_and_closing_points_change_nothing() {
    let plain = Roof::new(&ring(&[0, 0, 8, 0, 8, 4, 0, 4]), &[], 30.0).unwrap();
    let wordy = ring(&[0, 0, 0, 0, 3, 0, 8, 0, 8, 1, 8, 4, 8, 4, 0, 4, 0, 2, 0, 0]);
    assert_eq!(Roof::new(&wordy, &[], 30.0), Ok(plain));
}
