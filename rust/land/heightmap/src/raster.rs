//! What a reader found in a file, and the heights that it comes to.

use crate::error::{ErrorKind, Problem};
use crate::grid::{self, Grid};
use crate::survey::{FOOT, Georeference};
use crate::{Encoding, Heightmap, Unit, colour, voids};

/// How far sharpening and resampling push a picture beyond 0 and 1.
const OVERSHOOT: f32 = 0.1;

/// Floats that all stay this near to 0 are as likely to be a picture as to be metres.
const NEARLY_FLAT: f32 = 2.5;

/// No survey in metres goes higher.
pub(crate) const HIGHEST_LAND: f32 = 9000.0;

/// What a file's sample type says about its values.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Values {
    /// Unsigned integers, each divided by `full_scale`.
    Levels {
        full_scale: f64,
    },
    /// Only their range tells a picture from a survey.
    Floats,
    Heights,
    /// 8-bit colours, as [`colour::pack`] stores them.
    Colours,
}

pub(crate) struct Raster {
    pub grid: Grid,
    pub values: Values,
    pub place: Georeference,
    /// A way in which the reader may have been misled.
    pub doubt: Option<String>,
}

/// The likeliest encoding, and why it may be wrong.
pub(crate) type Guess = (Encoding, Option<String>);

impl Raster {
    pub(crate) fn new(mut grid: Grid, values: Values) -> Self {
        if matches!(values, Values::Floats | Values::Heights) {
            grid.mark_voids(grid::is_no_data);
        }
        Self {
            grid,
            values,
            place: Georeference::default(),
            doubt: None,
        }
    }

    pub(crate) fn finish(
        mut self,
        encoding: Option<Encoding>,
        prefers_metres: bool,
    ) -> Result<Heightmap, Problem> {
        let (encoding, doubt) = match encoding {
            Some(encoding) => (encoding, None),
            None => {
                let (encoding, doubt) = self.guess(prefers_metres)?;
                (encoding, self.doubt.take().or(doubt))
            }
        };
        self.convert(encoding)?;
        let mut grid = self.grid;
        if grid.range().is_none() {
            return Err(ErrorKind::Corrupt.because("every sample is marked as missing"));
        }
        voids::fill(&mut grid.samples, grid.width);
        Ok(Heightmap {
            width: grid.width,
            height: grid.height,
            samples: grid.samples,
            unit: match encoding {
                Encoding::Fraction => Unit::Fraction,
                _ => Unit::Metres,
            },
            encoding,
            doubt,
            cell_size: self.place.cell_size(),
            stored_range: None,
        })
    }

    fn guess(&self, prefers_metres: bool) -> Result<Guess, Problem> {
        let (lowest, highest) = self.grid.range().unwrap_or_default();
        let is_survey = self.place.cells.is_some();
        let is_within = |low: f32, high: f32| low <= lowest && highest <= high;
        let doubt = |taken: &str, other: &str| {
            (lowest < highest).then(|| {
                format!(
                    "its values, from {lowest} to {highest}, were taken for {taken}, but may be \
                     {other}"
                )
            })
        };
        Ok(match self.values {
            Values::Colours => colour::guess(&self.grid)?,
            Values::Levels { full_scale } => {
                let highest = (f64::from(highest) * full_scale).round();
                let fits_metres = full_scale > 255.0 && highest <= HIGHEST_LAND.into();
                match (is_survey && fits_metres, prefers_metres) {
                    (false, _) => (Encoding::Fraction, None),
                    (true, true) => self.guess_length(),
                    (true, false) => (
                        Encoding::Fraction,
                        Some(format!(
                            "its values were taken for fractions of {full_scale}, but reach only \
                             {highest} and may be metres"
                        )),
                    ),
                }
            }
            Values::Heights => self.guess_length(),
            Values::Floats if self.place.height_unit.is_some() => self.guess_length(),
            Values::Floats if prefers_metres && is_survey => self.guess_length(),
            Values::Floats if prefers_metres && is_within(-OVERSHOOT, 1.0 + OVERSHOOT) => {
                (Encoding::Metres, doubt("metres", "fractions"))
            }
            Values::Floats if is_within(0.0, 1.0) => (
                Encoding::Fraction,
                doubt("fractions", "metres").filter(|_| is_survey),
            ),
            Values::Floats if is_within(-OVERSHOOT, 1.0 + OVERSHOOT) && !is_survey => {
                (Encoding::Fraction, None)
            }
            Values::Floats if is_within(-NEARLY_FLAT, NEARLY_FLAT) || self.has_stray_peaks() => {
                (Encoding::Metres, doubt("metres", "fractions"))
            }
            Values::Floats => self.guess_length(),
        })
    }

    fn guess_length(&self) -> Guess {
        match self.place.height_unit {
            Some(unit) if crate::survey::is_foot(unit) => (Encoding::Feet, None),
            None if self.place.is_in_feet() => (
                Encoding::Metres,
                Some(
                    "its heights were taken for metres, but may be feet, as its cells are in feet"
                        .into(),
                ),
            ),
            _ => (Encoding::Metres, None),
        }
    }

    /// Whether this would be a picture but for one pixel in a thousand. A sea at 0 does not count.
    fn has_stray_peaks(&self) -> bool {
        let samples = self.grid.samples.iter();
        let (mut inside, mut outside) = (0_usize, 0_usize);
        for sample in samples.filter(|sample| sample.abs() > 0.0) {
            match (-OVERSHOOT..=1.0 + OVERSHOOT).contains(sample) {
                true => inside += 1,
                false => outside += 1,
            }
        }
        inside / 1000 >= outside
    }

    fn convert(&mut self, encoding: Encoding) -> Result<(), Problem> {
        let samples = self.grid.samples.iter_mut();
        let unit = match encoding {
            Encoding::Feet => FOOT,
            _ => 1.0,
        };
        match (self.values, encoding) {
            (Values::Colours, _) => samples.for_each(|it| *it = colour::value(*it, encoding)),
            (_, Encoding::TerrainRgb | Encoding::Terrarium) => {
                return Err(ErrorKind::InvalidArgument.because(format!(
                    "the encoding \"{}\" needs a picture in 8-bit colour, which this is not",
                    encoding.name()
                )));
            }
            (_, Encoding::Fraction) => {}
            (Values::Levels { full_scale }, _) => {
                samples.for_each(|it| *it = ((f64::from(*it) * full_scale).round() * unit) as f32);
            }
            _ => samples.for_each(|it| *it = (f64::from(*it) * unit) as f32),
        }
        Ok(())
    }
}
