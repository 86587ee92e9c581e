//! The records of one cell as bytes. `docs/save-format.md` describes them.

use std::sync::Arc;

use glam::Mat3;
use worldloom_core::leb128;

use crate::record::MAX_CELL_BYTES;
use crate::{
    CellKey, KindKey, MAX_STATE_BYTES, ObjectId, Placement, Pose, Record, Records, cell_at,
};

const VERSION: u8 = 1;
pub(crate) const MAX_PATH_BYTES: usize = 400;

const IS_REMOVED: u8 = 1;
const IS_SHUT: u8 = 2;
const IS_OPEN: u8 = 4;
const HAS_STATE: u8 = 8;
const HAS_PLACEMENT: u8 = 16;
const IS_PLACED: u8 = 32;
const HAS_PATH: u8 = 64;

/// What a record counts for towards the limit of its cell. Peers must agree on it, so all paths
/// count alike.
pub fn greatest_size(record: &Record) -> usize {
    12 + record.state.len() + record.placement.as_ref().map_or(0, |_| 128)
}

pub fn encode(records: &Records) -> Vec<u8> {
    let mut bytes = vec![VERSION];
    for (id, record) in records.iter() {
        write(id, record, true, &mut bytes);
    }
    bytes
}

pub fn decode(place: [i32; 3], bytes: &[u8]) -> Result<Records, String> {
    let (cell, mut records) = (cell_of(place)?, Records::default());
    let mut rest = match bytes {
        [VERSION, rest @ ..] => rest,
        [version @ (1..), ..] => {
            return Err(format!(
                "the objects have format version {version}, but this release of Worldloom reads 1 \
                 to {VERSION}; update the addon"
            ));
        }
        _ => return Err(damaged("they have no version")),
    };
    let mut last = None;
    while !rest.is_empty() {
        let (id, record) = read(&mut rest)?;
        check_cell(cell, id, &record)?;
        if last.replace(id) >= Some(id) {
            return Err(damaged("their ids are out of order"));
        }
        put(&mut records, id, Some(record))?;
    }
    Ok(records)
}

pub fn cell_of([x, y, z]: [i32; 3]) -> Result<CellKey, String> {
    let cause = || damaged("their cell must have a y of 0");
    (y == 0).then_some([x, z]).ok_or_else(cause)
}

pub fn put(records: &mut Records, id: ObjectId, record: Option<Record>) -> Result<(), String> {
    let cause = || damaged(&format!("they take more than {MAX_CELL_BYTES} bytes"));
    let fits = records.put(id, record.map(Arc::new));
    fits.then_some(()).ok_or_else(cause)
}

pub fn damaged(cause: &str) -> String {
    format!("the objects are damaged: {cause}")
}

pub fn write(id: ObjectId, record: &Record, with_path: bool, bytes: &mut Vec<u8>) {
    let placement = record.placement.as_ref();
    let path = placement.and_then(|it| it.path.as_deref().filter(|_| with_path));
    let flags = [
        (IS_REMOVED, record.is_removed),
        (IS_SHUT, record.is_open == Some(false)),
        (IS_OPEN, record.is_open == Some(true)),
        (HAS_STATE, !record.state.is_empty()),
        (HAS_PLACEMENT, placement.is_some()),
        (IS_PLACED, placement.is_some_and(|it| it.is_placed)),
        (HAS_PATH, path.is_some()),
    ];
    bytes.extend(id.0.to_le_bytes());
    bytes.push(flags.iter().filter(|it| it.1).map(|it| it.0).sum());
    let write_sized = |part: &[u8], bytes: &mut Vec<u8>| {
        leb128::write(part.len() as u64, bytes);
        bytes.extend(part);
    };
    if !record.state.is_empty() {
        write_sized(&record.state, bytes);
    }
    if let Some(Placement { kind, pose, .. }) = placement {
        bytes.extend(kind.0.to_le_bytes());
        bytes.extend(pose.position.to_array().map(f64::to_le_bytes).concat());
        bytes.extend(pose.basis.to_cols_array().map(f32::to_le_bytes).concat());
    }
    if let Some(path) = path {
        write_sized(path.as_bytes(), bytes);
    }
}

pub fn read(bytes: &mut &[u8]) -> Result<(ObjectId, Record), String> {
    let id = ObjectId(i64::from_le_bytes(take(bytes)?));
    let [flags] = take(bytes)?;
    let has = |flag: u8| flags & flag != 0;
    if flags >= 2 * HAS_PATH
        || (has(IS_SHUT) && has(IS_OPEN))
        || (has(IS_PLACED | HAS_PATH) && !has(HAS_PLACEMENT))
    {
        return Err(damaged("a record has flags that make no sense"));
    }
    let mut record = Record {
        is_removed: has(IS_REMOVED),
        is_open: has(IS_SHUT | IS_OPEN).then_some(has(IS_OPEN)),
        ..Record::default()
    };
    if has(HAS_STATE) {
        record.state = take_sized(bytes, MAX_STATE_BYTES)?.into();
    }
    if has(HAS_PLACEMENT) {
        let kind = KindKey(u64::from_le_bytes(take(bytes)?));
        let pose = read_pose(bytes)?;
        let path = has(HAS_PATH).then(|| take_sized(bytes, MAX_PATH_BYTES));
        let path = path.transpose()?.map(str::from_utf8).transpose();
        record.placement = Some(Placement {
            kind,
            pose,
            is_placed: has(IS_PLACED),
            path: path
                .map_err(|_| damaged("a path is not UTF-8"))?
                .map(Arc::from),
        });
    }
    Ok((id, record))
}

pub fn check_cell(cell: CellKey, id: ObjectId, record: &Record) -> Result<(), String> {
    let stands_here = |it: &Placement| cell_at(it.pose.point()) == cell;
    match id.home() == cell || record.placement.as_ref().is_some_and(stands_here) {
        true => Ok(()),
        false => Err(damaged("a record belongs to another cell")),
    }
}

fn read_pose(bytes: &mut &[u8]) -> Result<Pose, String> {
    let (position, basis) = (take::<24>(bytes)?, take::<36>(bytes)?);
    let pose = Pose {
        position: std::array::from_fn(|n| f64::from_le_bytes(position.as_chunks().0[n])).into(),
        basis: Mat3::from_cols_array(&std::array::from_fn(|n| {
            f32::from_le_bytes(basis.as_chunks().0[n])
        })),
    };
    let cause = || damaged("a transform is flat, or outside the world");
    pose.is_sound().then_some(pose).ok_or_else(cause)
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], String> {
    let (first, rest) = bytes.split_first_chunk().ok_or_else(cut_short)?;
    *bytes = rest;
    Ok(*first)
}

fn take_sized<'a>(bytes: &mut &'a [u8], most: usize) -> Result<&'a [u8], String> {
    match leb128::read(bytes, 3).ok_or_else(cut_short)? as usize {
        length if (1..=most).contains(&length) => bytes.split_off(..length).ok_or_else(cut_short),
        _ => Err(damaged("a state or a path is empty or too long")),
    }
}

fn cut_short() -> String {
    damaged("they are cut short")
}
