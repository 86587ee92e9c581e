//! A user's pieces cover the walls and the floors, and meet the openings.

use glam::Vec3;
use worldloom_building::kit::Shape;
use worldloom_building::settings::{Aspect, Element, Kit, KitPiece};
use worldloom_building::{Building, Cut, Material, Model, Part};
use worldloom_mesh::MeshData;
use worldloom_settings::Asset;

use crate::enclosure::{Scene, leaks_from_inside};
use crate::{Triangle, low, other_samples, triangles};

/// Its asset's id is also its material's.
fn piece(element: Element, id: i64) -> KitPiece {
    KitPiece {
        element,
        mesh: Some(Asset {
            id,
            ..Asset::default()
        }),
        ..KitPiece::default()
    }
}

/// Flat, with the default size and opening.
fn shape(piece: &KitPiece) -> Shape {
    let (left, right) = ([[-1.0, -0.5], [0.0, 3.0]], [[0.5, 1.0], [0.0, 3.0]]);
    let rects = match piece.element {
        Element::OuterWindow | Element::InnerWindow => vec![
            left,
            right,
            [[-0.5, 0.5], [0.0, 1.0]],
            [[-0.5, 0.5], [2.2, 3.0]],
        ],
        Element::OuterDoor | Element::InnerDoor => vec![left, right, [[-0.5, 0.5], [2.2, 3.0]]],
        Element::Floor | Element::Ceiling => vec![[[-1.0, 1.0]; 2]],
        _ => vec![[[-1.0, 1.0], [0.0, 3.0]]],
    };
    let mut mesh = MeshData::default();
    for [x, y] in rects {
        let first = mesh.next_index();
        mesh.positions.extend(
            [[0, 0], [0, 1], [1, 1], [1, 0]].map(|[i, j]| match piece.element {
                Element::Floor => [x[i], 0.0, -y[j]],
                Element::Ceiling => [x[i], 0.0, y[j]],
                _ => [x[i], y[j], 0.0],
            }),
        );
        mesh.normals.extend([[0.0, 0.0, 1.0]; 4]);
        mesh.push_quad([0, 1, 2, 3].map(|it| first + it));
    }
    [(piece.mesh.as_ref().unwrap().id, mesh)].into()
}

fn with_kit(building: &Building, pieces: Vec<KitPiece>) -> Building {
    let mut settings = building.settings().clone();
    settings.style.as_mut().unwrap().kit = Some(Kit {
        pieces,
        ..Kit::default()
    });
    building.changed(settings).unwrap()
}

fn fitted(building: &Building, mut model: Model, elevation: f32) -> Vec<Triangle> {
    let shapes = Vec::from_iter(building.kit_pieces().iter().map(shape));
    building.fit_kit(&mut model, |asset| {
        shapes.iter().find(|it| it[0].0 == asset.id)
    });
    triangles(&model, elevation)
}

fn whole(building: &Building) -> Vec<Triangle> {
    let interiors = building.storeys().iter().flat_map(|it| {
        fitted(
            building,
            building.interior(it),
            building.plan().elevation(it.floor),
        )
    });
    interiors
        .chain(fitted(building, building.exterior(Cut::default()), 0.0))
        .collect()
}

fn area(all: &[Triangle], material: impl Fn(Material) -> bool) -> f32 {
    let own = all.iter().filter(|it| material(it.material));
    own.map(
        |Triangle {
             corners: [a, b, c], ..
         }| (b - a).cross(c - a).length() / 2.0,
    )
    .sum()
}

#[test]
fn a_kit_covers_exactly_what_the_built_in_walls_did() {
    use Element::*;
    let all = [
        OuterWall,
        OuterWindow,
        OuterDoor,
        InnerWall,
        InnerWindow,
        InnerDoor,
        Floor,
        Ceiling,
    ];
    let crescent = other_samples().swap_remove(5).1;
    for plain in [Building::new(low("cottage")).unwrap(), crescent] {
        let mut areas = Vec::new();
        for elements in [
            &all[..],
            &[OuterWall, InnerWall, Floor, Ceiling],
            &[OuterWindow, InnerDoor],
        ] {
            let building = with_kit(
                &plain,
                elements.iter().map(|it| piece(*it, *it as i64)).collect(),
            );
            let all = whole(&building);
            areas.push(area(&all, |it| matches!(it, Material::Kit(_))));
            assert_eq!(
                leaks_from_inside(&building, &Scene::new(all)),
                [""; 0],
                "{elements:?}"
            );
        }
        // With and without panels for the openings, the same is left open.
        assert!(
            (areas[0] - areas[1]).abs() < 1e-3 * areas[0] && areas[2] > 0.0,
            "{areas:?}"
        );
    }
}

#[test]
fn pieces_are_chosen_by_weight_floor_side_and_room() {
    let wall = |id| piece(Element::OuterWall, id);
    let pieces = vec![
        KitPiece {
            min_floor: 1,
            weight: 3.0,
            ..wall(1)
        },
        KitPiece {
            min_floor: 1,
            ..wall(2)
        },
        KitPiece {
            max_floor: 0,
            side: Aspect::Front,
            ..wall(3)
        },
        KitPiece {
            room_types: vec!["kitchen".into()],
            ..piece(Element::Floor, 4)
        },
        piece(Element::Floor, 5),
    ];
    let building = with_kit(
        &Building::new(
            worldloom_building::presets::PRESETS
                .find("panel_block")
                .unwrap(),
        )
        .unwrap(),
        pieces,
    );
    let (all, plan) = (whole(&building), building.plan());
    let of = |id| {
        all.iter()
            .filter(move |it| it.material == Material::Kit(id))
    };
    let areas = [1, 2, 4].map(|id| area(&all, |it| it == Material::Kit(id)));
    assert!((2.4..3.8).contains(&(areas[0] / areas[1])), "{areas:?}");
    assert!(
        of(1)
            .chain(of(2))
            .all(|it| it.bounds()[0].y > plan.elevation(1) - 1e-3)
    );
    let front = -building.entrances()[0].direction;
    assert!(
        of(3).count() > 0
            && of(3)
                .all(|it| it.normal().dot(front) > 0.99
                    && it.bounds()[1].y < plan.elevation(1) + 1e-3)
    );
    let kitchens: f32 = plan
        .rooms
        .iter()
        .filter(|it| &*it.name == "kitchen")
        .map(|it| it.area)
        .sum();
    assert!(
        (areas[2] - kitchens).abs() < 0.5,
        "{} m² in kitchens of {kitchens} m²",
        areas[2]
    );
}

#[test]
fn a_piece_with_no_shape_is_placed_as_a_part() {
    let building = with_kit(
        &Building::new(low("cottage")).unwrap(),
        vec![piece(Element::OuterCorner, 1)],
    );
    let mut model = building.exterior(Cut::default());
    building.fit_kit(&mut model, |_| None);
    let feet = Vec::from_iter(
        model
            .parts
            .iter()
            .filter(|it| it.0 == Part::Kit(0))
            .map(|it| it.1.transform_point3(Vec3::ZERO)),
    );
    assert_eq!(feet.len(), 8);
    assert!(
        feet.iter()
            .all(|it| [-0.3, 12.3].iter().any(|x| (it.x - x).abs() < 1e-3)),
        "{feet:?}"
    );
}
