//! A [`VolumeCell`] as saves hold it and peers send it. docs/save-format.md describes the bytes.

use worldloom_core::leb128;

use super::{BRICKS, Brick, HIGH, POSITIONS, Plane, VolumeCell, differences, planes_of};

const VERSION: u8 = 1;

/// How a plane's values meet those that are there. A request only lowers or raises a limit, so that
/// two players who dig in one place both get their hole.
const SET: u8 = 0;
const LOWER: u8 = 1;
const RAISE: u8 = 2;

/// The kinds of run.
const SKIP: u64 = 0;
const REPEAT: u64 = 1;
const LIST: u64 = 2;

const CUT_SHORT: &str = "it is cut short";

pub fn to_blob(cell: &VolumeCell) -> Vec<u8> {
    [vec![VERSION], between(None, Some(cell), false)].concat()
}

pub fn from_blob(blob: &[u8]) -> Result<VolumeCell, String> {
    match blob {
        [VERSION, rest @ ..] => apply(None, rest),
        [version, ..] => Err(format!(
            "it has version {version}, and this release reads only {VERSION}"
        )),
        [] => Err(CUT_SHORT.into()),
    }
}

pub fn between(old: Option<&VolumeCell>, new: Option<&VolumeCell>, is_request: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (brick, [old, new]) in differences(old, new) {
        for (plane, (old, new)) in old.into_iter().zip(new).enumerate() {
            let is_blended = is_request && plane <= HIGH;
            let modes: &[u8] = if is_blended { &[LOWER, RAISE] } else { &[SET] };
            for &mode in modes.iter().filter(|_| old != new) {
                let is_sent = |index: usize| match mode {
                    LOWER => new[index] < old[index],
                    RAISE => new[index] > old[index],
                    _ => new[index] != old[index],
                };
                if (0..POSITIONS).any(is_sent) {
                    bytes.extend([brick as u8, mode << 2 | plane as u8]);
                    write_runs(new, is_sent, &mut bytes);
                }
            }
        }
    }
    bytes
}

pub fn apply(cell: Option<&VolumeCell>, mut bytes: &[u8]) -> Result<VolumeCell, String> {
    let (mut cell, mut first_allowed) = (cell.cloned().unwrap_or_default(), 0);
    while let Some(&brick) = bytes.first() {
        if !(first_allowed..BRICKS).contains(&brick.into()) {
            return Err("its bricks are out of order".into());
        }
        first_allowed = usize::from(brick) + 1;
        let slot = &mut cell.0[usize::from(brick)];
        let mut planes = planes_of(slot.as_deref()).map(|plane| *plane);
        while bytes.first() == Some(&brick) {
            let [_, tag] = *bytes.split_off(..2).ok_or(CUT_SHORT)? else {
                return Err(CUT_SHORT.into());
            };
            let meet: fn(u8, u8) -> u8 = match tag >> 2 {
                SET => |_, value| value,
                LOWER => u8::min,
                RAISE => u8::max,
                _ => return Err("it holds an unknown part".into()),
            };
            read_runs(&mut bytes, &mut planes[usize::from(tag & 3)], meet)?;
        }
        *slot = Brick::new(planes);
    }
    Ok(cell)
}

fn write_runs(values: &Plane, is_sent: impl Fn(usize) -> bool, bytes: &mut Vec<u8>) {
    let is_equal = |start: usize, index: usize| is_sent(index) && values[index] == values[start];
    let repeats = |start: usize| {
        start + 4 <= POSITIONS && (start..start + 4).all(|index| is_equal(start, index))
    };
    let mut start = 0;
    while start < POSITIONS {
        let length = |goes_on: &dyn Fn(usize) -> bool| {
            (start..POSITIONS)
                .take_while(|index| goes_on(*index))
                .count()
        };
        let (kind, length) = match is_sent(start) {
            false => (SKIP, length(&|index| !is_sent(index))),
            true if repeats(start) => (REPEAT, length(&|index| is_equal(start, index))),
            true => (LIST, length(&|index| is_sent(index) && !repeats(index))),
        };
        leb128::write((length as u64) << 2 | kind, bytes);
        bytes.extend(&values[start..][..[0, 1, length][kind as usize]]);
        start += length;
    }
}

fn read_runs(bytes: &mut &[u8], mut rest: &mut [u8], meet: fn(u8, u8) -> u8) -> Result<(), String> {
    while !rest.is_empty() {
        let head = leb128::read(bytes, 2).ok_or(CUT_SHORT)?;
        let length = (head >> 2) as usize;
        let run = rest.split_off_mut(..length).filter(|run| !run.is_empty());
        let run = run.ok_or("a run does not fit its brick")?;
        let count = match head & 3 {
            SKIP => 0,
            REPEAT => 1,
            LIST => length,
            _ => return Err("it holds an unknown kind of run".into()),
        };
        let values = bytes.split_off(..count).ok_or(CUT_SHORT)?;
        for (old, new) in run.iter_mut().zip(values.iter().cycle()) {
            *old = meet(*old, *new);
        }
    }
    Ok(())
}
