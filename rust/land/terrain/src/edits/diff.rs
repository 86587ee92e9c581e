//! The metres and instances in which two versions of a cell differ, as peers send them.
//!
//! It has the parts of a blob, but each grid is a count of [runs](worldloom_edits::runs), and then each
//! run with its values.

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use worldloom_core::leb128;
use worldloom_edits::runs;

use super::BlobError;
use super::blob::{BIOME, BLUE, CUT_SHORT, FELLED, HEIGHTS, OUT_OF_RANGE, PLANTS, RED, SURFACE};
use super::blob::{read_name, read_number, read_place};
use super::cell::{self, Cell, Grid, MAX_NAMES, MAX_OFFSET, Named, ONE, SIDE};

/// An instance that is brought back.
const RESTORED: u8 = 8;
/// Heights, each run of which is followed by the values that it had before.
const MOVED: u8 = 9;

const OFFSETS: RangeInclusive<i32> = -MAX_OFFSET..=MAX_OFFSET;
const BLANK: &Grid = &[0; SIDE * SIDE];
/// One difference may take every name away, and give as many new ones.
const MAX_GRIDS: usize = 2 * MAX_NAMES + 4;

/// One grid of two versions of a cell, and where they differ.
pub(super) struct Changed<'a> {
    pub tag: u8,
    pub name: Option<&'a str>,
    pub old: &'a Grid,
    pub new: &'a Grid,
    pub runs: Vec<Range<usize>>,
}

pub(super) fn changed_grids<'a>(old: &'a Cell, new: &'a Cell) -> Vec<Changed<'a>> {
    let mut found = Vec::new();
    let mut compare = |tag, name, both: [Option<&'a Arc<Grid>>; 2]| {
        let [old, new] = both.map(|grid| grid.map_or(BLANK, |grid| &**grid));
        if std::ptr::eq(old, new) {
            return;
        }
        let mut runs: Vec<Range<usize>> = Vec::new();
        for index in (0..old.len()).filter(|index| old[*index] != new[*index]) {
            match runs.last_mut() {
                Some(run) if run.end == index => run.end += 1,
                _ => runs.push(index..index + 1),
            }
        }
        found.extend((!runs.is_empty()).then_some(Changed {
            tag,
            name,
            old,
            new,
            runs,
        }));
    };
    compare(HEIGHTS, None, [old, new].map(|it| it.heights.as_ref()));
    for (tag, both) in [
        (SURFACE, [&old.surfaces, &new.surfaces]),
        (PLANTS, [&old.plants, &new.plants]),
        (BIOME, [&old.biomes, &new.biomes]),
    ] {
        for name in BTreeSet::from_iter(both.into_iter().flat_map(Named::keys)) {
            compare(tag, Some(name.as_str()), both.map(|it| it.get(name)));
        }
    }
    for (tag, index) in (RED..).zip(0..3) {
        compare(tag, None, [old, new].map(|it| it.tints[index].as_ref()));
    }
    found
}

pub(super) fn between(old: Option<&Cell>, new: Option<&Cell>, is_request: bool) -> Vec<u8> {
    let (empty, mut bytes) = (Cell::default(), Vec::new());
    let [old, new] = [old, new].map(|cell| cell.unwrap_or(&empty));
    for grid in changed_grids(old, new) {
        let is_moved = is_request && grid.tag == HEIGHTS;
        bytes.push(if is_moved { MOVED } else { grid.tag });
        if let Some(name) = grid.name {
            bytes.push(name.len() as u8);
            bytes.extend(name.as_bytes());
        }
        leb128::write(grid.runs.len() as u64, &mut bytes);
        let mut end = 0;
        for run in grid.runs {
            runs::write(run.clone(), &mut end, &mut bytes);
            write_values(&grid.new[run.clone()], &mut bytes);
            if is_moved {
                write_values(&grid.old[run], &mut bytes);
            }
        }
    }
    for (tag, from, to) in [(FELLED, new, old), (RESTORED, old, new)] {
        for place in from.felled.difference(&to.felled) {
            bytes.push(tag);
            (place.iter()).for_each(|&part| leb128::write_signed(part.into(), &mut bytes));
        }
    }
    bytes
}

