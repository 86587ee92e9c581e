//! Each stance in a plain room, and each built-in model.

use glam::{Vec2, Vec3, vec2};
use worldloom_furniture::settings::{FurnitureRule, Model, Stance, warnings};
use worldloom_furniture::{MAX_PIECES, Opening, OpeningKind, Piece, Room, arrange, built_in_rules};
use worldloom_noise::Seed;

/// Its door is in the wall at z = 0, and its window in that at x = 0.
fn room(size: Vec2) -> Room<'static> {
    let door = OpeningKind::Door { hinge: Some(0) };
    Room {
        name: "study",
        outline: vec![Vec2::ZERO, size * Vec2::X, size, size * Vec2::Y],
        holes: Vec::new(),
        openings: vec![
            Opening {
                kind: door,
                ends: [vec2(0.3, 0.0), vec2(1.2, 0.0)],
                inwards: Vec2::Y,
            },
            Opening {
                kind: OpeningKind::Window { sill: 0.8 },
                ends: [vec2(0.0, 2.0), vec2(0.0, 3.0)],
                inwards: Vec2::X,
            },
        ],
        center: size / 2.0,
        height: 2.6,
        wall_depth: 0.0,
    }
}

fn rule(name: &str, stands: Stance) -> FurnitureRule {
    FurnitureRule {
        name: name.into(),
        stands,
        others: vec!["host".into()],
        ..FurnitureRule::default()
    }
}

fn place(rules: &[FurnitureRule]) -> Vec<Piece> {
    arrange(&room(vec2(6.0, 4.0)), rules, Seed::new(3)).pieces
}

fn is_near(a: Vec2, b: Vec2) -> bool {
    a.distance(b) < 0.03
}

#[test]
fn a_piece_stands_where_its_stance_says() {
    let [wall, corner, middle, window] = [
        Stance::AtWall,
        Stance::InCorner,
        Stance::InMiddle,
        Stance::UnderWindow,
    ]
    .map(|stance| place(&[rule("box", stance)])[0]);
    let walls_near = |at: Vec2, reach| {
        [at.x, at.y, 6.0 - at.x, 4.0 - at.y]
            .iter()
            .filter(|it| **it < reach)
            .count()
    };
    assert_eq!(
        (walls_near(wall.back(), 0.03), walls_near(corner.at, 0.33)),
        (1, 2)
    );
    assert!(is_near(middle.at, vec2(3.0, 2.0)) && is_near(window.back(), vec2(0.0, 2.5)));
}

#[test]
fn a_piece_stands_by_another_as_its_stance_says() {
    let [beside, facing, on_top, opposite] = [
        Stance::Beside,
        Stance::Facing,
        Stance::OnTop,
        Stance::Opposite,
    ]
    .map(|stance| {
        let host = FurnitureRule {
            clearance: 0.5,
            width: 2.0,
            ..rule("host", Stance::AtWall)
        };
        let pieces = place(&[
            host,
            FurnitureRule {
                gap: 0.1,
                ..rule("box", stance)
            },
        ]);
        let offset = pieces[1].at - pieces[0].at;
        let relative = vec2(
            offset.dot(pieces[0].right()).abs(),
            offset.dot(pieces[0].facing),
        );
        (
            relative,
            pieces[1].facing.dot(pieces[0].facing),
            pieces[1].elevation,
        )
    });
    assert!(is_near(beside.0, vec2(1.4, 0.0)) && beside.1 == 1.0);
    assert!(is_near(facing.0, vec2(0.0, 0.6)) && facing.1 == -1.0);
    assert!(is_near(on_top.0, Vec2::ZERO) && on_top.2 == 0.5);
    assert!(opposite.0.y > 3.4 && opposite.1 == -1.0);
}

#[test]
fn a_later_rule_of_a_name_places_only_what_the_earlier_had_no_room_for() {
    let sized = |width| FurnitureRule {
        width,
        ..rule("box", Stance::AtWall)
    };
    let rules_of = |rules: &[FurnitureRule]| Vec::from_iter(place(rules).iter().map(|it| it.rule));
    assert_eq!(rules_of(&[sized(1.0), sized(0.5)]), [0]);
    assert_eq!(rules_of(&[sized(9.0), sized(0.5)]), [1]);
    let other = FurnitureRule {
        unless: "box".into(),
        ..rule("other", Stance::AtWall)
    };
    assert_eq!(rules_of(&[sized(1.0), other.clone()]), [0]);
    assert_eq!(rules_of(&[sized(9.0), other]), [1]);
}

