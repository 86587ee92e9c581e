//! How the nine blocks in front of a face darken its corners.

use super::masks::{Masks, OCCLUDERS};

/// The darkness of the four corners, for each pattern with bit `3 * v + u` set for an occluder.
static DARKNESS: [[u8; 4]; 512] = {
    let mut table = [[0; 4]; 512];
    let mut index = 0;
    while index < 4 * table.len() {
        let (pattern, corner) = (index / 4, index % 4);
        let square = pattern >> [0, 1, 4, 3][corner] & 0b11_011;
        // Two blocks that meet diagonally shut the corner in as well as three.
        let is_shut = square & 0b10_001 == 0b10_001 || square & 0b01_010 == 0b01_010;
        table[pattern][corner] = if is_shut {
            3
        } else {
            square.count_ones() as u8
        };
        index += 1;
    }
    table
};

/// For every face of one column and direction: the occluders in front, by `[v][u]`.
pub struct Front([[u64; 3]; 3]);

impl Front {
    #[inline(always)]
    pub fn of<const AXIS: usize>(masks: &Masks, column: usize, is_positive: bool) -> Self {
        let width = masks.width;
        let at = |column: usize| masks.columns[column][OCCLUDERS];
        if AXIS == 1 {
            let ahead = |column| {
                if is_positive {
                    at(column) >> 1
                } else {
                    at(column) << 1
                }
            };
            let row = |middle: usize| [ahead(middle - 1), ahead(middle), ahead(middle + 1)];
            return Self([row(column - width), row(column), row(column + width)]);
        }
        let (forward, along) = if AXIS == 0 { (1, width) } else { (width, 1) };
        let ahead = if is_positive {
            column + forward
        } else {
            column - forward
        };
        let row = |bits: u64| [bits << 1, bits, bits >> 1];
        Self([
            row(at(ahead - along)),
            row(at(ahead)),
            row(at(ahead + along)),
        ])
    }

    /// The faces whose darkness does not change along u, and those along v. Neighbours share
    /// corners, so two such faces side by side are shaded alike.
    #[inline(always)]
    pub fn even_faces(&self) -> [u64; 2] {
        let [[a, b, c], [d, _, f], [g, h, i]] = self.0;
        [
            !((a ^ c) | (d ^ f) | (g ^ i)),
            !((a ^ g) | (b ^ h) | (c ^ i)),
        ]
    }

    #[inline(always)]
    pub fn darkness(&self, bit: u32) -> [u8; 4] {
        let words = self.0.as_flattened().iter().enumerate();
        DARKNESS[words.fold(0, |pattern, (place, word)| {
            pattern | (word >> bit & 1) << place
        }) as usize]
    }
}
