//! The choice of instruction set.

use std::cell::Cell;

use fearless_simd::Level;

thread_local! {
    static FORCED: Cell<Option<SimdLevel>> = const { Cell::new(None) };
}

/// An instruction set. All give the same bits; tests force each in turn to prove it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SimdLevel {
    /// Plain `f32` arithmetic, one sample at a time.
    Scalar,
    /// x86, 4 samples at a time.
    Sse2,
    /// x86-64-v2, 4 samples at a time.
    Sse4_2,
    /// x86-64-v3, 8 samples at a time.
    Avx2,
    /// x86 from Ice Lake and Zen 4 on, 16 samples at a time.
    Avx512,
    /// 64-bit ARM, 4 samples at a time.
    Neon,
}

impl SimdLevel {
    /// The levels that this processor runs, from [`Scalar`](Self::Scalar) to the fastest.
    pub fn available() -> Vec<Self> {
        let vector_levels = [
            Self::Sse2,
            Self::Sse4_2,
            Self::Avx2,
            Self::Avx512,
            Self::Neon,
        ];
        let mut levels = vec![Self::Scalar];
        levels.extend(
            vector_levels
                .iter()
                .filter(|level| level.detect().is_some()),
        );
        levels
    }

    /// Gives this level to every noise that `make` makes, for tests of whole worlds.
    pub fn as_default_in<T>(self, make: impl FnOnce() -> T) -> T {
        let before = FORCED.replace(Some(self));
        let made = make();
        FORCED.set(before);
        made
    }

    /// What a new noise or expression uses: the fastest, unless a test says otherwise.
    pub fn for_new_noise() -> Option<Level> {
        FORCED.get().map_or(Some(Level::new()), Self::detect)
    }

    /// `None` for `Scalar` and for a level that this processor lacks.
    pub(crate) fn detect(self) -> Option<Level> {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse2 => Level::new().as_sse2().map(Level::Sse2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse4_2 => Level::new().as_sse4_2().map(Level::Sse4_2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => Level::new().as_avx2().map(Level::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512 => Level::new().as_avx512().map(Level::Avx512),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Level::new().as_neon().map(Level::Neon),
            _ => None,
        }
    }
}