pub(super) fn apply(
    key: [i32; 2],
    cell: Option<&Cell>,
    mut bytes: &[u8],
) -> Result<Cell, BlobError> {
    if !cell::is_in_reach(key) {
        return Err(BlobError::Damaged("they lie too far out"));
    }
    let (mut cell, rest, mut grids) = (cell.cloned().unwrap_or_default(), &mut bytes, 0);
    let too_many = BlobError::Damaged("they hold too many names");
    while let Some(&tag) = rest.split_off_first() {
        let mut named = |grids| {
            let grids: &mut Named = grids;
            Ok::<_, BlobError>(grids.entry(read_name(rest)?).or_insert_with(cell::blank))
        };
        let (grid, range) = match tag {
            HEIGHTS | MOVED => (cell.heights.get_or_insert_with(cell::blank), OFFSETS),
            SURFACE => (named(&mut cell.surfaces)?, 0..=ONE),
            PLANTS => (named(&mut cell.plants)?, -ONE..=ONE),
            BIOME => (named(&mut cell.biomes)?, 0..=ONE),
            RED..=BLUE => {
                let tint = &mut cell.tints[usize::from(tag - RED)];
                (tint.get_or_insert_with(cell::blank), -ONE..=ONE)
            }
            FELLED | RESTORED => {
                let place = [read_place(rest)?, read_place(rest)?];
                match tag {
                    FELLED => cell.felled.insert(place),
                    _ => cell.felled.remove(&place),
                };
                continue;
            }
            _ => return Err(BlobError::Damaged("they hold an unknown part")),
        };
        read_grid(rest, Arc::make_mut(grid), range, tag == MOVED)?;
        grids += 1;
        if grids > MAX_GRIDS {
            return Err(too_many);
        }
    }
    cell.tidy();
    (cell.name_count() <= MAX_NAMES)
        .then_some(cell)
        .ok_or(too_many)
}

fn read_grid(
    bytes: &mut &[u8],
    grid: &mut Grid,
    range: RangeInclusive<i32>,
    is_moved: bool,
) -> Result<(), BlobError> {
    let mut end = 0;
    for _ in 0..leb128::read(bytes, 2).ok_or(CUT_SHORT)? {
        let run = runs::read(bytes, &mut end, grid.len()).ok_or(OUT_OF_RANGE)?;
        let mut values = read_values(bytes, run.len(), &range)?;
        if is_moved {
            let seen = read_values(bytes, run.len(), &range)?;
            for ((value, seen), now) in values.iter_mut().zip(seen).zip(&grid[run.clone()]) {
                *value = blend(seen, *value, *now);
            }
        }
        grid[run].copy_from_slice(&values);
    }
    Ok(())
}

/// The height where one player moved the ground from `seen` to `wanted`, while another moved it to `now`.
///
/// Taking `wanted` would cut a cliff into the other's stroke at the rim of this one. Adding both moves
/// would overshoot when two level the same ground. So moves the same way give the larger, and opposite
/// ones their sum, which is continuous.
fn blend(seen: i32, wanted: i32, now: i32) -> i32 {
    let [own, other] = [wanted, now].map(|height| i64::from(height) - i64::from(seen));
    let moved = own.max(other).max(0) + own.min(other).min(0);
    (i64::from(seen) + moved) as i32
}

/// Continues the line through the two values before.
fn predict(before: &[i32]) -> i64 {
    match *before {
        [] => 0,
        [last] => last.into(),
        [.., second, last] => 2 * i64::from(last) - i64::from(second),
    }
}

fn write_values(values: &[i32], bytes: &mut Vec<u8>) {
    for (index, &value) in values.iter().enumerate() {
        leb128::write_signed(i64::from(value) - predict(&values[..index]), bytes);
    }
}

fn read_values(
    bytes: &mut &[u8],
    count: usize,
    range: &RangeInclusive<i32>,
) -> Result<Vec<i32>, BlobError> {
    let mut values = Vec::with_capacity(count);
    for _ in 0..count {
        let value = i32::try_from(predict(&values) + read_number(bytes)?).ok();
        values.push(value.filter(|it| range.contains(it)).ok_or(OUT_OF_RANGE)?);
    }
    Ok(values)
}