#[test]
fn a_wall_of_furniture_never_cuts_a_room_in_two() {
    let screen = FurnitureRule {
        depth: 0.1,
        ..rule("screen", Stance::InMiddle)
    };
    let in_corners = FurnitureRule {
        count: 4,
        ..rule("box", Stance::InCorner)
    };
    let counts = [4.4, 5.5].map(|width| {
        place(&[
            in_corners.clone(),
            FurnitureRule {
                width,
                ..screen.clone()
            },
        ])
        .len()
    });
    assert_eq!(counts, [4, 3], "the door takes one corner");
}

#[test]
fn a_hall_takes_no_more_than_the_limit() {
    let rules = ["a", "b", "c"].map(|name| FurnitureRule {
        count: 64,
        ..rule(name, Stance::InMiddle)
    });
    assert_eq!(
        arrange(&room(vec2(60.0, 60.0)), &rules, Seed::new(1))
            .pieces
            .len(),
        MAX_PIECES
    );
}

#[test]
fn a_rule_that_can_place_nothing_is_named() {
    assert_eq!(warnings(built_in_rules(), &[]), [""; 0]);
    let lost = FurnitureRule {
        room_types: vec!["stdy".into()],
        ..rule("lamp", Stance::OnTop)
    };
    let said = warnings(&[lost], &["study"]);
    assert!(
        said[0].contains("\"lamp\" stands by another")
            && said[1].contains("\"stdy\", but the types are: study")
    );
}

#[test]
fn each_model_stays_in_its_box_at_any_size_and_most_vary() {
    let (base, mut varied) = (place(&[rule("box", Stance::InMiddle)])[0], 0);
    for model in &Model::ALL[1..] {
        let shape = |seed, size| {
            model.shape(&Piece {
                taste: Seed::new(seed),
                luck: Seed::new(seed),
                size,
                ..base
            })
        };
        for (seed, scale) in (0..6).flat_map(|seed| {
            [
                Vec3::ONE,
                Vec3::splat(0.1),
                Vec3::new(2.0, 0.6, 1.0),
                Vec3::new(0.6, 2.0, 1.5),
            ]
            .map(|it| (seed, it))
        }) {
            let size = model.size() * scale;
            let (made, slack) = (
                shape(seed, size),
                if scale == Vec3::ONE { 0.002 } else { 0.05 },
            );
            assert!(made.painted.triangle_count() > 1, "{model:?}");
            for point in made.painted.positions.iter().chain(&made.glowing.positions) {
                let beyond = (Vec3::from(*point) - Vec3::Y * size.y / 2.0).abs() - size / 2.0;
                assert!(
                    beyond.cmplt(Vec3::splat(slack)).all(),
                    "{model:?} at {scale}: {point:?}"
                );
            }
        }
        varied +=
            usize::from((1..6).any(|seed| shape(seed, model.size()) != shape(0, model.size())));
    }
    assert!(varied >= 30, "{varied}");
}

/// Two such faces would flicker.
#[test]
fn no_model_has_two_colours_in_one_place() {
    let (base, mut faults) = (
        place(&[rule("box", Stance::InMiddle)])[0],
        std::collections::BTreeSet::new(),
    );
    for (model, seed) in Model::ALL
        .iter()
        .flat_map(|model| (0..8).map(move |it| (model, Seed::new(it))))
    {
        let mesh = model
            .shape(&Piece {
                taste: seed,
                luck: seed,
                size: model.size(),
                ..base
            })
            .painted;
        let faces = Vec::from_iter(mesh.indices.chunks(3).map(|it| {
            let [a, b, c] = [0, 1, 2].map(|corner| Vec3::from(mesh.positions[it[corner] as usize]));
            let color = Vec3::from_slice(&mesh.colors[it[0] as usize]);
            ([a, b, c], (c - a).cross(b - a).normalize(), color)
        }));
        for (corners, normal, color) in faces.iter().filter(|it| it.1.z > -0.9 && it.1.y > -0.9) {
            let middle = corners.iter().sum::<Vec3>() / 3.0;
            let covers = |([a, b, c], other, paint): &([Vec3; 3], Vec3, Vec3)| {
                let is_inside = [[a, b], [b, c], [c, a]]
                    .iter()
                    .all(|[from, to]| (middle - *from).cross(*to - *from).dot(*other) > 1e-7);
                is_inside
                    && other.dot(*normal) > 0.9999
                    && (middle - a).dot(*other).abs() < 4e-4
                    && paint.distance(*color) > 0.02
            };
            faults.extend(
                faces
                    .iter()
                    .any(covers)
                    .then(|| format!("{model:?} towards {normal:.1} at {middle:.2}")),
            );
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
