//! Headerless files, whose layout comes from the user or from the data.

mod byte_order;
mod lag_costs;
mod sample_type;
pub(crate) mod shape;

use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};
use crate::sixteen_bit::Scale;
use crate::{ByteOrder, MAX_SIDE, RawLayout};
pub(crate) use byte_order::are_heights as are_floats;
pub(crate) use sample_type::SampleType;
use shape::Doubt;

const SET_BYTE_ORDER: &str =
    "set raw_byte_order to \"little\" (Windows order, the usual one) or \"big\" (Mac order)";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RawExtension {
    R16,
    Raw,
    R32,
}

impl RawExtension {
    /// A .r16 file may turn out to hold floats, but is not read for the chance of that.
    pub(crate) fn widest_sample(self) -> SampleType {
        match self {
            Self::R16 => SampleType::U16,
            Self::Raw | Self::R32 => SampleType::F32,
        }
    }
}

pub(crate) fn check_length(length: u64, sample_type: SampleType) -> Result<(), Problem> {
    let count = length / sample_type.size() as u64;
    if count > (MAX_SIDE * MAX_SIDE) as u64 {
        return Err(ErrorKind::TooLarge.because(format!(
            "{count} {sample_type} samples is over the limit of {MAX_SIDE} x {MAX_SIDE}"
        )));
    }
    Ok(())
}

pub(crate) fn read(
    bytes: &[u8],
    extension: RawExtension,
    layout: RawLayout,
) -> Result<Raster, Problem> {
    if let Some(width) = layout.width.filter(|width| !(1..=MAX_SIDE).contains(width)) {
        return Err(ErrorKind::InvalidArgument.because(format!(
            "raw_width must be from 1 to {MAX_SIDE}, not {width}"
        )));
    }
    let sample_type = SampleType::detect(bytes, extension);
    let file = RawFile { bytes, sample_type };
    check_length(bytes.len() as u64, sample_type)?;

    let likely_order = layout.byte_order.or_else(|| file.find_order(None));
    let width = match layout.width {
        Some(width) => file.check_whole_rows(width)?,
        None => file.find_width(likely_order)?,
    };
    let mut grid = Grid::zeroed(width, file.count() / width)?;
    // Asked again by rows: the jumps at their ends can sway the first answer, and a width that was
    // found in another order proves nothing.
    let order = layout.byte_order.or_else(|| {
        let by_rows = file.find_order(Some(width));
        by_rows.filter(|_| layout.width.is_some() || by_rows == likely_order)
    });
    let Some(order) = order else {
        return Err(ErrorKind::Ambiguous.because(format!(
            "expected {width} x {} {sample_type} samples, but they look alike in both byte \
             orders; {SET_BYTE_ORDER}",
            grid.height
        )));
    };
    for (index, sample) in grid.samples.iter_mut().enumerate() {
        *sample = sample_type.read(bytes, index, order);
    }
    match sample_type {
        SampleType::U8 => Ok(Raster::new(grid, Values::Levels { full_scale: 255.0 })),
        SampleType::U16 => Ok(Raster::new(
            grid,
            Values::Levels {
                full_scale: 65535.0,
            },
        )),
        SampleType::F32 if byte_order::are_heights(bytes, order) => {
            Ok(Raster::new(grid, Values::Floats))
        }
        SampleType::F32 => Err(ErrorKind::Corrupt.because(format!(
            "expected 32-bit float heights, but the values are absurdly large or small; \
             check the file's format, or {SET_BYTE_ORDER}"
        ))),
    }
}

pub(crate) fn write_levels(metres: &[f32], scale: Scale) -> Vec<u8> {
    let levels = metres.iter().map(|&metres| scale.level(metres));
    levels.flat_map(u16::to_le_bytes).collect()
}

pub(crate) fn write_floats(metres: &[f32]) -> Vec<u8> {
    metres.iter().copied().flat_map(f32::to_le_bytes).collect()
}

struct RawFile<'a> {
    bytes: &'a [u8],
    sample_type: SampleType,
}

impl RawFile<'_> {
    fn count(&self) -> usize {
        self.bytes.len() / self.sample_type.size()
    }

    fn find_order(&self, width: Option<usize>) -> Option<ByteOrder> {
        match self.sample_type {
            SampleType::U8 => Some(ByteOrder::Little),
            SampleType::U16 => byte_order::of_levels(self.bytes, width),
            SampleType::F32 => byte_order::of_floats(self.bytes),
        }
    }

    fn find_width(&self, order: Option<ByteOrder>) -> Result<usize, Problem> {
        let (length, count, sample_type) = (self.bytes.len(), self.count(), self.sample_type);
        let sample =
            |index| sample_type.read(self.bytes, index, order.unwrap_or(ByteOrder::Little));
        let ends_mid_sample = !length.is_multiple_of(sample_type.size());
        match shape::find_width(count, sample) {
            Ok(width) if !ends_mid_sample => Ok(width),
            Err(Doubt::PartialRow { width }) => Err(self.partial_row(width, "the rows seem")),
            Err(Doubt::Unclear { candidates }) if !ends_mid_sample => {
                let mut cause = self.describe_unclear_shape(&candidates);
                if order.is_none() {
                    cause += &format!(". Also {SET_BYTE_ORDER}");
                }
                Err(ErrorKind::Ambiguous.because(cause))
            }
            _ => Err(ErrorKind::Corrupt.because(format!(
                "the file is cut short: expected raw_width x height {sample_type} samples of {} \
                 bytes each, but it has {length} bytes",
                sample_type.size()
            ))),
        }
    }

    fn describe_unclear_shape(&self, candidates: &[usize]) -> String {
        let (count, sample_type) = (self.count(), self.sample_type);
        let shapes: Vec<String> = candidates
            .iter()
            .map(|width| format!("{width} x {}", count / width))
            .collect();
        let examples = match shapes.is_empty() {
            true => String::new(),
            false => format!(" (it could be {})", shapes.join(" or ")),
        };
        format!(
            "{count} {sample_type} samples do not clearly show their shape{examples}. \
             Expected width x height x {} bytes: set raw_width to the samples in a row, or \
             export the file again if it is cut short",
            sample_type.size()
        )
    }

    fn check_whole_rows(&self, width: usize) -> Result<usize, Problem> {
        let row_bytes = width * self.sample_type.size();
        if !self.bytes.len().is_multiple_of(row_bytes) {
            return Err(self.partial_row(width, "raw_width sets the rows"));
        }
        Ok(width)
    }

    fn partial_row(&self, width: usize, source: &str) -> Problem {
        let (length, sample_type) = (self.bytes.len(), self.sample_type);
        let row_bytes = width * sample_type.size();
        let rows = length.div_ceil(row_bytes).max(width);
        ErrorKind::Corrupt.because(format!(
            "{source} to be {width} {sample_type} samples wide, but {length} bytes end part-way \
             through a row: expected a multiple of {row_bytes}, such as {} for {width} x {rows}. \
             The file is cut short or has a header; if neither, set raw_width to its true width",
            rows * row_bytes
        ))
    }
}
