//! Digs and fills.

use glam::{DAffine3, DQuat, DVec2};
use worldloom_core::Area;
use worldloom_edits::{Cell, laws};
use worldloom_terrain::edits::volume::VolumeCell;
use worldloom_terrain::edits::{Brush, HoleCell};
use worldloom_volume::settings::Stratum;

use super::*;

fn total(taken: &[(String, f32)]) -> f32 {
    taken.iter().map(|it| it.1).sum()
}

fn amount(taken: &[(String, f32)], name: &str) -> f32 {
    taken.iter().find(|it| it.0 == name).map_or(0.0, |it| it.1)
}

fn cell(land: &Landscape) -> Option<VolumeCell> {
    land.edit_layers[1].volume.get([0, -1, 0]).cloned()
}

#[test]
fn each_shape_takes_its_volume_once() {
    let turned = DAffine3::from_rotation_translation(
        DQuat::from_rotation_y(0.6),
        DVec3::new(0.3, -20.0, 0.0),
    );
    let shapes = [
        (sphere([0.4, -20.2, 0.1], 3.0), 113.1),
        (
            Shape::cuboid(turned, DVec3::new(4.0, 5.0, 6.0)).unwrap(),
            120.0,
        ),
        (
            Shape::capsule(
                DVec3::new(0.0, -20.0, 0.0),
                DVec3::new(6.0, -28.0, 0.0),
                2.0,
            )
            .unwrap(),
            159.2,
        ),
    ];
    for (shape, volume) in shapes {
        let mut land = plain();
        let taken = edit(&mut land, shape, Tool::Dig);
        assert!(
            (amount(&taken, "rock") / volume - 1.0).abs() < 0.07,
            "{taken:?}, not {volume}"
        );
        assert_eq!(edit(&mut land, shape, Tool::Dig), []);
    }
}

#[test]
fn a_shaft_goes_through_turf_soil_rock_and_veins() {
    let mut settings = of_layers(vec![flat(5.0).into()]);
    settings.surfaces.push(Surface {
        name: "gold".into(),
        underground_only: true,
        ..Surface::default()
    });
    settings.volume.strata = vec![Stratum {
        surface: "gold".into(),
        min_depth: 20.0,
        share: 0.1,
        ..Stratum::default()
    }];
    let mut land = checked(settings).unwrap();
    assert_eq!(land.surface(0.0, 0.0).name, "grass");
    let slab = |y: f64, height: f64| {
        Shape::cuboid(
            DAffine3::from_translation(DVec3::Y * y),
            DVec3::new(100.0, height, 100.0),
        )
        .unwrap()
    };
    let top = edit(&mut land, slab(5.0, 20.0), Tool::Dig);
    let depths = ["grass", "dirt", "rock", "gold"].map(|name| amount(&top, name) / 1e4);
    assert!(
        Vec::from_iter(depths.iter().zip([0.4, 1.4, 8.2, 0.0]))
            .iter()
            .all(|(a, b)| (*a - b).abs() < 0.35),
        "{depths:?}"
    );
    let deep = edit(&mut land, slab(-60.0, 60.0), Tool::Dig);
    assert!(
        (amount(&deep, "gold") / total(&deep) - 0.1).abs() < 0.03,
        "{deep:?}"
    );
}

#[test]
fn a_fill_is_made_of_what_it_was_given_and_nothing_leaves_no_trace() {
    let mut land = plain();
    edit(&mut land, sphere([0.0, 40.0, 0.0], 3.0), Tool::Dig);
    edit(&mut land, sphere([0.0, -40.0, 0.0], 3.0), Tool::Fill(""));
    assert!(land.field().is_heightfield());
    for (x, surface, name) in [(0.0, "", "dirt"), (20.0, "grass", "grass")] {
        edit(&mut land, sphere([x, 40.0, 0.0], 3.0), Tool::Fill(surface));
        edit(&mut land, sphere([x, 40.0, 0.0], 5.0), Tool::Smooth(0.5));
        let top = DVec3::new(
            x,
            land.field().floor_height(DVec3::new(x, 50.0, 0.0)).into(),
            0.0,
        );
        assert!((top.y - 42.9).abs() < 0.15, "{top}");
        assert_eq!(land.field().surface_at(top), name);
        let taken = edit(&mut land, sphere([x, 40.0, 0.0], 2.0), Tool::Dig);
        assert!(amount(&taken, name) > 30.0 && taken.len() == 1, "{taken:?}");
        edit(&mut land, sphere([x, 40.0, 0.0], 8.0), Tool::Restore);
    }
    assert!(land.field().is_heightfield());
}

#[test]
fn smoothing_rounds_a_corner_and_leaves_the_plain_ground() {
    let mut land = hills(1, Vec::new());
    let ground = DVec3::Y * f64::from(land.height(0.0, 0.0));
    edit(&mut land, sphere(ground, 8.0), Tool::Smooth(1.0));
    assert!(land.field().is_heightfield());
    let block = Shape::cuboid(
        DAffine3::from_translation(DVec3::Y * 200.0),
        DVec3::splat(9.0),
    )
    .unwrap();
    edit(&mut land, block, Tool::Fill(""));
    let corner = DVec3::new(3.9, 203.9, 3.9);
    assert!(land.field().is_solid(corner));
    (0..3).for_each(|_| drop(edit(&mut land, sphere(corner, 5.0), Tool::Smooth(1.0))));
    assert!(!land.field().is_solid(corner) && land.field().is_solid(corner - 2.0));
}

