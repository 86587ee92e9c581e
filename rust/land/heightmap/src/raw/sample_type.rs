//! What one sample of a raw file is. Tools write all three types under the name .raw.

use std::fmt;

use super::{RawExtension, byte_order};
use crate::ByteOrder;

/// Smaller files say too little to overrule their extension.
const MIN_EVIDENCE_BYTES: usize = 1024;
const MAX_PROBES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(crate) enum SampleType {
    U8,
    U16,
    F32,
}

impl SampleType {
    pub(super) fn detect(bytes: &[u8], extension: RawExtension) -> Self {
        match extension {
            RawExtension::R32 => Self::F32,
            _ if bytes.len() < MIN_EVIDENCE_BYTES => Self::U16,
            _ if looks_like_floats(bytes) => Self::F32,
            RawExtension::Raw if looks_like_single_bytes(bytes) => Self::U8,
            _ => Self::U16,
        }
    }

    pub(super) fn size(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::F32 => 4,
        }
    }

    /// A float as it is stored, or an integer as a fraction of its full scale.
    pub(super) fn read(self, bytes: &[u8], index: usize, order: ByteOrder) -> f32 {
        match self {
            Self::U8 => f32::from(bytes[index]) / 255.0,
            Self::U16 => f32::from(order.level(bytes.as_chunks().0[index])) / 65535.0,
            Self::F32 => order.float(bytes.as_chunks().0[index]),
        }
    }
}

impl fmt::Display for SampleType {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::U8 => "8-bit",
            Self::U16 => "16-bit",
            Self::F32 => "32-bit float",
        })
    }
}

/// A float's exponent byte recurs four bytes on, whereas a 16-bit high byte recurs after two.
fn looks_like_floats(bytes: &[u8]) -> bool {
    byte_order::of_floats(bytes).is_some_and(|order| {
        let exponent = match order {
            ByteOrder::Little => 3,
            ByteOrder::Big => 0,
        };
        4 * byte_change(bytes, exponent, 4) < byte_change(bytes, exponent, 2)
            && byte_order::are_heights(bytes, order)
    })
}

/// Only in 8-bit data is every byte about as close to the next, and further from the one after.
fn looks_like_single_bytes(bytes: &[u8]) -> bool {
    let (even, odd) = (byte_change(bytes, 0, 1), byte_change(bytes, 1, 1));
    let two_apart = byte_change(bytes, 0, 2).min(byte_change(bytes, 1, 2));
    let (smaller, larger) = (even.min(odd), even.max(odd));
    2 * larger < 3 * smaller && 10 * larger < 9 * two_apart
}

/// The total change from byte `lane` of each group of four to the byte `distance` further on.
fn byte_change(bytes: &[u8], lane: usize, distance: usize) -> u64 {
    let step = 4 * ((bytes.len() / 4 / MAX_PROBES) | 1);
    (lane..bytes.len() - 8 + lane)
        .step_by(step)
        .map(|index| u64::from(bytes[index].abs_diff(bytes[index + distance])))
        .sum()
}
