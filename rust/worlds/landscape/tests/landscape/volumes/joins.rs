//! The surface is closed wherever two of its parts meet.

use std::collections::HashMap;

use glam::{DVec2, Vec3Swizzles};
use worldloom_core::Area;
use worldloom_expression::Formula;
use worldloom_terrain::chunk::Cutting;
use worldloom_terrain::edits::Brush;
use worldloom_volume::settings::{ExpressionVolume, Layer, Operation};

use super::*;

/// Random rock and random hollows round the ground, and random edits round the origin.
fn chaos(seed: i64, reach: f64) -> Landscape {
    let rule = |operation, expression: &str| {
        let layer = Layer {
            operation,
            min_height: -14.0,
            max_height: 14.0,
            ..Layer::default()
        };
        ExpressionVolume {
            layer,
            formula: Formula::new(expression),
            ..ExpressionVolume::default()
        }
        .into()
    };
    let mut land = hills(
        seed,
        vec![
            rule(
                Operation::Add,
                "noise3(x, y, z, scale: 19, octaves: 3) - 0.2",
            ),
            rule(
                Operation::Carve,
                "40 * noise3(x + 500, y, z, scale: 13, octaves: 3) - 9",
            ),
        ],
    );
    ravage(&mut land, DVec3::ZERO, reach, seed);
    land
}

/// The edges that have a triangle on one side only. Skirts and caps are left out.
fn open_edges(land: &Landscape, level: u8) -> Vec<[DVec3; 2]> {
    let (side, mut counts) = (key(level, 0, 0).tile.side() as f64, HashMap::new());
    for [x, z] in [[-1, -1], [0, -1], [-1, 0], [0, 0]] {
        for triangle in drawn(land, key(level, x, z), 0.0) {
            let is_on = |axis: usize, line: f64| triangle.iter().all(|it| it[axis] == line);
            if [-side, 0.0, side]
                .iter()
                .any(|line| is_on(0, *line) || is_on(2, *line))
            {
                continue;
            }
            for corner in 0..3 {
                let [a, b] = [corner, (corner + 1) % 3]
                    .map(|it| (triangle[it] + 0.0).to_array().map(f64::to_bits));
                *counts.entry([a.min(b), a.max(b)]).or_insert(0) += a.cmp(&b) as i32;
            }
        }
    }
    assert!(counts.len() > 10_000);
    let open = counts.into_iter().filter(|it| it.1 != 0);
    let open = Vec::from_iter(
        open.map(|(ends, sign)| (ends.map(|it| DVec3::from(it.map(f64::from_bits))), sign)),
    );
    // Between chunks an edge may lie along several of the neighbour's, over the skirts of both.
    let is_shared =
        |[a, b]: [DVec3; 2]| [0, 2].iter().any(|axis| a[*axis] == 0.0 && b[*axis] == 0.0);
    let is_met = |(own @ [a, b], sign): &([DVec3; 2], i32)| {
        let meets = |([c, d], other): &([DVec3; 2], i32)| {
            let (middle, way) = (a.midpoint(*b), d - c);
            let nearest = c + way * ((middle - c).dot(way) / way.length_squared()).clamp(0.0, 1.0);
            nearest.distance(middle) < 1e-4 && way.dot(b - a) * f64::from(sign * other) < 0.0
        };
        is_shared(*own) && open.iter().any(meets)
    };
    let inner = open
        .iter()
        .filter(|it| !it.0.iter().all(|end| end.xz().abs().max_element() == side));
    inner.filter(|it| !is_met(it)).map(|it| it.0).collect()
}

#[test]
fn random_fields_and_edits_are_closed_across_blocks_chunks_and_the_heightfield() {
    for (seed, level) in [(1, 0), (2, 0), (3, 1), (4, 2), (5, 3)] {
        let open = open_edges(&chaos(seed, 40.0), level);
        assert!(
            open.is_empty(),
            "seed {seed}: {} such as {:?}",
            open.len(),
            open[0]
        );
    }
}

#[test]
fn edits_on_level_ground_at_a_whole_height_are_closed() {
    let mut land = plain();
    ravage(&mut land, DVec3::ZERO, 30.0, 9);
    for level in [0, 2] {
        assert_eq!(open_edges(&land, level).first(), None);
    }
}

#[test]
fn a_hole_opens_the_same_squares_at_every_level_and_nothing_else() {
    let land = hills(1, Vec::new());
    let mut layers = land.edit_layers.clone();
    layers[1]
        .set_holes(Brush::new([3.0, -2.0], 9.0, 0.0).unwrap(), true)
        .unwrap();
    let land = land.with_edits(layers);
    for level in [0, 1, 3, 5] {
        let on_rim = |end: &DVec3| (end.xz().distance(DVec2::new(3.0, -2.0)) - 9.0).abs() < 1.0;
        assert!(
            open_edges(&land, level).iter().flatten().all(on_rim),
            "level {level}"
        );
        let all =
            [[-1, -1], [0, -1], [-1, 0], [0, 0]].map(|[x, z]| drawn(&land, key(level, x, z), 0.0));
        let area: f64 = all
            .iter()
            .flatten()
            .map(|[a, b, c]| (c - a).cross(b - a).y / 2.0)
            .sum();
        assert_eq!(
            4.0 * (key(level, 0, 0).tile.side() as f64).powi(2) - area,
            256.0,
            "level {level}"
        );
    }
}

