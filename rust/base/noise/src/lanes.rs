//! The arithmetic that kernels are written in, once for plain numbers and once for vectors.
//!
//! It offers only operations that IEEE 754 rounds exactly, so every level gives the same bits.
//! Code that uses it must be inlined into a [`Lanes::vectorize`] call to get that level's
//! instructions: hence `#[inline(always)]`, and index loops where closures would be usual.

use std::num::Wrapping;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Sub};

use fearless_simd::prelude::*;

/// The most lanes of any level.
pub const MAX_LANES: usize = 16;

/// Operations on `LEN` samples at once.
pub trait Lanes: Copy {
    const LEN: usize;
    /// An `f32` per lane.
    type Float: Copy
        + Add<Output = Self::Float>
        + Sub<Output = Self::Float>
        + Mul<Output = Self::Float>
        + Div<Output = Self::Float>
        + Add<f32, Output = Self::Float>
        + Sub<f32, Output = Self::Float>
        + Mul<f32, Output = Self::Float>;
    /// A wrapping `u32` per lane.
    type Word: Copy
        + Add<Output = Self::Word>
        + Mul<Output = Self::Word>
        + BitAnd<Output = Self::Word>
        + BitOr<Output = Self::Word>
        + BitXor<Output = Self::Word>;
    /// A `bool` per lane.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;

    /// Runs `work` in a function compiled for this level.
    fn vectorize(self, work: impl FnOnce());
    fn float(self, value: f32) -> Self::Float;
    fn word(self, value: u32) -> Self::Word;
    fn floats(vector: &Self::Float) -> &[f32];
    fn floats_mut(vector: &mut Self::Float) -> &mut [f32];
    fn words(vector: &Self::Word) -> &[u32];
    fn to_bits(value: Self::Float) -> Self::Word;
    fn from_bits(bits: Self::Word) -> Self::Float;
    fn shift_left(bits: Self::Word, count: u32) -> Self::Word;
    fn shift_right(bits: Self::Word, count: u32) -> Self::Word;
    fn abs(value: Self::Float) -> Self::Float;
    fn sqrt(value: Self::Float) -> Self::Float;
    /// Levels disagree on the sign when comparing 0 with -0, so that sign must not matter.
    fn max(value: Self::Float, limit: f32) -> Self::Float;
    /// The caveat of [`Self::max`] applies.
    fn min(value: Self::Float, limit: f32) -> Self::Float;
    /// As [`Self::min`], of two vectors that hold no NaN.
    fn lesser(left: Self::Float, right: Self::Float) -> Self::Float;
    fn larger(left: Self::Float, right: Self::Float) -> Self::Float;
    fn greater(left: Self::Float, right: Self::Float) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self::Float, no: Self::Float) -> Self::Float;
    fn select_word(mask: Self::Mask, yes: Self::Word, no: Self::Word) -> Self::Word;
    /// Splits `position * frequency + shift`, for the first `LEN` positions, into the low 32 bits
    /// of the nearest integer and a remainder within ±0.5.
    fn split(self, positions: &[f64], frequency: f64, shift: f64) -> (Self::Word, Self::Float);
}

/// One sample at a time, without `fearless_simd`.
#[derive(Clone, Copy)]
pub struct Scalar;

/// The native vectors of one instruction set.
#[derive(Clone, Copy)]
pub struct Vector<S>(pub S);

/// Lattice coordinates stop here, 2^50 cells out, where `f64` has almost no fraction left.
pub const FARTHEST_CELL: f64 = (1_u64 << 50) as f64;

/// Adding this rounds an `f64` to an integer, and leaves that integer in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

impl Lanes for Scalar {
    const LEN: usize = 1;
    type Float = f32;
    type Word = Wrapping<u32>;
    type Mask = bool;

    #[inline(always)]
    fn vectorize(self, work: impl FnOnce()) {
        work();
    }

    #[inline(always)]
    fn float(self, value: f32) -> f32 {
        value
    }

    #[inline(always)]
    fn word(self, value: u32) -> Self::Word {
        Wrapping(value)
    }

    #[inline(always)]
    fn floats(vector: &f32) -> &[f32] {
        std::slice::from_ref(vector)
    }

    #[inline(always)]
    fn floats_mut(vector: &mut f32) -> &mut [f32] {
        std::slice::from_mut(vector)
    }

    #[inline(always)]
    fn words(vector: &Self::Word) -> &[u32] {
        std::slice::from_ref(&vector.0)
    }

    #[inline(always)]
    fn to_bits(value: f32) -> Self::Word {
        Wrapping(value.to_bits())
    }

    #[inline(always)]
    fn from_bits(bits: Self::Word) -> f32 {
        f32::from_bits(bits.0)
    }

    #[inline(always)]
    fn shift_left(bits: Self::Word, count: u32) -> Self::Word {
        Wrapping(bits.0 << count)
    }

    #[inline(always)]
    fn shift_right(bits: Self::Word, count: u32) -> Self::Word {
        Wrapping(bits.0 >> count)
    }

    #[inline(always)]
    fn abs(value: f32) -> f32 {
        value.abs()
    }

