//! Randomness by hashing, so that no result depends on the order of the work.

/// A 64-bit hash of a world seed and of whatever has been mixed into it since.
///
/// ```
/// use worldloom_noise::Seed;
///
/// let trees = Seed::new(42).derive("trees");
/// let cell_has_tree = trees.at(10, -3).unit() < 0.2;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed(u64);

impl Seed {
    /// Starts from a user's seed. No two values give the same `Seed`.
    #[inline]
    pub fn new(seed: i64) -> Self {
        // Any start but 0, which `with(-1)` would map to itself.
        Self(0x243f_6a88_85a3_08d3).with(seed)
    }

    /// An unrelated seed for one named purpose.
    #[must_use]
    pub fn derive(self, purpose: &str) -> Self {
        // The length keeps "ab" then "c" apart from "a" then "bc".
        let start = self.with(!(purpose.len() as i64));
        purpose
            .bytes()
            .fold(start, |seed, byte| seed.with(byte.into()))
    }

    /// An unrelated seed for the `n`th of something.
    #[inline]
    #[must_use]
    pub fn with(self, n: i64) -> Self {
        // Output `n` of SplitMix64 (Steele, Lea and Flood, 2014) started at this seed.
        let steps = (n as u64).wrapping_add(1);
        let mut bits = self
            .0
            .wrapping_add(steps.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(bits ^ (bits >> 31))
    }

    /// An unrelated seed for one cell of a grid.
    #[inline]
    #[must_use]
    pub fn at(self, x: i64, y: i64) -> Self {
        // `y` goes first, so that a loop along a row hashes it only once.
        self.with(y).with(x)
    }

    /// 64 evenly distributed bits.
    #[inline]
    pub fn bits(self) -> u64 {
        self.0
    }

    /// An evenly distributed number in [0, 1).
    #[inline]
    pub fn unit(self) -> f32 {
        (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    /// An evenly distributed number in [-1, 1).
    #[inline]
    pub fn signed(self) -> f32 {
        self.unit() * 2.0 - 1.0
    }
}
