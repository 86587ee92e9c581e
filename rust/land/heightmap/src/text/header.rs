//! The lines of keys and values that ESRI and ENVI put before or beside a grid.

use super::{number, shown};
use crate::error::{ErrorKind, Problem};
use crate::survey::Cells;

/// No real header has more.
pub(crate) const MAX_LINES: usize = 256;

/// Keys and values in lower case.
#[derive(Default)]
pub(crate) struct Header(Vec<(String, String)>);

impl Header {
    /// Takes `key value`, `key: value` or `a key = value`.
    pub(crate) fn add(&mut self, line: &[u8]) {
        let line = String::from_utf8_lossy(&line[..line.len().min(4096)]).to_lowercase();
        let is_gap = |letter: char| letter.is_whitespace() || ":;,\"".contains(letter);
        let line = line.trim_matches(is_gap);
        if let Some((key, value)) = line.split_once('=').or_else(|| line.split_once(is_gap)) {
            let tidy = |text: &str| text.trim_matches(is_gap).to_owned();
            self.0.push((tidy(key), tidy(value)));
        }
    }

    /// The value of whichever of `keys` is there.
    pub(crate) fn text(&self, keys: &[&str]) -> Option<&str> {
        let mut entries = self.0.iter();
        let (_, value) = entries.find(|(key, _)| keys.contains(&key.as_str()))?;
        Some(value)
    }

    pub(crate) fn number(&self, keys: &[&str]) -> Result<Option<f64>, Problem> {
        let parse = |text: &str| {
            let first = text.split_whitespace().next().unwrap_or_default();
            number(first.as_bytes()).ok_or_else(|| self.refuse(keys, "a number"))
        };
        self.text(keys).map(parse).transpose()
    }

    pub(crate) fn count(&self, keys: &[&str]) -> Result<Option<usize>, Problem> {
        match self.number(keys)? {
            Some(count) if count < 0.0 || count.fract() != 0.0 => {
                Err(self.refuse(keys, "a whole number"))
            }
            count => Ok(count.map(|count| count as usize)),
        }
    }

    /// The columns and the rows.
    pub(crate) fn size(&self) -> Result<(usize, usize), Problem> {
        let side = |keys: &[&str]| {
            let missing = || ErrorKind::Corrupt.because(format!("the header has no {}", keys[0]));
            self.count(keys)?.ok_or_else(missing)
        };
        Ok((side(&["ncols", "samples"])?, side(&["nrows", "lines"])?))
    }

    pub(crate) fn no_data(&self) -> Result<Option<f32>, Problem> {
        let value = self.number(&["nodata_value", "nodata", "data ignore value"])?;
        Ok(value.map(|value| value as f32))
    }

    /// Corners and cell centres are not told apart: half a cell does not change a cell's size.
    pub(crate) fn cells(&self) -> Result<Option<Cells>, Problem> {
        let (columns, rows) = self.size()?;
        let side = |keys: &[&str]| match self.number(keys)? {
            Some(side) if side.is_nan() || side <= 0.0 => Err(self.refuse(keys, "more than 0")),
            side => Ok(side),
        };
        let Some(dx) = side(&["cellsize", "dx", "xdim"])? else {
            return Ok(None);
        };
        // A few tools write both sides after `cellsize`.
        let second = || {
            number(
                self.text(&["cellsize"])?
                    .split_whitespace()
                    .nth(1)?
                    .as_bytes(),
            )
        };
        let dy = self.number(&["dy", "ydim"])?.or_else(second);
        let dy = dy.map_or(dx, f64::abs);
        let left = self.number(&["xllcorner", "xllcenter", "xllcentre", "ulxmap"])?;
        let bottom = self.number(&["yllcorner", "yllcenter", "yllcentre"])?;
        let top = (self.number(&["ulymap"])?).or(bottom.map(|bottom| bottom + dy * rows as f64));
        let corner = left.zip(top).map(Into::into);
        Ok(Some(Cells::from_top_left(
            [dx, dy],
            corner,
            [columns, rows],
        )))
    }

    pub(crate) fn refuse(&self, keys: &[&str], wanted: &str) -> Problem {
        let found = self.0.iter().find(|(key, _)| keys.contains(&key.as_str()));
        let (key, value) = found.map_or((keys[0], ""), |(key, value)| (key, value));
        ErrorKind::Corrupt.because(format!(
            "the header's {key} must be {wanted}, but is {}",
            shown(value.as_bytes())
        ))
    }
}
