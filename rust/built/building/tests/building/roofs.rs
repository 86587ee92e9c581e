//! Each form of roof has the shape that its name says.

use glam::Vec3;
use worldloom_building::settings::Ridge;
use worldloom_building::{Building, Cut};
use worldloom_floorplan::RoofType;
use worldloom_settings::Polygon;

use crate::low;

/// A cottage of 12 × 8 m.
fn roofed(
    roof_type: RoofType,
    change: impl FnOnce(&mut worldloom_building::settings::BuildingSettings),
) -> Building {
    let mut settings = low("cottage");
    settings.plan.roof_type = roof_type;
    change(&mut settings);
    Building::new(settings).unwrap()
}

/// Each different way that its slopes face, as whole degrees of slope and of bearing.
fn slopes(building: &Building) -> Vec<[i32; 2]> {
    let corners = building.roof_collision();
    let normals = corners
        .as_chunks()
        .0
        .iter()
        .map(|[a, b, c]| (c - a).cross(b - a).normalize());
    let angles = |it: Vec3| {
        [it.y.acos(), it.x.atan2(it.z)].map(|it| (it.to_degrees().round() as i32).rem_euclid(360))
    };
    Vec::from_iter(std::collections::BTreeSet::from_iter(normals.map(angles)))
}

#[test]
fn forms_have_their_slopes() {
    assert_eq!(
        slopes(&roofed(RoofType::Gabled, |_| ())),
        [[38, 0], [38, 180]]
    );
    let to_street = roofed(RoofType::Gabled, |it| {
        it.style.as_mut().unwrap().ridge = Ridge::ToStreet
    });
    assert_eq!(slopes(&to_street), [[38, 90], [38, 270]]);
    assert_eq!(slopes(&roofed(RoofType::Shed, |_| ())), [[13, 0]]);
    let pitches = Vec::from_iter(
        slopes(&roofed(RoofType::Mansard, |_| ()))
            .iter()
            .map(|it| it[0]),
    );
    assert_eq!(pitches, [17, 17, 17, 17, 67, 67, 67, 67]);
}

#[test]
fn each_wing_of_an_l_ends_in_a_gable() {
    let corners = [
        [0.0, 0.0],
        [18.0, 0.0],
        [18.0, 16.0],
        [10.0, 16.0],
        [10.0, 8.0],
        [0.0, 8.0],
    ];
    let corners = roofed(RoofType::Gabled, |it| {
        it.plan.footprint = Polygon(corners.into())
    })
    .roof_collision();
    let ridge = corners.iter().map(|it| it.y).fold(0.0, f32::max);
    let on_ridge = || corners.iter().filter(|it| it.y > ridge - 0.01);
    assert!(on_ridge().any(|it| it.x < -0.8) && on_ridge().any(|it| it.z > 16.8));
}

#[test]
fn dormers_stand_on_every_form_that_is_steep_enough() {
    let gain = |form| {
        let [without, with] = [false, true]
            .map(|has| roofed(form, |it| it.style.as_mut().unwrap().has_dormers = has));
        with.exterior(Cut::default()).triangle_count()
            > without.exterior(Cut::default()).triangle_count()
    };
    assert_eq!(
        [
            RoofType::Hipped,
            RoofType::Gabled,
            RoofType::Mansard,
            RoofType::Shed
        ]
        .map(gain),
        [true, true, true, false]
    );
}
