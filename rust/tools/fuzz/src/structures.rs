//! MagicaVoxel files, and the text of a structure before its checksum and its Base64.

use base64::prelude::{BASE64_STANDARD, Engine};
use worldloom_voxel::structure::Structure;

use crate::Target;
use crate::edits::sealed;

pub const VOX: Target = Target {
    name: "vox",
    run: |bytes| reads_back(Structure::from_vox(bytes, |color| color[0].into())),
    seeds: || vec![include_bytes!("../../../../tests/voxel/gate.vox").into()],
};

pub const STRUCTURE: Target = Target {
    name: "structure",
    run: |body| reads_back(Structure::from_text(&BASE64_STANDARD.encode(sealed(body)))),
    seeds: || {
        vec![vec![
            1, 2, 1, 2, 2, 0, 0, 0, 3, 1, 7, 9, 9, 9, 3, 1, 1, 0, 2, 1, 42,
        ]]
    },
};

fn reads_back(read: Result<Structure, String>) {
    if let Ok(structure) = read {
        assert!(
            structure
                .data()
                .all(|(at, _)| structure.area().contains(at))
        );
        assert!(Structure::from_text(&structure.to_text()) == Ok(structure));
    }
}
