//! Hamlets, old towns and cities.

use std::sync::LazyLock;

use glam::{DVec2, Vec3, Vec3Swizzles};
use worldloom_core::{Cancel, Cancelled};
use worldloom_settlement::{Building, Land, Settlement, Spot, provincial};

use crate::World;

static WORLD: LazyLock<World> = LazyLock::new(|| World::new(&provincial(), 2, 50.0));
static TOWNS: LazyLock<Vec<Settlement>> = LazyLock::new(|| {
    (0..18)
        .filter_map(|it| WORLD.plan([it / 3, it % 3]))
        .collect()
});

fn of_kind(kind: &str) -> Vec<&'static Settlement> {
    let towns = Vec::from_iter(TOWNS.iter().filter(|it| it.kind == kind));
    assert!(towns.len() >= 2, "{kind}");
    towns
}

fn style_of(building: &Building) -> &'static str {
    &WORLD.settlements.settings().styles[building.design.style].name
}

#[test]
fn a_hamlet_has_fields_barns_and_hedges() {
    let hamlets = of_kind("hamlet");
    assert!(
        hamlets
            .iter()
            .flat_map(|it| &it.buildings)
            .any(|it| style_of(it) == "barn")
    );
    for town in hamlets {
        let fields = Vec::from_iter(town.buildings.iter().flat_map(|it| &it.fields));
        assert!(town.buildings.len() < 40 && fields.len() >= 4 && town.lamps.is_empty());
        assert!(
            town.buildings
                .iter()
                .all(|it| it.has_hedge && it.design.joined == [false; 2])
        );
        for field in fields {
            assert!(
                town.buildings
                    .iter()
                    .all(|it| !it.plot.overlaps(&field.plot))
            );
            assert!(
                town.roads
                    .iter()
                    .flat_map(|it| &it.points)
                    .all(|it| field.plot.distance(it.xz()) > 1.0)
            );
            assert!(!WORLD.is_wet(field.plot.centre));
        }
    }
}

#[test]
fn an_old_town_has_joined_fronts_and_a_market() {
    for town in of_kind("old_town") {
        let joined = town
            .buildings
            .iter()
            .filter(|it| it.design.joined != [false; 2])
            .count();
        assert!(
            4 * joined > 3 * town.buildings.len(),
            "{joined} of {}",
            town.buildings.len()
        );
        let props = town.buildings.iter().flat_map(|it| &it.props);
        assert!(
            props
                .filter(|it| town.square.distance(it.plot.centre) == 0.0)
                .count()
                >= 3
        );
        assert!(
            town.buildings
                .iter()
                .filter(|it| style_of(it) == "town_hall")
                .count()
                <= 1
        );
    }
}

#[test]
fn a_city_is_taller_in_its_centre() {
    for town in of_kind("city") {
        let floors = |is_central: bool| {
            let own = town.buildings.iter().filter(|it| {
                (it.plot.distance(town.position.xz()) < town.radius / 3.0) == is_central
            });
            let all = Vec::from_iter(own.map(|it| WORLD.settlements.design_of(it).floors));
            all.iter().sum::<u32>() as f32 / all.len() as f32
        };
        assert!(
            floors(true) > 1.5 * floors(false),
            "{} and {}",
            floors(true),
            floors(false)
        );
    }
}

#[test]
fn each_side_of_a_house_has_windows_or_a_neighbour_against_it() {
    for town in TOWNS.iter() {
        for (index, house) in town.buildings.iter().enumerate() {
            let design = WORLD.settlements.design_of(house);
            let windows = design.building.as_ref().unwrap().windows();
            let has_window = |way: Vec3| {
                windows
                    .iter()
                    .any(|it| design.placement.transform_vector3(it.outwards).dot(way) > 0.9)
            };
            assert!(
                has_window(Vec3::Z) && has_window(-Vec3::Z),
                "{}",
                style_of(house)
            );
            for (side, sign) in [-1.0, 1.0].into_iter().enumerate() {
                let beside = house.plot.to_world(DVec2::new(
                    f64::from(design.walls[side].x + 0.1 * sign),
                    0.0,
                ));
                let is_covered = town
                    .buildings
                    .iter()
                    .any(|it| !std::ptr::eq(it, house) && it.plot.distance(beside) == 0.0);
                assert_eq!(is_covered, house.design.joined[side]);
                assert_eq!(
                    has_window(Vec3::X * sign),
                    !is_covered,
                    "{:?} {}",
                    house.design,
                    style_of(house)
                );
            }
            assert!(
                town.buildings[..index]
                    .iter()
                    .all(|it| !it.plot.grown(-0.02).overlaps(&house.plot))
            );
        }
    }
}

#[test]
fn styles_follow_the_biome() {
    struct Desert;
    impl Land for Desert {
        fn at_points(&self, points: &[[i64; 2]], cancel: &Cancel) -> Result<Vec<Spot>, Cancelled> {
            WORLD.land.at_points(points, cancel)
        }

        fn biome(&self, _: DVec2) -> Option<&str> {
            Some("desert")
        }
    }
    let mild = of_kind("hamlet")[0];
    let region = WORLD.settlements.region_at(mild.position.xz());
    let dry = Cancel::never(|cancel| WORLD.settlements.plan(region, &Desert, cancel)).unwrap();
    assert!(
        !dry.buildings.is_empty()
            && dry
                .buildings
                .iter()
                .all(|it| style_of(it).starts_with("desert_"))
    );
    assert!(
        mild.buildings
            .iter()
            .all(|it| !style_of(it).starts_with("desert_"))
    );
}