    #[inline(always)]
    fn sqrt(value: f32) -> f32 {
        value.sqrt()
    }

    #[inline(always)]
    fn max(value: f32, limit: f32) -> f32 {
        value.max(limit)
    }

    #[inline(always)]
    fn min(value: f32, limit: f32) -> f32 {
        value.min(limit)
    }

    #[inline(always)]
    fn lesser(left: f32, right: f32) -> f32 {
        left.min(right)
    }

    #[inline(always)]
    fn larger(left: f32, right: f32) -> f32 {
        left.max(right)
    }

    #[inline(always)]
    fn greater(left: f32, right: f32) -> bool {
        left > right
    }

    #[inline(always)]
    fn select(mask: bool, yes: f32, no: f32) -> f32 {
        std::hint::select_unpredictable(mask, yes, no)
    }

    #[inline(always)]
    fn select_word(mask: bool, yes: Self::Word, no: Self::Word) -> Self::Word {
        std::hint::select_unpredictable(mask, yes, no)
    }

    #[inline(always)]
    fn split(self, positions: &[f64], frequency: f64, shift: f64) -> (Self::Word, f32) {
        let exact = (positions[0] * frequency + shift).clamp(-FARTHEST_CELL, FARTHEST_CELL);
        let rounded = exact + ROUNDER;
        let remainder = exact - (rounded - ROUNDER);
        (Wrapping(rounded.to_bits() as u32), remainder as f32)
    }
}

impl<S: Simd> Lanes for Vector<S> {
    const LEN: usize = S::f32s::LEN;
    type Float = S::f32s;
    type Word = S::u32s;
    type Mask = S::mask32s;

    #[inline(always)]
    fn vectorize(self, work: impl FnOnce()) {
        self.0.vectorize(work);
    }

    #[inline(always)]
    fn float(self, value: f32) -> S::f32s {
        S::f32s::splat(self.0, value)
    }

    #[inline(always)]
    fn word(self, value: u32) -> S::u32s {
        S::u32s::splat(self.0, value)
    }

    #[inline(always)]
    fn floats(vector: &S::f32s) -> &[f32] {
        vector.as_slice()
    }

    #[inline(always)]
    fn floats_mut(vector: &mut S::f32s) -> &mut [f32] {
        vector.as_mut_slice()
    }

    #[inline(always)]
    fn words(vector: &S::u32s) -> &[u32] {
        vector.as_slice()
    }

    #[inline(always)]
    fn to_bits(value: S::f32s) -> S::u32s {
        value.bitcast()
    }

    #[inline(always)]
    fn from_bits(bits: S::u32s) -> S::f32s {
        bits.bitcast()
    }

    #[inline(always)]
    fn shift_left(bits: S::u32s, count: u32) -> S::u32s {
        bits << count
    }

    #[inline(always)]
    fn shift_right(bits: S::u32s, count: u32) -> S::u32s {
        bits >> count
    }

    #[inline(always)]
    fn abs(value: S::f32s) -> S::f32s {
        value.abs()
    }

    #[inline(always)]
    fn sqrt(value: S::f32s) -> S::f32s {
        value.sqrt()
    }

    #[inline(always)]
    fn max(value: S::f32s, limit: f32) -> S::f32s {
        value.max(limit)
    }

    #[inline(always)]
    fn min(value: S::f32s, limit: f32) -> S::f32s {
        value.min(limit)
    }

    #[inline(always)]
    fn lesser(left: S::f32s, right: S::f32s) -> S::f32s {
        left.min(right)
    }

    #[inline(always)]
    fn larger(left: S::f32s, right: S::f32s) -> S::f32s {
        left.max(right)
    }

    #[inline(always)]
    fn greater(left: S::f32s, right: S::f32s) -> S::mask32s {
        left.simd_gt(right)
    }

    #[inline(always)]
    fn select(mask: S::mask32s, yes: S::f32s, no: S::f32s) -> S::f32s {
        mask.select(yes, no)
    }

    #[inline(always)]
    fn select_word(mask: S::mask32s, yes: S::u32s, no: S::u32s) -> S::u32s {
        mask.select(yes, no)
    }

    #[inline(always)]
    fn split(self, positions: &[f64], frequency: f64, shift: f64) -> (S::u32s, S::f32s) {
        let (low, high) = positions[..Self::LEN].split_at(Self::LEN / 2);
        let low = split_half::<S>(S::f64s::from_slice(self.0, low) * frequency + shift);
        let high = split_half::<S>(S::f64s::from_slice(self.0, high) * frequency + shift);
        (low.0.narrow(high.0), low.1.narrow(high.1))
    }
}

#[inline(always)]
fn split_half<S: Simd>(coordinate: S::f64s) -> (S::u64s, S::f64s) {
    // The plain `max` drops a NaN on x86-64, but keeps it on ARM.
    let exact = coordinate.max_precise(-FARTHEST_CELL).min(FARTHEST_CELL);
    let rounded = exact + ROUNDER;
    (rounded.bitcast(), exact - (rounded - ROUNDER))
}
