//! Where a survey lies on the Earth, as far as the size of its cells depends on that.

pub(crate) mod geotiff;
pub(crate) mod projection;

use crate::{Sidecars, text};

/// In metres. The US survey foot is longer by two parts in a million.
pub(crate) const FOOT: f64 = 0.3048;

/// WGS 84.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// Where no unit is named, smaller cells at a possible longitude and latitude are in degrees.
const MAX_UNNAMED_DEGREES: f64 = 0.05;

/// The distance on the ground between a survey's samples, at the middle of the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellSize {
    /// West to east, and north to south.
    pub metres: [f64; 2],
    /// What the file measured it in.
    pub unit: CellUnit,
}

/// What a [`CellSize`] was converted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellUnit {
    Metres,
    Feet,
    Degrees,
    /// The file does not say, and metres were assumed.
    Unknown,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Georeference {
    pub cells: Option<Cells>,
    pub axes: Option<Axes>,
    /// Metres in one unit of height.
    pub height_unit: Option<f64>,
}

/// In the file's own coordinates: east, then north.
#[derive(Clone, Copy)]
pub(crate) struct Cells {
    pub size: [f64; 2],
    /// The middle of the map, if the file places it.
    pub centre: Option<[f64; 2]>,
}

/// What the file's coordinates measure.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Axes {
    Degrees,
    /// In units of this many metres.
    Projected(f64),
    /// Metres that are true only at the equator.
    WebMercator,
}

impl Cells {
    pub(crate) fn from_top_left(
        size: [f64; 2],
        corner: Option<[f64; 2]>,
        counts: [usize; 2],
    ) -> Self {
        let [width, height] = [0, 1].map(|axis| size[axis] * counts[axis] as f64);
        Self {
            size,
            centre: corner.map(|[left, top]| [left + width / 2.0, top - height / 2.0]),
        }
    }

    /// A map that starts at (0, 0) was made up, and lies nowhere.
    fn look_like_degrees(&self, counts: [usize; 2]) -> bool {
        self.centre.is_some_and(|centre| {
            let starts_at_zero = (centre[0] - self.size[0] * counts[0] as f64 / 2.0).abs();
            self.size[0] < MAX_UNNAMED_DEGREES
                && centre[0].abs() <= 360.0
                && centre[1].abs() <= 90.0
                && (starts_at_zero > self.size[0] || self.size[0] < 0.01)
        })
    }
}

impl Georeference {
    /// Fills in what the file itself left out.
    pub(crate) fn complete(&mut self, sidecars: &Sidecars, counts: [usize; 2]) {
        let world = sidecars.world.as_deref();
        self.cells = self.cells.or_else(|| read_world_file(world?, counts));
        if let Some(text) = &sidecars.projection {
            let (axes, height_unit) = projection::units(text);
            self.axes = self.axes.or(axes);
            self.height_unit = self.height_unit.or(height_unit);
        }
        if self.axes.is_none() && self.cells.is_some_and(|it| it.look_like_degrees(counts)) {
            self.axes = Some(Axes::Degrees);
        }
    }

    pub(crate) fn is_in_feet(&self) -> bool {
        matches!(self.axes, Some(Axes::Projected(unit)) if is_foot(unit))
    }

    pub(crate) fn cell_size(&self) -> Option<CellSize> {
        let Cells { size, centre } = self.cells?;
        let (scale, unit) = match self.axes {
            None => ([1.0; 2], CellUnit::Unknown),
            Some(Axes::Projected(unit)) if is_foot(unit) => ([unit; 2], CellUnit::Feet),
            Some(Axes::Projected(unit)) => ([unit; 2], CellUnit::Metres),
            Some(Axes::Degrees) => (metres_per_degree(centre?[1]), CellUnit::Degrees),
            Some(Axes::WebMercator) => {
                let shrink = 1.0 / libm::cosh(centre?[1] / EQUATORIAL_RADIUS);
                ([shrink; 2], CellUnit::Metres)
            }
        };
        let metres = [0, 1].map(|axis| size[axis] * scale[axis]);
        let is_sound = metres.iter().all(|side| side.is_finite() && *side > 0.0);
        is_sound.then_some(CellSize { metres, unit })
    }
}

pub(crate) fn is_foot(metres: f64) -> bool {
    (metres - FOOT).abs() < 1e-4
}

/// Values that surveys use for a missing height, often without declaring them.
pub(crate) fn is_void_marker(height: f32) -> bool {
    [-9999.0, -32767.0, -32768.0, -99999.0, -999_999.0].contains(&height)
}

/// From the ellipsoid's two radii of curvature.
fn metres_per_degree(latitude: f64) -> [f64; 2] {
    let (sin, cos) = libm::sincos(latitude.to_radians());
    let w_squared = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let normal = EQUATORIAL_RADIUS / w_squared.sqrt();
    let meridional = normal * (1.0 - ECCENTRICITY_SQUARED) / w_squared;
    [normal * cos, meridional].map(f64::to_radians)
}

/// Six numbers: the step along a row, the step down a column, and the first pixel's place.
fn read_world_file(text: &str, counts: [usize; 2]) -> Option<Cells> {
    let numbers = text
        .split_whitespace()
        .map(|it| text::number(it.as_bytes()));
    let [a, d, b, e, left, top] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    let size = [libm::hypot(a, d), libm::hypot(b, e)];
    let corner = [left - size[0] / 2.0, top + size[1] / 2.0];
    Some(Cells::from_top_left(size, Some(corner), counts))
}
