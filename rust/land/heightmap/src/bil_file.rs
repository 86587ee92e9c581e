//! Binary grids that an ESRI or ENVI .hdr file describes: .bil, .flt and their kin.

use crate::error::{ErrorKind, Problem};
use crate::grid::{self, Grid};
use crate::raster::{HIGHEST_LAND, Raster, Values};
use crate::survey::{Axes, Cells, Georeference, is_void_marker, projection};
use crate::text::header::{Header, MAX_LINES};
use crate::{ByteOrder, raw, text};

const BYTE_ORDER: &[&str] = &["byteorder", "byte order"];
const LAYOUT: &[&str] = &["layout", "interleave"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// Gives the first band. `is_flt` says that samples are floats unless the header says otherwise.
pub(crate) fn read(bytes: &[u8], header: Option<&str>, is_flt: bool) -> Result<Raster, Problem> {
    let header = parse(header.ok_or_else(|| {
        ErrorKind::UnknownFormat.because(
            "its size and sample type are in a .hdr file of the same name, which is missing; if \
             it came with none, convert it to GeoTIFF, as gdal_translate does",
        )
    })?);
    let (width, height) = header.size()?;
    grid::check_sides(width, height, ErrorKind::Corrupt)?;
    let order = match header.text(BYTE_ORDER) {
        None | Some("i" | "lsbfirst" | "0") => ByteOrder::Little,
        Some("m" | "msbfirst" | "1") => ByteOrder::Big,
        Some(_) => return Err(header.refuse(BYTE_ORDER, "I, M, LSBFIRST or MSBFIRST")),
    };
    let skipped = header.count(&["skipbytes", "header offset"])?.unwrap_or(0);
    let bytes = bytes.get(skipped..).unwrap_or_default();
    let bands = match header.count(&["nbands", "bands"])?.unwrap_or(1) {
        bands @ 1..=1024 => bands,
        _ => return Err(header.refuse(&["nbands", "bands"], "from 1 to 1024")),
    };
    let implied_size = if is_flt {
        4
    } else {
        bytes.len() / (width * height * bands)
    };
    let (kind, size) = sample_type(&header, implied_size, || {
        is_flt || raw::are_floats(bytes, order)
    })?;

    let (pixel_step, row_bytes, planes) = match header.text(LAYOUT) {
        None | Some("bil") => (size, width * size * bands, 1),
        Some("bip") => (size * bands, width * size * bands, 1),
        Some("bsq") => (size, width * size, bands),
        Some(_) => return Err(header.refuse(LAYOUT, "BIL, BIP or BSQ")),
    };
    let padded = header.count(&["totalrowbytes"])?.filter(|_| planes == 1);
    let row_bytes = row_bytes.max(padded.unwrap_or(0));
    let expected = row_bytes.saturating_mul(height * planes);
    if bytes.len() != expected {
        return Err(ErrorKind::Corrupt.because(format!(
            "its .hdr calls for {expected} bytes ({width} x {height} samples of {} bits), but it \
             has {}: it is cut short, or the header is another file's",
            8 * size,
            bytes.len()
        )));
    }

    let mut grid = Grid::zeroed(width, height)?;
    for (y, row) in bytes.chunks(row_bytes).take(height).enumerate() {
        for (slot, pixel) in grid.row_mut(y).iter_mut().zip(row.chunks(pixel_step)) {
            *slot = sample(&pixel[..size], kind, order);
        }
    }
    let no_data = header.no_data()?;
    grid.mark_voids(|sample| Some(sample) == no_data || is_void_marker(sample));
    let mut values = Values::Heights;
    let is_too_high = grid
        .range()
        .is_some_and(|(_, highest)| highest > HIGHEST_LAND);
    // Stretched over the type's range, as for a game engine.
    if kind == Kind::Unsigned && is_too_high {
        let full_scale = (u64::MAX >> (64 - 8 * size)) as f64;
        (grid.samples.iter_mut()).for_each(|it| *it = (f64::from(*it) / full_scale) as f32);
        values = Values::Levels { full_scale };
    }
    let mut raster = Raster::new(grid, values);
    raster.place = match header.text(&["map info"]) {
        Some(info) => envi_georeference(info, [width, height]),
        None => Georeference {
            cells: header.cells()?,
            ..Georeference::default()
        },
    };
    Ok(raster)
}

fn parse(text: &str) -> Header {
    let mut header = Header::default();
    for (_, line) in text::lines(text.as_bytes()).take(MAX_LINES) {
        header.add(line);
    }
    header
}

/// The kind, and the size in bytes.
fn sample_type(
    header: &Header,
    implied_size: usize,
    are_floats: impl Fn() -> bool,
) -> Result<(Kind, usize), Problem> {
    if let Some(code) = header.count(&["data type"])? {
        return match code {
            1 => Ok((Kind::Unsigned, 1)),
            2 => Ok((Kind::Signed, 2)),
            3 => Ok((Kind::Signed, 4)),
            4 => Ok((Kind::Float, 4)),
            5 => Ok((Kind::Float, 8)),
            12 => Ok((Kind::Unsigned, 2)),
            13 => Ok((Kind::Unsigned, 4)),
            _ => Err(header.refuse(&["data type"], "1 to 5, 12 or 13")),
        };
    }
    let bits = header.count(&["nbits"])?.unwrap_or(8 * implied_size);
    let kind = match header.text(&["pixeltype"]) {
        Some("unsignedint") => Kind::Unsigned,
        Some("signedint") => Kind::Signed,
        Some("float" | "floatingpoint") => Kind::Float,
        Some(_) => return Err(header.refuse(&["pixeltype"], "SIGNEDINT, UNSIGNEDINT or FLOAT")),
        // ESRI's default is unsigned, but SRTM and GTOPO30 leave the key out and are signed.
        None if bits == 8 => Kind::Unsigned,
        None if bits == 32 && are_floats() => Kind::Float,
        None => Kind::Signed,
    };
    match (kind, bits) {
        (Kind::Float, 32 | 64) | (Kind::Signed | Kind::Unsigned, 8 | 16 | 32) => {
            Ok((kind, bits / 8))
        }
        _ => Err(header.refuse(&["nbits"], "8, 16 or 32, or for floats 32 or 64")),
    }
}

fn sample(bytes: &[u8], kind: Kind, order: ByteOrder) -> f32 {
    let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    let bits = match order {
        ByteOrder::Little => bytes.iter().rev().fold(0, append),
        ByteOrder::Big => bytes.iter().fold(0, append),
    };
    let unused = 64 - 8 * bytes.len();
    match kind {
        Kind::Unsigned => bits as f32,
        Kind::Signed => ((bits << unused).cast_signed() >> unused) as f32,
        Kind::Float if unused == 0 => f64::from_bits(bits) as f32,
        Kind::Float => f32::from_bits(bits as u32),
    }
}

/// From `{projection, column, row, east, north, dx, dy, …, units=feet}`.
fn envi_georeference(info: &str, counts: [usize; 2]) -> Georeference {
    let fields = Vec::from_iter(info.split(',').map(|it| it.trim_matches([' ', '{', '}'])));
    let number = |index: usize| text::number(fields.get(index)?.as_bytes());
    let pair = |first: usize| Some([number(first)?, number(first + 1)?]);
    let unit = fields.iter().find_map(|field| field.strip_prefix("units"));
    Georeference {
        cells: pair(5).map(|size| Cells::from_top_left(size, pair(3), counts)),
        axes: match unit.and_then(projection::named_length) {
            _ if fields[0].starts_with("geographic") => Some(Axes::Degrees),
            None if fields[0] == "utm" => Some(Axes::Projected(1.0)),
            unit => unit.map(Axes::Projected),
        },
        height_unit: None,
    }
}
