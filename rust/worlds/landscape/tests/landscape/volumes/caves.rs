//! Generated caves.

use glam::{DVec2, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_volume::Entrance;
use worldloom_volume::settings::Caves;

use super::*;

fn entrances(land: &Landscape, middle: DVec2, reach: f64) -> Vec<Entrance> {
    Cancel::never(|cancel| {
        land.field()
            .entrances(Area::around([middle]).grown(reach), cancel)
    })
}

fn with_caves(name: &str, seed: i64) -> Landscape {
    let mut settings = TerrainSettings {
        seed,
        ..PRESETS.find(name).unwrap()
    };
    settings.volume.caves = Some(Caves::default());
    checked(settings).unwrap()
}

/// Follows the floor in quarter-metre steps, as a body 2 m tall and 1 m wide.
fn check_walkable(land: &Landscape, entrance: &Entrance) {
    let (field, outside) = (
        land.field(),
        entrance.position() - entrance.direction() * 2.0,
    );
    let mut place = outside.with_y(field.floor_height(outside + DVec3::Y).into());
    for goal in &entrance.path {
        while let Some(way) = Some((goal - place).with_y(0.0)).filter(|it| it.length() > 0.3) {
            let next = place + way.normalize() * 0.25;
            let floor = f64::from(field.floor_height(next + DVec3::Y));
            assert!(
                (floor - place.y).abs() < 0.25,
                "a step of {} at {next}, from {outside}",
                floor - place.y
            );
            place = next.with_y(floor);
            let side = way.normalize().cross(DVec3::Y) * 0.5;
            let body = [DVec3::Y * 2.1, DVec3::Y * 0.7 + side, DVec3::Y * 0.7 - side];
            assert!(
                !body.iter().any(|it| field.is_solid(place + it)),
                "no room at {place}"
            );
        }
    }
    let roof = field
        .raycast(place + DVec3::Y, DVec3::Y, 100.0, Extent::Endless)
        .unwrap();
    assert!(
        roof.is_some_and(|it| it.distance > 5.0),
        "no cavern at {place}: {roof:?}"
    );
    assert_eq!(field.daylight(place + DVec3::Y), 0.0, "{place}");
}

#[test]
fn every_mouth_leads_to_a_dark_cavern_on_many_seeds_and_lands() {
    for (name, least) in [("caverns", 40), ("default", 30), ("alpine", 3)] {
        let mut count = 0;
        for seed in 0..if name == "alpine" { 1 } else { 10 } {
            let land = with_caves(name, seed);
            let found = entrances(
                &land,
                DVec2::splat(if seed == 1 { 1e6 } else { 0.0 }),
                320.0,
            );
            found.iter().for_each(|it| check_walkable(&land, it));
            count += found.len();
        }
        assert!(count >= least, "{name} has {count}");
    }
}

#[test]
fn nothing_opens_under_roads_towns_rivers_or_the_sea() {
    let land = with_caves("inhabited", 0);
    let (mut covered, mut hollow) = (0, 0);
    for index in 0..200 * 200 {
        let [x, z] = [index % 200, index / 200].map(|it| f64::from(it) * 4.0);
        let point = DVec3::new(
            x - 400.0,
            f64::from(land.height(x - 400.0, z + 100.0)),
            z + 100.0,
        );
        if land.paving(point.x, point.z).is_some() || land.water_depth(point.x, point.z) > 0.0 {
            covered += 1;
            assert!(
                land.field().is_solid(point - DVec3::Y * 0.3)
                    && !land.field().is_solid(point + DVec3::Y * 0.3),
                "{point}"
            );
            hollow += (1..15).any(|n| !land.field().is_solid(point - DVec3::Y * 3.0 * f64::from(n)))
                as i32;
        }
    }
    assert!(covered > 1000 && hollow > 0, "{covered}, {hollow}");
}

#[test]
fn a_pad_on_a_mouth_closes_it_and_moves_no_cave() {
    let land = preset("caverns", 0);
    let before = entrances(&land, DVec2::ZERO, 320.0);
    let mouth =
        before[0].path[1].with_y(land.height(before[0].path[1].x, before[0].path[1].z).into());
    let pad = PadSettings {
        size: [30.0; 2],
        ..PadSettings::default()
    };
    let sketch =
        worldloom_terrain::works::Sketch::pad(&pad, glam::DAffine3::from_translation(mouth))
            .unwrap();
    let (built, _) = land.with_nodes(vec![(1, sketch)]);
    assert!(!land.field().is_solid(mouth - DVec3::Y) && built.field().is_solid(mouth - DVec3::Y));
    assert_eq!(entrances(&built, DVec2::ZERO, 320.0), before[1..]);
}

#[test]
fn depths_are_meshed_only_on_request_and_never_far_away() {
    let land = preset("caverns", 0);
    let cavern = *entrances(&land, DVec2::ZERO, 320.0)[0].path.last().unwrap();
    let lowest = |level: u8, is_deep: bool| {
        let key = ChunkKey {
            tile: Tile::containing(5 + level.max(1), cavern.xz()),
            level,
        };
        let carved = Cancel::never(|cancel| {
            land.field()
                .chunk(key, Extent::Endless, is_deep, None, cancel)
        });
        let corner = DVec2::from(key.tile.origin().map(|it| it as f64));
        let local = (cavern - DVec3::new(corner.x, 0.0, corner.y)).as_vec3();
        let positions = carved
            .volumes
            .iter()
            .flat_map(|it| &it.content.mesh.positions);
        positions
            .filter(|it| Vec3::from(**it).distance(local) < 3.0)
            .count()
    };
    assert!(lowest(0, true) > 10);
    assert_eq!([lowest(0, false), lowest(2, true), lowest(3, true)], [0; 3]);
}
