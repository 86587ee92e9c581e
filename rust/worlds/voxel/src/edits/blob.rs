//! One cell's edits as bytes.
//!
//! | bytes | meaning |
//! |---|---|
//! | 1 | the format version: 2 if any block has a state, and otherwise 1 |
//! | any | runs that cover exactly 32,768 blocks: each a length from 1, then a value |
//! | 4 | the CRC-32 (as in zlib) of all before it, least significant byte first |
//!
//! Lengths and values are unsigned LEB128 numbers of at most four bytes. Value 0 means not
//! edited, and any other is the block's id plus 1, plus 65,536 times its state. A cell is 4 × 4 × 4 bricks of 8 × 8 × 8 blocks,
//! and runs go through one brick after another. Both bricks and their blocks are ordered with y
//! fastest, then x, then z. Every version starts with its number and ends with this checksum.

use std::sync::Arc;

use worldloom_core::leb128;

use super::cell::{BLANK, BRICK_COUNT, BRICK_VOLUME, Brick, Cell, UNEDITED, Value, checked_value};
use crate::Block;
use crate::grid::run_length;

/// The newest version that this release reads.
pub const BLOB_VERSION: u8 = 2;

/// No valid blob is longer.
pub const MAX_BLOB_BYTES: usize = 5 + 8 * BRICK_COUNT * BRICK_VOLUME;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BlobError {
    #[error("the edits are damaged: {0}")]
    Damaged(&'static str),
    #[error(
        "the edits have format version {0}, but this release of Worldloom reads 1 to \
         {BLOB_VERSION}; update the addon"
    )]
    Newer(u8),
}

pub fn encode(cell: &Cell) -> Vec<u8> {
    let mut runs: Vec<(Value, usize)> = Vec::new();
    for brick in &cell.bricks {
        let mut rest: &[Value] = brick.as_deref().unwrap_or(BLANK);
        while let Some(&block) = rest.first() {
            let length = run_length(rest);
            match runs.last_mut() {
                Some((last, total)) if *last == block => *total += length,
                _ => runs.push((block, length)),
            }
            rest = &rest[length..];
        }
    }
    let has_states = runs.iter().any(|run| run.0 > Block::MAX.into());
    let mut bytes = vec![1 + u8::from(has_states)];
    for (block, length) in runs {
        leb128::write(length as u64, &mut bytes);
        leb128::write(block.into(), &mut bytes);
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub fn decode(bytes: &[u8]) -> Result<Cell, BlobError> {
    let (version, mut runs) = checked_runs(bytes)?;
    let mut cell = Cell::default();
    let (mut block, mut left) = (UNEDITED, 0);
    let mut previous: Option<Arc<Brick>> = None;
    for slot in &mut cell.bricks {
        let mut brick = [UNEDITED; BRICK_VOLUME];
        let mut filled = 0;
        while filled < BRICK_VOLUME {
            if left == 0 {
                (block, left) = read_run(&mut runs, version)?;
            }
            let length = left.min(BRICK_VOLUME - filled);
            brick[filled..][..length].fill(block);
            (filled, left) = (filled + length, left - length);
        }
        if brick != [UNEDITED; BRICK_VOLUME] {
            // Large fills stay as small as they were before saving.
            let shared = previous.filter(|previous| **previous == brick);
            *slot = Some(shared.unwrap_or_else(|| Arc::new(brick)));
            previous = slot.clone();
        }
    }
    if left > 0 || !runs.is_empty() {
        return Err(BlobError::Damaged("they hold too many blocks"));
    }
    Ok(cell)
}

fn checked_runs(bytes: &[u8]) -> Result<(u8, &[u8]), BlobError> {
    let Some((body @ [version, runs @ ..], checksum)) = bytes.split_last_chunk() else {
        return Err(BlobError::Damaged("they are cut short"));
    };
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(BlobError::Damaged("the checksum is wrong"));
    }
    match *version {
        0 => Err(BlobError::Damaged("there is no version 0")),
        1..=BLOB_VERSION => Ok((*version, runs)),
        newer => Err(BlobError::Newer(newer)),
    }
}

fn read_run(bytes: &mut &[u8], version: u8) -> Result<(Value, usize), BlobError> {
    let width = 2 + u32::from(version);
    let length = read_number(bytes, width)? as usize;
    let is_known = |value: &Value| version > 1 || *value <= Block::MAX.into();
    match checked_value(read_number(bytes, width)?).filter(is_known) {
        Some(value) if length > 0 => Ok((value, length)),
        _ => Err(BlobError::Damaged("a run is out of range")),
    }
}

fn read_number(bytes: &mut &[u8], width: u32) -> Result<u64, BlobError> {
    let cause = match bytes.len() < width as usize {
        true => "they hold too few blocks",
        false => "a number is too long",
    };
    leb128::read(bytes, width).ok_or(BlobError::Damaged(cause))
}
