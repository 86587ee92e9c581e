//! The stretches in which two rows of values differ, as differences between cells list them.

use std::ops::Range;

use worldloom_core::leb128;

/// Writes how far `run` starts after `end`, and its length, and moves `end` past it.
pub fn write(run: Range<usize>, end: &mut usize, bytes: &mut Vec<u8>) {
    let is_long = run.len() > 1;
    // Most runs are one long, so a bit says so.
    leb128::write(
        ((run.start - *end) << 1 | usize::from(is_long)) as u64,
        bytes,
    );
    if is_long {
        leb128::write(run.len() as u64 - 2, bytes);
    }
    *end = run.end;
}

/// `None` if the run is cut short, or ends after `limit`.
pub fn read(bytes: &mut &[u8], end: &mut usize, limit: usize) -> Option<Range<usize>> {
    let head = leb128::read(bytes, 4)? as usize;
    let length = match head & 1 {
        0 => 1,
        _ => leb128::read(bytes, 4)? as usize + 2,
    };
    let start = *end + (head >> 1);
    *end = start + length;
    (*end <= limit).then_some(start..*end)
}
