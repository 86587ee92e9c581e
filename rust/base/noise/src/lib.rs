//! Seeds and fractal noise that are the same to the bit on every machine.
//!
//! ```
//! use worldloom_noise::{Noise2, NoiseSpec, Seed};
//!
//! let hills = Noise2::new(&NoiseSpec::default(), Seed::new(7).derive("hills"));
//! let mut heights = [0.0; 6];
//! hills.fill_grid(&[0.0, 1.0, 2.0], &[10.0, 20.0], &mut heights);
//! assert_eq!(heights[5], hills.at(2.0, 20.0));
//! ```
//!
//! A request is cut into tiles that fit the first-level cache. For each octave, a kernel samples
//! the whole tile and the fractal adds each sample to its total.

#![forbid(unsafe_code)]

mod accumulator;
mod field;
mod fractal;
mod kernel;
mod kind;
mod lanes;
mod lattice;
mod octave;
mod poisson;
mod sample;
mod sampler;
mod seed;
mod simd_level;
mod spec;
mod tile;

pub use kernel::cells::CELL_REACH;
pub use kind::{Fractal, NoiseKind};
pub use poisson::PoissonDisk;
pub use sampler::{Noise2, Noise3};
pub use seed::Seed;
pub use simd_level::SimdLevel;
pub use spec::{MAX_OCTAVES, NoiseSpec};
