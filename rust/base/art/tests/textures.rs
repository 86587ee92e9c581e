//! Ground and water textures, and their mipmaps.

use std::sync::LazyLock;

use worldloom_art::{Finish, Ground, GroundTexture, mipmaps, water_normals};

static GROUNDS: LazyLock<Vec<(Ground, GroundTexture)>> = LazyLock::new(|| {
    Ground::ALL
        .iter()
        .map(|&ground| (ground, ground.texture()))
        .collect()
});

/// Whether, in every channel and both directions, the step across the edge is like those inside.
fn tiles(size: usize, rgba: &[u8]) -> bool {
    let directions = [(4, size * 4), (size * 4, 4)];
    directions.into_iter().all(|(across, along)| {
        (0..4).all(|channel| {
            let step_after = |line: usize| -> u32 {
                let value =
                    |line: usize, at: usize| rgba[line % size * across + at * along + channel];
                (0..size)
                    .map(|at| u32::from(value(line, at).abs_diff(value(line + 1, at))))
                    .sum()
            };
            let largest_inside = (0..size - 1).map(step_after).max().unwrap();
            step_after(size - 1) <= largest_inside + largest_inside / 10
        })
    })
}

#[test]
fn every_texture_tiles() {
    for (ground, texture) in GROUNDS.iter() {
        assert!(tiles(texture.size, &texture.albedo_height), "{ground:?}");
        assert!(tiles(texture.size, &texture.normal_roughness), "{ground:?}");
    }
    let water = water_normals();
    assert!(tiles(water.size, &water.rgba));
}

#[test]
fn a_cropped_texture_does_not_tile() {
    let texture = &GROUNDS[Ground::Rock as usize].1;
    let half = texture.size / 2;
    let rows = texture.albedo_height.chunks(texture.size * 4).take(half);
    let cropped: Vec<u8> = rows.flat_map(|row| &row[..half * 4]).copied().collect();
    assert!(!tiles(half, &cropped));
}

#[test]
fn textures_are_the_same_every_time() {
    for (ground, texture) in GROUNDS.iter() {
        assert!(ground.texture() == *texture, "{ground:?}");
    }
    assert!(water_normals() == water_normals());
}

#[test]
fn the_mean_color_is_the_last_mipmap() {
    for (ground, texture) in GROUNDS.iter() {
        let chain = mipmaps(texture.size, &texture.albedo_height, true);
        let [color @ .., height] = *chain.last_chunk::<4>().unwrap();
        for (found, declared) in color.into_iter().zip(ground.mean_color()) {
            assert!(
                (f32::from(found) - declared * 255.0).abs() < 2.5,
                "{ground:?}: {color:?}"
            );
        }
        assert!(height.abs_diff(128) < 6, "{ground:?}: {height}");
    }
}

#[test]
fn no_large_patch_betrays_the_tiling() {
    for (ground, texture) in GROUNDS.iter() {
        let chain = mipmaps(texture.size, &texture.albedo_height, true);
        let texels = chain.as_chunks::<4>().0;
        let four_by_four = &texels[texels.len() - 21..][..16];
        for [_, green, ..] in four_by_four {
            let difference = f32::from(*green) - ground.mean_color()[1] * 255.0;
            assert!(difference.abs() < 6.0, "{ground:?}: {difference}");
        }
    }
}

#[test]
fn normals_lean_downhill_with_green_pointing_up() {
    for (ground, texture) in GROUNDS.iter() {
        let height = |texel: usize| i64::from(texture.albedo_height[texel * 4 + 3]);
        let lean =
            |texel: usize, axis: usize| i64::from(texture.normal_roughness[texel * 4 + axis]) - 128;
        let size = texture.size;
        let (mut rightwards, mut upwards) = (0, 0);
        for texel in size..size * (size - 1) {
            rightwards += lean(texel, 0) * (height(texel - 1) - height(texel + 1));
            upwards += lean(texel, 1) * (height(texel + size) - height(texel - size));
        }
        assert!(rightwards > 0 && upwards > 0, "{ground:?}");
    }
}

#[test]
fn mipmaps_average_color_as_light_and_data_as_numbers() {
    let checker = [[0; 4], [255; 4], [255; 4], [0; 4]].concat();
    assert_eq!(mipmaps(2, &checker, true)[16..], [188, 188, 188, 128]);
    assert_eq!(mipmaps(2, &checker, false)[16..], [128; 4]);
    assert_eq!(mipmaps(1, &[1, 2, 3, 4], true), [1, 2, 3, 4]);
    assert_eq!(mipmaps(5, &[9; 100], false).len(), (25 + 4 + 1) * 4);
}

#[test]
fn finishes_tile_and_have_their_mean_colour() {
    for finish in Finish::ALL {
        let texture = finish.texture();
        // The joints of a panel lie along two of its edges.
        let is_seamless = *finish == Finish::Panels || tiles(texture.size, &texture.albedo);
        assert!(is_seamless, "{finish:?}");
        let chain = mipmaps(texture.size, &texture.albedo, true);
        for (byte, mean) in chain[chain.len() - 4..].iter().zip(finish.mean_color()) {
            assert!((f32::from(*byte) / 255.0 - mean).abs() < 0.03, "{finish:?}");
        }
    }
}
