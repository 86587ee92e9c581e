//! Sorts cells from the lowest to the highest.

/// Orders cells by height and then by index.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ranked(u64);

const DIGIT_BITS: usize = 11;

impl Ranked {
    #[inline]
    pub fn new(height: f32, cell: usize) -> Self {
        let bits = height.to_bits();
        let ascending = if height.is_sign_negative() {
            !bits
        } else {
            bits | 1 << 31
        };
        Self(u64::from(ascending) << 32 | cell as u64)
    }

    #[inline]
    pub fn cell(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    fn digit(self, pass: usize) -> usize {
        (self.0 >> (32 + pass * DIGIT_BITS)) as usize % (1 << DIGIT_BITS)
    }
}

/// A radix sort, so that a round of erosion takes linear time.
pub fn lowest_first(heights: &[f32]) -> Vec<Ranked> {
    let ranked = heights
        .iter()
        .enumerate()
        .map(|(cell, &height)| Ranked::new(height, cell));
    let mut sorted: Vec<Ranked> = ranked.collect();
    let mut counts = [[0_u32; 1 << DIGIT_BITS]; 3];
    for entry in &sorted {
        for (pass, counts) in counts.iter_mut().enumerate() {
            counts[entry.digit(pass)] += 1;
        }
    }
    let mut spare = sorted.clone();
    for (pass, starts) in counts.iter_mut().enumerate() {
        let mut total = 0;
        for start in starts.iter_mut() {
            total += std::mem::replace(start, total);
        }
        for &entry in &sorted {
            let start = &mut starts[entry.digit(pass)];
            spare[*start as usize] = entry;
            *start += 1;
        }
        std::mem::swap(&mut sorted, &mut spare);
    }
    sorted
}
