//! XYZ grids: a line of east, north and height for each point, in any order.

use std::collections::HashSet;

use super::{Comma, DecimalCommas, lines, number, plain, shown};
use crate::MAX_SIDE;
use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};
use crate::survey::{Cells, is_void_marker};

const MAX_TITLE_LINES: usize = 20;

/// How far rounding may have moved a point, in cells.
const TOLERANCE: f64 = 0.25;

/// With more cells than this for each point, the points only happen to be rounded alike.
const MAX_CELLS_PER_POINT: usize = 20;

const NORTH_NAMES: [&str; 5] = ["y", "lat", "latitude", "north", "northing"];

pub(crate) fn is_one(start: &[u8]) -> bool {
    Table::of(&plain(start)).is_some()
}

/// Reads the text twice, first for the lattice, so that the points are never held.
pub(crate) fn read(bytes: &[u8]) -> Result<Raster, Problem> {
    let text = plain(bytes);
    let table = Table::of(&text).ok_or_else(|| Problem::damaged("XYZ", "it has no points"))?;
    let mut places = [Places::default(), Places::default()];
    let mut count = 0;
    for point in table.points() {
        let (_, [east, north, _]) = point?;
        places[0].add(east)?;
        places[1].add(north)?;
        count += 1;
    }
    let [columns, rows] = places.map(Places::into_axis);
    let (columns, rows) = columns.zip(rows).ok_or_else(scattered)?;
    if columns.count.saturating_mul(rows.count) > MAX_CELLS_PER_POINT * count {
        return Err(scattered());
    }

    let mut grid = Grid::zeroed(columns.count, rows.count)?;
    grid.samples.fill(f32::NAN);
    for point in table.points() {
        let (line, [east, north, height]) = point?;
        let slot = &mut grid.row_mut(rows.count - 1 - rows.index(north))[columns.index(east)];
        if !slot.is_nan() && *slot != height as f32 {
            return Err(ErrorKind::Corrupt.because(format!(
                "line {line} gives a second height for the point ({east}, {north})"
            )));
        }
        *slot = height as f32;
    }
    grid.mark_voids(is_void_marker);
    let mut raster = Raster::new(grid, Values::Heights);
    raster.place.cells = Some(Cells {
        size: [columns.step, rows.step],
        centre: Some([columns.centre(), rows.centre()]),
    });
    raster.doubt = table.doubt();
    Ok(raster)
}

struct Table<'a> {
    text: &'a [u8],
    title_lines: usize,
    comma: Comma,
    is_north_first: bool,
}

impl<'a> Table<'a> {
    fn of(text: &'a [u8]) -> Option<Self> {
        let mut is_north_first = false;
        for (title_lines, (_, line)) in lines(text).take(MAX_TITLE_LINES).enumerate() {
            let comma = Comma::in_row(line);
            if triple(comma, line).is_some() {
                return Some(Self {
                    text,
                    title_lines,
                    comma,
                    is_north_first,
                });
            }
            let first = Comma::Separator.fields(line).next().unwrap_or_default();
            // A row of another length is no title.
            if number(first).is_some() {
                return None;
            }
            let is_first = |name: &&str| first.eq_ignore_ascii_case(name.as_bytes());
            is_north_first = NORTH_NAMES.iter().any(is_first);
        }
        None
    }

    fn doubt(&self) -> Option<String> {
        let mut commas = DecimalCommas::default();
        let rows = lines(self.text).skip(self.title_lines);
        for (line, row) in rows.filter(|(_, row)| row.contains(&b',')) {
            let fields = self.comma.fields(row);
            fields.for_each(|field| commas.note(line, field));
        }
        commas.doubt()
    }

    /// Each with its line's number.
    fn points(&self) -> impl Iterator<Item = Result<(usize, [f64; 3]), Problem>> {
        let rows = lines(self.text).skip(self.title_lines);
        rows.map(|(line, row)| match triple(self.comma, row) {
            Some([north, east, height]) if self.is_north_first => Ok((line, [east, north, height])),
            Some(point) => Ok((line, point)),
            None => Err(ErrorKind::Corrupt.because(format!(
                "line {line} is {}, not three numbers: east, north and height",
                shown(row)
            ))),
        })
    }
}

fn triple(comma: Comma, row: &[u8]) -> Option<[f64; 3]> {
    let mut numbers = comma.fields(row).map(number);
    let point = [numbers.next()??, numbers.next()??, numbers.next()??];
    (numbers.next().is_none() && point[0].is_finite() && point[1].is_finite()).then_some(point)
}

fn scattered() -> Problem {
    ErrorKind::UnknownFormat
        .because("its points do not fill a regular grid; make one of them first, as gdal_grid does")
}

/// The distinct coordinates along one axis.
#[derive(Default)]
struct Places(HashSet<u64>);

impl Places {
    fn add(&mut self, place: f64) -> Result<(), Problem> {
        // The sum makes -0 into 0.
        self.0.insert((place + 0.0).to_bits());
        if self.0.len() > MAX_SIDE {
            return Err(ErrorKind::TooLarge.because(format!(
                "its points are scattered, or their grid is over the limit of {MAX_SIDE} a side"
            )));
        }
        Ok(())
    }

    fn into_axis(self) -> Option<Axis> {
        let mut places = Vec::from_iter(self.0.into_iter().map(f64::from_bits));
        places.sort_by(f64::total_cmp);
        let gaps = || places.windows(2).map(|pair| pair[1] - pair[0]);
        let least = gaps().reduce(f64::min)?;
        // Counted gap by gap, since the rounding error in `least` would add up over a whole row.
        let steps: f64 = gaps().map(|gap| (gap / least).round()).sum();
        let axis = Axis {
            first: places[0],
            step: (places[places.len() - 1] - places[0]) / steps,
            count: (steps as usize).saturating_add(1),
        };
        let is_on_lattice = |place: &f64| {
            let cells = (place - axis.first) / axis.step;
            (cells - cells.round()).abs() <= TOLERANCE
        };
        places.iter().all(is_on_lattice).then_some(axis)
    }
}

#[derive(Clone, Copy)]
struct Axis {
    first: f64,
    step: f64,
    count: usize,
}

impl Axis {
    fn index(self, place: f64) -> usize {
        ((place - self.first) / self.step).round() as usize
    }

    fn centre(self) -> f64 {
        self.first + self.step * (self.count - 1) as f64 / 2.0
    }
}
