//! The blocks in which two versions of a cell differ, as peers send them.
//!
//! It is a list of [runs](worldloom_edits::runs) of one block, each followed by a value. The order of
//! the blocks and the values are those of a blob.

use std::ops::Range;
use std::sync::Arc;

use glam::IVec3;
use worldloom_core::leb128;
use worldloom_edits::{Bounds, Description, Detail, runs};

use super::cell::{
    BLANK, BRICK_COUNT, BRICK_VOLUME, Cell, Value, checked_value, position_in_cell, voxel_of,
};
use super::{BlobError, CELL_SIDE};

/// Blocks are first compared this many at a time, since most are alike.
const GLANCE: usize = 16;

pub fn between(old: Option<&Cell>, new: Option<&Cell>) -> Vec<u8> {
    let (mut bytes, mut end) = (Vec::new(), 0);
    for (run, block) in changed_runs(old, new) {
        runs::write(run, &mut end, &mut bytes);
        leb128::write(block.into(), &mut bytes);
    }
    bytes
}

pub fn apply(cell: Option<&Cell>, mut bytes: &[u8]) -> Result<Cell, BlobError> {
    let (mut cell, mut end) = (cell.cloned().unwrap_or_default(), 0);
    let mut touched = Vec::new();
    while !bytes.is_empty() {
        let run = runs::read(&mut bytes, &mut end, BRICK_COUNT * BRICK_VOLUME);
        let value = leb128::read(&mut bytes, 4).and_then(checked_value);
        let (run, value) = (run.zip(value)).ok_or(BlobError::Damaged("a run is out of range"))?;
        for index in run.start / BRICK_VOLUME..run.end.div_ceil(BRICK_VOLUME) {
            let first = index * BRICK_VOLUME;
            let part = run.start.saturating_sub(first)..(run.end - first).min(BRICK_VOLUME);
            let brick = cell.bricks[index].get_or_insert_with(|| Arc::new(*BLANK));
            Arc::make_mut(brick)[part].fill(value);
            touched.extend((touched.last() != Some(&index)).then_some(index));
        }
    }
    for index in touched {
        cell.bricks[index].take_if(|brick| **brick == *BLANK);
        // Large fills stay as small as they were for the sender.
        if index > 0 && cell.bricks[index] == cell.bricks[index - 1] {
            cell.bricks[index] = cell.bricks[index - 1].clone();
        }
    }
    Ok(cell)
}

/// A block that goes back to what was generated has the id -1.
pub fn describe(
    key: IVec3,
    old: Option<&Cell>,
    new: Option<&Cell>,
    block_size: f64,
) -> Option<Description> {
    let (mut positions, mut blocks, mut states) = (Vec::new(), Vec::new(), Vec::new());
    let (mut min, mut max) = (IVec3::MAX, IVec3::MIN);
    for (run, block) in changed_runs(old, new) {
        for position in run.map(|index| key * CELL_SIDE + position_in_cell(index)) {
            (min, max) = (min.min(position), max.max(position + 1));
            positions.push(position.into());
            blocks.push(voxel_of(block).map_or(-1, |it| it.block.into()));
            states.push(voxel_of(block).map_or(0, |it| it.state.into()));
        }
    }
    let [min, max] = [min, max].map(|corner| (corner.as_dvec3() * block_size).into());
    (!blocks.is_empty()).then(|| {
        Description::new("blocks", Bounds::new(min, max))
            .with("positions", Detail::Positions(positions))
            .with("blocks", Detail::Integers(blocks))
            .with("states", Detail::Integers(states))
    })
}

fn changed_runs(old: Option<&Cell>, new: Option<&Cell>) -> Vec<(Range<usize>, Value)> {
    let mut found: Vec<(Range<usize>, Value)> = Vec::new();
    for brick in 0..BRICK_COUNT {
        let [old, new] = [old, new].map(|cell| cell.and_then(|it| it.bricks[brick].as_deref()));
        if old.map(std::ptr::from_ref) == new.map(std::ptr::from_ref) {
            continue;
        }
        let [old, new] = [old, new].map(|it| it.unwrap_or(BLANK).as_chunks::<GLANCE>().0);
        for (glance, (old, new)) in old.iter().zip(new).enumerate() {
            if old == new {
                continue;
            }
            for within in (0..GLANCE).filter(|within| old[*within] != new[*within]) {
                let index = brick * BRICK_VOLUME + glance * GLANCE + within;
                match found.last_mut() {
                    Some((run, block)) if run.end == index && *block == new[within] => run.end += 1,
                    _ => found.push((index..index + 1, new[within])),
                }
            }
        }
    }
    found
}
