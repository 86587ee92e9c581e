//! Hashes lattice corners to gradients, by arithmetic alone, since table look-ups vectorise badly.

use crate::lanes::Lanes;

/// A corner's key is the XOR over the axes of its cell times this odd number.
pub const AXIS_MULTIPLIERS: [u32; 3] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d];

/// A gradient in any direction, from 1 to 1.061 long.
#[inline(always)]
pub fn any_direction<L: Lanes, const D: usize>(lanes: L, key: L::Word) -> [L::Float; D] {
    let hash = mix(lanes, key);
    // Parabolas stand in for the sine and cosine over a quarter turn.
    let turn = one_to_two(lanes, L::shift_left(hash, 2));
    let (from_start, to_end) = (turn - 1.0, lanes.float(2.0) - turn);
    let one = lanes.float(1.0);
    let x = with_sign(lanes, one - from_start * from_start, hash);
    let y = with_sign(lanes, one - to_end * to_end, L::shift_left(hash, 1));
    if D == 2 {
        return first_axes([x, y, y]);
    }
    // A uniform height gives a uniform point on the sphere (Archimedes).
    let z = one_to_two(lanes, L::shift_left(hash, 12)) * 2.0 - 3.0;
    let radius = L::sqrt(one - z * z);
    first_axes([x * radius, y * radius, z])
}

/// In 2D, one of 8 unit gradients. In 3D, one of the 12 from a cube's centre to its edges.
/// Both are multiplied by `gain`.
#[inline(always)]
pub fn from_fixed_set<L: Lanes, const D: usize>(
    lanes: L,
    key: L::Word,
    gain: f32,
) -> [L::Float; D] {
    let hash = mix(lanes, key);
    let choice = one_to_two(lanes, L::shift_left(hash, 2));
    let second_sign = L::shift_left(hash, 1);
    if D == 2 {
        // 30° off the axes, because a gradient along an axis draws straight ridges.
        let (long, short) = (lanes.float(0.866_025_4 * gain), lanes.float(0.5 * gain));
        let steep = L::greater(choice, lanes.float(1.5));
        let x = with_sign(lanes, L::select(steep, short, long), hash);
        let y = with_sign(lanes, L::select(steep, long, short), second_sign);
        return first_axes([x, y, y]);
    }
    let zero = lanes.float(0.0);
    let first = with_sign(lanes, lanes.float(gain), hash);
    let second = with_sign(lanes, lanes.float(gain), second_sign);
    let has_x = L::greater(choice, lanes.float(4.0 / 3.0));
    let lacks_z = L::greater(choice, lanes.float(5.0 / 3.0));
    first_axes([
        L::select(has_x, first, zero),
        L::select(has_x, L::select(lacks_z, second, zero), first),
        L::select(lacks_z, zero, second),
    ])
}

/// A number in [-1, 1).
#[inline(always)]
pub fn level<L: Lanes>(lanes: L, key: L::Word) -> L::Float {
    one_to_two(lanes, mix(lanes, mix(lanes, key))) * 2.0 - 3.0
}

/// The high bits of the result are the well-mixed ones.
#[inline(always)]
pub fn mix<L: Lanes>(lanes: L, key: L::Word) -> L::Word {
    (key ^ L::shift_right(key, 15)) * lanes.word(0x2c1b_3c6d)
}

/// A number in [1, 2) made of the high bits.
#[inline(always)]
pub fn one_to_two<L: Lanes>(lanes: L, bits: L::Word) -> L::Float {
    L::from_bits(L::shift_right(bits, 9) | lanes.word(1.0_f32.to_bits()))
}

/// Negates `value` where the highest of `bits` is set.
#[inline(always)]
fn with_sign<L: Lanes>(lanes: L, value: L::Float, bits: L::Word) -> L::Float {
    L::from_bits(L::to_bits(value) ^ (bits & lanes.word(1 << 31)))
}

#[inline(always)]
fn first_axes<T: Copy, const D: usize>(all: [T; 3]) -> [T; D] {
    let mut first = [all[0]; D];
    first.copy_from_slice(&all[..D]);
    first
}