#[test]
fn a_tunnel_outlasts_sculpting_and_is_dark_inside() {
    let mut land = plain();
    let inside = DVec3::new(50.0, -20.0, 0.0);
    edit(
        &mut land,
        Shape::capsule(DVec3::new(0.0, 5.0, 0.0), inside, 3.0).unwrap(),
        Tool::Dig,
    );
    let light = [6.0, 15.0, 45.0].map(|x| land.field().daylight(DVec3::new(x, 5.0 - x / 2.0, 0.0)));
    assert!(
        light[0] > 0.9 && (0.1..0.7).contains(&light[1]) && light[2] == 0.0,
        "{light:?}"
    );
    let (floor, mut layers) = (land.field().floor_height(inside), land.edit_layers.clone());
    let brush = Brush::new([50.0, 0.0], 20.0, 1.0).unwrap();
    land.apply_brush(
        &mut layers[1],
        brush,
        worldloom_terrain::edits::Tool::Sculpt(15.0),
        1.0,
    )
    .unwrap();
    let land = land.with_edits(layers);
    assert_eq!(
        (land.height(50.0, 0.0), land.field().floor_height(inside)),
        (20.0, floor)
    );
    assert!((floor + 23.0).abs() < 0.05);
}

#[test]
fn a_wide_quarry_is_lit_to_its_floor() {
    let mut land = plain();
    edit(&mut land, sphere([0.0, 5.0, 0.0], 30.0), Tool::Dig);
    assert!(land.field().daylight(DVec3::new(0.0, -24.0, 0.0)) > 0.95);
}

#[test]
fn plants_go_from_pits_heaps_and_holes_and_no_others_move() {
    let (mut land, area) = (plain(), Area::around([DVec2::ZERO]).grown(150.0));
    let places = |land: &Landscape| {
        let all = Cancel::never(|cancel| land.instances(area, usize::MAX, cancel));
        Vec::from_iter(all.into_iter().map(|it| DVec2::from(it.position)))
    };
    let before = places(&land);
    let middles = [-90.0, 0.0, 90.0].map(|x| DVec2::X * x);
    edit(&mut land, sphere([-90.0, 5.0, 0.0], 40.0), Tool::Dig);
    edit(&mut land, sphere([0.0, 5.0, 0.0], 40.0), Tool::Fill(""));
    edit(&mut land, sphere([0.0, -40.0, 100.0], 40.0), Tool::Dig);
    let mut layers = land.edit_layers.clone();
    layers[1].set_holes(Brush::new([90.0, 0.0], 40.0, 0.0).unwrap(), true);
    let after = places(&land.with_edits(layers));
    assert!(after.iter().all(|it| before.contains(it)) && after.len() + 20 < before.len());
    for place in before {
        let gap = middles
            .map(|it| it.distance(place))
            .into_iter()
            .fold(f64::MAX, f64::min)
            - 40.0;
        assert!(
            gap.abs() < 1.0 || after.contains(&place) == (gap > 0.0),
            "{place}"
        );
    }
}

#[test]
fn cells_obey_the_laws_and_two_digs_at_once_both_last() {
    let (mut land, mut cells) = (plain(), vec![None]);
    for seed in 0..6 {
        ravage(&mut land, DVec3::splat(16.0), 14.0, seed);
        cells.push(cell(&land));
    }
    for (old, new) in cells.iter().zip(cells.iter().cycle().skip(1)) {
        laws::check([0, -1, 0], old.as_ref(), new.as_ref());
        let blob = new.as_ref().map(Cell::encode).unwrap_or(vec![1]);
        assert_eq!(
            VolumeCell::decode([0, -1, 0], &blob).unwrap().encode(),
            blob
        );
        assert!(VolumeCell::decode([0, -1, 0], &blob[..blob.len() - 1]).is_err());
    }
    let dug = |xs: &[f64]| {
        let mut land = plain();
        xs.iter()
            .for_each(|x| drop(edit(&mut land, sphere([*x, -16.0, 16.0], 3.0), Tool::Dig)));
        cell(&land)
    };
    let request = VolumeCell::request(None, dug(&[18.0]).as_ref());
    let both = VolumeCell::patch([0, -1, 0], dug(&[14.0]).as_ref(), &request).unwrap();
    assert_eq!(both.unwrap().encode(), dug(&[14.0, 18.0]).unwrap().encode());

    let holes = [
        None,
        Some(HoleCell([0b1110; 32])),
        Some(HoleCell([0b0111; 32])),
        None,
    ];
    holes
        .windows(2)
        .for_each(|pair| laws::check([0; 3], pair[0].as_ref(), pair[1].as_ref()));
}

#[test]
fn bad_shapes_and_surfaces_are_refused_by_name() {
    let cause = |shape: Result<Shape, worldloom_settings::Problem>| shape.unwrap_err().to_string();
    assert!(cause(Shape::sphere(DVec3::NAN, 1.0)).starts_with("center: "));
    assert!(
        cause(Shape::sphere(DVec3::ZERO, 65.0))
            .starts_with("radius: must be above 0 and at most 64")
    );
    assert!(cause(Shape::capsule(DVec3::ZERO, DVec3::X * 500.0, 2.0)).contains("at most 128 m"));
    assert!(cause(Shape::cuboid(DAffine3::ZERO, DVec3::ONE)).starts_with("placement: "));
    assert!(cause(Shape::cuboid(DAffine3::IDENTITY, DVec3::NEG_ONE)).starts_with("size: "));
    let refusal = plain()
        .field()
        .edit(
            &mut Default::default(),
            &sphere([0.0; 3], 9.0),
            Tool::Fill("mud"),
        )
        .err()
        .unwrap();
    assert_eq!(
        refusal.to_string(),
        "surface: none has the name \"mud\"; the names are: grass, rock, dirt"
    );
}
