//! A design as one entry for each cell. A scene then has a line for each, so two people's strokes in
//! different places merge.

use godot::prelude::*;
use worldloom_edits::{Key, bundle};

/// Sorts after every cell. The last line has no comma, so it must be one that never moves.
const LAST: &str = "~";

/// Stands in a design's `data` while its `cells` hold the edits. Older releases refuse it as newer.
pub fn marker() -> PackedByteArray {
    bundle::marker().into()
}

pub fn split(data: &[u8]) -> VarDictionary {
    let mut cells = VarDictionary::new();
    for (
        Key {
            kind,
            cell: [x, y, z],
        },
        blob,
    ) in bundle::unpack(data).unwrap_or_default()
    {
        cells.set(
            format!("{kind} {x} {y} {z}").as_str(),
            &PackedByteArray::from(blob),
        );
    }
    cells.set(LAST, &PackedByteArray::new());
    cells
}

/// The bytes of a design, whichever way it holds them. An entry that is no cell makes them damaged.
pub fn joined(data: &PackedByteArray, cells: &VarDictionary) -> PackedByteArray {
    if *data != marker() {
        return data.clone();
    }
    let read = |(name, blob): (Variant, Variant)| {
        let name = name.to_string();
        let [kind, x, y, z] = Vec::from_iter(name.split(' '))[..] else {
            return None;
        };
        (blob.get_type() == VariantType::PACKED_BYTE_ARRAY && kind.len() < 256).then_some(())?;
        let cell = [x.parse().ok()?, y.parse().ok()?, z.parse().ok()?];
        Some((
            Key::new(kind.to_owned(), cell),
            blob.to::<PackedByteArray>(),
        ))
    };
    let entries = cells
        .iter_shared()
        .filter(|(name, _)| name.to_string() != LAST);
    match entries.map(read).collect::<Option<Vec<_>>>() {
        Some(blobs) if !blobs.is_empty() => {
            bundle::pack(blobs.iter().map(|(key, blob)| (key, blob.as_slice()))).into()
        }
        _ => PackedByteArray::from(&bundle::marker()[..5]),
    }
}