#[test]
fn no_ray_slips_between_two_levels_of_detail() {
    for (seed, level) in [(1, 0), (2, 1), (3, 2)] {
        let land = chaos(seed, 30.0);
        let (side, coarse_count) = (
            key(level, 0, 0).tile.side() as f64,
            if level == 0 { 2 } else { 1 },
        );
        let fine = [-1, 0].map(|z| drawn(&land, key(level, -1, z), 1.0));
        let coarse = [-1, 0].map(|z| drawn(&land, key(level + 1, 0, z), 0.0));
        let near = |it: &Triangle| {
            it.iter()
                .any(|it| it.x.abs() < 0.5 * side / f64::from(coarse_count))
        };
        let triangles = Vec::from_iter(
            [fine.concat(), coarse.concat()]
                .concat()
                .into_iter()
                .filter(near),
        );
        for ray in 0..400 {
            let seed = Seed::new(ray);
            let z = 0.6 * side * f64::from(seed.signed());
            let target = DVec3::new(
                0.0,
                f64::from(land.height(0.0, z) + 8.0 * seed.with(1).signed()),
                z,
            );
            let direction =
                (random(seed.with(2)) * DVec3::new(0.2, 0.0, 0.1) - DVec3::Y).normalize();
            let hit = first_hit(&triangles, target - direction * 60.0, direction);
            assert_eq!(
                hit.map(|it| it.1),
                Some(true),
                "level {level}, ray {ray}: {hit:?}"
            );
        }
    }
}

#[test]
fn rays_floors_and_solidity_agree_with_what_is_collided_with() {
    let (land, tile) = (
        chaos(6, 30.0),
        Tile {
            exponent: 6,
            x: 0,
            z: 0,
        },
    );
    let field = land.field();
    let collider =
        Cancel::never(|cancel| field.collider(tile, Extent::Endless, Cutting::Small, None, cancel));
    let faces = collider
        .blocks
        .iter()
        .flat_map(|it| it.content.faces.as_chunks::<3>().0);
    let mut triangles = Vec::from_iter(faces.map(|it| it.map(|it| Vec3::from(it).as_dvec3())));
    for sheet in &collider.plain.content.sheets {
        let at = |x: usize, z: usize| {
            DVec3::new(
                (sheet.corner[0] + x as i64) as f64,
                sheet.heights[z * sheet.counts[0] + x].into(),
                (sheet.corner[1] + z as i64) as f64,
            )
        };
        for (x, z) in (1..sheet.counts[0]).flat_map(|x| (1..sheet.counts[1]).map(move |z| (x, z))) {
            triangles.extend([
                [at(x - 1, z - 1), at(x, z - 1), at(x - 1, z)],
                [at(x, z - 1), at(x, z), at(x - 1, z)],
            ]);
        }
    }
    let (mut in_air, inner) = (0, Area::new(DVec2::ZERO, DVec2::splat(64.0)));
    for ray in 0..400 {
        let mut origin = DVec3::splat(32.0) + random(Seed::new(ray)) * 24.0;
        origin.y = f64::from(land.height(origin.x, origin.z) + 10.0 * Seed::new(ray).signed());
        let direction = random(Seed::new(-ray - 1)).normalize();
        let Some((distance, is_front)) =
            first_hit(&triangles, origin, direction).filter(|it| it.0 > 0.1)
        else {
            continue;
        };
        assert_eq!(field.is_solid(origin), !is_front, "{origin}");
        if is_front && inner.contains((origin + direction * distance).xz()) {
            let hit = field
                .raycast(origin, direction, 100.0, Extent::Endless)
                .unwrap()
                .unwrap();
            let gap = (hit.distance - distance) * hit.normal.as_dvec3().dot(direction);
            assert!(gap.abs() < 0.002, "{origin}: {hit:?}, {distance}");
            in_air += 1;
        }
        let way = if is_front { -DVec3::Y } else { DVec3::Y };
        let floor = origin.y + way.y * first_hit(&triangles, origin, way).unwrap().0;
        let found = f64::from(field.floor_height(origin));
        assert!(
            (found - floor).abs() < 0.002,
            "{origin}: {found}, not {floor}"
        );
    }
    assert!(in_air > 50, "{in_air}");
}

#[test]
fn a_chunk_made_from_its_draft_is_the_same_and_shares_what_is_unchanged() {
    let mut land = chaos(7, 30.0);
    let mut draft = carve(&land, key(0, 0, 0), None);
    let mut shared = 0;
    for number in 0..6 {
        let at = DVec3::splat(20.0) + random(Seed::new(number)) * 20.0;
        let at = at.with_y(f64::from(land.height(at.x, at.z)) - 2.0 * number as f64);
        edit(&mut land, sphere(at, 3.0), Tool::Dig);
        let [quick, whole] =
            [Some(&draft), None].map(|previous| carve(&land, key(0, 0, 0), previous));
        let contents = |it: &Carved| {
            let volumes = it
                .volumes
                .iter()
                .map(|it| (it.content.mesh.clone(), it.content.shading.clone()));
            (
                it.ground.as_ref().map(|it| it.content.clone()),
                Vec::from_iter(volumes),
            )
        };
        assert!(contents(&quick) == contents(&whole), "dig {number}");
        shared += quick
            .volumes
            .iter()
            .filter(|new| {
                draft
                    .volumes
                    .iter()
                    .any(|old| std::sync::Arc::ptr_eq(old, new))
            })
            .count();
        draft = quick;
    }
    assert!(shared > 6, "{shared}");
}
