//! ESRI ASCII grids: a header, then the heights from the north-west, in lines of any length.

use super::header::{Header, MAX_LINES};
use super::{Comma, DecimalCommas, lines, number, plain, shown};
use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::{Raster, Values};
use crate::survey::is_void_marker;

const FORMAT: &str = "ASCII grid";

pub(crate) fn is_one(start: &[u8]) -> bool {
    let (header, _) = split(&plain(start));
    header.text(&["ncols", "nrows"]).is_some()
}

pub(crate) fn size(start: &[u8]) -> Result<(usize, usize), Problem> {
    split(&plain(start)).0.size()
}

pub(crate) fn read(bytes: &[u8]) -> Result<Raster, Problem> {
    let text = plain(bytes);
    let (header, header_lines) = split(&text);
    let (width, height) = header.size()?;
    let mut grid = Grid::zeroed(width, height)?;
    let rows = lines(&text).skip(header_lines);
    let first_row = rows.clone().next().unwrap_or_default().1;
    let comma = Comma::in_row(first_row);

    let mut slots = grid.samples.iter_mut();
    let mut commas = DecimalCommas::default();
    let mut lengths = RowLengths::new(width);
    for (line, row) in rows {
        let unfilled = slots.len();
        for field in comma.fields(row) {
            let Some(value) = number(field) else {
                let cause = format!("line {line} has {}, which is no height", shown(field));
                return Err(ErrorKind::Corrupt.because(cause));
            };
            let Some(slot) = slots.next() else {
                return Err(ErrorKind::Corrupt.because(format!(
                    "line {line} goes on past the {width} x {height} heights that ncols and nrows \
                     call for"
                )));
            };
            *slot = value as f32;
            commas.note(line, field);
        }
        lengths.note(line, unfilled - slots.len());
    }
    if slots.len() > 0 {
        let found = width * height - slots.len();
        let detail = format!("it has {found} of {width} x {height} heights");
        return Err(Problem::damaged(FORMAT, detail));
    }
    lengths.check(width, height)?;

    let no_data = header.no_data()?;
    grid.mark_voids(|sample| Some(sample) == no_data || is_void_marker(sample));
    let mut raster = Raster::new(grid, Values::Heights);
    raster.place.cells = header.cells()?;
    raster.doubt = commas.doubt();
    Ok(raster)
}

/// The header, and how many lines it has. It ends at the first line that starts with a number.
fn split(text: &[u8]) -> (Header, usize) {
    let is_entry = |(_, line): &(usize, &[u8])| {
        let first = Comma::Separator.fields(line).next();
        first.and_then(number).is_none()
    };
    let mut header = Header::default();
    let mut count = 0;
    for (_, line) in lines(text).take(MAX_LINES).take_while(is_entry) {
        header.add(line);
        count += 1;
    }
    (header, count)
}

/// Rows may be wrapped anywhere, so the right count of heights can hide a wrong shape.
struct RowLengths {
    width: usize,
    lines: usize,
    whole_rows: usize,
    first: usize,
    are_equal: bool,
    first_odd: Option<(usize, usize)>,
}

impl RowLengths {
    fn new(width: usize) -> Self {
        Self {
            width,
            lines: 0,
            whole_rows: 0,
            first: 0,
            are_equal: true,
            first_odd: None,
        }
    }

    fn note(&mut self, line: usize, length: usize) {
        if self.lines == 0 {
            self.first = length;
        }
        self.lines += 1;
        self.are_equal &= length == self.first;
        match length == self.width {
            true => self.whole_rows += 1,
            false => _ = self.first_odd.get_or_insert((line, length)),
        }
    }

    fn check(&self, width: usize, height: usize) -> Result<(), Problem> {
        let Some((line, length)) = self.first_odd else {
            return Ok(());
        };
        // Lines that divide a row evenly are a wrapped row, and one line is the whole grid.
        let is_swapped = self.are_equal && length == height && self.lines > 1;
        let is_swapped = is_swapped && !width.is_multiple_of(length);
        let is_ragged = self.lines == height && self.whole_rows > 0;
        if is_swapped || is_ragged {
            return Err(ErrorKind::Corrupt.because(format!(
                "line {line} has {length} heights, but ncols is {width} and nrows is {height}"
            )));
        }
        Ok(())
    }
}
