//! Works out a raw file's byte order.

use std::collections::HashSet;

use crate::ByteOrder::{self, Big, Little};
use crate::grid;

const MAX_PROBES: usize = 1 << 17;

/// A step between neighbours that real ground seldom makes: a quarter of the 16-bit range.
const CLIFF: u16 = 1 << 14;

/// The winning order needs this many times the votes of the other.
const MAJORITY: usize = 4;

impl ByteOrder {
    pub(super) fn level(self, bytes: [u8; 2]) -> u16 {
        match self {
            Little => u16::from_le_bytes(bytes),
            Big => u16::from_be_bytes(bytes),
        }
    }

    pub(super) fn float(self, bytes: [u8; 4]) -> f32 {
        match self {
            Little => f32::from_le_bytes(bytes),
            Big => f32::from_be_bytes(bytes),
        }
    }
}

/// The order of 16-bit samples: in the wrong one, each carry between the bytes becomes a cliff.
///
/// Neighbours that differ in one byte only are no evidence, since low hills in one order are
/// 8-bit mountains in the other.
pub(super) fn of_levels(bytes: &[u8], width: Option<usize>) -> Option<ByteOrder> {
    let (samples, _) = bytes.as_chunks::<2>();
    if samples.iter().all(|[first, second]| first == second) {
        return Some(Little);
    }
    // A set, so that a long terrace edge counts once.
    let mut neighbours = HashSet::new();
    for index in probes(samples.len()) {
        let right = width
            .is_none_or(|width| !(index + 1).is_multiple_of(width))
            .then_some(index + 1);
        for other in right.into_iter().chain(width.map(|width| index + width)) {
            let here = samples[index];
            match samples.get(other) {
                Some(&there) if here[0] != there[0] && here[1] != there[1] => {
                    neighbours.insert((here.min(there), here.max(there)));
                }
                _ => {}
            }
        }
    }
    let votes = |order: ByteOrder, other: ByteOrder| {
        let favours_order = |&&(here, there): &&([u8; 2], [u8; 2])| {
            let step = |order: ByteOrder| order.level(here).abs_diff(order.level(there));
            step(other) >= CLIFF && step(other) / 4 >= step(order)
        };
        neighbours.iter().filter(favours_order).count()
    };
    winner(votes(Little, Big), votes(Big, Little), 3)
}

/// The order of floats: in the wrong one, mantissa bits land in the exponent.
pub(super) fn of_floats(bytes: &[u8]) -> Option<ByteOrder> {
    let (samples, _) = bytes.as_chunks::<4>();
    if samples.iter().all(|[a, b, c, d]| a == d && b == c) {
        return Some(Little);
    }
    let votes = |order: ByteOrder, other: ByteOrder| {
        probes(samples.len())
            .map(|index| samples[index])
            .filter(|&sample| is_height(order.float(sample)) && !is_height(other.float(sample)))
            .count()
    };
    winner(votes(Little, Big), votes(Big, Little), 1)
}

/// Whether floats read in this order are, voids aside, mostly believable heights.
pub(crate) fn are_heights(bytes: &[u8], order: ByteOrder) -> bool {
    let (samples, _) = bytes.as_chunks::<4>();
    let known = probes(samples.len())
        .map(|index| order.float(samples[index]))
        .filter(|&sample| !grid::is_no_data(sample));
    let absurd = known.clone().filter(|&sample| !is_height(sample)).count();
    4 * absurd <= known.count()
}

fn is_height(sample: f32) -> bool {
    sample == 0.0 || (1e-30..1e7).contains(&sample.abs())
}

fn winner(little: usize, big: usize, margin: usize) -> Option<ByteOrder> {
    if little >= MAJORITY * big + margin {
        Some(Little)
    } else if big >= MAJORITY * little + margin {
        Some(Big)
    } else {
        None
    }
}

/// Indices spread over the file, in short runs so that no stride can keep to a few columns.
fn probes(count: usize) -> impl Iterator<Item = usize> + Clone {
    const RUN: usize = 509;
    let stride = RUN * count.div_ceil(MAX_PROBES).max(1);
    (0..count)
        .step_by(stride)
        .flat_map(move |start| start..count.min(start + RUN))
}
