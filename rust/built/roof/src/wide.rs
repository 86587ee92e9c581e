//! Numbers of about 32 digits, each the sum of two `f64` (Dekker's double-length arithmetic).

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use glam::DVec2;

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Wide {
    high: f64,
    low: f64,
}

impl Wide {
    pub const ZERO: Self = Self::new(0.0);
    pub const ONE: Self = Self::new(1.0);

    pub const fn new(high: f64) -> Self {
        Self { high, low: 0.0 }
    }

    /// The nearest `f64`.
    pub fn rough(self) -> f64 {
        self.high
    }

    pub fn total_cmp(&self, other: &Self) -> Ordering {
        let high = self.high.total_cmp(&other.high);
        high.then(self.low.total_cmp(&other.low))
    }

    fn sqrt(self) -> Self {
        let root = self.high.sqrt();
        let rest = self - Self::exact_product(root, root);
        Self::ordered_sum(root, rest.high / (2.0 * root))
    }

    /// Exact when `large` is at least as large as `small`.
    fn ordered_sum(large: f64, small: f64) -> Self {
        let high = large + small;
        let low = small - (high - large);
        Self { high, low }
    }

    fn exact_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        let low = (a - (high - from_b)) + (b - from_b);
        Self { high, low }
    }

    fn exact_product(a: f64, b: f64) -> Self {
        // Halves of 26 bits multiply without rounding.
        let halves = |value: f64| {
            let spread = value * 134_217_729.0;
            let upper = spread - (spread - value);
            (upper, value - upper)
        };
        let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
        let high = a * b;
        let low = ((a1 * b1 - high) + a1 * b0 + a0 * b1) + a0 * b0;
        Self { high, low }
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let highs = Self::exact_sum(self.high, other.high);
        let lows = Self::exact_sum(self.low, other.low);
        let sum = Self::ordered_sum(highs.high, highs.low + lows.high);
        Self::ordered_sum(sum.high, sum.low + lows.low)
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        let (high, low) = (-self.high, -self.low);
        Self { high, low }
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let highs = Self::exact_product(self.high, other.high);
        let mixed = self.high * other.low + self.low * other.high;
        Self::ordered_sum(highs.high, highs.low + mixed)
    }
}

impl Div for Wide {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        let rest = self - other * Self::new(first);
        Self::ordered_sum(first, rest.high / other.high)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct WideVec(pub Wide, pub Wide);

impl WideVec {
    pub fn new(vector: DVec2) -> Self {
        Self(Wide::new(vector.x), Wide::new(vector.y))
    }

    pub fn rough(self) -> DVec2 {
        DVec2::new(self.0.high, self.1.high)
    }

    pub fn dot(self, other: Self) -> Wide {
        self.0 * other.0 + self.1 * other.1
    }

    /// Positive when `other` points to the left of `self`.
    pub fn cross(self, other: Self) -> Wide {
        self.0 * other.1 - self.1 * other.0
    }

    /// Turned a quarter to the left.
    pub fn left(self) -> Self {
        Self(-self.1, self.0)
    }

    pub fn unit(self) -> Self {
        self * (Wide::ONE / self.dot(self).sqrt())
    }
}

impl Add for WideVec {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for WideVec {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<Wide> for WideVec {
    type Output = Self;
    fn mul(self, factor: Wide) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}
