//! The size limits, and the grid that every reader fills.

use crate::error::{ErrorKind, Problem};
use crate::{MAX_FILE_BYTES, MAX_SIDE};

/// GIS tools mark missing floats with values near ±`f32::MAX`, often without saying so.
const NO_DATA_MAGNITUDE: f32 = 1e30;

/// Samples as a file holds them, with NaN for each one that is missing.
pub(crate) struct Grid {
    pub width: usize,
    pub height: usize,
    pub samples: Vec<f32>,
}

impl Grid {
    pub(crate) fn zeroed(width: usize, height: usize) -> Result<Self, Problem> {
        check_sides(width, height, ErrorKind::Corrupt)?;
        // `vec!` aborts when memory is short, but leaves pages untouched if the header lied.
        if Vec::<f32>::new().try_reserve_exact(width * height).is_err() {
            return Err(ErrorKind::TooLarge
                .because(format!("not enough memory for {width} x {height} samples")));
        }
        Ok(Self {
            width,
            height,
            samples: vec![0.0; width * height],
        })
    }

    pub(crate) fn row_mut(&mut self, y: usize) -> &mut [f32] {
        &mut self.samples[y * self.width..][..self.width]
    }

    pub(crate) fn mark_voids(&mut self, is_void: impl Fn(f32) -> bool) {
        let voids = self.samples.iter_mut().filter(|sample| is_void(**sample));
        voids.for_each(|sample| *sample = f32::NAN);
    }

    pub(crate) fn range(&self) -> Option<(f32, f32)> {
        range(self.samples.iter().copied())
    }
}

/// The lowest and the highest, or `None` if all are missing.
pub(crate) fn range(samples: impl Iterator<Item = f32>) -> Option<(f32, f32)> {
    let widen = |(lowest, highest): (f32, f32), sample| (lowest.min(sample), highest.max(sample));
    let (lowest, highest) = samples.fold((f32::INFINITY, f32::NEG_INFINITY), widen);
    (lowest <= highest).then_some((lowest, highest))
}

pub(crate) fn is_no_data(sample: f32) -> bool {
    sample.is_nan() || sample.abs() >= NO_DATA_MAGNITUDE
}

pub(crate) fn check_file_size(length: u64) -> Result<(), Problem> {
    if length == 0 {
        return Err(ErrorKind::Corrupt.because("the file is empty"));
    }
    if length > MAX_FILE_BYTES {
        return Err(ErrorKind::TooLarge.because(format!(
            "the file has {length} bytes; the limit is {MAX_FILE_BYTES}"
        )));
    }
    Ok(())
}

/// Checks heights that are about to be written.
pub(crate) fn check_heights(width: usize, height: usize, metres: &[f32]) -> Result<(), Problem> {
    check_sides(width, height, ErrorKind::InvalidArgument)?;
    if metres.len() != width * height {
        return Err(ErrorKind::InvalidArgument.because(format!(
            "{width} x {height} samples need {} heights, not {}",
            width * height,
            metres.len()
        )));
    }
    match metres.iter().position(|metres| !metres.is_finite()) {
        Some(index) => Err(ErrorKind::InvalidArgument.because(format!(
            "the height at ({}, {}) is {}",
            index % width,
            index / width,
            metres[index]
        ))),
        None => Ok(()),
    }
}

pub(crate) fn check_sides(width: usize, height: usize, if_empty: ErrorKind) -> Result<(), Problem> {
    if width == 0 || height == 0 {
        return Err(if_empty.because(format!("a heightmap of {width} x {height} is empty")));
    }
    if width > MAX_SIDE || height > MAX_SIDE {
        return Err(ErrorKind::TooLarge.because(format!(
            "{width} x {height} samples is over the limit of {MAX_SIDE} a side"
        )));
    }
    Ok(())
}
