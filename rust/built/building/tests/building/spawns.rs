//! Where the scenes of rules stand in rooms.

use std::sync::Arc;

use glam::{Vec3, Vec3Swizzles};
use worldloom_building::settings::{RoomSpawnRule, Standing};
use worldloom_building::{Building, BuildingObjects, presets::PRESETS};
use worldloom_core::{Area, Cancel};
use worldloom_objects::{Detail, Object, Source};

const RADIUS: f32 = 0.4;

fn filled(name: &str, stands: Standing, types: &[&str]) -> (Arc<Building>, Vec<Object>) {
    let building = Arc::new(Building::new(PRESETS.find(name).unwrap()).unwrap());
    let rule = RoomSpawnRule {
        room_types: types.iter().map(|it| it.to_string()).collect(),
        count: 3,
        stands,
        radius: RADIUS,
        ..RoomSpawnRule::default()
    };
    let (source, all) = (
        BuildingObjects::new(building.clone(), &[rule]),
        Area::sized([-500; 2], [1000; 2]),
    );
    (
        building,
        Cancel::never(|cancel| source.objects(all, &|_| true, cancel)),
    )
}

#[test]
fn objects_are_inside_their_rooms_and_clear_of_doors_and_each_other() {
    for (name, stands) in PRESETS
        .names()
        .flat_map(|name| Standing::ALL.iter().map(move |it| (name, *it)))
    {
        let (building, objects) = filled(name, stands, &[]);
        let aligned = |it: &Object| {
            building
                .placement()
                .inverse()
                .transform_point3(it.pose.position.as_vec3())
        };
        let points = Vec::from_iter(objects.iter().map(aligned));
        assert!(objects.len() >= 2, "{name} {stands:?}");
        for (index, (object, at)) in objects.iter().zip(&points).enumerate() {
            let Detail::InRoom { room, .. } = object.detail else {
                panic!("{object:?}");
            };
            for side in [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z] {
                assert_eq!(
                    building.room_at(at + side * RADIUS).map(|it| it.id),
                    Some(room)
                );
            }
            let own_doors = building
                .doors()
                .iter()
                .filter(|it| it.rooms.contains(&Some(room)));
            assert!(
                own_doors
                    .into_iter()
                    .all(|it| it.threshold().xz().distance(at.xz()) > 1.0)
            );
            assert!(
                points[..index]
                    .iter()
                    .all(|it| it.distance(*at) > 2.0 * RADIUS - 1e-3)
            );
        }
    }
}

#[test]
fn those_at_a_wall_face_away_from_it_in_the_rooms_that_were_named() {
    let (building, objects) = filled("panel_block", Standing::AtWall, &["kitchen"]);
    assert!(objects.len() > 10);
    for object in objects {
        let room_at = |ahead: f32| {
            let point = object.pose.position.as_vec3() + object.pose.basis.z_axis * ahead;
            building.room_at(building.placement().inverse().transform_point3(point))
        };
        assert_eq!(&*room_at(0.0).unwrap().name, "kitchen");
        assert!(room_at(RADIUS) == room_at(0.0) && room_at(-RADIUS - 0.3) != room_at(0.0));
    }
}
