//! Blobs and designs. The input is what lies under their compression or before their checksum.

use std::sync::{Arc, LazyLock};

use glam::IVec3;
use worldloom_edits::Cell as _;
use worldloom_edits::bundle;
use worldloom_landscape::Landscape;
use worldloom_landscape::settings::TerrainSettings;
use worldloom_save::Key;
use worldloom_terrain::edits::{Brush, Cell as TerrainCell, GroundEdits, Tool};
use worldloom_voxel::edits::{Cell as VoxelCell, Edits};

use crate::Target;

pub const TERRAIN_BLOB: Target = Target {
    name: "terrain-blob",
    run: |body| use_terrain_blob([-1, 0], &packed(body)),
    seeds: terrain_bodies,
};

pub const VOXEL_BLOB: Target = Target {
    name: "voxel-blob",
    run: |body| use_voxel_blob(IVec3::NEG_X, &sealed(body)),
    seeds: || VOXEL_BODIES.map(Vec::from).into(),
};

pub const DESIGN: Target = Target {
    name: "design",
    run: |body| use_design(&sealed(body)),
    seeds: design_bodies,
};

const VOXEL_BODIES: [&[u8]; 2] = [
    &[1, 0x80, 0x80, 2, 5],
    &[1, 1, 0, 1, 1, 6, 0, 1, 0xad, 2, 0xf7, 0xff, 1, 0],
];

static LEVEL_GROUND: LazyLock<Landscape> = LazyLock::new(|| {
    let settings = TerrainSettings {
        layers: Vec::new(),
        ..TerrainSettings::default()
    };
    Landscape::new(settings, None).unwrap()
});

fn use_terrain_blob(key: [i32; 2], bytes: &[u8]) {
    let Ok(cell) = TerrainCell::from_bytes(key, bytes) else {
        return;
    };
    assert!(TerrainCell::from_bytes(key, &cell.to_bytes()).as_ref() == Ok(&cell));
    let mut sheet = GroundEdits::default();
    sheet.put(key, Some(Arc::new(cell)));
    assert!(sheet.felled().all(|id| sheet.is_felled(id)));
    let terrain = LEVEL_GROUND.with_edits([sheet.clone(), sheet.clone()]);
    let [x, z] = key.map(|part| f64::from(part) * 32.0 + 30.5);
    assert!(terrain.height(x, z).is_finite());
    terrain.surface(x, z);
    if let Ok(brush) = Brush::new([x, z], 2.0, 0.5) {
        _ = terrain.apply_brush(&mut sheet, brush, Tool::Smooth, 1.0);
    }
    for (key, cell) in sheet.cells() {
        assert!(TerrainCell::from_bytes(key, &cell.to_bytes()).is_ok());
    }
}

fn use_voxel_blob(key: IVec3, bytes: &[u8]) {
    let Ok(cell) = VoxelCell::from_bytes(key, bytes) else {
        return;
    };
    let again = VoxelCell::from_bytes(key, &cell.to_bytes()).unwrap();
    assert!(VoxelCell::difference(key, Some(&cell), Some(&again)).is_none());
    let changed = VoxelCell::difference(key, None, Some(&cell));
    assert_eq!(changed.is_none(), cell.is_empty());
    let mut edits = Edits::default();
    edits.put(key, Some(Arc::new(cell)));
    edits.get(key * 32 + 31);
}

fn use_design(bytes: &[u8]) {
    let Ok(blobs) = bundle::unpack(bytes) else {
        return;
    };
    let again = bundle::pack(blobs.iter().map(|(key, data)| (key, *data)));
    assert!(bundle::unpack(&again).as_ref() == Ok(&blobs));
    for (Key { cell, .. }, data) in blobs {
        use_terrain_blob([cell[0], cell[2]], data);
        use_voxel_blob(cell.into(), data);
    }
}

fn terrain_bodies() -> Vec<Vec<u8>> {
    let grid = [&[0x80, 0x20][..], &[0; 1023]].concat();
    let parts: [&[u8]; 3] = [b"\x00", b"\x01\x05grass", b"\x02\x00"];
    let mut bodies = Vec::from(parts.map(|part| [part, &grid].concat()));
    bodies.push(vec![3, 2, 0xfe, 7]);
    bodies.push(bodies.concat());
    bodies
}

fn design_bodies() -> Vec<Vec<u8>> {
    let blobs = [
        (Key::new("voxels", [0, -1, 2]), sealed(VOXEL_BODIES[1])),
        (Key::new("terrain", [3, 0, -4]), packed(&[3, 2, 4])),
        (Key::new("terrain", [0; 3]), Vec::new()),
    ];
    let mut bytes = bundle::pack(blobs.iter().map(|(key, data)| (key, data.as_slice())));
    bytes.truncate(bytes.len() - 4);
    vec![bytes]
}

pub fn sealed(body: &[u8]) -> Vec<u8> {
    [body, &crc32fast::hash(body).to_le_bytes()].concat()
}

fn packed(body: &[u8]) -> Vec<u8> {
    [vec![1], miniz_oxide::deflate::compress_to_vec_zlib(body, 0)].concat()
}
