use glam::{DVec3, IVec3, ivec3};
use worldloom_noise::Seed;
use worldloom_voxel::edits::{BlobError, Cell, Edits};
use worldloom_voxel::{AIR, BlockBox, MAX_BLOCK};

use crate::{endless, point, preset, roll};

fn sealed(body: &[u8]) -> Vec<u8> {
    [body, &crc32fast::hash(body).to_le_bytes()].concat()
}

fn decode(bytes: &[u8]) -> Result<(), BlobError> {
    Cell::from_bytes(IVec3::ZERO, bytes).map(drop)
}

/// Air at (0, 1, 0), and block 300 at (1, 0, 0) and (0, 8, 0).
const VERSION_1: &[u8] = &[
    1, 1, 0, 1, 1, 6, 0, 1, 0xad, 2, 0xf7, 3, 0, 1, 0xad, 2, 0xff, 0xfb, 1, 0,
];

#[test]
fn version_1_keeps_its_bytes() {
    let mut world = endless(preset("flat"));
    for (at, block) in [(IVec3::Y, AIR), (IVec3::X, 300), (ivec3(0, 8, 0), 300)] {
        world.set_block(at, block).unwrap();
    }
    assert_eq!(
        world.edits.cells().next().map(|(_, cell)| cell.to_bytes()),
        Some(sealed(VERSION_1))
    );
    assert_eq!(decode(&sealed(VERSION_1)), Ok(()));
}

#[test]
fn every_id_round_trips() {
    let mut world = endless(preset("flat"));
    world.fill_sphere(DVec3::ZERO, 30.0, MAX_BLOCK).unwrap();
    for block in 0..=MAX_BLOCK {
        world
            .set_block(
                point(Seed::new(block.into()), 36).with_y(i32::from(block) % 20),
                block,
            )
            .unwrap();
    }
    let mut loaded = Edits::default();
    for (key, cell) in world.edits.cells() {
        loaded.put(
            key,
            Some(Cell::from_bytes(key, &cell.to_bytes()).unwrap().into()),
        );
    }
    let mut positions = BlockBox::new(IVec3::splat(-40), IVec3::splat(40)).positions();
    assert!(positions.all(|at| loaded.get(at) == world.edits.get(at)));
}

#[test]
fn any_flipped_bit_or_cut_is_refused() {
    let good = sealed(VERSION_1);
    for bit in 0..8 * good.len() {
        let mut flipped = good.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        assert!(matches!(decode(&flipped), Err(BlobError::Damaged(_))));
        assert!(decode(&good[..bit / 8]).is_err());
    }
}

#[test]
fn nonsense_under_a_right_checksum_is_refused() {
    let too_long = [VERSION_1, &[1, 1]].concat();
    let bodies: [&[u8]; 6] = [
        &[1],
        &[0],
        &too_long,
        &[1, 0xff, 0xff, 0x7f, 1],
        &[1, 0x80, 0x80, 2, 0x80, 0x80, 4],
        &[1, 0x80, 0x80, 0x80, 0],
    ];
    assert!(bodies.iter().all(|body| decode(&sealed(body)).is_err()));
    assert_eq!(decode(&sealed(&[3, 9, 9])), Err(BlobError::Newer(3)));
    assert!(Cell::from_bytes(IVec3::MAX, &sealed(VERSION_1)).is_err());
    for seed in (0..3000).map(Seed::new) {
        let mut body = VERSION_1.to_vec();
        body[roll(seed, 20) as usize] = seed.with(0).bits() as u8;
        _ = decode(&sealed(&body));
    }
}

#[test]
fn a_run_or_a_fill_past_the_limit_takes_no_memory() {
    let mut world = endless(preset("flat"));
    let endless_runs = sealed(&[vec![1], [0xff, 0xff, 0x7f, 1].repeat(100_000)].concat());
    let memory = allocation_counter::measure(|| {
        assert!(decode(&endless_runs).is_err());
        for side in [321, i32::MAX] {
            let area = BlockBox::new(IVec3::ZERO, IVec3::splat(side));
            assert!(world.fill_box(area, 1).is_err());
            assert!(world.fill_sphere(DVec3::ZERO, side.into(), 1).is_err());
        }
    });
    assert!(memory.bytes_max < 1 << 12, "{memory:?}");
}
