//! One cell's edits as bytes.
//!
//! | bytes | meaning |
//! |---|---|
//! | 1 | the format version, 1 |
//! | any | runs that cover exactly 32,768 blocks: each a length from 1, then a value |
//! | 4 | the CRC-32 (as in zlib) of all before it, least significant byte first |
//!
//! Lengths and values are unsigned LEB128 numbers of at most three bytes. Value 0 means not
//! edited, and any other is the block's id plus 1. A cell is 4 × 4 × 4 bricks of 8 × 8 × 8 blocks,
//! and runs go through one brick after another. Both bricks and their blocks are ordered with y
//! fastest, then x, then z. Every version starts with its number and ends with this checksum.

use std::sync::Arc;

use worldloom_core::leb128;

use super::cell::{BRICK_COUNT, BRICK_VOLUME, Brick, Cell, UNEDITED};
use crate::Block;
use crate::grid::run_length;

/// The version that this release writes, and the newest that it reads.
pub const BLOB_VERSION: u8 = 1;

/// No valid blob is longer.
pub const MAX_BLOB_BYTES: usize = 5 + 6 * BRICK_COUNT * BRICK_VOLUME;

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
    let mut runs: Vec<(Block, usize)> = Vec::new();
    for brick in &cell.bricks {
        let mut rest: &[Block] = brick.as_deref().unwrap_or(&[UNEDITED; BRICK_VOLUME]);
        while let Some(&block) = rest.first() {
            let length = run_length(rest);
            match runs.last_mut() {
                Some((last, total)) if *last == block => *total += length,
                _ => runs.push((block, length)),
            }
            rest = &rest[length..];
        }
    }
    let mut bytes = vec![BLOB_VERSION];
    for (block, length) in runs {
        leb128::write(length as u64, &mut bytes);
        leb128::write(block.wrapping_add(1).into(), &mut bytes);
    }
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub fn decode(bytes: &[u8]) -> Result<Cell, BlobError> {
    let mut runs = checked_runs(bytes)?;
    let mut cell = Cell::default();
    let (mut block, mut left) = (UNEDITED, 0);
    let mut previous: Option<Arc<Brick>> = None;
    for slot in &mut cell.bricks {
        let mut brick = [UNEDITED; BRICK_VOLUME];
        let mut filled = 0;
        while filled < BRICK_VOLUME {
            if left == 0 {
                (block, left) = read_run(&mut runs)?;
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

fn checked_runs(bytes: &[u8]) -> Result<&[u8], BlobError> {
    let Some((body @ [version, runs @ ..], checksum)) = bytes.split_last_chunk() else {
        return Err(BlobError::Damaged("they are cut short"));
    };
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(BlobError::Damaged("the checksum is wrong"));
    }
    match *version {
        0 => Err(BlobError::Damaged("there is no version 0")),
        BLOB_VERSION => Ok(runs),
        newer => Err(BlobError::Newer(newer)),
    }
}

fn read_run(bytes: &mut &[u8]) -> Result<(Block, usize), BlobError> {
    let length = read_number(bytes)?;
    match Block::try_from(read_number(bytes)?) {
        Ok(value) if length > 0 => Ok((value.wrapping_sub(1), length)),
        _ => Err(BlobError::Damaged("a run is out of range")),
    }
}

fn read_number(bytes: &mut &[u8]) -> Result<usize, BlobError> {
    let cause = match bytes.len() {
        ..3 => "they hold too few blocks",
        _ => "a number is too long",
    };
    let number = leb128::read(bytes, 3).ok_or(BlobError::Damaged(cause))?;
    Ok(number as usize)
}
