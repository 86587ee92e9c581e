//! The loops that work out one operation for a block. The compiler turns them into vector code for
//! each instruction set, since all that they call is inlined.

use fearless_simd::{Level, Simd, dispatch};

use crate::compile::{Binary, Operation, Unary};

pub const LANES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Group(pub [f64; LANES]);

/// A register, or one group that stands for all.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    groups: &'a [[f64; LANES]],
    mask: usize,
}

impl<'a> Input<'a> {
    pub fn register(values: &'a [f64]) -> Self {
        Self {
            groups: values.as_chunks().0,
            mask: usize::MAX,
        }
    }

    pub fn constant(group: &'a Group) -> Self {
        Self {
            groups: std::slice::from_ref(&group.0),
            mask: 0,
        }
    }

    pub fn values(self) -> &'a [f64] {
        self.groups.as_flattened()
    }

    #[inline(always)]
    fn group(self, index: usize) -> [f64; LANES] {
        self.groups[index & self.mask]
    }

    fn at(self, index: usize) -> f64 {
        self.values()[index & self.mask]
    }
}

/// Writes the first `count` of `out`, and perhaps the rest of their last group.
pub fn apply(
    level: Option<Level>,
    operation: Operation,
    inputs: [Input; 3],
    count: usize,
    out: &mut [f64],
) {
    use {Binary::*, Unary::*};
    let [a, b, _] = inputs;
    match (operation, level) {
        (Operation::Unary(kind @ (Sin | Cos | Atan | Exp | Log)), _) => {
            (0..count).for_each(|index| out[index] = kind.apply(a.at(index)));
        }
        (Operation::Binary(kind @ (Power | Atan2)), _) => {
            (0..count).for_each(|index| out[index] = kind.apply(a.at(index), b.at(index)));
        }
        (_, level) => {
            let out = &mut out.as_chunks_mut().0[..count.div_ceil(LANES)];
            match level {
                Some(level) => dispatch!(level, simd => in_vectors(simd, operation, inputs, out)),
                None => in_groups(operation, inputs, out),
            }
        }
    }
}

/// Narrows `values` to finite numbers.
pub fn store(level: Option<Level>, values: &[f64], width: usize, stride: usize, out: &mut [f32]) {
    #[inline(always)]
    fn rows(values: &[f64], width: usize, stride: usize, out: &mut [f32]) {
        for (values, out) in values.chunks(width).zip(out.chunks_mut(stride)) {
            for (value, out) in values.iter().zip(out) {
                let value = *value as f32;
                *out = if value.is_nan() {
                    0.0
                } else {
                    value.clamp(f32::MIN, f32::MAX)
                };
            }
        }
    }
    match level {
        Some(level) => dispatch!(level, _ => rows(values, width, stride, out)),
        None => rows(values, width, stride, out),
    }
}

#[inline(always)]
fn in_vectors<S: Simd>(_: S, operation: Operation, inputs: [Input; 3], out: &mut [[f64; LANES]]) {
    in_groups(operation, inputs, out);
}

/// Runs `$body` with `$name` as a constant, so that each kind gets a loop of its own.
macro_rules! for_kind {
    ($kind:expr, $type:ident: $($variant:ident)*, |$name:ident| $body:expr) => {
        match $kind {
            $($type::$variant => {
                const $name: $type = $type::$variant;
                $body
            })*
            _ => {}
        }
    };
}

#[inline(always)]
fn in_groups(operation: Operation, [a, b, c]: [Input; 3], out: &mut [[f64; LANES]]) {
    match operation {
        Operation::Unary(kind) => for_kind!(kind, Unary: Negate Abs Sqrt Floor, |KIND| {
            each([a], out, |[a]| KIND.apply(a))
        }),
        Operation::Binary(kind) => {
            for_kind!(kind, Binary: Add Subtract Multiply Divide Min Max Less AtMost Equal, |KIND| {
                each([a, b], out, |[a, b]| KIND.apply(a, b))
            })
        }
        Operation::Pair { inner, outer } => {
            for_kind!(inner, Binary: Add Subtract Multiply Min Max, |INNER| {
                for_kind!(outer, Binary: Add Subtract Multiply Min Max, |OUTER| {
                    each([a, b, c], out, |[a, b, c]| OUTER.apply(INNER.apply(a, b), c))
                })
            })
        }
        Operation::Select => each([a, b, c], out, |[a, b, c]| if a != 0.0 { b } else { c }),
        _ => {}
    }
}

#[inline(always)]
fn each<const N: usize>(
    inputs: [Input; N],
    out: &mut [[f64; LANES]],
    apply: impl Fn([f64; N]) -> f64,
) {
    for (index, out) in out.iter_mut().enumerate() {
        let mut groups = [[0.0; LANES]; N];
        for input in 0..N {
            groups[input] = inputs[input].group(index);
        }
        for lane in 0..LANES {
            let mut values = [0.0; N];
            for input in 0..N {
                values[input] = groups[input][lane];
            }
            out[lane] = apply(values);
        }
    }
}
