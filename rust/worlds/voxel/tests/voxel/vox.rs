use glam::{IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::structure::Structure;

use crate::roll;

fn numbers(all: &[i32]) -> Vec<u8> {
    all.iter().flat_map(|it| it.to_le_bytes()).collect()
}

fn chunk(id: &str, content: &[u8]) -> Vec<u8> {
    [id.as_bytes(), &numbers(&[content.len() as i32, 0]), content].concat()
}

fn dict(entries: &[[&str; 2]]) -> Vec<u8> {
    let texts = entries
        .as_flattened()
        .iter()
        .flat_map(|it| [numbers(&[it.len() as i32]), it.as_bytes().into()].concat());
    numbers(&[entries.len() as i32])
        .into_iter()
        .chain(texts)
        .collect()
}

fn model(size: [i32; 3], voxels: &[[u8; 4]]) -> Vec<u8> {
    [
        chunk("SIZE", &numbers(&size)),
        chunk(
            "XYZI",
            &[&numbers(&[voxels.len() as i32]), voxels.as_flattened()].concat(),
        ),
    ]
    .concat()
}

fn transform(id: i32, child: i32, own: &[[&str; 2]], frame: &[[&str; 2]]) -> Vec<u8> {
    chunk(
        "nTRN",
        &[
            numbers(&[id]),
            dict(own),
            numbers(&[child, -1, -1, 1]),
            dict(frame),
        ]
        .concat(),
    )
}

fn shape(id: i32, model: i32) -> Vec<u8> {
    chunk("nSHP", &numbers(&[id, 0, 1, model, 0]))
}

/// The red of colour n is n.
fn file(chunks: &[Vec<u8>]) -> Vec<u8> {
    let palette = Vec::from_iter((1..=256).flat_map(|it| [it as u8, 0, 0, 255]));
    let body = [chunks.concat(), chunk("RGBA", &palette)].concat();
    [
        &b"VOX "[..],
        &numbers(&[150]),
        b"MAIN",
        &numbers(&[0, body.len() as i32]),
        &body,
    ]
    .concat()
}

/// A bar along x, and a marker that `frame` places.
fn scene(own: &[[&str; 2]], frame: &[[&str; 2]]) -> Vec<u8> {
    file(&[
        model([4, 2, 2], &[[0, 0, 0, 1], [3, 0, 0, 2]]),
        model([2, 2, 2], &[[0, 0, 0, 3], [1, 0, 0, 255]]),
        transform(0, 1, &[], &[]),
        chunk("nGRP", &numbers(&[1, 0, 2, 2, 4])),
        transform(2, 3, &[], &[]),
        shape(3, 0),
        transform(4, 5, own, frame),
        shape(5, 1),
    ])
}

fn read(bytes: &[u8]) -> Result<Structure, String> {
    Structure::from_vox(bytes, |color| color[0].into())
}

fn blocks(bytes: &[u8]) -> Vec<(u16, IVec3)> {
    let structure = read(bytes).unwrap();
    let mut all = Vec::from_iter(
        structure
            .area()
            .positions()
            .map(|at| (structure.voxel(at).block, at))
            .filter(|it| it.0 != 0),
    );
    all.sort_by_key(|it| it.0);
    all
}

#[test]
fn z_is_up_and_nothing_is_mirrored() {
    let axes = file(&[model(
        [3; 3],
        &[[0, 0, 0, 1], [2, 0, 0, 2], [0, 2, 0, 3], [0, 0, 2, 4]],
    )]);
    assert_eq!(
        blocks(&axes),
        [
            (1, ivec3(0, 0, 2)),
            (2, ivec3(2, 0, 2)),
            (3, ivec3(0, 0, 0)),
            (4, ivec3(0, 2, 2))
        ]
    );
}

#[test]
fn several_models_stand_where_the_scene_puts_them() {
    let bar = [(1, ivec3(0, 0, 0)), (2, ivec3(3, 0, 0))];
    assert_eq!(
        blocks(&scene(&[], &[["_t", "0 0 5"]])),
        [&bar[..], &[(3, ivec3(1, 5, 0)), (255, ivec3(2, 5, 0))]].concat()
    );
    // A quarter turn about z: x becomes y.
    let turned = blocks(&scene(&[], &[["_t", "0 0 5"], ["_r", "17"]]));
    assert_eq!(turned[2..], [(3, ivec3(2, 5, 1)), (255, ivec3(2, 5, 0))]);
    assert_eq!(blocks(&scene(&[["_hidden", "1"]], &[])), bar);
    assert_eq!(
        blocks(&file(&[
            model([1; 3], &[[0, 0, 0, 1]]),
            model([1; 3], &[[0, 0, 0, 2]])
        ])),
        [(1, IVec3::ZERO), (2, ivec3(2, 0, 0))]
    );
}

#[test]
fn colours_can_be_given_other_blocks_after_the_structure_was_stored() {
    let mut structure =
        Structure::from_text(&read(&scene(&[], &[["_t", "0 0 5"]])).unwrap().to_text()).unwrap();
    structure.map_colors(|number, _| (number == 2).then_some(77));
    assert!(
        structure.colors().any(|it| it == (2, [2, 0, 0], 77))
            && structure.voxel(ivec3(3, 0, 0)).block == 77
    );
}

#[test]
fn damaged_and_oversized_files_are_refused_by_cause() {
    let one = model([1; 3], &[[0, 0, 0, 1]]);
    for (bytes, cause) in [
        (b"PK\x03\x04".to_vec(), "not a MagicaVoxel file"),
        (file(&[]), "no voxels"),
        (file(&[model([1; 3], &[[0, 5, 0, 1]])]), "outside its model"),
        (
            file(&[
                chunk("SIZE", &numbers(&[1; 3])),
                chunk("XYZI", &numbers(&[i32::MAX])),
            ]),
            "as many voxels",
        ),
        (file(&[chunk("XYZI", &numbers(&[0]))]), "cannot be read"),
        (file(&[one.clone(), chunk("RGBA", &[0; 8])]), "256 colours"),
        (
            file(&[one.clone(), transform(0, 0, &[], &[])]),
            "holds itself",
        ),
        (
            file(&[one.clone(), transform(0, 9, &[], &[])]),
            "a node that it lacks",
        ),
        (file(&[one.clone(), shape(0, 4)]), "a model that it lacks"),
        (scene(&[], &[["_r", "0"]]), "wrong position or rotation"),
        (
            scene(&[], &[["_t", "1 two 3"]]),
            "wrong position or rotation",
        ),
        (
            scene(&[], &[["_t", "2147483647 2147483647 2147483647"]]),
            "at most 512",
        ),
        (scene(&[], &[["_t", "300 300 300"]]), "16777216 in all"),
    ] {
        let refusal = read(&bytes).unwrap_err();
        assert!(
            refusal.contains(cause),
            "{refusal:?} does not name {cause:?}"
        );
    }
    let whole = scene(&[], &[["_t", "0 0 5"]]);
    assert!(
        (4..whole.len()).all(|length| read(&whole[..length]).unwrap_err().contains("cut short"))
    );
    for seed in (0..3000).map(Seed::new) {
        let mut bytes = whole.clone();
        bytes[roll(seed, whole.len() as i32 - 1024) as usize] = seed.with(1).bits() as u8;
        assert!(read(&bytes).is_ok_and(|it| it.block_count() <= 4) || read(&bytes).is_err());
    }
}
